import { expect, it } from "vitest";
import { readPrices } from "../../packages/books/src/prices/read.ts";

const daysOf = (...dates) =>
  readPrices(`Date,USD\n${dates.map((date) => `${date},1.07\n`).join("")}`, "ecb.csv", []).map(({ date }) => date);

it("reads the dates that a spreadsheet saved, where the file shows their order", () => {
  expect(daysOf("4/15/2024", "4/2/2024")).toEqual(["2024-04-15", "2024-04-02"]);
  expect(daysOf("15/04/2024", "02/04/2024")).toEqual(["2024-04-15", "2024-04-02"]);
  expect(() => daysOf("02/04/2024")).toThrow("Write it like 2024-03-01");
  expect(() => daysOf("15/04/2024", "4/16/2024")).toThrow("Write it like 2024-03-01");
});
