import { type Entry, sumAmounts, type Transaction } from "@banking-tool/sdk";
import { readCategory } from "./categories.ts";
import type { Notation } from "./notation.ts";
import { readNumber } from "./numbers.ts";
import { type Field, fieldOf, type QifRecord, type Warn } from "./records.ts";

/** A split's category (S), memo (E) and amount ($). */
type Split = Partial<Record<string, Field>>;

/** Gives a row its splits. They are no money of their own, so a fault in them costs only a warning. */
export function addSplits(row: Transaction, record: QifRecord, notation: Notation, warn: Warn): void {
  if (!fieldOf(record, "$")) return;
  const splits = gatherSplits(record).filter((split) => split.$?.value);
  const items = splits.flatMap((split) => readSplit(split, notation) ?? []);
  if (items.length < splits.length) {
    warn("a split's amount cannot be read, so the row was read without its splits");
    return;
  }
  row.items = items;
  if (sumAmounts(items.map((item) => item.amount)) !== row.amount) warn(`the splits do not add up to ${row.amount}`);
}

/** An S line starts a split, and so does a repeated line, since the category may be left out. */
function gatherSplits(record: QifRecord): Split[] {
  const splits: Split[] = [];
  for (const field of record.fields) {
    if (!"SE$".includes(field.code)) continue;
    const current = splits.at(-1);
    if (current && field.code !== "S" && !current[field.code]) current[field.code] = field;
    else splits.push({ [field.code]: field });
  }
  return splits;
}

function readSplit(split: Split, { mark }: Notation): Entry | undefined {
  const amount = readNumber(split.$?.value ?? "", mark);
  return amount && { amount, category: readCategory(split.S?.value).category, purpose: split.E?.value || undefined };
}
