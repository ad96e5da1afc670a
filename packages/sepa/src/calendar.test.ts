import { expect, it } from "vitest";
import { firstCollectionDay, isBusinessDay } from "./calendar.ts";

it.each([
  "2024-03-29",
  "2024-04-01",
  "2025-04-18",
  "2025-04-21",
  "2038-04-26",
  "2049-04-19",
  "2025-05-01",
  "2025-12-26",
])("TARGET is closed on %s", (day) => expect(isBusinessDay(day)).toBe(false));

it.each(["2025-04-17", "2025-04-22", "2025-12-24", "2025-12-31", "2025-10-03"])("TARGET is open on %s", (day) =>
  expect(isBusinessDay(day)).toBe(true),
);

it.each([
  ["a Tuesday", "2025-03-04", "2025-03-05"],
  ["a Friday", "2025-03-07", "2025-03-10"],
  ["a Saturday", "2025-03-08", "2025-03-11"],
  ["the day before Good Friday", "2025-04-17", "2025-04-22"],
  ["Christmas Day", "2025-12-25", "2025-12-30"],
])("a debit sent on %s has a business day to reach the debtor's bank", (_, today, first) => {
  expect(firstCollectionDay(today)).toBe(first);
});
