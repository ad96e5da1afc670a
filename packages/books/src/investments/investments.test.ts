import { sumAmounts } from "@banking-tool/sdk";
import { expect, it } from "vitest";
import { postingsOf } from "../postings.ts";
import { markGains, positionsOn } from "./positions.ts";

function trade(day, action, units, amount, more = {}) {
  return {
    status: "booked",
    date: `2024-${day}`,
    currency: "USD",
    amount,
    trade: { action, ticker: "OAK", units, ...more },
  };
}

function depot(transactions, { holdings, balances = [], lotMethod } = {}) {
  const lines = transactions.map((row) => ({ row, original: row, hits: [] }));
  const register = { statement: { transactions, holdings, balances }, lines, lotMethod };
  markGains(register);
  return { lines, gains: lines.map(({ gain }) => gain), on: (day) => positionsOn(register, `2024-${day}`) };
}

const shares = (line) => postingsOf(line).map(({ kind, category, amount }) => `${category ?? kind} ${amount}`);
const TWO_LOTS = [trade("01-10", "buy", "10.00", "-100.00"), trade("02-10", "buy", "10.00", "-200.00")];

it.each([
  [undefined, "210.00", "160.00"],
  ["lifo", "130.00", "80.00"],
])("sells lots by the method %s", (lotMethod, gain, cost) => {
  const { gains, on } = depot([...TWO_LOTS, trade("03-10", "sell", "-12.00", "350.00")], { lotMethod });
  expect(gains.at(-1)).toBe(gain);
  expect(on("03-10")).toMatchObject([{ units: "8.00", cost }]);
});

it("works out no gain for units that were there before the first statement", () => {
  const holdings = [{ ticker: "OAK", units: "13.00", date: "2024-03-31" }];
  const { gains, on } = depot([...TWO_LOTS, trade("03-10", "sell", "-12.00", "360.00")], { holdings });
  expect(on("01-01")).toMatchObject([{ units: "5.00", cost: undefined }]);
  expect(gains.at(-1)).toBe("140.00");
});

it("takes a sale as proof of units, unless the broker's holdings show that it was short", () => {
  const rows = [trade("01-10", "sell", "-4.00", "100.00"), trade("02-10", "buy", "4.00", "-70.00")];
  expect(depot(rows).on("01-01")).toMatchObject([{ units: "4.00" }]);
  expect(depot(rows, { holdings: [] }).gains).toEqual([undefined, "30.00"]);
});

it("books a day's purchase before its sale", () => {
  const { gains, on } = depot([trade("01-10", "sell", "-10.00", "105.00"), TWO_LOTS[0]]);
  expect([gains[0], on("01-01")]).toEqual(["5.00", []]);
});

it("keeps the cost through a split, less that of the fraction paid out", () => {
  const split = trade("02-01", "split", "-8.00", "41.30", { fraction: "0.50" });
  const { gains, on } = depot([trade("01-10", "buy", "15.00", "-600.00"), split]);
  expect(gains.at(-1)).toBe("1.30");
  expect(on("02-01")).toMatchObject([{ units: "7.00", cost: "560.00" }]);
});

it("does not take the price beside a transfer for a cost", () => {
  const { on } = depot([trade("01-10", "transfer", "3.00", "0.00", { unitPrice: "9.00" })]);
  expect(on("01-10")).toMatchObject([{ units: "3.00", cost: undefined }]);
});

it("leaves out the holdings of a feed whose balance includes them", () => {
  const balances = [{ type: "booked", date: "2024-01-01", amount: "50.00" }];
  expect(depot([], { holdings: [{ ticker: "OAK", units: "5.00" }], balances }).on("01-01")).toEqual([]);
});

it("tells fees, tax, interest and gain from the price of the units", () => {
  const { lines } = depot([
    trade("01-10", "buy", "1000.00", "-1012.00", { fees: "2.00", accruedInterest: "-20.00" }),
    trade("02-10", "sell", "-1000.00", "800.00", { withholding: "200.00" }),
    trade("03-10", "income", "7.00", "8.50", { withholding: "1.50", incomeType: "dividend" }),
    trade("04-10", "reinvest", "0.50", "0.00", { unitPrice: "30.00", incomeType: "dividend" }),
  ]);
  expect(lines.map(shares)).toEqual([
    ["securities -990.00", "Expenses:Fees -2.00", "Income:Interest -20.00"],
    ["securities 990.00", "Expenses:Taxes -200.00", "Income:Capital-Gains 10.00"],
    ["Income:Dividends 10.00", "Expenses:Taxes -1.50"],
    ["securities -15.00", "Income:Dividends 15.00"],
  ]);
  for (const line of lines) expect(sumAmounts(postingsOf(line).map(({ amount }) => amount))).toBe(line.row.amount);
});
