import { expect, it } from "vitest";
import { readPaymentAmount } from "./written-amount.ts";

it.each([
  ["123,45:EUR", "123.45", "EUR"],
  ["123.45:eur", "123.45", "EUR"],
  ["7", "7.00", "USD"],
  ["0,5", "0.50", "USD"],
  ["1.234,56 €", "1234.56", "EUR"],
  ["1,234.56", "1234.56", "USD"],
  ["CHF 1'234.50", "1234.50", "CHF"],
  ["1\u00a0234", "1234.00", "USD"],
  ["1,234,567", "1234567.00", "USD"],
  ["1.234:KWD", "1.234", "KWD"],
  ["1500:JPY", "1500.00", "JPY"],
  ["90071992547409.93", "90071992547409.93", "USD"],
])("reads %s", (written, amount, currency) => {
  expect(readPaymentAmount(written, undefined, "USD")).toEqual({ amount, currency });
});

it.each([
  ["1,234", /ambiguous/],
  ["1.000:EUR", /ambiguous/],
  ["1,234:KWD", /ambiguous/],
  ["1234.567", /more decimals/],
  ["10.5:JPY", /more decimals/],
  ["0", /above zero/],
  ["-5", /above zero/],
  ["1e3", /not an amount/],
  ["0x1F", /not an amount/],
  ["12,34,56", /not an amount/],
  ["1.234.5", /not an amount/],
  ["12 50", /not an amount/],
  ["", /not an amount/],
  ["€5:USD", /two currencies/],
  [12.5, /as text/],
])("refuses %j", (written, problem) => {
  expect(readPaymentAmount(written, undefined, "USD").problem).toMatch(problem);
});
