import { readFileSync } from "node:fs";
import { readStatements } from "@banking-tool/core";
import { describe, expect, it } from "vitest";
import plugin from "../index.ts";
import { readResponse } from "./response.ts";

const row = (date, amount, more = "") => `\n<STMTTRN><DTPOSTED>${date}<TRNAMT>${amount}${more}</STMTTRN>`;
const reply = (rows, { period = "", after = "", status = "<CODE>0", id = "1" } = {}) =>
  `<STMTTRNRS><TRNUID>u${id}<STATUS>${status}</STATUS><STMTRS><BANKACCTFROM><ACCTID>${id}</BANKACCTFROM>` +
  `<BANKTRANLIST>${period}${rows}</BANKTRANLIST>${after}</STMTRS></STMTTRNRS>`;
const ofx = (...replies) => `<OFX><SONRS><DTSERVER>20240615120000</SONRS>${replies.join("")}</OFX>`;
const read = async (text, options) =>
  (await readStatements(plugin.importers, { name: "f", bytes: Buffer.from(text) }, options)).context;
const amounts = (context) => context.accounts.map((account) => account.transactions.map(({ amount }) => amount));

describe("amounts", () => {
  it.each([
    ["-530,86", "-530.86"],
    ["1.234,5", "1234.50"],
    ["-1,234,567.80", "-1234567.80"],
    ["- 1 234,50", "-1234.50"],
    ["-$12", "-12.00"],
    ["12.30-", "-12.30"],
    ["R$ -1.200,50", "-1200.50"],
    ["(4,50 €)", "-4.50"],
    ["0,125", "0.125"],
    ["1,125", "1.125"],
  ])("reads %s", async (written, amount) => {
    expect(amounts(await read(ofx(reply(row("20240101", written)))))).toEqual([[amount]]);
  });

  it("takes a comma for thousands where other amounts have a point", async () => {
    const text = ofx(reply(row("20240101", "1,125") + row("20240101", "2.50")));
    expect(amounts(await read(text))).toEqual([["1125.00", "2.50"]]);
  });
});

describe("signs", () => {
  const typed = (rows) =>
    rows.split(", ").map((text) => row("20240101", text.split(" ")[1], `<TRNTYPE>${text.split(" ")[0]}`));
  const bank = (rows) => ofx(reply(typed(rows).join("")));
  const after = "<LEDGERBAL><BALAMT>120<DTASOF>20240131</LEDGERBAL>";
  const card = (rows) => ofx(reply(typed(rows).join(""), { after })).replaceAll("STMTRS", "CCSTMTRS");

  it.each([
    ["flipped", bank("DEBIT 31, XFER 2, CREDIT -80"), ["-31.00", "-2.00", "80.00"]],
    ["left out", bank("DEBIT 31, POS 2, CREDIT 80"), ["-31.00", "-2.00", "80.00"]],
    ["flipped on a card with purchases alone", card("DEBIT 1, DEBIT 2, DEBIT 3"), ["-1.00", "-2.00", "-3.00"]],
    ["right, with a refund typed as a debit", bank("DEBIT -31, DEBIT 31, CREDIT -1"), ["-31.00", "31.00", "-1.00"]],
    ["right, with one type for all", bank("CREDIT -31, CREDIT 80"), ["-31.00", "80.00"]],
  ])("follow the types where they are %s", async (_, file, expected) => {
    expect(amounts(await read(file))).toEqual([expected]);
  });

  it("of a flipped card's debt are flipped too", async () => {
    expect((await read(card("DEBIT 31, CREDIT -80"))).accounts[0].balances).toMatchObject([{ amount: "-120.00" }]);
  });

  it.each(["DEBIT 5", "CREDIT -5", "DEBIT 5, XFER 2, CREDIT 1"])("are asked about for %s", async (rows) => {
    await expect(read(bank(rows))).rejects.toMatchObject({ code: "ambiguous-signs", question: { choices: [{}, {}] } });
  });

  it("follow the user, or what earlier files showed", async () => {
    expect(amounts(await read(bank("DEBIT 5"), { invert: true }))).toEqual([["-5.00"]]);
    expect(amounts(await read(bank("DEBIT 5, CREDIT -1"), { invert: false }))).toEqual([["5.00", "-1.00"]]);
    expect(amounts(await read(bank("DEBIT 5"), { recall: () => ({ answers: { invert: false } }) }))).toEqual([
      ["5.00"],
    ]);
  });
});

describe("a list of transactions without its envelope", () => {
  const list = `OFXHEADER:100\n\n<BANKTRANLIST>${row("20240101", "-21")}\n</BANKTRANLIST>\n`;

  it("is read when it is whole, and else is cut off", async () => {
    expect(amounts(await read(list))).toEqual([["-21.00"]]);
    await expect(read(list.slice(0, -17))).rejects.toMatchObject({ code: "cut-off" });
  });
});

