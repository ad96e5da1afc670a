import { expect, it } from "vitest";
import { firstDueDay } from "./processing-days.ts";

const WEEKEND = [0, 6];

it.each([
  ["Thursday", "2025-03-13T15:00Z", { daysToPay: 2, daysOff: WEEKEND }, "2025-03-17"],
  ["Thursday, with no days off", "2025-03-13T15:00Z", { daysToPay: 2 }, "2025-03-15"],
  ["Saturday, for the same day", "2025-03-15T15:00Z", { daysToPay: 0, daysOff: WEEKEND }, "2025-03-17"],
  ["Monday, over a weekend", "2025-03-10T15:00Z", { daysToPay: 5, daysOff: WEEKEND }, "2025-03-17"],
  ["Monday before the cut-off", "2025-03-10T20:00Z", { daysToPay: 1, cutOff: "170000.000[-5:EST]" }, "2025-03-11"],
  ["Monday after the cut-off", "2025-03-10T22:30Z", { daysToPay: 1, cutOff: "170000.000[-5:EST]" }, "2025-03-12"],
  ["Monday, with a cut-off at midnight", "2025-03-10T22:30Z", { daysToPay: 1, cutOff: "000000" }, "2025-03-11"],
])("finds the first due day of an order on %s", (_, now, terms, due) => {
  expect(firstDueDay(terms, now.slice(0, 10), new Date(now))).toBe(due);
});
