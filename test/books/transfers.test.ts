import fc from "fast-check";
import { expect, it } from "vitest";
import { layOver } from "../../packages/books/src/layers.ts";
import { markTransfers } from "../../packages/books/src/transfers/mark.ts";
import { PAIRING_REACH_DAYS } from "../../packages/books/src/transfers/pair.ts";
import { openBooks, row } from "../support/books.ts";
import { booksOf, DIALECTS, PROGRAMS } from "../support/journals.ts";
import { itWith } from "../support/outside.ts";
import { put } from "../support/scratch.ts";

const IBAN = "DE02500105170137075030";
const pairs = async (books, scope) =>
  (await books.transfers(scope)).map(({ kind, from, to }) => [kind, from?.row.amount, to?.row.amount].join(" "));

it.each([
  ["Online Transfer to Ida Lessor transaction#: 7731", "STATE TREAS 220 TAX REF"],
  ["Online Transfer to Ida Lessor", "Deposit"],
  ["Transfer to Ida Lessor", "Transfer from Ole Buyer"],
  ["Transfer to savings", "ORCHARD WORKS LTD"],
  ["Online payment", "Direct deposit"],
  [["Me", { counterparty: { iban: IBAN } }], "Orchard Works Ltd"],
])("pairs nothing where only one side speaks for it: %j and %j", async (out, into) => {
  const { books, deliver } = await openBooks();
  const [text, fields] = [out].flat();
  await deliver("checking", [[`03-20 -900.00 ${text}`, fields]]);
  await deliver({ iban: IBAN }, [`03-23 900.00 ${into}`]);
  expect((await books.transfers()).filter(({ to }) => to)).toEqual([]);
  expect(await (await books.categorizer()).uncategorized()).toHaveLength(fields ? 1 : 2);
});

it("lists a pair with the evidence of each side, and takes it back", async () => {
  const { books, deliver, report, idOf } = await openBooks();
  await deliver("checking", [["03-20 -900.00 Uma Roe", { counterparty: { iban: IBAN } }]]);
  await deliver({ iban: IBAN }, ["03-21 900.00 Uma Roe"]);
  expect(await books.transfers()).toMatchObject([
    { from: { evidence: expect.stringContaining("names the account") }, to: { evidence: "has the same text" } },
  ]);
  const earlier = await books.undoTransfer(await idOf("Uma"));
  expect([await pairs(books), await report("account")]).toEqual([[], ["137075030 900.00", "checking -900.00"]]);
  await books.undo(earlier);
  expect(await report("month")).toEqual([]);
});

it("pairs two rows that the user calls transfers, but no shares of a bill", async () => {
  const { books, deliver, idOf } = await openBooks();
  await deliver("one", ["03-01 -70.00 Odd", "03-05 -20.00 Lunch"]);
  await deliver("two", ["03-02 70.00 Even", "03-06 20.00 Paid back"]);
  await books.edit([await idOf("Odd"), await idOf("Even")], { transfer: true });
  await books.edit([await idOf("Lunch"), await idOf("Paid back")], { category: "Assets:Owed:Kim" });
  expect(await pairs(books)).toEqual(["transfer -70.00 70.00"]);
});

itWith(...Object.values(PROGRAMS))(
  "books a conversion as one exchange with its fee, in reports and journals",
  async () => {
    const { books, deliver, report, home } = await openBooks();
    const conversion = { externalId: "X-1", ownMoney: "conversion" };
    await deliver({ accountNumber: "pounds", currency: "GBP" }, [
      ["03-16 -500.00 Converted", { ...conversion, fee: "2.00" }],
    ]);
    await deliver("euros", [["03-16 582.66 Converted", conversion]]);
    expect([await pairs(books), await report("category")]).toEqual([
      ["conversion -500.00 582.66"],
      ["Expenses:Fees -2.00"],
    ]);
    expect(await books.prices.list()).toMatchObject([{ from: "GBP", to: "EUR", rate: "1.17", source: "conversion" }]);
    for (const format of DIALECTS) {
      const { text } = await books.export({ format, warn() {} });
      const { balance } = booksOf(format, put(home, format, [...text].join("")));
      expect([balance("Equity:Transfers"), balance("Expenses")]).toEqual(["0.00", "2.00"]);
    }
  },
);

