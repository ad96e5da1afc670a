import fc from "fast-check";
import { expect, it } from "vitest";
import { spanOf, windowsOver } from "./windows.ts";

const DAY = 86_400;

it.each([
  ["UTC", "2025-03-09T00:00Z", "2025-03-10T00:00Z"],
  ["America/New_York", "2025-03-09T05:00Z", "2025-03-10T04:00Z"],
  ["Asia/Kathmandu", "2025-03-08T18:15Z", "2025-03-09T18:15Z"],
  ["Pacific/Kiritimati", "2025-03-08T10:00Z", "2025-03-09T10:00Z"],
])("finds a day's ends in %s", (zone, start, end) => {
  expect(spanOf({ from: "2025-03-09", to: "2025-03-09" }, zone)).toEqual({
    start: Date.parse(start) / 1000,
    end: Date.parse(end) / 1000,
  });
});

it("asks for each wanted day exactly once, in windows of at most 44 days", () => {
  const span = fc
    .tuple(fc.integer({ min: 20_000, max: 20_400 }), fc.integer({ min: 1, max: 200 }))
    .map(([first, days]) => ({ start: first * DAY, end: (first + days) * DAY }));
  const property = fc.property(fc.array(span, { maxLength: 4 }), (spans) => {
    const windows = windowsOver(spans);
    expect(windows.filter(({ start, end }) => end - start > 44 * DAY || end <= start)).toEqual([]);
    const times = spans.flatMap(({ start, end }) =>
      Array.from({ length: (end - start) / DAY }, (_, n) => start + n * DAY),
    );
    expect(
      times.filter((time) => windows.filter(({ start, end }) => start <= time && time < end).length !== 1),
    ).toEqual([]);
  });
  fc.assert(property, { seed: 7 });
});

it("needs nine requests for a year, and none for the days between two ranges", () => {
  const days = (from, to) => spanOf({ from, to }, "UTC");
  expect(windowsOver([days("2024-06-17", "2025-06-17")])).toHaveLength(9);
  expect(windowsOver([days("2020-01-01", "2020-01-31"), days("2025-06-10", "2025-06-17")])).toHaveLength(2);
});
