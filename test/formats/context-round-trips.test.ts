import { findFormat, readStatements } from "@banking-tool/core";
import * as sdk from "@banking-tool/sdk";
import fc from "fast-check";
import { expect, it } from "vitest";
import { exporters, importers } from "../support/importers.ts";

const RUNS = { seed: 940, numRuns: 150 };
const TRAPS = [
  ...[
    "\n",
    "\r",
    "\t",
    " ",
    '"',
    "\\",
    "%41",
    "%",
    "#",
    ";",
    "{",
    "}",
    "=",
    "\u001b",
    "\u2028",
    "ü€😀",
    "-",
    "\n-\n",
    "-}",
  ],
  ...[
    "?",
    "?20",
    "?32x",
    "\n:61:260101C9,NMSC",
    ":20:",
    "{4:",
    "{1:",
    "//",
    "@@",
    "EREF+",
    "SVWZ+",
    "/NAME/",
    "x".repeat(27),
  ],
  ...['},{"id":', "accountInfoList {", "/OCMT/USD1,"],
];

const text = fc
  .array(fc.oneof(fc.constantFrom(...TRAPS), fc.string({ minLength: 1 })), { minLength: 1, maxLength: 5 })
  .map((parts) => parts.join(""));
const day = fc.integer({ min: 0, max: 20_000 }).map((days) => sdk.addDays("1995-01-01", days));
const amount = fc
  .tuple(fc.bigInt({ min: -(10n ** 20n), max: 10n ** 20n }), fc.stringMatching(/^\d{0,6}$/))
  .map(([whole, fraction]) => sdk.parseAmount(`${whole}.${fraction}`));
const CURRENCIES = ["EUR", "JPY", "KWD"];
const currency = fc.constantFrom(...CURRENCIES);
const texts = (...names) => Object.fromEntries(names.map((name) => [name, text]));
const some = (required, optional) => fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required) });
const list = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });

const entry = {
  ...texts("payee", "purpose", "category", "endToEndId", "mandateId", "creditorId"),
  counterparty: some({ iban: text }, texts("bic", "bankCode", "accountNumber", "address")),
};
const row = some(
  { status: fc.constantFrom("booked", "pending"), date: day, amount, currency },
  {
    ...entry,
    ...texts("id", "externalId", "type", "checkNumber", "customerReference", "bankReference", "batchId"),
    ...texts("returnReason", "note", "flag"),
    valueDate: day,
    reversal: fc.boolean(),
    runningBalance: amount,
    tags: list(text, 1),
    links: list(text, 1),
    foreign: fc.record({ amount, currency }),
    items: list(some({ amount }, { ...entry, returnReason: text }), 1),
    corrects: fc.record({ externalId: text, action: fc.constant("replace") }),
    trade: some(
      { action: fc.constantFrom("buy", "income", "split") },
      { ...texts("securityId", "ticker", "name", "incomeType"), units: amount, unitPrice: amount, fees: amount },
    ),
  },
);
const balanceType = fc.constantFrom("opening", "booked", "available", "interim", "forward", "limit", "other");
const statement = some(
  {
    ...texts("accountNumber", "source"),
    currency,
    transactions: list(row),
    balances: list(some({ type: balanceType, date: day, amount, currency }, { time: fc.constant("09:30") })),
  },
  {
    ...texts("id", "user", "bankCode", "iban", "bic", "name", "bankName", "owner"),
    type: fc.constantFrom(...sdk.ACCOUNT_TYPES),
    coverage: some(
      {},
      {
        days: list(day.map((from) => ({ from, to: from }))),
        incremental: fc.boolean(),
        listsPending: fc.boolean(),
        asOf: day,
      },
    ),
    standingOrders: list(
      some(
        { amount, currency },
        {
          ...entry,
          externalId: text,
          frequency: fc.constantFrom(...sdk.FREQUENCIES),
          firstDate: day,
          nextDate: day,
          lastDate: day,
          count: fc.nat(99),
        },
      ),
    ),
    holdings: list(
      some(
        { units: amount },
        { ...texts("securityId", "ticker", "name"), unitPrice: amount, marketValue: amount, currency, date: day },
      ),
    ),
    openOrders: list(
      some(
        { action: fc.constant("sell") },
        { ...texts("externalId", "securityId"), units: amount, limitPrice: amount, date: day },
      ),
    ),
  },
);
const context = fc.record({
  accounts: list(statement),
  securities: list(
    some({ id: text }, { ...texts("idType", "name", "ticker"), unitPrice: amount, currency, priceDate: day }),
  ),
  messages: list(some({ text }, { subject: text, date: day })),
  paymentReports: list(some({ status: fc.constant("rejected") }, texts("reference", "endToEndId", "reason"))),
  warnings: fc.constant([]),
});

async function roundTrip(format, source) {
  const pieces = await findFormat(exporters, format).export(source, { now: new Date(0), warn() {} });
  const result = await readStatements(importers, { name: "f", bytes: Buffer.from([...pieces].join("")) });
  expect(result.format).toBe(format);
  return result.context;
}

// MT940 states balances, and none is made up.
const OPENINGS = CURRENCIES.map((currency) => ({ type: "opening", date: "1994-12-31", amount: "0.00", currency }));

const throughMt940 = (transactions) =>
  roundTrip("mt940", {
    ...sdk.createContext(),
    accounts: [{ accountNumber: "1", currency: "EUR", balances: OPENINGS, transactions }],
  });

it.each(["json", "ctx"])("a whole context comes back from %s", (format) =>
  fc.assert(
    fc.asyncProperty(context, async (source) => {
      expect(await roundTrip(format, source)).toEqual(source);
    }),
    RUNS,
  ),
);

it("booked dates and amounts come back from mt940, and its balances add up", () =>
  fc.assert(
    fc.asyncProperty(fc.array(row, { maxLength: 8 }), async (rows) => {
      const { accounts, warnings } = await throughMt940(rows.toSorted((a, b) => sdk.compareDays(a.date, b.date)));
      const figures = (item) => [item.date, item.amount, item.currency].join(" ");
      const booked = rows.filter((item) => item.status === "booked");
      expect(accounts.flatMap((account) => account.transactions.map(figures)).sort()).toEqual(
        booked.map(figures).sort(),
      );
      expect(warnings).toEqual([]);
    }),
    RUNS,
  ));

it("ordinary texts and references come back from mt940", () => {
  const words = (maxLength) =>
    fc.array(fc.stringMatching(/^[a-zäß&:-]{1,12}$/), { minLength: 1, maxLength }).map((all) => all.join(" "));
  const id = fc.stringMatching(/^ID[A-Z\d]{2,33}$/);
  const plain = fc.record({ payee: words(4), purpose: list(words(5), 1).map((lines) => lines.join("\n")) });
  const sepa = fc.record({ payee: words(4), purpose: words(10), endToEndId: id, mandateId: id, batchId: id });
  return fc.assert(
    fc.asyncProperty(fc.oneof(plain, sepa), async (fields) => {
      const { accounts } = await throughMt940([{ status: "booked", date: "2026-01-05", amount: "1.00", ...fields }]);
      expect(accounts[0].transactions[0]).toMatchObject(fields);
    }),
    RUNS,
  );
});
