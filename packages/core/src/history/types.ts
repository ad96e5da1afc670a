import type { Amount, Balance, Day, DayRange, Edit, Security, Statement, Transaction } from "@banking-tool/sdk";
import type { AccountSelector } from "../accounts/selector.ts";

export interface HistoryFilter {
  accounts?: AccountSelector;
  /** Both ends are included. */
  from?: Day;
  to?: Day;
  /** Adds the rows that are pending. */
  pending?: boolean;
  /** @internal For sums of booked rows: one row without id or text may stand for several of its day. */
  moneyOnly?: boolean;
}

/** A row of the history: the bank's text, with the user's `edit` beside it. */
export interface StoredTransaction extends Transaction {
  id: string;
  accountId: string;
  accountNumber?: string;
}

/**
 * Only `booked` rows count. A `held` row waits for review; a `vanished` one was pending and never
 * booked; a `deleted` one was withdrawn by the bank or the user.
 */
export type TransactionState = "booked" | "pending" | "held" | "vanished" | "deleted";

/** Why a row of a delivery belongs to a transaction. */
export type MatchRule =
  | "first"
  | "bank-id"
  | "count"
  | "other-source"
  | "nearby-date"
  | "balance"
  | "decision"
  | "corrected"
  | "changed"
  | "hold"
  | "pending"
  | "batch"
  | "manual";

/** A download or a file, with its accounts already found. */
export interface NewDelivery {
  file?: string;
  hash?: string;
  user?: string;
  format: string;
  at: Date;
  statements: { accountId: string; statement: Statement }[];
  securities: Security[];
  /** The reader's, to be kept with the delivery. */
  warnings?: string[];
}

export interface DeliverySummary {
  id: string;
  file?: string;
  hash?: string;
  user?: string;
  format: string;
  /** For a balance that the user typed. */
  balance?: Balance;
  /** When it was stored, in ISO 8601. */
  at: string;
  accountIds: string[];
  /** Booked rows that were new. */
  added: number;
  /** Booked rows that the history had, perhaps in another form. */
  known: number;
  /** Rows that it put up for review. */
  review: number;
  /** Its pending rows, which are in none of the counts above. */
  pending: number;
  /** Holds that gave way to their final booking. */
  replaced: number;
  /** Rows that the bank changed or deleted. */
  corrected: number;
  warnings: string[];
}

/** What became of one row of a delivery. */
export interface PlannedRow {
  outcome: "added" | "known" | "review" | "pending";
  /** For a known row, what tied it to its transaction. */
  rule?: MatchRule;
  accountId: string;
  /** As delivered, with the `id` of its transaction unless the whole statement was known. */
  transaction: Transaction;
}

export interface Delivery extends DeliverySummary {
  /** Each row with its outcome. It needs no database, so it works after a dry run too. */
  plan(): Iterable<PlannedRow>;
}

export interface UndoResult {
  delivery: DeliverySummary;
  /** Transactions that no other delivery had seen. */
  removed: number;
}

/**
 * `doubtful` may repeat its candidate, `hold` may be its card hold, and `entered` may be the row that the
 * user entered. These are held outside the sums. `missing` is no longer at the bank, and still counts.
 */
export type ReviewKind = "doubtful" | "hold" | "entered" | "missing";

export type Origin = Pick<DeliverySummary, "id" | "file" | "user">;

export interface ReviewItem extends StoredTransaction {
  kind: ReviewKind;
  /** Whether it is left out of sums and exports until the user decides. */
  held: boolean;
  reason: string;
  /** The files or downloads that brought it, and those that brought its likeliest candidate. */
  origins: { own: Origin[]; candidate: Origin[] };
  /** The likeliest of `candidates`. */
  candidate?: StoredTransaction;
  candidates: StoredTransaction[];
}

export interface Explanation {
  transaction: StoredTransaction;
  state: TransactionState;
  /** Why it is listed for review, if it is. */
  review?: string;
  sightings: Sighting[];
}

/** One row of one delivery, as it came. */
export interface Sighting {
  /** Absent for a row entered by hand. */
  delivery?: Pick<DeliverySummary, "id" | "file" | "user" | "format" | "at">;
  source: string;
  rule: MatchRule;
  /** The rule in words. */
  reason: string;
  row: Transaction;
}

/** A row that the user enters. Its payee and the other fields of an edit outlive the bank's text. */
export interface ManualEntry extends Edit {
  accountId: string;
  date: Day;
  amount: Amount;
  currency?: string;
  payee: string;
  purpose?: string;
  checkNumber?: string;
}

/** Between the start of `from` and the end of `to`, the bank's balance moved by `amount` more than the rows. */
export interface Difference extends DayRange {
  amount: Amount;
  currency?: string;
}

/** A difference, or without an amount a gap, that the user knows of. */
export type Acceptance = Difference | (DayRange & { amount?: undefined });

export interface AccountCheck {
  accountId: string;
  accountNumber?: string;
  status: "agrees" | "differs" | "unverifiable";
  /** Those that the user has not accepted. */
  differences: Difference[];
  /** Differences that something may explain, which the notes name. They keep the account from agreeing. */
  unproved: Difference[];
  /** From the first to the last day whose rows the balances bear out. */
  checked?: DayRange;
  gaps: DayRange[];
  notes: string[];
  /** Booked balances, oldest first, that one opening balance and the rows since then add up to. */
  confirmed: Balance[];
}

/** What a statement shows at the end of a day. Owed on a card is negative. */
export interface StatementBalance {
  accountId: string;
  date: Day;
  amount: Amount;
  currency?: string;
}

export interface AccountCoverage {
  accountId: string;
  accountNumber?: string;
  covered: DayRange[];
  /** Where a delivery seems to be missing between the covered ranges, unless the user has accepted it. */
  gaps: DayRange[];
  /** When the last delivery was stored, in ISO 8601. */
  lastDelivery?: string;
  /** The day from which to ask the bank next, overlap included. Absent when nothing is covered. */
  resumeFrom?: Day;
}
