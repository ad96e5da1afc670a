import {
  type Amount,
  addAmounts,
  type Entry,
  type Statement,
  subtractAmounts,
  sumAmounts,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import type { Lot, LotMethod } from "./investments/lots.ts";
import type { RuleName } from "./rules/model.ts";

/** A row with what rules and edits made of it. */
export interface Line {
  row: Transaction;
  /** The row as the bank gave it. */
  original: Transaction;
  /** The rules that matched, in order. */
  hits: readonly RuleName[];
  /** Whose the category or split is. */
  categoryBy?: "bank" | "rule" | "guess" | "edit";
  /** Left out of exports and reports. */
  skip?: boolean;
  /** Whether it is money between the user's own accounts; undefined where nothing says either. */
  transfer?: boolean;
  /** The transfer's other side. */
  partner?: Transaction;
  /** What the row says for being a transfer. */
  evidence?: string;
  /** A loan payment's whole sum, of which the row's amount is the principal. */
  paid?: Amount;
  /** What the categories without a root such as `Expenses:` are. */
  kinds?: ReadonlyMap<string, "income" | "spending">;
  /** The income that bought a reinvestment's units, where the bank says. */
  reinvested?: Amount;
  /** The lots that its units were in another of the user's depots. */
  carried?: Lot[];
  /** What a sale brought above the cost of its lots, as far as that is known. */
  gain?: Amount;
}

export interface OwnAccount {
  statement: Statement;
  aliases: readonly string[];
}

/** An account with its lines, in order of date. */
export interface Register extends OwnAccount {
  lines: Line[];
  /** Its name in journals and its opening balance, where the rules give them. */
  name?: string;
  opening?: Amount;
  lotMethod?: LotMethod;
}

/** Whether the row is categorised part by part. A batch's bare details are no split. */
export function isSplit(row: Transaction): boolean {
  return row.items?.some((item) => item.category) ?? false;
}

/** Whether a category is no income or expense, but a place where the user's money is. */
export function isOwnMoney(category: string | undefined): boolean {
  // Quicken names the other account of a transfer in square brackets.
  return /^(assets?|liabilit(y|ies)|equity)(:|$)|^\[.+\]$/i.test(category ?? "");
}

/** Who owes the user, for a category below `Assets:Owed`. */
export function debtorOf(category: string | undefined): string | undefined {
  return category ? /^assets:owed:(.+)/i.exec(category)?.[1] : undefined;
}

/** What the other side of a transfer sees of the row. */
export function movedBy({ row, paid }: Pick<Line, "row" | "paid">): Amount {
  return paid ?? (row.fee ? addAmounts(row.amount, row.fee) : row.amount);
}

/** Adding a field to a spread copy is several times slower, and slows all that later reads it. */
export function copyOf(row: Transaction): Transaction {
  return Object.assign({}, row);
}

/** The row with one category, or none, in place of any split. */
export function withCategory(row: Transaction, category: string | undefined): Transaction {
  const copy = copyOf(row);
  copy.category = category;
  if (isSplit(row)) copy.items = undefined;
  return copy;
}

/** The parts, and one more for what they leave of the total. */
export function withRest(total: Amount, parts: Entry[]): Entry[] {
  const rest = subtractAmounts(total, sumAmounts(parts.map((part) => part.amount)));
  return rest === ZERO ? parts : [...parts, { amount: rest }];
}
