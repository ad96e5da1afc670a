import { relative } from "node:path";
import type { Day, Transaction } from "@banking-tool/sdk";
import type { RuleTrace } from "../rules/trace.ts";
import type { FileChange } from "./files.ts";
import { diffOf, linesWithEnds } from "./rewrite/edits.ts";

/** A row that an entry without its id stands for. */
export interface Adoption {
  date: Day;
  amount: string;
  payee?: string;
  /** The entry's file and line. */
  place: string;
}

export interface JournalCounts {
  /** The rows that got an entry. */
  added: Transaction[];
  /** How many rows the journal had under their ids. */
  known: number;
  adopted: Adoption[];
  /** How many balances were asserted, openings set or adjusted, and price lines added. */
  asserted: number;
  openings: number;
  priced: number;
  /** How many entries an update wrote anew, and removed because a rule skips their rows. */
  updated: number;
  removed: number;
  /** The entries that an update would have changed, but for the `reason`. */
  leftAlone: { date: Day; description: string; place: string; reason: string }[];
}

export interface JournalResult extends JournalCounts {
  /** The files that changed, or would, each with what was added. Without an `outfile` there is one, with no path. */
  files: { path?: string; text: string }[];
  /** For a person to read: what was added or, for an update, a diff. Sorting does not show in it. */
  preview: string;
  /** Whether sorting changed a file. */
  sorted: boolean;
  /** In a dry run with rules: those that hit the rows that are added or skipped, and those that hit no row at all. */
  trace?: RuleTrace;
}

export function previewOf(changes: readonly FileChange[], asDiff: boolean): string {
  const shown = changes.filter(({ text, edits }) => text !== "" || edits);
  if (asDiff) return shown.map(changeAsDiff).join("");
  if (changes[0]?.path === "") return changes[0].content ?? changes[0].text;
  return shown.map(({ path, text }) => (changes.length > 1 ? `; ${relative("", path)}\n${text}\n` : text)).join("");
}

function changeAsDiff({ path, before, text, edits = [] }: FileChange): string {
  const line = linesWithEnds(Buffer.from(before ?? []).toString()).length + 1;
  return diffOf(path, text === "" ? edits : [...edits, { line, before: [], after: text.split(/\r?\n/).slice(0, -1) }]);
}