it.each([
  ["FX sale for EUR", "FX purchase with GBP", 1],
  ["Currency exchange", "Currency exchange", 1],
  ["Foreign exchange fee", "Exchange Hotel refund", 0],
  ["FX sale for EUR", "Orchard Works", 0],
])("pairs %j and %j in two currencies %i times", async (out, into, count) => {
  const { books, deliver } = await openBooks();
  await deliver({ accountNumber: "pounds", currency: "GBP" }, [`03-16 -500.00 ${out}`]);
  await deliver("euros", [`03-16 582.66 ${into}`]);
  expect(await pairs(books)).toEqual(Array(count).fill("conversion -500.00 582.66"));
});

it("counts once what a wallet paid with money from the bank", async () => {
  const { books, deliver, report } = await openBooks();
  await deliver("wallet", [
    "03-14 -32.00 Yarn Shop",
    ["03-14 32.00", { type: "Bank Deposit", ownMoney: "funding" }],
    ["03-20 -100.00", { type: "Instant Transfer", ownMoney: "funding", fee: "1.75" }],
  ]);
  await deliver("bank", [
    "03-16 -32.00 DEBIT CARD PURCHASE PAYPAL *YARN",
    "03-15 -32.00 Florist",
    "03-20 98.25 PAYPAL",
  ]);
  expect(await report("payee")).toEqual(["Florist -32.00", "Yarn Shop -32.00", "null -1.75"]);
  expect(await pairs(books)).toEqual(["transfer -32.00 32.00", "transfer -100.00 98.25"]);
});

it("takes neither the bank's transfers nor a pot for spending, and its catch-all for no category", async () => {
  const { books, deliver, report } = await openBooks();
  await deliver("app", [
    ["03-15 -120.00 Rainy day", { category: "Savings", ownMoney: "pot" }],
    ["03-16 -80.00 Uma Roe", { category: "Transfers" }],
    ["03-17 -9.00 Kiosk", { category: "Sonstiges" }],
    ["03-18 -5.00 Bus", { category: "Other transport" }],
  ]);
  expect(await report("category")).toEqual(["null -9.00", "Other transport -5.00"]);
  expect(
    [...(await books.export({ format: "hledger", warn() {} })).text].join("").match(/Expenses:|Equity:Transfers/g),
  ).toEqual(["Equity:Transfers", "Equity:Transfers", "Expenses:", "Expenses:"]);
  expect(await (await books.categorizer()).uncategorized()).toMatchObject([{ row: { payee: "Kiosk" } }]);
});

it("takes cash that is moved to a broker for no income, and finds its other side by the broker's name", async () => {
  const { deliver, report } = await openBooks();
  await deliver({ accountNumber: "depot", type: "investment" }, ["03-10 800.00 Electronic Funds Transfer Received"]);
  expect(await report("payee")).toEqual([]);
  await deliver("bank", ["03-10 -800.00 Landlord", "03-11 -800.00 OAK BROKERAGE LLC"]);
  expect(await report("payee")).toEqual(["Landlord -800.00"]);
});

const PARTS = { Principal: "300.00", Interest: "650.00", Escrow: "150.00" };

it.each([
  ["300.00", { Amount: "1100.00", ...PARTS }],
  ["1100.00", PARTS],
])(
  "splits a loan payment of %s by the lender's columns, and counts the bank's side once",
  async (amount, sourceFields) => {
    const { books, deliver, report, setRules } = await openBooks();
    await deliver({ accountNumber: "house", type: "loan" }, [[`02-01 ${amount} Payment`, { sourceFields }]], {
      balances: { "01-31": "-90000.00" },
    });
    const costs = ["Expenses:Interest -650.00", "Expenses:Escrow -150.00"];
    expect(await report("category")).toEqual(costs);
    await deliver("checking", ["02-02 -1100.00 HEARTH MORTGAGE"]);
    expect(await report("category")).toEqual(costs);
    const sheet = await books.export({ format: "csv", profile: "spreadsheet" });
    expect([...sheet.text].join("")).toContain("Expenses:Interest,-650.00");
    expect((await books.balances())[0].amount).toBe("-89700.00");
    setRules(`rules:
  - match: { account: house }
    split: [{ category: Expenses:Home, column: interest }, { category: Assets:Escrow, column: Escrow }, { category: Loan }]
  - match: { payee: hearth }
    split: [{ category: Expenses:Guessed, amount: 700 }, { category: Liabilities:House }]`);
    expect(await report("category")).toEqual(["Expenses:Home -650.00"]);
  },
);

