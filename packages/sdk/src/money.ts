import { createRequire } from "node:module";
import type { Decimal } from "decimal.js";
import { FormatError, quote } from "./errors.ts";
import { LIMITS } from "./limits.ts";

/**
 * An exact decimal in one spelling, so that equal amounts are equal strings: a point, at least two
 * decimals, no needless zeros, no plus, no negative zero. Money out is negative.
 */
export type Amount = string & { readonly __type: "Amount" };

export const ZERO = "0.00" as Amount;

let Exact: typeof Decimal | undefined;

/** Loads decimal.js when it is first needed: most listings do no arithmetic. */
function exact(value: Amount): Decimal {
  // Far above the longest amount allowed, so that sums and products never round.
  Exact ??= (createRequire(import.meta.url)("decimal.js") as typeof Decimal).clone({ precision: 200 });
  return new Exact(value);
}

const CANONICAL = /^(?:-?[1-9]\d{0,20}\.\d\d|0\.\d\d)$/;
const PLAIN_DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?$/;

/** Reads a plain decimal with a point, such as `-12.5` or `+.30`; anything else gives undefined. */
export function toAmount(text: string): Amount | undefined {
  if (CANONICAL.test(text)) return text as Amount;
  const match = PLAIN_DECIMAL.exec(text);
  if (!match || !(match[2] || match[3])) return undefined;
  const [, sign, whole = "", fraction = ""] = match;
  if (whole.length + fraction.length > LIMITS.amountDigits) {
    throw new FormatError("limit-exceeded", `the amount ${quote(text)} has more than ${LIMITS.amountDigits} digits`);
  }
  return spell(sign === "-", whole, fraction);
}

/** Like `toAmount`, but throws a `FormatError` that names the text. */
export function parseAmount(text: string): Amount {
  const amount = toAmount(text);
  if (amount === undefined) throw new FormatError("bad-amount", `${quote(text)} is not an amount`);
  return amount;
}

function spell(negative: boolean, whole: string, fraction: string): Amount {
  const digits = `${whole.replace(/^0+/, "") || "0"}.${fraction.replace(/0+$/, "").padEnd(2, "0")}`;
  return (negative && digits !== ZERO ? `-${digits}` : digits) as Amount;
}

function fromDecimal(value: Decimal): Amount {
  const [whole = "", fraction = ""] = value.abs().toFixed().split(".");
  return spell(value.isNegative(), whole, fraction);
}

// So few digits fit a 32-bit integer.
const SHORT_AMOUNT = 10;
const DIGIT_ZERO = 48;

// Nearly all amounts are whole hundredths, which add several times faster as integers.
function hundredthsIn(amount: Amount): bigint | undefined {
  if (amount[amount.length - 3] !== ".") return undefined;
  if (amount.length > SHORT_AMOUNT) return BigInt(amount.slice(0, -3) + amount.slice(-2));
  // `BigInt` reads text slowly.
  let size = 0;
  for (let at = 0; at < amount.length; at++) {
    const digit = amount.charCodeAt(at) - DIGIT_ZERO;
    if (digit >= 0) size = size * 10 + digit;
  }
  return BigInt(amount[0] === "-" ? -size : size);
}

function fromHundredths(hundredths: bigint): Amount {
  const digits = (hundredths < 0n ? -hundredths : hundredths).toString().padStart(3, "0");
  return `${hundredths < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}` as Amount;
}

export function sumAmounts(amounts: Iterable<Amount>): Amount {
  let hundredths = 0n;
  let finer: Decimal | undefined;
  for (const amount of amounts) {
    const whole = hundredthsIn(amount);
    if (whole !== undefined) hundredths += whole;
    else finer = finer ? finer.plus(amount) : exact(amount);
  }
  return finer ? fromDecimal(finer.plus(`${hundredths}e-2`)) : fromHundredths(hundredths);
}

export function addAmounts(left: Amount, right: Amount): Amount {
  return sumAmounts([left, right]);
}

export function subtractAmounts(left: Amount, right: Amount): Amount {
  return sumAmounts([left, negateAmount(right)]);
}

export function multiplyAmounts(left: Amount, right: Amount): Amount {
  return fromDecimal(exact(left).times(right));
}

/** Rounds half away from zero to `decimals` places. The divisor must not be zero. */
export function divideAmounts(dividend: Amount, divisor: Amount, decimals: number): Amount {
  if (divisor === ZERO) throw new RangeError("Division by zero");
  return fromDecimal(exact(dividend).dividedBy(divisor).toDecimalPlaces(decimals));
}

/** Rounds half away from zero. */
export function roundAmount(amount: Amount, decimals: number): Amount {
  if (amount.length - amount.indexOf(".") - 1 <= decimals) return amount;
  return fromDecimal(exact(amount).toDecimalPlaces(decimals));
}

export function compareAmounts(left: Amount, right: Amount): number {
  const [ours, theirs] = [hundredthsIn(left), hundredthsIn(right)];
  if (ours === undefined || theirs === undefined) return exact(left).comparedTo(right);
  return ours < theirs ? -1 : ours > theirs ? 1 : 0;
}

export function isNegative(amount: Amount): boolean {
  return amount.startsWith("-");
}

export function negateAmount(amount: Amount): Amount {
  if (amount === ZERO) return amount;
  return (isNegative(amount) ? amount.slice(1) : `-${amount}`) as Amount;
}

export function absoluteAmount(amount: Amount): Amount {
  return isNegative(amount) ? negateAmount(amount) : amount;
}

// ISO 4217 currencies whose minor unit is not a hundredth.
const MINOR_UNITS = new Map<string, number>([
  ..."BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF".split(" ").map((code) => [code, 0] as const),
  ..."BHD IQD JOD KWD LYD OMR TND".split(" ").map((code) => [code, 3] as const),
  ..."CLF UYW".split(" ").map((code) => [code, 4] as const),
]);

export function currencyDecimals(currency: string | undefined): number {
  return MINOR_UNITS.get(currency ?? "") ?? 2;
}

/** The amount with its currency's decimals, and more where it has them. Never rounds. */
export function formatAmount(amount: Amount, currency?: string): string {
  const decimals = currencyDecimals(currency);
  if (decimals === 2) return amount;
  const [whole = "", fraction = ""] = amount.split(".");
  const shown = fraction.replace(/0+$/, "").padEnd(decimals, "0");
  return shown ? `${whole}.${shown}` : whole;
}
