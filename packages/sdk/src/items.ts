import { oneLine } from "./text.ts";
import type { Transaction } from "./transactions.ts";

/** A line of text for each of a batch's payments. */
export function itemLines({ items = [] }: Transaction): string[] {
  if (!items.some(({ payee, purpose }) => payee ?? purpose)) return [];
  return items.map(({ payee, amount, purpose }) => oneLine([payee, amount, purpose].filter(Boolean).join(" ")));
}

/** For a format that has no place for a batch's payments but the row's purpose. */
export function withItemsInPurpose(row: Transaction): Transaction {
  const lines = row.items ? itemLines(row) : [];
  return lines.length > 0 ? { ...row, purpose: [row.purpose, ...lines].filter(Boolean).join("\n") } : row;
}