async function marked(accounts) {
  const own = accounts.map((rows, index) => ({
    aliases: [],
    statement: { accountNumber: `a${index}`, balances: [], transactions: rows },
  }));
  const registers = await layOver(own, undefined, () => {});
  markTransfers(registers);
  return registers.flatMap(({ lines }) => lines);
}

it("pairs thousands of equal amounts one to one", async () => {
  const many = (amount) => Array.from({ length: 20_000 }, () => row(`03-01 ${amount} Transfer`));
  const lines = await marked([[...many("-24.00"), ...many("24.00")], many("24.00")]);
  expect(new Set(lines.map(({ partner }) => partner)).size).toBe(40_001);
});

it("pairs a day's rows the same without the rows that lie beyond its reach", async () => {
  const day = (offset) => new Date(Date.UTC(2024, 0, 1 + offset)).toISOString().slice(0, 10);
  const one = fc.record({
    step: fc.integer({ min: 0, max: 7 }),
    account: fc.nat(2),
    amount: fc.constantFrom("-5.00", "5.00"),
    endToEndId: fc.constantFrom(undefined, "R1"),
  });
  const property = fc.asyncProperty(fc.array(one, { minLength: 100, maxLength: 150 }), async (steps) => {
    let offset = 0;
    const rows = steps.map(({ step, ...rest }, id) => {
      offset += step;
      return { ...rest, id, offset, date: day(offset), payee: "Transfer" };
    });
    const middle = rows[50].offset;
    const partners = async (some) =>
      (await marked([0, 1, 2].map((account) => some.filter((each) => each.account === account))))
        .filter(({ row }) => row.offset === middle)
        .map(({ partner }) => partner?.id);
    const near = rows.filter((each) => Math.abs(each.offset - middle) <= PAIRING_REACH_DAYS);
    expect(await partners(near)).toEqual(await partners(rows));
  });
  await fc.assert(property, { seed: 16, numRuns: 40 });
});

it.each([
  ["$1,600.00", "$400.00", "$1,000", "$200.00", "($1,200.00)", "$0.00"],
  ["1.600,00 €", "400,00 €", "1.000", "200,00 €", "1.200,00-", "0,00"],
  ["1 600,00", "400,00", "1 000,00", "200,00", "-1 200,00", "0"],
  ["CHF 1'600.00", "400.00", "1'000.00", "200.00", "-1'200.00", "0.00"],
])("reads a lender's columns that are written like %s", async (Amount, Principal, Interest, Escrow, paidOut, none) => {
  const { books, deliver, report, setRules } = await openBooks();
  await deliver({ accountNumber: "house", type: "loan" }, [
    ["02-01 400.00 Payment", { sourceFields: { Amount, Principal, Interest, Escrow } }],
    ["02-20 0.00 County tax", { sourceFields: { Amount: paidOut, Principal: none, Escrow: paidOut } }],
  ]);
  await deliver("checking", ["02-02 -1600.00 HEARTH MORTGAGE"]);
  expect(await report("category")).toEqual(["Expenses:Interest -1000.00", "Expenses:Escrow -200.00"]);
  expect(await (await books.categorizer()).uncategorized()).toEqual([]);
  setRules(`rules:
  - match: { payee: payment }
    split: [{ category: Expenses:Home, column: Interest }, { category: Assets:Escrow, column: Escrow }]`);
  expect(await report("category")).toEqual(["Expenses:Home -1000.00"]);
});

