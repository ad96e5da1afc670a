import { readStatements } from "@banking-tool/core";
import { encodeText } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import plugin from "./index.ts";

const read = async (text, options) =>
  (await readStatements(plugin.importers, { name: "f", bytes: Buffer.from(text) }, options)).context;

const page = (opening, rows, closing, account = "1001") =>
  [
    ":20:S",
    `:25:${account}`,
    ":28C:1",
    `:60${opening}`,
    ...rows.map((row) => `:61:${row}`),
    `:62${closing}`,
    "-\n",
  ].join("\n");

const oneRow = (row, account) => page("F:C260101EUR0,", [row], "F:C260102EUR0,", account);
const january = page("F:C251231EUR0,", ["260105C10,NMSC"], "F:C260131EUR10,");
const february = page("F:C260131EUR10,", ["260205C5,NMSC"], "F:C260228EUR15,");
const march = page("F:C260228EUR15,", ["260305C1,NMSC"], "F:C260331EUR16,");
const summary = (statement) => statement.balances.map(({ type, date, amount }) => `${type} ${date} ${amount}`);

describe("the account field", () => {
  it.each([
    ["DE89370400440532013000", { iban: "DE89370400440532013000" }],
    ["DE89 3704 0044 0532 0130 00/EUR", { iban: "DE89370400440532013000" }],
    ["/NL91ABNA0417164300EUR", { iban: "NL91ABNA0417164300" }],
    ["37040044/532013000", { bankCode: "37040044", accountNumber: "532013000" }],
    ["COBADEFF/532013000EUR", { bic: "COBADEFF", accountNumber: "532013000" }],
    ["//AT19043/00234573201/EUR", { bankCode: "19043", accountNumber: "00234573201" }],
    ["1234.56.789", { accountNumber: "123456789" }],
    ["77ABC", { accountNumber: "77ABC" }],
  ])("%s", async (text, expected) => {
    const [{ iban, bic, bankCode, accountNumber }] = (await read(oneRow("260102C0,NMSC", text))).accounts;
    expect({ iban, bic, bankCode, accountNumber }).toEqual(expected);
  });
});

describe("a statement line", () => {
  it.each([
    ["2512310102D1,5NMSCNONREF", { date: "2026-01-02", valueDate: "2025-12-31", amount: "-1.50" }],
    ["2601021231CR1,NMSC", { date: "2025-12-31", valueDate: "2026-01-02", amount: "1.00" }],
    ["2602300302D6,NMSC", { date: "2026-03-02", valueDate: "2026-02-28" }],
    ["2602300230D6,NMSC", { date: "2026-02-28", valueDate: "2026-02-28" }],
    ["260102D1,NMSC\n:\n86:166?20Rent?70for May", { purpose: "Rent\nfor May" }],
    ["260102D1,NMSC\n:86:Naam:\u00A0A.\u00A0Smit\u00A0Omschrijving:\u00A0huur", { payee: "A. Smit" }],
    [
      "260102D1,NIOB123456\nsmit a\n:86:123456 smit a\nhuur",
      { payee: "smit a", counterparty: { accountNumber: "123456" } },
    ],
    ["260102D20,00NONREF", { amount: "-20.00", type: undefined }],
    [
      "260102D1,NMSC\n:86:/BENM/3001\n/Harbour Ltd\n/Fee",
      { payee: undefined, purpose: "/BENM/3001\n/Harbour Ltd\n/Fee" },
    ],
    [
      "260102C1,NMSC\n:86:/ORDP/Harbour Ltd/OCMT/USD2,/\nFee",
      { payee: "Harbour Ltd", purpose: expect.stringContaining("Fee") },
    ],
    ["260102D1,NMSC\n:86:Rent\0\0", { purpose: "Rent" }],
    ["260102RC2,NMSC", { amount: "-2.00", reversal: true }],
    ["260102RDR2,NMSC", { amount: "2.00", reversal: true }],
    ["260102DD2,NMSC", { amount: "-2.00" }],
    ["260102CR\n500NTRFA/1//B/2", { amount: "500.00", customerReference: "A/1", externalId: "B/2" }],
    ["260102d,5nmsc", { amount: "-0.50" }],
    ["260102D1.234", { amount: "-1.234" }],
    ["260102D9,NCHK4711//NONREF", { checkNumber: "4711", externalId: undefined }],
  ])("%j", async (line, expected) => {
    expect((await read(oneRow(line))).accounts[0].transactions[0]).toMatchObject(expected);
  });

  it.each([
    "261302D1,NMSC",
    "2601020230D1,NMSC",
    "260102X1,NMSC",
    "260102D1.234,56NMSC",
    "260102D12,3x4NMSC",
    "260102D1 234,56NMSC",
    "260102DNMSC",
  ])("refuses %s, or skips it on request", async (line) => {
    await expect(read(oneRow(line))).rejects.toMatchObject({ kind: "format", line: 5 });
    const context = await read(oneRow(`${line}\n:86:text`), { skipBadRows: true });
    expect(context.accounts[0].transactions).toEqual([]);
    expect(context.warnings).toEqual([expect.stringContaining("line 5")]);
  });

  it("takes no reference that rows share for an id", async () => {
    const rows = ["260102C0,NMSC//SAME", "260102C0,NMSC//SAME", "260102C0,NMSC//OWN"];
    const [{ transactions }] = (await read(page("F:C260101EUR0,", rows, "F:C260102EUR0,"))).accounts;
    expect(transactions.map((row) => [row.externalId, row.bankReference])).toEqual([
      [undefined, "SAME"],
      [undefined, "SAME"],
      ["OWN", undefined],
    ]);
  });
});

