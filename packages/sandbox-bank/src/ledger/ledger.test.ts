import { addAmounts, addDays, isNegative, negateAmount, sumAmounts } from "@banking-tool/sdk";
import { expect, it } from "vitest";
import { positionsOn } from "./brokerage.ts";
import { Ledger } from "./ledger.ts";

const KINDS = ["checking", "savings", "creditcard", "investment"];
const YEAR = { from: "2023-07-01", to: "2024-06-30" };
const DAYS = Array.from({ length: 366 }, (_, index) => addDays(YEAR.from, index));
const ledger = new Ledger("seed");
const rowsOn = (kind, day) => ledger.rows(kind, { from: day, to: day });

it.each(KINDS)("moves the %s balance by each day's rows, across months and years", (kind) => {
  for (const day of DAYS) {
    const before = ledger.balance(kind, addDays(day, -1)).booked;
    const after = ledger.balance(kind, day).booked;
    expect(sumAmounts([before, ...rowsOn(kind, day).map((row) => row.amount)]), day).toBe(after);
    expect(isNegative(after), day).toBe(kind === "creditcard");
  }
});

it("gives a seed's rows whatever was asked before, and other rows for another seed", () => {
  expect(new Ledger("seed").rows("checking", { from: "2024-02-09", to: "2024-02-09" })).toEqual(
    ledger.rows("checking", YEAR).filter((row) => row.date === "2024-02-09"),
  );
  expect(new Ledger("other").rows("checking", YEAR)).not.toEqual(ledger.rows("checking", YEAR));
});

it("shows each transfer on both sides, and gives every row an id of its own", () => {
  const rows = KINDS.flatMap((kind) => ledger.rows(kind, YEAR));
  const transfers = rows.filter((row) => row.type === "XFER");
  expect(transfers.length).toBeGreaterThan(70);
  const sides = (flip) => transfers.map(({ date, amount }) => `${date} ${flip(amount)}`).sort();
  expect(sides(negateAmount)).toEqual(sides(String));
  expect(new Set(rows.map((row) => row.id)).size).toBe(rows.length);
});

it("has two coffees on one day that differ in their ids alone", () => {
  const [first, second] = rowsOn("checking", "2024-03-09").filter((row) => row.payee === "Corner Coffee");
  expect({ ...first, id: second.id }).toEqual(second);
});

it("always has a card hold, which is booked two days later", () => {
  for (const day of DAYS) {
    const holds = ledger.holds("creditcard", day);
    const { booked, available } = ledger.balance("creditcard", day);
    expect(holds.length, day).toBeGreaterThan(0);
    expect(sumAmounts([booked, ...holds.map((hold) => hold.amount)])).toBe(available);
    for (const { date, amount, payee } of holds) {
      expect(rowsOn("creditcard", addDays(date, 2))).toContainEqual(expect.objectContaining({ amount, payee }));
    }
  }
});

it("moves the positions by the units traded", () => {
  for (const day of DAYS) {
    const expected = positionsOn(addDays(day, -1)).map(({ security, units }) => {
      const trade = rowsOn("investment", day).find((row) => row.trade?.security === security)?.trade;
      return addAmounts(units, trade?.units ?? "0");
    });
    expect(positionsOn(day).map(({ units }) => units)).toEqual(expected);
  }
});
