import { readFileSync } from "node:fs";
import { consolidate, readStatements } from "@banking-tool/core";
import { LIMITS } from "@banking-tool/sdk";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import plugin from "../index.ts";

const IBAN = "DE89370400440532013000";
const sample = readFileSync(new URL("../../samples/statement-v08.xml", import.meta.url), "utf8");

const money = (amount) =>
  `<Amt Ccy="EUR">${amount.replace("-", "")}</Amt><CdtDbtInd>${amount[0] === "-" ? "DBIT" : "CRDT"}</CdtDbtInd>`;
const balance = (code, amount, day) =>
  `<Bal><Tp><CdOrPrtry><Cd>${code}</Cd></CdOrPrtry></Tp>${money(amount)}<Dt><Dt>${day}</Dt></Dt></Bal>`;
const entry = (amount, day, more = "") =>
  `<Ntry>${money(amount)}<Sts>BOOK</Sts><BookgDt><Dt>${day}</Dt></BookgDt>${more}</Ntry>`;
const details = (...parts) => `<NtryDtls>${parts.map((part) => `<TxDtls>${part}</TxDtls>`).join("")}</NtryDtls>`;
const period = (from, to) => `<FrToDt><FrDtTm>${from}</FrDtTm><ToDtTm>${to}</ToDtTm></FrToDt>`;
const section = (parts, { id = "1", tag = "Stmt", iban = IBAN } = {}) =>
  `<${tag}><Id>${id}</Id><Acct><Id><IBAN>${iban}</IBAN></Id></Acct>\n${parts.join("\n")}</${tag}>`;
const document = (...sections) =>
  `<Document><BkToCstmrStmt><GrpHdr><CreDtTm>2024-04-10T12:00:00</CreDtTm></GrpHdr>${sections.join("")}</BkToCstmrStmt></Document>`;

const read = async (content, options) =>
  (await readStatements(plugin.importers, { name: "f", bytes: Buffer.from(content) }, options)).context;
const statement = async (parts, options) => (await read(document(section(parts, options)))).accounts[0];
const row = async (amount, more) => (await statement([entry(amount, "2024-03-04", more)])).transactions[0];

