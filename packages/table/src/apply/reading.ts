import type { Amount, Day, ImportInput, Transaction } from "@banking-tool/sdk";
import type { DecimalMark } from "../cells/amounts.ts";
import type { DateOrder } from "../cells/dates.ts";
import type { Row } from "../grid/grid.ts";
import type { Column } from "../infer/survey.ts";
import type { Table } from "../infer/tables.ts";
import type { Columns } from "../profiles/fields.ts";
import type { Profile } from "../profiles/profile.ts";

/** What every step of reading one file needs. */
export interface Reading {
  input: ImportInput;
  profile: Profile;
  warn(message: string, line?: number): void;
}

/** A table, and all that has been settled about it. */
export interface Layout {
  table: Table;
  columns: Columns;
  all: readonly Column[];
  dateOrder: DateOrder | undefined;
  marks: ReadonlyMap<number, DecimalMark>;
}

/** A transaction with the row that it came from. */
export interface Entry {
  row: Row;
  transaction: Transaction;
  /** The file gives the amount without saying which way it went. */
  unsigned: boolean;
  /** The rows below a collective booking that list its payments. */
  parts?: { row: Row; amount: Amount }[];
}

export function daysOf(entries: readonly Entry[]): { from: Day; to: Day } | undefined {
  const [from, to] = [entries[0]?.transaction.date, entries.at(-1)?.transaction.date];
  return from && to ? { from, to } : undefined;
}

/** Remembers a function's answers, for columns that repeat a few values. */
export function remembering<Result>(compute: (text: string) => Result): (text: string) => Result {
  const answers = new Map<string, Result>();
  return (text) => {
    const known = answers.get(text);
    if (known !== undefined || answers.has(text)) return known as Result;
    if (answers.size > 10_000) answers.clear();
    const answer = compute(text);
    answers.set(text, answer);
    return answer;
  };
}
