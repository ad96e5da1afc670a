import { expect, it } from "vitest";
import { joinParts } from "./join.ts";

const row = (date, amount, externalId) => ({ status: "booked", date, amount, externalId });
const balance = (type, date, amount) => ({ type, date, amount });
const part = (transactions, balances = []) => ({ transactions, balances });

it("keeps equal rows of two pages as two", () => {
  expect(joinParts([part([row("2026-03-02", "-2.80")]), part([row("2026-03-02", "-2.80")])]).transactions).toHaveLength(
    2,
  );
});

it("drops a row that the next page repeats under its id", () => {
  const [a, b, c] = ["A", "B", "C"].map((id) => row("2026-03-02", "-2.80", id));
  expect(joinParts([part([a, b]), part([{ ...b }, c])]).transactions).toEqual([a, b, c]);
});

it("trusts no id that two different rows share", () => {
  const pages = [
    part([row("2026-03-02", "-1.00", "7")]),
    part([row("2026-03-02", "-1.00", "7"), row("2026-03-03", "-5.00", "7")]),
  ];
  expect(joinParts(pages).transactions).toMatchObject(Array(3).fill({ externalId: undefined, bankReference: "7" }));
});

it("keeps no balance from the middle of a day, in either order of the pages", () => {
  const pages = [
    part(
      [row("2026-03-02", "-1.00")],
      [balance("opening", "2026-03-02", "10.00"), balance("booked", "2026-03-02", "9.00")],
    ),
    part(
      [row("2026-03-02", "-2.00")],
      [balance("opening", "2026-03-02", "9.00"), balance("booked", "2026-03-02", "7.00")],
    ),
    part(
      [row("2026-03-03", "-3.00")],
      [balance("opening", "2026-03-03", "7.00"), balance("booked", "2026-03-03", "4.00")],
    ),
  ];
  for (const given of [pages, pages.toReversed()]) {
    expect(joinParts(given).balances.map(({ type, amount }) => `${type} ${amount}`)).toEqual([
      "opening 10.00",
      "booked 7.00",
      "booked 4.00",
    ]);
  }
});
