import {
  type Amount,
  currencyDecimals,
  divideAmounts,
  isNegative,
  multiplyAmounts,
  negateAmount,
  quote,
  subtractAmounts,
  sumAmounts,
  toAmount,
  UsageError,
  ZERO,
} from "@banking-tool/sdk";
import type { SplitPart } from "./model.ts";

export interface Split {
  category: string;
  amount: Amount;
}

type Fraction = readonly [numerator: bigint, denominator: bigint];

const NOTHING: Fraction = [0n, 1n];

function badSplit(reason: string): UsageError {
  return new UsageError("bad-split", reason);
}

function fractionOf(share: string): Fraction {
  const [, whole, decimals = ""] = /^(\d{1,3})(?:\.(\d{1,9}))? ?%$/.exec(share) ?? [];
  if (whole) return [BigInt(whole + decimals), 100n * 10n ** BigInt(decimals.length)];
  const [, above, below] = /^(\d{1,9})\/([1-9]\d{0,8})$/.exec(share) ?? [];
  if (above && below) return [BigInt(above), BigInt(below)];
  throw badSplit(`${quote(share)} is not a share. Write it like 40% or 1/3.`);
}

function plus([a, b]: Fraction, [c, d]: Fraction): Fraction {
  return [a * d + c * b, b * d];
}

function fixedOf(text: string): Amount {
  const amount = toAmount(text);
  if (amount === undefined) throw badSplit(`${quote(text)} is not an amount. Write it like 12.50.`);
  return amount;
}

const takesRest = (part: SplitPart): boolean => (part.amount ?? part.column ?? part.share) === undefined;

/** Throws `bad-split` for parts that could not add up to any amount. */
export function checkSplit(parts: readonly SplitPart[]): void {
  if (parts.length < 2) throw badSplit("a split needs at least two parts. For one, set the category.");
  if (parts.some((part) => [part.amount, part.column, part.share].filter((size) => size !== undefined).length > 1)) {
    throw badSplit("a part has more than one of amount, column and share. Keep one.");
  }
  for (const part of parts) if (part.amount !== undefined) fixedOf(part.amount);
  const rests = parts.filter(takesRest).length;
  if (rests > 1) throw badSplit("only one part can take the rest. Give the others an amount or a share.");
  const shares = parts.flatMap((part) => (part.share === undefined ? [] : [fractionOf(part.share)]));
  const [numerator, denominator] = shares.reduce(plus, NOTHING);
  if (numerator > denominator) throw badSplit("the shares add up to more than 100%. Lower one.");
  if (shares.length > 0 && rests === 0 && numerator < denominator) {
    throw badSplit("the shares add up to less than 100%. Raise one, or add a part with no share to take the rest.");
  }
}

/**
 * Parts that add up to `total` exactly, or the error `bad-split`. Fixed amounts go the row's way,
 * unless one has a minus: then all are taken as they are signed.
 */
export function splitAmount(total: Amount, currency: string | undefined, parts: readonly SplitPart[]): Split[] {
  checkSplit(parts);
  const written = parts.map((part) => (part.amount === undefined ? ZERO : fixedOf(part.amount)));
  const signed = written.some(isNegative);
  const fixed = signed || !isNegative(total) ? written : written.map(negateAmount);
  const left = subtractAmounts(total, sumAmounts(fixed));
  const overdrawn = !signed && left !== ZERO && isNegative(left) !== isNegative(total);
  if (overdrawn || (left !== ZERO && parts.every((part) => part.amount !== undefined))) {
    throw badSplit(`the fixed amounts add up to ${sumAmounts(fixed)}, but the row's amount is ${total}.`);
  }
  const shared = shareOut(left, currencyDecimals(currency), parts);
  const rest = subtractAmounts(left, sumAmounts(shared));
  return parts
    .map((part, index) => ({
      category: part.category,
      amount: takesRest(part) ? rest : sumAmounts([fixed[index] ?? ZERO, shared[index] ?? ZERO]),
    }))
    .filter((part) => part.amount !== ZERO);
}

/** Rounds the running total, not each share, so that no cent is lost or gained. */
function shareOut(total: Amount, decimals: number, parts: readonly SplitPart[]): Amount[] {
  let fraction = NOTHING;
  let given = ZERO;
  return parts.map(({ share }) => {
    if (share === undefined) return ZERO;
    fraction = plus(fraction, fractionOf(share));
    const [above, below] = [`${fraction[0]}.00` as Amount, `${fraction[1]}.00` as Amount];
    const before = given;
    given = above === below ? total : divideAmounts(multiplyAmounts(total, above), below, decimals);
    return subtractAmounts(given, before);
  });
}