describe("entries", () => {
  const party = (role, name, iban) =>
    `<${role}><Nm>${name}</Nm></${role}>${iban ? `<${role}Acct><Id><IBAN>${iban}</IBAN></Id></${role}Acct>` : ""}`;
  const returned = "<RtrInf><Rsn><Cd>AC04</Cd></Rsn></RtrInf>";

  it.each([
    ["a debit", "-1", party("Dbtr", "Us") + party("Cdtr", "Them"), ""],
    ["a credit", "1", party("Dbtr", "Them") + party("Cdtr", "Us"), ""],
    ["a return with its first roles", "1", party("Dbtr", "Us") + party("Cdtr", "Them"), returned],
    ["a return with its roles turned round", "1", party("Dbtr", "Them") + party("Cdtr", "Us", IBAN), returned],
    ["a return that names one side", "1", party("Dbtr", "Them"), returned],
    ["a bank that always fills one role", "1", party("Cdtr", "Them", "NL91ABNA0417164300"), ""],
  ])("finds the other party of %s", async (_, amount, parties, more) => {
    expect((await row(amount, details(`<RltdPties>${parties}</RltdPties>${more}`))).payee).toBe("Them");
  });

  it("keeps the shop for which a processor collects", async () => {
    const parties = `<RltdPties>${party("Cdtr", "Processor")}${party("UltmtCdtr", "Blue Cafe")}</RltdPties>`;
    expect(await row("-1", details(parties))).toMatchObject({ payee: "Processor", purpose: "Blue Cafe" });
  });

  it("needs no date but the booking date to be real", async () => {
    const never = "0001-01-01T00:00:00";
    const dates = `<ValDt><Dt>2024-02-30</Dt></ValDt>${details(`<RltdDts><TxDtTm>${never}</TxDtTm></RltdDts>`)}`;
    expect(await read(document(section([period(never, never), entry("1", "2024-02-29", dates)])))).toMatchObject({
      accounts: [{ transactions: [{ date: "2024-02-29" }] }],
      warnings: [expect.stringContaining("2024-02-30")],
    });
  });

  it("lists a pending entry that has no date under the day of the report", async () => {
    const { transactions } = await statement([`<Ntry>${money("-1")}<Sts>PDNG</Sts></Ntry>`]);
    expect(transactions).toMatchObject([{ status: "pending", date: "2024-04-10" }]);
  });

  it("never takes the owner for the payee", async () => {
    expect((await row("-1", details(`<RltdPties>${party("Dbtr", "Us")}</RltdPties>`))).payee).toBeUndefined();
  });

  it("knows a return by its transaction code", async () => {
    const code = "<BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>ICDT</Cd><SubFmlyCd>RRTN</SubFmlyCd></Fmly></Domn></BkTxCd>";
    expect((await row("1", code)).returnReason).toMatch(/^RRTN/);
    expect((await row("1", code + details("<Refs><EndToEndId>A</EndToEndId></Refs>"))).returnReason).toMatch(/^RRTN/);
    expect((await row("1", details("<RtrInf/>"))).returnReason).toBeUndefined();
  });

  it.each(["NOTPROVIDED", "NONREF", "not provided", "0000000000", "-"])("takes %s for no id", async (word) => {
    const found = await row(
      "1",
      `<AcctSvcrRef>${word}</AcctSvcrRef>${details(`<Refs><EndToEndId>${word}</EndToEndId></Refs>`)}`,
    );
    expect([found.externalId, found.endToEndId]).toEqual([undefined, undefined]);
  });

  it("signs each item of a batch, and keeps the batch's id", async () => {
    const refs = "<Refs><MsgId>FILE</MsgId></Refs>";
    const old = `${refs}<AmtDtls><TxAmt><Amt Ccy="EUR">7</Amt></TxAmt></AmtDtls>`;
    expect(await row("-5", details(old, refs + money("2")))).toMatchObject({
      amount: "-5.00",
      batchId: "FILE",
      items: [{ amount: "-7.00" }, { amount: "2.00" }],
    });
  });

  it("keeps the texts of details that have no amounts", async () => {
    const texts = ["one", "two"].map((text) => `<RmtInf><Ustrd>${text}</Ustrd></RmtInf>`);
    expect((await row("-5", details(...texts))).purpose).toBe("one\ntwo");
  });

  it.each([
    ["bad-amount", entry("1,50", "2024-03-04")],
    ["bad-amount", entry("1", "2024-03-04", details(money("x")))],
    ["bad-date", entry("1", "2024-02-30")],
    ["bad-date", entry("1", "")],
    ["bad-direction", entry("1", "2024-03-04").replace("CRDT", "")],
    ["bad-status", entry("1", "2024-03-04").replace("BOOK", "ODD")],
  ])("refuses a row with %s, or skips it when told", async (code, bad) => {
    const file = document(section([bad, entry("2", "2024-03-04")]));
    await expect(read(file)).rejects.toMatchObject({ code, line: 2 });
    const context = await read(file, { skipBadRows: true });
    expect(context.accounts[0].transactions).toMatchObject([{ amount: "2.00" }]);
    expect(context.warnings).toEqual([expect.stringContaining("line 2")]);
  });
});