it.each(["SUBACCTFROM", "INTU.ACCTFROM"])("takes %s for a value, with or without its end tag", async (tag) => {
  const move = (end) => `<JRNLFUND><INVTRAN><FITID>1<DTTRADE>20240105</INVTRAN><${tag}>CASH${end}<TOTAL>50</JRNLFUND>`;
  const file = (end) => `<OFX><INVSTMTRS><INVACCTFROM><ACCTID>7</INVACCTFROM>${move(end)}</INVSTMTRS></OFX>`;
  expect(await read(file(""))).toEqual(await read(file(`</${tag}>`)));
  expect((await read(file(""))).accounts[0].transactions).toHaveLength(1);
});

describe("bad rows", () => {
  it.each([
    ["an impossible date", row("20240230", "1"), "bad-date"],
    ["no date", row("", "1"), "bad-date"],
    ["no amount", row("20240101", ""), "bad-amount"],
    ...["1e3", "1.2.3", "--1", "12,34.5", "NaN"].map((text) => [text, row("20240101", text), "bad-amount"]),
    ["a lost start tag", "\n<DTPOSTED>20240101<TRNAMT>1</STMTTRN>", "bad-row"],
    ["two rows run together", row("20240101", "1", "<DTPOSTED>20240101<TRNAMT>2"), "bad-row"],
  ])("fails on %s, or skips it on request", async (_, bad, code) => {
    const text = ofx(reply(row("20240101", "7") + bad));
    await expect(read(text)).rejects.toMatchObject({ code, line: 3 });
    const skipped = await read(text, { skipBadRows: true });
    expect(amounts(skipped)).toEqual([["7.00"]]);
    expect(skipped.warnings).toEqual([expect.stringContaining("line 3")]);
  });

  it("never skips past a limit", async () => {
    const text = ofx(reply(row("20240101", "9".repeat(50))));
    await expect(read(text, { skipBadRows: true })).rejects.toMatchObject({ code: "limit-exceeded", line: 2 });
  });

  it.each([
    ["fields", reply(row("20240101", "1", "<SIC>1".repeat(1000)))],
    ["statements", "<STMTRS>".repeat(10_001)],
  ])("refuses too many %s", async (_, body) => {
    await expect(read(ofx(body))).rejects.toMatchObject({ code: "limit-exceeded" });
  });

  it("fails only the reply that holds one", () => {
    const badRow = (error) => {
      throw error;
    };
    const text = ofx(reply(row("never", "1")), reply(row("20240101", "2"), { id: "2" }));
    expect(readResponse(text, { badRow, warn: () => {} }).replies).toMatchObject([
      { trnuid: "u1", error: { code: "bad-date" } },
      { trnuid: "u2", status: { code: 0 }, statement: { accountNumber: "2" } },
    ]);
  });
});

describe("text that looks like a tag", () => {
  it.each([
    ["<NAME>Acme <Ltd> &amp; Co\n<MEMO>m", "Acme <Ltd> & Co"],
    ["<NAME>Acme <LTD></NAME><MEMO>m</MEMO>", "Acme <LTD>"],
    ["<NAME><b>Acme</b><br/>Bath<MEMO>m", "<b>Acme</b><br/>Bath"],
    ["<NAME>Acme<BANK.CODE>7<MEMO>m", "Acme"],
    ["<NAME>Acme\n<CATEGORY>7\n<MEMO>m", "Acme"],
  ])("in %j", async (fields, payee) => {
    const { accounts } = await read(ofx(reply(row("20240101", "1", fields))));
    expect(accounts[0].transactions).toMatchObject([{ payee, purpose: "m" }]);
  });
});

describe("dates in a country's own form", () => {
  const days = async (rows, options) =>
    (await read(ofx(reply(rows)), options)).accounts[0].transactions.map(({ date }) => date);

  it("takes the order from the other dates, or else asks", async () => {
    expect(await days(row("03/04/2024", "1") + row("13/04/2024", "1"))).toEqual(["2024-04-03", "2024-04-13"]);
    await expect(days(row("03/04/2024", "1"))).rejects.toMatchObject({ code: "ambiguous-date-order", line: 2 });
    expect(await days(row("03/04/2024", "1"), { dateOrder: "mdy" })).toEqual(["2024-03-04"]);
  });

  it("takes it from the end of the period", async () => {
    const after = "<LEDGERBAL><BALAMT>5<DTASOF>03/04/2024</LEDGERBAL>";
    const { accounts } = await read(ofx(reply("", { period: "<DTEND>20240403", after })));
    expect(accounts[0].balances).toMatchObject([{ date: "2024-04-03" }]);
  });
});

describe("rows that state a balance", () => {
  const purchase = row("20240102", "-5", "<FITID>a1<NAME>Saldos e Retalhos");

  it.each([
    row("20240101", "100", "<FITID><NAME>Saldo Anterior"),
    row("00021130", "95", "<FITID><NAME>Saldo do dia"),
    row("20240102", ".", "<FITID>0<MEMO>SALDO DIA"),
  ])("leaves out %j", async (line) => {
    const context = await read(ofx(reply(line + purchase)));
    expect(amounts(context)).toEqual([["-5.00"]]);
    expect(context.warnings).toEqual([expect.stringContaining("left out")]);
  });

  it("counts one that has an id, with a warning", async () => {
    const context = await read(ofx(reply(purchase + row("20240102", "95", "<FITID>a2<MEMO>SALDO FINAL"))));
    expect(amounts(context)).toEqual([["-5.00", "95.00"]]);
    expect(context.warnings).toEqual([expect.stringContaining("Check the sum")]);
  });
});

