import type { AccountType, Amount, Answers, Day, ImportInput, Transaction } from "@banking-tool/sdk";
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
  /** With the user's answers laid over it. */
  profile: Profile;
  /** What earlier files of this account and layout have settled. It holds where this one leaves something open. */
  remembered: Answers;
  accountType: AccountType | undefined;
  /** What this file proves of its layout. */
  proved: Answers;
  /** What the user has said of a word that is a cell of this row. */
  meaningIn(row: Row): string | undefined;
  warn(message: string, line?: number): void;
  /** Rows were understood and left out, as declined payments are. */
  hasLeftOut?: boolean;
}

/** A table, and all that has been settled about it. */
export interface Layout {
  table: Table;
  columns: Columns;
  all: readonly Column[];
  dateOrder: DateOrder | undefined;
  marks: ReadonlyMap<number, DecimalMark>;
  inCents: boolean;
  /** The columns that go to `sourceFields`. */
  spare: readonly { index: number; name: string }[];
}

/** A transaction with the row that it came from. */
export interface Entry {
  row: Row;
  transaction: Transaction;
  /** The file gives the amount without saying which way it went. */
  unsigned: boolean;
  /** The row has a balance and no amount. */
  lacksAmount?: boolean;
  /** The rows below a collective booking that list its payments. */
  parts?: { row: Row; amount: Amount }[];
  /** The parts are a split by category, and have signs of their own. */
  isSplit?: boolean;
  /** The word in its status column, where that is not understood. */
  unknownStatus?: string;
}

export function meaningReader(words: Profile["words"] = {}): Reading["meaningIn"] {
  const entries = Object.entries(words).filter(([, meaning]) => meaning === meaning.toLowerCase());
  if (entries.length === 0) return () => undefined;
  const meanings = new Map(entries.map(([word, meaning]) => [word.toLowerCase(), meaning]));
  return ({ cells }) => {
    const found = cells.flatMap((cell) => meanings.get(cell.toLowerCase()) ?? []);
    return found.includes("skip") ? "skip" : found[0];
  };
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

/** Whether the amounts are those that repay a loan. */
export function isLoanTable({ all, columns }: Layout): boolean {
  return all[columns.amount?.[0] ?? -1]?.roles.has("principal") === true;
}
