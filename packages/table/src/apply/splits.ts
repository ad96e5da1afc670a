import { type Amount, addAmounts, type Entry as Item, sumAmounts, toAmount, ZERO } from "@banking-tool/sdk";
import { amountByOwnMark, writtenAmount } from "../cells/amounts.ts";
import { cellAt, firstCell } from "../grid/grid.ts";
import type { Entry, Layout } from "./reading.ts";

const NUMBERED_PART = /\bsplit \(?(\d+)(?:\/| of )(\d+)\)/i;

/**
 * Budgeting programs write each part of a split as a row. The parts are numbered, or follow a row
 * with no amount of its own that has their sum in another column. Each split becomes one entry.
 */
export function joinSplits(entries: Entry[], layout: Layout): Entry[] {
  if (!layout.columns.category) return entries;
  const joined: Entry[] = [];
  for (let index = 0; index < entries.length; ) {
    const entry = entries[index] as Entry;
    const below = partsBelow(entries, index, layout);
    const parts = below.length > 0 ? below : numberedParts(entries, index, layout);
    index += below.length > 0 ? below.length + 1 : Math.max(1, parts.length);
    joined.push(entry);
    if (parts.length === 0) continue;
    entry.parts = parts.map(({ row, transaction }) => ({ row, amount: transaction.amount }));
    entry.isSplit = true;
    entry.transaction.amount = sumOf(parts);
    const balance = parts.at(-1)?.transaction.runningBalance;
    if (balance && below.length === 0) entry.transaction.runningBalance = balance;
  }
  return joined;
}

function sumOf(entries: readonly Entry[]): Amount {
  return sumAmounts(entries.map(({ transaction }) => transaction.amount));
}

function numberedParts(entries: readonly Entry[], index: number, { columns }: Layout): Entry[] {
  const numberOf = (entry: Entry | undefined): number[] =>
    (entry && NUMBERED_PART.exec(firstCell(entry.row, columns.purpose))?.slice(1).map(Number)) ?? [];
  const [first, count = 0] = numberOf(entries[index]);
  const parts = first === 1 ? entries.slice(index, index + count) : [];
  const areAll = parts.length === count && parts.every((part, at) => numberOf(part)[0] === at + 1);
  return areAll && count > 1 ? parts : [];
}

function partsBelow(entries: readonly Entry[], index: number, layout: Layout): Entry[] {
  const { row, transaction } = entries[index] as Entry;
  const numbered = numberedParts(entries, index + 1, layout);
  const isWhole = numbered.length > 0 && sumOf(numbered) === transaction.amount;
  if (isWhole && numbered[0]?.transaction.date === transaction.date && !firstCell(row, layout.columns.category))
    return numbered;
  if (transaction.amount !== ZERO) return [];
  const totals = layout.spare.flatMap((column) => {
    const written = writtenAmount(cellAt(row, column.index).slice(0, 36));
    return (written && amountByOwnMark(written)) ?? [];
  });
  let sum = ZERO;
  for (let end = index + 1; totals.length > 0 && entries[end]?.transaction.date === transaction.date; end++) {
    sum = addAmounts(sum, entries[end]?.transaction.amount ?? ZERO);
    if (sum !== ZERO && totals.includes(sum)) return entries.slice(index + 1, end + 1);
    if (end - index > 100) break;
  }
  return [];
}

/** The parts in a cell such as `Groceries:-30.00,Gifts:-20.00`, if they add up to the amount. */
export function splitsIn(cell: string, amount: Amount): Item[] | undefined {
  const items = cell.split(/(?<=\d),/).flatMap((part): Item | [] => {
    const at = part.lastIndexOf(":");
    const share = part.length - at < 30 ? toAmount(part.slice(at + 1)) : undefined;
    return share && at > 0 ? { amount: share, category: part.slice(0, at).trim() } : [];
  });
  return items.length > 1 && sumAmounts(items.map((item) => item.amount)) === amount ? items : undefined;
}
