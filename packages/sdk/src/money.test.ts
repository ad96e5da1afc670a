import { Decimal } from "decimal.js";
import fc from "fast-check";
import { expect, it } from "vitest";
import { formatAmount, negateAmount, parseAmount, sumAmounts, toAmount } from "./money.ts";

it.each([
  ["-12.5", "-12.50"],
  ["+007.", "7.00"],
  [".30", "0.30"],
  ["-0.000", "0.00"],
  ["-0.00", "0.00"],
  ["1.23400", "1.234"],
])("spells %s as %s", (text, amount) => expect(toAmount(text)).toBe(amount));

it.each(["", ".", "-", "1e3", "0x1F", "NaN", "1,5", " 1", "1.2.3"])("takes %j for no amount", (text) => {
  expect(toAmount(text)).toBeUndefined();
});

it("refuses an amount with too many digits", () => {
  expect(() => toAmount("1".repeat(41))).toThrow(/more than 40 digits/);
});

it("shows a currency's decimals, and never rounds", () => {
  const shown = [
    ["1200", "JPY"],
    ["1200.5", "JPY"],
    ["1.5", "KWD"],
    ["1.2345", "EUR"],
  ].map(([text, currency]) => formatAmount(parseAmount(text), currency));
  expect(shown).toEqual(["1200", "1200.5", "1.500", "1.2345"]);
});

it("sums exactly, whatever the size and the number of decimals", () => {
  const Wide = Decimal.clone({ precision: 100 });
  const amount = fc.stringMatching(/^-?(\d{1,24}\.\d{0,14}|\d{1,9}\.\d\d)$/).map(parseAmount);
  fc.assert(
    fc.property(fc.array(amount), (amounts) => {
      expect(Wide.sum(0, ...amounts).equals(sumAmounts(amounts))).toBe(true);
      expect(sumAmounts([...amounts, ...amounts.map(negateAmount)])).toBe("0.00");
    }),
    { seed: 1 },
  );
});