it.each([[["02-02 -1350.00 HEARTH MORTGAGE"]], [["02-02 -1100.00 HEARTH MORTGAGE", "02-02 -250.00 HEARTH MORTGAGE"]]])(
  "takes extra principal for neither income nor spending, paid as %j",
  async (debits) => {
    const { books, deliver, report } = await openBooks();
    await deliver({ accountNumber: "house", type: "loan" }, [
      ["02-01 300.00 Payment", { sourceFields: { Amount: "1100.00", ...PARTS } }],
      ["02-01 250.00 Curtailment", { sourceFields: { Amount: "250.00", Principal: "250.00" } }],
    ]);
    await deliver("checking", debits);
    expect(await report("category")).toEqual(["Expenses:Interest -650.00", "Expenses:Escrow -150.00"]);
    expect((await books.transfers()).map(({ from, to }) => Boolean(from && to))).toEqual(debits.map(() => true));
  },
);

it("pairs a broker's transfer that names its owner only with a row that names a broker", async () => {
  const { deliver, report } = await openBooks();
  await deliver({ accountNumber: "depot", type: "investment" }, ["03-10 800.00 Tfr ELM BANK, UMA ROE"]);
  await deliver("bank", ["03-10 -800.00 Landlord", "03-11 -800.00 OAK MONEYLINK"]);
  expect(await report("payee")).toEqual(["Landlord -800.00"]);
});

it.each([
  ["-150.00", "Counted takings", true, ["07-08 150.00 Summer party", { type: "BARGELDEINZAHLUNG" }], 1],
  ["60.00", "From the bank", undefined, "07-08 -60.00 DEBIT CARD ATM WITHDRAWAL ELM ST", 1],
  ["60.00", "Raffle", undefined, "07-08 -60.00 ATM WITHDRAWAL ELM ST", 0],
  ["-150.00", "Counted takings", true, "07-08 150.00 Ole Buyer", 0],
])("a cash box's %s for %s (marked: %s) pairs with %j %i times", async (amount, payee, transfer, banks, count) => {
  const { books, deliver, idOf } = await openBooks();
  await deliver({ accountNumber: "box", type: "cash" }, [`07-08 ${amount} ${payee}`]);
  await deliver("bank", [banks]);
  if (transfer) await books.edit([await idOf(payee)], { transfer });
  expect((await books.transfers()).filter(({ from, to }) => from && to)).toHaveLength(count);
});

it.each([
  ["paypal", undefined],
  ["pp", "Express Checkout Payment"],
])("counts a payment once although the file of %s has no funding rows", async (name, type) => {
  const { books, deliver, report, idOf } = await openBooks();
  await deliver(name, [["03-14 -32.00 Yarn Shop", { type }]]);
  await deliver("bank", [
    "03-15 -32.00 Florist",
    "03-15 -32.00 VENMO",
    "03-16 -32.00 PAYPAL A",
    "03-18 -32.00 PAYPAL B",
  ]);
  expect((await report("payee")).sort()).toEqual([
    "Florist -32.00",
    "PAYPAL B -32.00",
    "VENMO -32.00",
    "Yarn Shop -32.00",
  ]);
  await books.undoTransfer(await idOf("PAYPAL A"));
  await books.undoTransfer(await idOf("PAYPAL B"));
  expect(await report("month")).toEqual(["2024-03 -160.00"]);
});

it.each([
  ["a card paid it", "card", ["03-14 -32.00 Yarn Shop"]],
  ["it has its funding", "paypal", ["03-14 -32.00 Yarn Shop", ["03-14 32.00", { ownMoney: "pot" }]]],
  [
    "the balance paid it",
    "paypal",
    [
      ["03-01 50.00", { ownMoney: "funding", runningBalance: "50.00" }],
      ["03-14 -32.00 Yarn Shop", { runningBalance: "18.00" }],
    ],
  ],
])("takes the bank's row for another payment where %s", async (_, name, rows) => {
  const { deliver, report } = await openBooks();
  await deliver(name, rows);
  await deliver("bank", ["03-16 -32.00 PAYPAL YARN SHOP"]);
  expect(await report("month")).toEqual(["2024-03 -64.00"]);
});
