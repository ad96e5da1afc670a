import { type Amount, absoluteAmount, addAmounts, isNegative, subtractAmounts, sumAmounts } from "@banking-tool/sdk";
import type { Entry } from "../apply/reading.ts";

export interface Sums {
  /** Negative. */
  out: Amount;
  in: Amount;
  net: Amount;
}

export function sumsOf(entries: readonly Entry[]): Sums {
  const [out, into] = [sumAmounts(side(entries, true)), sumAmounts(side(entries, false))];
  return { out, in: into, net: addAmounts(out, into) };
}

function* side(entries: readonly Entry[], isOut: boolean): Iterable<Amount> {
  for (const { transaction } of entries) if (isNegative(transaction.amount) === isOut) yield transaction.amount;
}

export function sumsWithout(sums: Sums, entries: readonly Entry[]): Sums {
  const part = sumsOf(entries);
  return {
    out: subtractAmounts(sums.out, part.out),
    in: subtractAmounts(sums.in, part.in),
    net: subtractAmounts(sums.net, part.net),
  };
}

export function sameSize(left: Amount, right: Amount): boolean {
  return absoluteAmount(left) === absoluteAmount(right);
}

/** Whether a figure is the sum of the rows, of one side of them or of their sizes, whatever its sign. */
export function isTotalOf(sums: Sums, figure: Amount): boolean {
  return [sums.net, sums.out, sums.in, subtractAmounts(sums.in, sums.out)].some((sum) => sameSize(sum, figure));
}

export function booked(entries: readonly Entry[]): readonly Entry[] {
  const isBooked = ({ transaction }: Entry): boolean => transaction.status === "booked";
  return entries.every(isBooked) ? entries : entries.filter(isBooked);
}
