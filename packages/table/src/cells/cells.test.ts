import { expect, it } from "vitest";
import { amountWith, markShownBy, writtenAmount } from "./amounts.ts";
import { dateInColumn, dayIn, writtenDate } from "./dates.ts";

it.each([
  ["-1,234.56", "-1234.56"],
  ["1.234,5", "1234.50"],
  ["1\u00a0234,56 zł", "1234.56"],
  ["CHF 11'373.94", "11373.94"],
  ["1,00,012.50 Dr", "-100012.50"],
  ["($12.50)", "-12.50"],
  ["$-5.00", "-5.00"],
  ["- $12.01", "-12.01"],
  ["12,50-", "-12.50"],
  ["−3,10 €", "-3.10"],
  ["kr. 12,-", "12.00"],
  ["kr.12", "12.00"],
  ["-.5", "-0.50"],
  ["-2.167E+01", "-21.67"],
  ["0.125", "0.125"],
  ["12345678901234567890.01", "12345678901234567890.01"],
])("reads the amount %s", (cell, amount) => {
  const written = writtenAmount(cell);
  expect(amountWith(written, markShownBy(written) ?? ".")).toBe(amount);
});

it.each(["NaN", "0x1F", "1e3", "1.23457E+11", "12.3.4", "1,23,4.00", "--5", "-5-", "(5", "about 5", "5%", "5k"])(
  "takes %s for no amount",
  (cell) => expect(writtenAmount(cell)).toBeUndefined(),
);

it("leaves open what 1.234 means", () => {
  expect(["1.234", "12,345"].map((cell) => markShownBy(writtenAmount(cell)))).toEqual(["open", "open"]);
});

it.each([
  "2024-03-05",
  "2024-03-05T23:30:00-08:00",
  "2024.03.05.",
  "20240305120000[0:GMT]",
  "5.3.24",
  "05/03/2024 06:50 PM",
  "05-MAR-24",
  "Tue, 5 March 2024",
  "March 5th, 2024",
  "5. Mrz 2024",
  "5 mars 2024",
  "5 de marzo de 2024",
  "5 marca 2024",
  "5. března 2024",
  "5 mrt 2024",
  "05032024",
  "45356",
])("reads the date %s", (cell) => {
  expect(dayIn(dateInColumn(cell), "dmy")).toBe("2024-03-05");
});

it.each(["05.03.2024 - 31.03.2024", "05/03/24 CORNER GROCER", "5 Mar", "12 Shops 2024", "45356"])(
  "takes %s for no date by its shape",
  (cell) => expect(writtenDate(cell)).toBeUndefined(),
);
