import { describe, expect, it } from "vitest";
import { withCardType } from "./cards.ts";
import { Guesser } from "./guess.ts";
import { layOver } from "./layers.ts";
import { report } from "./reports/report.ts";
import { parseRules } from "./rules/parse.ts";
import { withRunningBalances } from "./running-balances.ts";
import { markTransfers } from "./transfers/mark.ts";

const CHECKING = { accountNumber: "1001", type: "checking", iban: "DE02120300000000202051" };
const SAVINGS = { accountNumber: "70012345", type: "savings", iban: "DE02500105170137075030" };
const CARD = { accountNumber: "4000123412349876", type: "creditcard" };

const UNTYPED = { accountNumber: "77" };

const row = (day, amount, payee, more) => ({
  status: "booked",
  date: `2024-${day}`,
  amount,
  payee,
  currency: "EUR",
  ...more,
});

async function registersOf(...accounts) {
  const own = accounts.map(([details, ...transactions]) => ({
    aliases: [],
    statement: { balances: [], ...details, transactions },
  }));
  const registers = (await layOver(own, undefined, () => {})).map(withCardType);
  markTransfers(registers);
  return registers;
}

describe("transfers", () => {
  it.each([
    ["ONLINE PAYMENT", CARD, "PAYMENT - THANK YOU", true],
    ["Transfer to Rewards Card", CARD, "Cashback Visa payment, thank you", true],
    ["BIG BANK 4711", CARD, "PAYMENT RECEIVED", true],
    ["Kreditkartenabrechnung", CARD, "Gutschrift Ausgleich", true],
    ["TRANSFER TO SAVINGS", SAVINGS, "DEPOSIT", true],
    ["To savings", SAVINGS, "From checking", true],
    ["Dauerauftrag 70012345", SAVINGS, "Monthly", true],
    ["Kreditkartenabrechnung", CARD, "Gutschrift", true],
    ["Card payment", CARD, "CREDIT", true],
    ["ONLINE PAYMENT", UNTYPED, "PAYMENT RECEIVED", true],
    ["BIG BANK 4711", { accountNumber: "visa" }, "PAYMENT RECEIVED", true],
    ["Umbuchung", UNTYPED, "Gutschrift", true],
    ["Dauerauftrag Sparen", UNTYPED, "Dauerauftrag Sparen", true],
    ["ZELLE TRANSFER TO KIM", SAVINGS, "DEPOSIT", false],
    ["DEBIT CARD PAYMENT CITY FUEL", CARD, "CREDIT", false],
    ["ONLINE PAYMENT", CARD, "Shoe shop", false],
    ["Landlord", SAVINGS, "DEPOSIT", false],
    ["Grocer", CARD, "Shoe shop", false],
    ["CARD PAYMENT TO GROCER", CARD, "Shoe shop refund", false],
    ["Transfer to Kim", SAVINGS, "Interest", false],
    ["Bill payment", SAVINGS, "Deposit", false],
  ])("%s beside a credit in %o called %s: %s", async (out, other, into, paired) => {
    const [first, second] = await registersOf(
      [CHECKING, row("03-01", "-50.00", out)],
      [other, row("03-03", "50.00", into)],
    );
    expect([first.lines[0].partner, second.lines[0].transfer]).toEqual(
      paired ? [second.lines[0].row, true] : [undefined, undefined],
    );
  });

  it("knows one by its counterparty before the other side arrives", async () => {
    const [{ lines }] = await registersOf(
      [CHECKING, row("03-01", "-50.00", "Me", { counterparty: { iban: SAVINGS.iban } })],
      [SAVINGS],
    );
    expect(lines[0].transfer).toBe(true);
  });

  it("takes a card's payment for no income, even with no other account, and pairs no purchase with it", async () => {
    const card = [CARD, row("03-01", "50.00", "PAYMENT THANK YOU")];
    expect((await registersOf(card))[0].lines[0].transfer).toBe(true);
    const [, { lines }] = await registersOf(card, [CHECKING, row("03-01", "-50.00", "Grocer", { type: "POS" })]);
    expect(lines[0].transfer).toBeUndefined();
  });

  it("pairs a row that the user booked to an account of their own naming", async () => {
    const [{ lines }] = await registersOf(
      [CHECKING, row("03-01", "-50.00", "Big Bank", { edit: { category: "Liabilities:Blue" } })],
      [CARD, row("03-02", "50.00", "Credit")],
    );
    expect(lines[0].partner.date).toBe("2024-03-02");
  });

  it("pairs one to one, the nearest first, and never against the user's word", async () => {
    const out = (day, more) => row(day, "-50.00", "Transfer", more);
    const [{ lines }] = await registersOf(
      [CHECKING, out("03-01"), out("03-04"), out("03-05", { edit: { category: "Expenses:Gifts" } })],
      [SAVINGS, row("03-05", "50.00", "Transfer")],
    );
    expect(lines.map((line) => line.transfer)).toEqual([undefined, true, undefined]);
  });
});

