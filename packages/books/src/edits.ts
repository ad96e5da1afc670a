import type { Edit, Transaction } from "@banking-tool/sdk";
import { copyOf, type Line, withCategory, withRest } from "./lines.ts";

/** Marks a category that was guessed, and that the user has not looked at. */
const GUESS_MARKS = { flag: "!", tag: "guessed" };

/** Lays the user's edit over the line. A guess is not the user's word, and so gives way to a rule. */
export function applyEdit(line: Line): void {
  const { edit } = line.row;
  if (!edit) return;
  const outranked = edit.guessed && line.categoryBy === "rule";
  line.row = withEdit(line.row, outranked ? { ...edit, category: undefined } : edit);
  if (!outranked && (edit.category !== undefined || edit.splits?.length)) {
    line.categoryBy = edit.guessed ? "guess" : "edit";
    if (!edit.guessed && (edit.category || edit.splits?.length)) line.transfer = undefined;
  }
  line.transfer = edit.transfer ?? line.transfer;
}

export function withEdit(original: Transaction, edit: Edit): Transaction {
  const row = edit.category === undefined ? copyOf(original) : withCategory(original, edit.category ?? undefined);
  for (const field of ["payee", "note", "flag"] as const) {
    if (edit[field] !== undefined) row[field] = edit[field] ?? undefined;
  }
  if (edit.tags) row.tags = edit.tags;
  if (edit.splits?.length) {
    // The bank may have changed the amount since, as when a hold is booked with a tip.
    row.items = withRest(row.amount, edit.splits);
    row.category = undefined;
  } else if (edit.guessed && edit.category) {
    row.flag ??= GUESS_MARKS.flag;
    row.tags = [...(row.tags ?? []), GUESS_MARKS.tag];
  }
  return row;
}
