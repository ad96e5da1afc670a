import {
  type Amount,
  addDays,
  type Balance,
  compareDays,
  type Day,
  type Statement,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { without } from "../../groups.ts";
import { MARKS, type NewEntry } from "../entry.ts";
import { markOf, type WrittenPosting } from "../journal.ts";
import { standsFor } from "../names.ts";
import type { Comparison } from "./comparison.ts";
import type { AccountMapping } from "./mappings.ts";
import type { Dated } from "./timeline.ts";

/** A balance at the start of a day. */
export interface Checkpoint {
  day: Day;
  amount: Amount;
  source?: Balance;
}

/** One currency of one account: what the bank says, and what the journal will hold. */
export interface Subledger {
  mapping: AccountMapping;
  commodity: string;
  /** The bank's balances in order of day. */
  checkpoints: Checkpoint[];
  /** All rows that count towards them. */
  bankRows: Transaction[];
  /** The rows that are in the journal, and those that are being added. Rows entered by hand are among them. */
  present: Transaction[];
  added: Transaction[];
  /** Our opening balances in the journal. */
  openings: WrittenPosting[];
  /** What else the journal posts to it, or is about to. */
  unmatched: Dated[];
}

export function isAtBank({ manual, status }: Transaction): boolean {
  return !manual && status === "booked";
}

export function subledgersOf(
  comparison: Comparison,
  mapping: AccountMapping,
  planned: readonly NewEntry[],
): Subledger[] {
  const { statement, lines } = mapping.account;
  const rows = lines.map(({ row }) => row);
  const balances = bookedBalances(statement);
  const matched: WrittenPosting[] = [];
  const present: Transaction[] = [];
  for (const row of rows) {
    const match = comparison.matches.get(row);
    if (!match) continue;
    present.push(row);
    for (const posting of match.postings) matched.push(posting);
  }
  const unmatched = without(mapping.postings, matched);
  const adding = new Set(planned.map((entry) => entry.row));
  const corrections = planned
    .filter((entry) => !entry.row)
    .flatMap(({ date, postings }) => postings.map((posting) => ({ ...posting, date })));
  const currencyOf = (item: { currency?: string }): string | undefined => item.currency ?? statement.currency;

  const currencies = new Set<string | undefined>();
  for (const items of [rows, balances]) for (const item of items) currencies.add(currencyOf(item));

  return [...currencies].map((currency) => {
    const commodity = mapping.commodity(currency);
    const own = rows.filter((row) => currencyOf(row) === currency);
    const others = unmatched.filter(
      (posting) => !comparison.revisions.has(posting.entry) && standsFor(posting.commodity, commodity),
    );
    const isOpening = (posting: WrittenPosting): boolean => markOf(posting.entry, MARKS.opening) !== undefined;
    return {
      mapping,
      commodity,
      checkpoints: checkpointsOf(balances.filter((balance) => currencyOf(balance) === currency)),
      bankRows: own.filter(isAtBank),
      present: present.filter((row) => currencyOf(row) === currency),
      added: adding.size > 0 ? own.filter((row) => adding.has(row)) : [],
      openings: others.filter(isOpening),
      unmatched: [
        ...others.filter((posting) => !isOpening(posting) && posting.amount !== ZERO),
        ...corrections.filter((posting) => posting.account === mapping.name && posting.commodity === commodity),
      ],
    };
  });
}

/** A broker calls its cash balance "available". */
function bookedBalances({ balances, type: accountType }: Statement): Balance[] {
  const booked = balances.filter(({ type }) => type === "booked" || type === "opening");
  return booked.length === 0 && accountType === "investment"
    ? balances.filter(({ type }) => type === "available")
    : booked;
}

function checkpointsOf(balances: readonly Balance[]): Checkpoint[] {
  return balances
    .map((source) => ({
      day: source.type === "opening" ? source.date : addDays(source.date, 1),
      amount: source.amount,
      source,
    }))
    .sort((a, b) => compareDays(a.day, b.day));
}
