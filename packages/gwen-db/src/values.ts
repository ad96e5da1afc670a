import { type Amount, divideAmounts, FormatError, parseAmount, quote, toAmount, ZERO } from "@banking-tool/sdk";

export interface Money {
  amount: Amount;
  currency?: string;
}

const VALUE = /^([+-]?)([\d.,]+)(?:\/(\d+))?(?::(.*))?$/;
const POWER_OF_TEN = /^10+$/;
// Enough for any price, and few enough to drop the noise of a value that went through a double.
const FRACTION_DECIMALS = 8;

/** Reads `numerator[/denominator][:CUR]`, where the numerator may be a decimal. */
export function parseValue(text: string): Money {
  const [, sign = "", digits = "", denominator, currency] = VALUE.exec(text.trim()) ?? [];
  const amount = denominator ? fraction(sign, digits, denominator) : toAmount(sign + digits.replace(",", "."));
  if (amount === undefined) throw new FormatError("bad-amount", `${quote(text)} is not an amount`);
  return currency ? { amount, currency: currency.toUpperCase() } : { amount };
}

function fraction(sign: string, numerator: string, denominator: string): Amount | undefined {
  if (!/^\d+$/.test(numerator)) return undefined;
  if (POWER_OF_TEN.test(denominator)) {
    const digits = numerator.padStart(denominator.length, "0");
    const point = digits.length - denominator.length + 1;
    return toAmount(`${sign}${digits.slice(0, point)}.${digits.slice(point)}`);
  }
  const divisor = parseAmount(denominator);
  return divisor === ZERO ? undefined : divideAmounts(parseAmount(sign + numerator), divisor, FRACTION_DECIMALS);
}

/** An amount as AqBanking's exact fraction, such as `-3451/100:USD`. */
export function writeValue(amount: Amount, currency?: string): string {
  const [whole = "", decimals = ""] = amount.split(".");
  return `${BigInt(whole + decimals)}/1${"0".repeat(decimals.length)}${currency ? `:${currency}` : ""}`;
}