describe("the days covered", () => {
  it.each([
    ["PRCD of the day before", "PRCD", "03-01", "", ["03-04"], "03-04", "03-02"],
    ["PRCD with the statement's own date", "PRCD", "03-04", "", ["03-04"], "03-04", "03-04"],
    ["OPBD of a month", "OPBD", "03-01", "", ["03-05"], "03-31", "03-01"],
    ["OPBD dated the end of last month", "OPBD", "02-29", "", ["03-05"], "03-31", "03-01"],
    ["OPBD dated the last statement's day", "OPBD", "03-04", "", ["03-05"], "03-05", "03-05"],
    ["OPBD before the period", "OPBD", "03-10", "03-11T00:00:00", ["03-12"], "03-20", "03-11"],
    ["a period that begins in the evening", "OPBD", "03-10", "03-10T22:00:00", ["03-12"], "03-20", "03-11"],
  ])("begin rightly with %s", async (_, code, opened, start, days, closed, from) => {
    const found = await statement([
      start && period(`2024-${start}`, `2024-${closed}T23:59:59`),
      balance(code, "0", `2024-${opened}`),
      balance("CLBD", "1", `2024-${closed}`),
      ...days.map((day) => entry("1", `2024-${day}`)),
    ]);
    expect(found.coverage.days).toEqual([{ from: `2024-${from}`, to: `2024-${closed}` }]);
    expect(found.balances[0]).toMatchObject({ type: "opening", date: `2024-${from}` });
  });

  const past = [balance("PRCD", "0", "2024-03-01"), balance("CLBD", "0", "2024-03-31")];
  const today = [balance("PRCD", "0", "2024-04-09"), balance("CLBD", "0", "2024-04-10")];
  const page = (number, isLast) => `<StmtPgntn><PgNb>${number}</PgNb><LastPgInd>${isLast}</LastPgInd></StmtPgntn>`;

  it.each([
    ["a statement", "Stmt", past, undefined],
    ["a report of past days", "Rpt", past, undefined],
    ["a report of today", "Rpt", today, true],
    ["a report without balances", "Rpt", [entry("1", "2024-03-04")], true],
    ["a notification", "Ntfctn", [entry("1", "2024-03-04")], true],
    ["a first page", "Stmt", [page(1, false), ...past], true],
    ["a last page", "Stmt", [page(2, true), ...past], true],
  ])("are whole or not in %s", async (_, tag, parts, incremental) => {
    expect((await statement(parts, { tag })).coverage.incremental).toBe(incremental);
  });

  it("are whole when all pages are in the file, and equal rows on two pages are two", async () => {
    const pages = [page(1, false), page(2, true)].map((paging) => section([paging, entry("1", "2024-03-04")]));
    const { accounts } = await read(document(...pages));
    expect(accounts).toMatchObject([{ transactions: [{}, {}], coverage: { incremental: undefined } }]);
  });

  it("reach the end of a camt.052 download's period", async () => {
    const found = await statement([period("2024-03-01T00:00:00", "2024-03-31T23:59:59")], { tag: "Rpt" });
    expect(found.coverage).toMatchObject({ days: [{ from: "2024-03-01", to: "2024-03-31" }], incremental: undefined });
  });
});

describe("several statements", () => {
  const daily = (id, day, opening, closing, iban) =>
    section([balance("OPBD", opening, day), balance("CLBD", closing, day), entry("1", day)], { id, iban });

  it("are one for each account, oldest first, with their gaps", async () => {
    const other = daily("9", "2024-03-04", "0", "1", "NL91ABNA0417164300");
    const context = await read(document(daily("2", "2024-03-08", "1", "2"), other, daily("1", "2024-03-04", "0", "1")));
    expect(context.accounts.map((found) => found.transactions.length)).toEqual([2, 1]);
    expect(context.accounts[0].coverage.days.map((range) => range.from)).toEqual(["2024-03-04", "2024-03-08"]);
    expect(context.warnings).toEqual([]);
  });

  it("add up on one day when the second continues the first", async () => {
    const { accounts } = await read(document(daily("1", "2024-03-04", "0", "1"), daily("2", "2024-03-04", "1", "2")));
    expect(accounts[0].transactions).toHaveLength(2);
    expect(accounts[0].balances.map(({ type, amount }) => `${type} ${amount}`)).toEqual([
      "opening 0.00",
      "interim 1.00",
      "booked 2.00",
    ]);
  });

  it("count once when one is a copy", async () => {
    const copy = daily("1", "2024-03-04", "0", "1");
    expect(consolidate(await read(document(copy, copy))).accounts[0].transactions).toHaveLength(1);
  });

  it("may be documents joined into one file", async () => {
    const files = [daily("1", "2024-03-04", "0", "1"), daily("2", "2024-03-05", "1", "2")].map((one) => document(one));
    const { accounts } = await read(files.map((file) => `\uFEFF<?xml version="1.0"?>\n${file}\n`).join(""));
    expect(accounts[0].transactions).toHaveLength(2);
  });

  it("get a warning where the balances do not add up", async () => {
    const { warnings } = await read(document(daily("1", "2024-03-04", "0", "5")));
    expect(warnings).toEqual([expect.stringMatching(/give 1.00, but the closing balance is 5.00/)]);
  });
});

