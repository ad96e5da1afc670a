import { expect, it } from "vitest";
import { addDays, dayAt, joinRanges, toDay } from "./dates.ts";

it("knows which days exist", () => {
  expect(["20240229", "2000-02-29"].map(toDay)).toEqual(["2024-02-29", "2000-02-29"]);
  for (const text of ["20230229", "1900-02-29", "2024-04-31", "2024-0301", "00000000"])
    expect(toDay(text), text).toBeUndefined();
});

it("counts days across a year's end, and finds an instant's day in a zone", () => {
  expect(addDays("2023-12-31", 60)).toBe("2024-02-29");
  expect(["UTC", "America/New_York"].map((zone) => dayAt(new Date("2024-01-01T03:00:00Z"), zone))).toEqual([
    "2024-01-01",
    "2023-12-31",
  ]);
});

it("joins ranges that touch or overlap, and keeps a gap", () => {
  const range = (from, to) => ({ from: `2024-01-${from}`, to: `2024-01-${to}` });
  expect(joinRanges([range(20, 25), range(10, 12), range(13, 18), range(14, 15)])).toEqual([
    range(10, 18),
    range(20, 25),
  ]);
});
