import { expect, it } from "vitest";
import { formatMoney, readAmount } from "../../packages/web/page/amounts.ts";

it.each([
  ["en-US", "1,234.5", "1234.50"],
  ["en-US", "-12,50", "-12.50"],
  ["en-US", "1,234", "1234.00"],
  ["de-DE", "1.234,56", "1234.56"],
  ["de-DE", "12.5", "12.50"],
  ["de-DE", "0,125", "0.125"],
  ["fr-FR", "−1\u202f234,50", "-1234.50"],
  ["de-CH", "1’234.50", "1234.50"],
  ["en-US", " -0 ", "0.00"],
])("in %s, %s is read as %s", (locale, typed, amount) => {
  expect(readAmount(typed, locale)).toBe(amount);
});

it.each([
  ["en-US", "1.234,56"],
  ["de-DE", "1,234.56"],
  ["de-DE", "0.125"],
  ["en-US", "1e3"],
  ["en-US", ""],
])("in %s, %j is refused", (locale, typed) => {
  expect(() => readAmount(typed, locale)).toThrow("is not an amount");
});

it("an amount keeps every digit", () => {
  expect(formatMoney("-90071992547409931.07", "USD", "en-US")).toBe("-$90,071,992,547,409,931.07");
  expect(formatMoney("0.00012345", "USDT", "de-DE")).toBe("0,00012345 USDT");
  expect(formatMoney("1200.00", "JPY", "en-US")).toBe("¥1,200");
});