describe("reports", () => {
  const splits = [
    { amount: "-30.00", category: "Expenses:Food" },
    { amount: "-10.00", category: "Expenses:Home" },
  ];
  const books = () =>
    registersOf(
      [
        { ...CHECKING, balances: [{ type: "booked", date: "2024-03-31", amount: "1000.00", currency: "EUR" }] },
        row("03-01", "900.00", "Employer"),
        row("03-02", "-40.00", "Market", { edit: { splits } }),
        row("03-09", "-200.00", "Card payment"),
        row("04-02", "5.00", "Market", { category: "Expenses:Food" }),
      ],
      [CARD, row("03-10", "200.00", "Payment"), row("03-11", "-7.00", "Kiosk", { currency: "USD" })],
    );
  const brief = (rows) =>
    rows.map(({ key, currency, income, spending }) => [key, currency, income, spending].join(" "));

  it("sums per currency, without transfers, and lets a refund lower spending", async () => {
    expect(brief(report(await books(), "month", {}))).toEqual([
      "2024-03 EUR 900.00 -40.00",
      "2024-04 EUR 0.00 5.00",
      "2024-03 USD 0.00 -7.00",
    ]);
  });

  it("counts each part of a split under its own category", async () => {
    expect(brief(report(await books(), "category", { payee: "market" }))).toEqual([
      "Expenses:Food EUR 0.00 -25.00",
      "Expenses:Home EUR 0.00 -10.00",
    ]);
    expect(brief(report(await books(), "payee", { category: "home" }))).toEqual(["Market EUR 0.00 -10.00"]);
  });
});

it("takes an account of no type for a card if the user calls it one", () => {
  const typeOf = (statement, more) => withCardType({ statement, aliases: [], ...more }).statement.type;
  expect([
    typeOf(UNTYPED, { aliases: ["my-card"] }),
    typeOf(UNTYPED, { name: "Liabilities:Blue" }),
    typeOf({ accountNumber: "visa" }, { name: "Assets:Prepaid" }),
    typeOf({ name: "Cardiff debit card" }),
    typeOf({ name: "Visa", type: "checking" }),
  ]).toEqual(["creditcard", "creditcard", undefined, undefined, "checking"]);
});

it("does not mistake an account's id for another's number", async () => {
  const rules = await parseRules('accounts: { "2": Assets:Two }', "rules.yaml");
  const own = (id, accountNumber) => ({ aliases: [], statement: { id, accountNumber, transactions: [] } });
  const registers = await layOver([own("1", "0002"), own("2", "1001")], rules, () => {});
  expect(registers.map(({ name }) => name)).toEqual(["Assets:Two", undefined]);
});

it("takes an opening balance from the balances beside the rows, unless they never add up", () => {
  const balancesOf = (...running) => {
    const transactions = running.map((runningBalance, index) =>
      row(`03-0${index + 1}`, "-1.00", "Shop", { runningBalance }),
    );
    return withRunningBalances({ balances: [], transactions }).balances;
  };
  expect(balancesOf("9.00", "8.00", "7.00")).toEqual([
    { type: "opening", date: "2024-03-01", amount: "10.00", currency: "EUR" },
  ]);
  expect(balancesOf("9.00", "50.00", "3.00")).toEqual([]);
});

it("guesses from similar payees, follows a changed habit, and has no guess for a stranger", () => {
  const guesser = new Guesser();
  guesser.learn({ payee: "POS GREEN GROCER 0012 SPRINGFIELD" }, "Food");
  guesser.learn({ payee: "POS CITY FUEL SPRINGFIELD" }, "Car");
  guesser.learn({ payee: "PayPal", purpose: "Streamflix 77" }, "Fun");
  guesser.learn({ payee: "PayPal", purpose: "Bookworm 78" }, "Fun");
  guesser.learn({ payee: "PayPal", purpose: "Bookworm 79" }, "Books");
  const texts = [
    { payee: "Green Grocer #99 Shelbyville" },
    { payee: "PayPal", purpose: "Streamflix 80" },
    { payee: "POS DENTIST SPRINGFIELD" },
  ];
  expect(texts.map((each) => guesser.guess(each))).toEqual(["Food", "Fun", undefined]);
  expect(guesser.guess({ payee: "PayPal", purpose: "Bookworm 81" })).toBe("Books");
});
