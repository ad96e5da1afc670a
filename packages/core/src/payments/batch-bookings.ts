import { type Amount, addAmounts, compareAmounts, type PaymentOrder, sumAmounts, ZERO } from "@banking-tool/sdk";
import { groupBy } from "../history/group.ts";
import type { Evidence } from "./evidence.ts";

/** With more sums than this to choose from, one that fits would prove nothing. */
const MOST_SUMS = 1000;

/** What rows that name only a batch add up to, and the payments that they are for. */
export interface BatchTotal {
  batchId: string | undefined;
  positions: number[];
  ordered: Amount;
  /** One for each source, largest first. */
  totals: Amount[];
  rows: Evidence[];
}

/** Groups such rows by the block or order that they book. */
export function batchTotals(order: PaymentOrder, rows: readonly Evidence[]): BatchTotal[] {
  if (rows.length === 0) return [];
  const all = order.payments.map((_, position) => position);
  const blocks = groupBy(all, (position) => order.payments[position]?.batchId);
  const sumOf = (positions: readonly number[]): Amount => sumAmounts(amountsAt(order, positions));
  const sums = [...blocks].map(([batchId, positions]) => ({ batchId, sum: sumOf(positions) }));
  // Some banks book each block on its own, but name only the file.
  const blockOf = ({ batchId, amount }: Evidence): string | undefined => {
    const fitting = sums.filter(({ sum }) => sum === amount);
    return batchId ?? (fitting.length === 1 ? fitting[0]?.batchId : undefined);
  };
  const isByBlock = rows.every((row) => blockOf(row) !== undefined);
  return [...groupBy(rows, (row) => (isByBlock ? blockOf(row) : ""))].map(([block, booked]) => {
    const batchId = block || undefined;
    const positions = (batchId && blocks.get(batchId)) || all;
    const totals = [...groupBy(booked, (row) => row.source ?? "").values()]
      .map((ofSource) => sumAmounts(ofSource.map((row) => row.amount ?? ZERO)))
      .sort((a, b) => compareAmounts(b, a));
    return { batchId, positions, ordered: sumOf(positions), totals, rows: booked };
  });
}

export function amountsAt(order: PaymentOrder, positions: readonly number[]): Amount[] {
  return positions.map((position) => order.payments[position]?.amount ?? ZERO);
}

/** Whether some of the parts, all or none add up to the target. */
export function someAddUpTo(parts: readonly Amount[], target: Amount): boolean {
  if (target === ZERO || sumAmounts(parts) === target) return true;
  const sums = new Set([ZERO]);
  for (const part of parts) {
    for (const sum of [...sums]) sums.add(addAmounts(sum, part));
    if (sums.size > MOST_SUMS) return false;
  }
  return sums.has(target);
}