describe("several statements", () => {
  it("are one where they follow each other, and leave the previous closing day alone", async () => {
    const { accounts, warnings } = await read(january + february);
    expect(accounts).toHaveLength(1);
    expect(accounts[0].coverage.days).toEqual([{ from: "2026-01-01", to: "2026-02-28" }]);
    expect(summary(accounts[0])).toEqual([
      "opening 2026-01-01 0.00",
      "booked 2026-01-31 10.00",
      "booked 2026-02-28 15.00",
    ]);
    expect(warnings).toEqual([]);
  });

  it("show a gap, and warn of it", async () => {
    const { accounts, warnings } = await read(january + march);
    expect(accounts[0].coverage.days.map(({ from }) => from)).toEqual(["2026-01-01", "2026-03-01"]);
    expect(warnings).toEqual([expect.stringContaining("a statement may be missing")]);
  });

  it("stay apart where they repeat each other", async () => {
    const { accounts } = await read(january + february + february + march);
    expect(accounts.map(({ transactions }) => transactions.length)).toEqual([2, 2]);
  });

  it("keep equal rows of one day, and no balance from the middle of it", async () => {
    const morning = page("F:C260105EUR9,", ["260105D3,NMSC"], "F:C260105EUR6,");
    const evening = page("F:C260105EUR6,", ["260105D3,NMSC"], "F:C260105EUR3,");
    const [statement] = (await read(morning + evening)).accounts;
    expect(statement.transactions).toHaveLength(2);
    expect(summary(statement)).toEqual(["opening 2026-01-05 9.00", "booked 2026-01-05 3.00"]);
  });

  it("need no :20:, and may have @@ for line ends", async () => {
    const text = (january + february).replaceAll(":20:S\n", "").replaceAll("\n", "@@");
    expect((await read(text)).accounts).toEqual((await read(january + february)).accounts);
  });

  it("do not claim a day whose last page is missing", async () => {
    const { accounts, warnings } = await read(page("F:C260101EUR0,", ["260105C1,NMSC"], "M:C260105EUR1,"));
    expect(accounts[0].coverage.days).toEqual([{ from: "2026-01-02", to: "2026-01-04" }]);
    expect(warnings).toEqual([expect.stringContaining("next page")]);
  });
});

it("reads wrapped text alike whether or not the lines are padded", async () => {
  const text = oneRow("260102C0,NMSC\n:86:166?20Mem\nbership?32A. Sm\nith").replaceAll("\n", "   \n");
  expect((await read(text)).accounts[0].transactions[0]).toMatchObject({ purpose: "Membership", payee: "A. Smith" });
});

it.each([
  ["EUR", "cp850", "Gebühr für Köln"],
  ["EUR", "windows-1252", "„Miete” 5 € Straße"],
  ["BGN", "windows-1251", "Наем за май"],
  ["TRY", "windows-1254", "Kira ödemesi Şubat"],
])("finds the charset of a statement in %s and %s", async (currency, charset, purpose) => {
  const { bytes } = encodeText(oneRow(`260102C0,NMSC\n:86:${purpose}`).replaceAll("EUR", currency), charset);
  expect((await read(bytes)).accounts[0].transactions).toMatchObject([{ purpose }]);
});

describe("an interim report without totals or end mark", () => {
  const report = (text) => `:20:R\n:25:1001\n:34F:EUR0,\n:13D:2601021200+0100\n:61:260102C1,NMSC\n:86:${text}\n`;

  it("is whole when another follows it", async () => {
    const { accounts, warnings } = await read(`${report("one")}${report("two")}-\n`);
    expect(accounts[0].transactions.map((row) => row.purpose)).toEqual(["one", "two"]);
    expect(warnings).toEqual([]);
  });

  it("is read at the end of a file only on request", async () => {
    await expect(read(report("one"))).rejects.toMatchObject({ code: "truncated" });
    expect((await read(report("one"), { skipBadRows: true })).accounts[0].transactions).toHaveLength(1);
  });
});

it("keeps the texts of a report whose totals come first", async () => {
  const { accounts } = await read(":20:R\n:25:1001\n:34F:EUR0,\n:90C:1EUR1,\n:61:260102C1,NMSC\n:86:Rent\n-\n");
  expect(accounts[0].transactions).toMatchObject([{ purpose: "Rent" }]);
});

it("warns of balances that do not add up", async () => {
  expect((await read(oneRow("260102C1,NMSC"))).warnings).toEqual([expect.stringMatching(/line 6: .* do not add up/)]);
});

it("refuses a file that is cut off anywhere inside a statement", async () => {
  const text = january + february;
  for (let length = january.length + 1; length < text.lastIndexOf(","); length++) {
    await expect(read(text.slice(0, length)), `at ${length}`).rejects.toMatchObject({ kind: "format" });
  }
});

it("refuses an overlong field", async () => {
  const text = oneRow(`260102C0,NMSC\n:86:${"x".repeat(70_000)}`);
  await expect(read(text)).rejects.toMatchObject({ code: "limit-exceeded", line: 6 });
});

it("takes AqBanking's importer and profile names", async () => {
  expect((await read(january, { importer: "swift", profile: "SWIFT-MT940" })).accounts).toHaveLength(1);
  await expect(read(january, { importer: "swift", profile: "other" })).rejects.toMatchObject({ kind: "usage" });
});
