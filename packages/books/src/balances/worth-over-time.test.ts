import { expect, it } from "vitest";
import { worthOverTime } from "./worth-over-time.ts";

const seriesOf = (accounts) =>
  worthOverTime(
    [0, 1, 2, 3].flatMap((month) =>
      Object.entries(accounts).map(([id, amounts]) => ({
        account: { id },
        date: `2025-0${month + 1}-28`,
        currency: "EUR",
        amount: amounts[month] ? `${amounts[month]}.00` : null,
      })),
    ),
  ).map(({ date, amount, unknown }) => [date.slice(5, 7), amount, ...unknown.map(({ id }) => id)].join(" "));

it("a balance that becomes known is never shown as a gain", () => {
  expect(seriesOf({ giro: [1, 2, 3, 4], savings: [null, 10, 10, 10], depot: [null, null, null, 500] })).toEqual([
    "02 12.00 depot",
    "03 13.00 depot",
    "04 14.00 depot",
  ]);
  expect(seriesOf({ giro: [null, null, null, null] })).toEqual([]);
});
