import { expect, it } from "vitest";
import { readOfxDateTime, writeOfxDateTime } from "./index.ts";

it.each([
  ["20240229", undefined, "2024-02-29T00:00:00"],
  ["202402292330", "23:30:00", "2024-02-29T23:30:00"],
  ["20240229233000.123[-5:EST]", "23:30:00", "2024-03-01T04:30:00"],
  ["20240229120000[+5.5:IST]", "12:00:00", "2024-02-29T06:30:00"],
  ["20240229120000[+5.30]", "12:00:00", "2024-02-29T06:30:00"],
  ["20240229990000[-:EST]", undefined, "2024-02-29T00:00:00"],
  ["2024-02-29T08:15:00Z", "08:15:00", "2024-02-29T08:15:00"],
])("reads %s and keeps its day", (text, time, instant) => {
  expect(readOfxDateTime(text)).toEqual({ day: "2024-02-29", time, instant: new Date(`${instant}Z`) });
});

it.each(["", "00000000", "20230229", "2024022", "29022024", "20240229 and more"])("refuses %j", (text) => {
  expect(readOfxDateTime(text)).toBeUndefined();
});

it("writes GMT", () => {
  const instant = new Date("2024-02-29T23:30:05.123Z");
  expect(writeOfxDateTime(instant)).toBe("20240229233005");
  expect(writeOfxDateTime(instant, { milliseconds: true, zone: true })).toBe("20240229233005.123[0:GMT]");
});