describe("the file", () => {
  it.each([
    ["UTF-16", Buffer.from(`\uFEFF${sample}`, "utf16le")],
    ["Windows-1252 under a header that says UTF-8", Buffer.from(sample, "latin1")],
    ["UTF-8 under a header that says Latin-1", sample.replace("UTF-8", "ISO-8859-1")],
    ["CRLF, space before the declaration and padding after", `\n ${sample.replaceAll("\n", "\r\n")}\0\0\x1a`],
    ["a bare ampersand", sample.replace("&amp;", "&")],
    ["CDATA", sample.replace("&amp; Söhne", "<![CDATA[& Söhne]]>")],
    ["tags in capitals", sample.replace(/<\/?[A-Z]\w+/g, (tag) => tag.toUpperCase())],
    ["an envelope", sample.replace("<Document", "<Envelope><AppHdr/><Document").concat("</Envelope>")],
    ["a DOCTYPE without entities", sample.replace("<Document", "<!DOCTYPE Document><Document")],
  ])("reads the same in %s", async (_, variant) => {
    expect(await read(variant)).toEqual(await read(sample));
  });

  it.each([
    ["truncated", sample.slice(0, -20)],
    ["bad-xml", sample.replace("</Ownr>", "")],
    ["no-statement", document()],
    ["entities-refused", sample.replace("<Document", '<!DOCTYPE d [<!ENTITY a "b">]><Document')],
    ["limit-exceeded", document("<a>".repeat(LIMITS.nesting))],
    ["limit-exceeded", document(`<a>${"x".repeat(LIMITS.fieldLength + 1)}</a>`)],
    ["limit-exceeded", document(`<!--${"-a".repeat(LIMITS.lineLength)}`)],
    ["limit-exceeded", document("<a/>".repeat(500_001))],
    ["limit-exceeded", document(section([balance("CLBD", "9".repeat(50), "2024-03-04")]))],
  ])("is refused as %s, with a line", async (code, content) => {
    await expect(read(content)).rejects.toMatchObject({ code, line: expect.any(Number) });
  });

  it("gives a result or a format error when its lines are dropped, doubled or changed", async () => {
    const lines = sample.split("\n");
    const edit = fc.tuple(fc.nat(lines.length - 1), fc.nat(lines.length - 1), fc.nat(40), fc.string({ maxLength: 2 }));
    const property = fc.asyncProperty(fc.array(edit, { maxLength: 3 }), async (edits) => {
      const mutated = [...lines];
      for (const [to, from, at, text] of edits) mutated[to] = lines[from].slice(0, at) + text + lines[from].slice(at);
      const outcome = await read(mutated.join("\n"), { importer: "camt" }).catch((error) => error);
      expect(outcome.code).not.toBe("importer-crashed");
    });
    await fc.assert(property, { seed: 20022, numRuns: 300 });
  });
});

describe("a reversal", () => {
  const club = details("<RltdPties><Dbtr><Nm>Me</Nm></Dbtr><Cdtr><Nm>Club</Nm></Cdtr></RltdPties>");
  const reversed = (amount, closing) =>
    document(
      section([
        balance("OPBD", "300.00", "2024-04-01"),
        balance("CLBD", closing, "2024-04-02"),
        entry("-45.00", "2024-04-01", club),
        entry(amount, "2024-04-02", `<RvslInd>true</RvslInd>${club}`),
      ]),
    );

  it.each(["45.00", "-45.00"])("marked %s takes the direction that fits the balances", async (amount) => {
    const { accounts, warnings } = await read(reversed(amount, "300.00"));
    expect(accounts[0].transactions[1]).toMatchObject({ amount: "45.00", reversal: true, payee: "Club" });
    expect(warnings).toEqual([]);
  });

  it("stays as it is marked where that fits", async () => {
    expect((await read(reversed("-45.00", "210.00"))).accounts[0].transactions[1].amount).toBe("-45.00");
  });
});
