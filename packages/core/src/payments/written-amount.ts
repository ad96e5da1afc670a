import { type Amount, currencyDecimals, isNegative, quote, roundAmount, toAmount, ZERO } from "@banking-tool/sdk";

const SYMBOLS: Record<string, string> = { "€": "EUR", "£": "GBP" };
const WRITTEN = /^(?:([A-Z]{3}|[€£])\s*)?([+-]?[\d.,'’\s]*\d[.,]?)\s*:?\s*([A-Z]{3}|[€£])?$/i;
const GROUPED = /^([+-]?[1-9]\d{0,2}(?:([.,'’\s])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;
const LONGEST = 60;

export type ReadAmount = { amount: Amount; currency: string } | { problem: string };

/** An amount to pay as people write it: `123,45:EUR`, `123.45`, `1.234,50 €`. Nothing is guessed or rounded. */
export function readPaymentAmount(written: unknown, given?: string, accountCurrency?: string): ReadAmount {
  if (typeof written !== "string") return { problem: 'The amount must be given as text, such as "12.50".' };
  const match = written.length <= LONGEST ? WRITTEN.exec(written.trim()) : null;
  const [, before, digits = "", after] = match ?? [];
  const named = [before, after, given].flatMap((code) => (code ? (SYMBOLS[code] ?? code.toUpperCase()) : []));
  const currency = named[0] ?? accountCurrency;
  const notAnAmount = { problem: `${quote(written)} is not an amount. Write it like 123.45:EUR or 123,45:EUR.` };
  if (!match) return notAnAmount;
  if (new Set(named).size > 1) return { problem: `${quote(written)} comes with two currencies: ${named.join(", ")}.` };
  if (!currency || !/^[A-Z]{3}$/.test(currency))
    return { problem: `Give ${quote(written)} a currency, as in 12.50:EUR.` };
  const decimals = currencyDecimals(currency);
  const oneMark = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/.exec(digits)?.[1];
  if (oneMark && !(oneMark === "." && decimals >= 3)) {
    const whole = digits.replace(oneMark, "");
    return { problem: `${quote(written)} is ambiguous. For ${whole}, write it without "${oneMark}".` };
  }
  const grouped = oneMark ? null : GROUPED.exec(digits);
  const plain = grouped ? `${grouped[1]?.replace(/[^\d+-]/g, "")}.${grouped[3] ?? ""}` : digits.replace(",", ".");
  const amount = plain.length <= 30 ? toAmount(plain) : undefined;
  if (amount === undefined) return notAnAmount;
  if (amount === ZERO || isNegative(amount)) return { problem: `The amount ${quote(written)} must be above zero.` };
  if (roundAmount(amount, decimals) !== amount) {
    return { problem: `${quote(written)} has more decimals than ${currency}, which has ${decimals}.` };
  }
  return { amount, currency };
}