describe("missing aggregates", () => {
  const list = (id) => `<BANKACCTFROM><ACCTID>${id}</BANKACCTFROM><BANKTRANLIST>${row("20240101", "1")}</BANKTRANLIST>`;

  it.each([list(7), `<STMTTRNRS>${list(7)}</STMTTRNRS>`])("reads rows with no statement around them", async (body) => {
    expect((await read(ofx(body))).accounts).toMatchObject([{ accountNumber: "7", transactions: [{}] }]);
  });

  it.each([`<STMTRS>${list(7)}${list(8)}</STMTRS>`, reply("") + list(8)])(
    "refuses rows whose account is in doubt",
    (body) => expect(read(ofx(body))).rejects.toMatchObject({ code: "bad-ofx" }),
  );
});

describe("coverage", () => {
  it.each([
    ["leaves out a DTEND at midnight", "20240501", "20240531000000", "20240510", "2024-05-01", "2024-05-30"],
    ["includes it when a row falls on it", "20240501", "20240531000000", "20240531", "2024-05-01", "2024-05-31"],
    ["includes a DTEND that is a bare date", "20240501", "20240531", "20240510", "2024-05-01", "2024-05-31"],
    ["includes a DTEND with a time", "20240501", "20240531120000", "20240510", "2024-05-01", "2024-05-31"],
    ["ends when the file was made", "20240601", "20240630", "20240610", "2024-06-01", "2024-06-15"],
    ["leaves out the day of a row posted late", "20240511", "20240531", "20240510", "2024-05-11", "2024-05-31"],
    ["ignores a period from the start of time", "19700101", "20240531", "20240510", "2024-05-10", "2024-05-10"],
    ["ignores a period that misses every row", "20240615", "20240615120000", "20240510", "2024-05-10", "2024-05-10"],
  ])("%s", async (_, start, end, date, from, to) => {
    const { accounts } = await read(ofx(reply(row(date, "1"), { period: `<DTSTART>${start}<DTEND>${end}` })));
    expect(accounts[0].coverage).toEqual({ days: [{ from, to }], asOf: "2024-06-15T12:00:00.000Z" });
  });

  it("includes a DTEND at midnight when the balance has its day", async () => {
    const period = "<DTSTART>20240501<DTEND>20240531000000";
    const { accounts } = await read(
      ofx(reply("", { period, after: "<LEDGERBAL><BALAMT>1<DTASOF>20240531</LEDGERBAL>" })),
    );
    expect(accounts[0].coverage.days).toEqual([{ from: "2024-05-01", to: "2024-05-31" }]);
  });

  it("joins consecutive statements, but not those that overlap", async () => {
    const [may, june] = [reply(row("20240510", "1")), reply(row("20240610", "2"))];
    const joined = await read(ofx(june, may));
    expect(amounts(joined)).toEqual([["1.00", "2.00"]]);
    expect(joined.accounts[0].coverage.days).toHaveLength(2);
    expect(amounts(await read(ofx(may, may)))).toEqual([["1.00"], ["1.00"]]);
  });
});

describe("statuses and balances", () => {
  const refused = reply("", { id: "2", status: "<CODE>2004<SEVERITY>ERROR" });

  it("refuses a file that holds only a refusal", async () => {
    await expect(read(ofx(refused))).rejects.toThrow(/code 2004, account closed/);
  });

  it("reads the other accounts, with a warning", async () => {
    const context = await read(ofx(reply(row("20240101", "1")), refused));
    expect(amounts(context)).toEqual([["1.00"]]);
    expect(context.warnings).toEqual([expect.stringContaining("account closed")]);
  });

  it("invents no date for a balance", async () => {
    const dated = (date) => read(ofx(reply("", { after: `<LEDGERBAL><BALAMT>5<DTASOF>${date}</LEDGERBAL>` })));
    expect(await dated("00000000")).toMatchObject({ accounts: [{ balances: [] }], warnings: [expect.any(String)] });
    await expect(dated("20241301")).rejects.toMatchObject({ code: "bad-date" });
  });
});

describe("a file saved another way", () => {
  const clean = readFileSync(new URL("../../samples/checking-sgml.qfx", import.meta.url), "utf8");

  it.each([
    ["UTF-16", Buffer.from(`\uFEFF${clean}`, "utf16le")],
    ["Windows-1252 under a UTF-8 header", Buffer.from(clean.replace("USASCII", "UTF-8"), "latin1")],
    ["small tags", clean.replace(/<[^>]+>/g, (tag) => tag.toLowerCase())],
    ["carriage returns and empty lines", clean.replaceAll("\n", "\r\r")],
    ["HTTP headers in front", `HTTP/1.1 200 OK\nContent-Type: application/x-ofx\n\n${clean}`],
  ])("gives the same result with %s", async (_, bytes) => expect(await read(bytes)).toEqual(await read(clean)));
});
