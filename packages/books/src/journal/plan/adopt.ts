import {
  addDays,
  compareDays,
  type Day,
  daysBetween,
  negateAmount,
  type Transaction,
  toDay,
  ZERO,
} from "@banking-tool/sdk";
import { groupBy } from "../../groups.ts";
import { MARKS } from "../entry.ts";
import { markOf, type WrittenEntry, type WrittenPosting } from "../journal.ts";
import { standsFor } from "../names.ts";
import type { AccountMapping } from "./mappings.ts";
import { countBefore } from "./timeline.ts";

// People write a purchase down on its day, and banks book it some days later.
export const DAYS_BEFORE_BANK = 5;
const DAYS_AFTER_BANK = 3;
const DAYS_FOR_A_CHEQUE = 180;

type Fit = (row: Transaction, posting: WrittenPosting) => boolean;

/** The day that the bank gave, as far as the journal tells. */
export function bankDayOf(posting: WrittenPosting): Day {
  const day = markOf(posting.entry, MARKS.bankDay);
  return (day === undefined ? undefined : toDay(day)) ?? posting.date;
}

/**
 * Pairs rows that have no entry with postings that have no row, one to one and the surest first.
 */
export function adopt(
  mapping: AccountMapping,
  rows: readonly Transaction[],
  isFree: (entry: WrittenEntry) => boolean,
): Map<Transaction, WrittenPosting> {
  const adopted = new Map<Transaction, WrittenPosting>();
  const free = groupBy(freePostings(mapping, isFree), (posting) => posting.amount);
  if (free.size === 0) return adopted;
  const sameDay: Fit = (row, posting) => bankDayOf(posting) === row.date;
  const near = nearFit(mapping);
  const passes: [days: number, fit: Fit][] = [
    [DAYS_FOR_A_CHEQUE, sameCheque],
    [0, (row, posting) => sameDay(row, posting) && sharesWord(row, posting)],
    [0, sameDay],
    [DAYS_BEFORE_BANK, (row, posting) => near(row, posting) && sharesWord(row, posting)],
    [DAYS_BEFORE_BANK, near],
  ];
  for (const [days, fit] of passes) {
    for (const row of rows) {
      const candidates = free.get(row.amount);
      if (!candidates || adopted.has(row) || (fit === sameCheque && !row.checkNumber)) continue;
      const posting = takeFirst(
        candidates,
        addDays(row.date, -days),
        addDays(row.date, days),
        (each) => standsFor(each.commodity, mapping.commodity(row.currency)) && fit(row, each),
      );
      if (posting) adopted.set(row, posting);
    }
  }
  return adopted;
}

/** In order of day. A posting that a transfer's correction took back is no longer there to be adopted. */
function freePostings({ postings }: AccountMapping, isFree: (entry: WrittenEntry) => boolean): WrittenPosting[] {
  const corrections = postings.filter(({ entry }) => markOf(entry, MARKS.transfer));
  const takenBack = groupBy(corrections, ({ date, amount = ZERO }) => `${date} ${negateAmount(amount)}`);
  return postings
    .filter(({ entry, amount, balance }) => !entry.fills && !(balance && amount === ZERO) && isFree(entry))
    .filter(({ entry }) => !markOf(entry, MARKS.opening) && !markOf(entry, MARKS.transfer))
    .filter(({ date, amount }) => !takenBack.get(`${date} ${amount}`)?.pop())
    .sort((a, b) => compareDays(bankDayOf(a), bankDayOf(b)));
}

function takeFirst(
  sorted: WrittenPosting[],
  from: Day,
  to: Day,
  fits: (posting: WrittenPosting) => boolean,
): WrittenPosting | undefined {
  for (let index = countBefore(sorted, from, bankDayOf); ; index++) {
    const posting = sorted[index];
    if (!posting || bankDayOf(posting) > to) return undefined;
    if (fits(posting)) return sorted.splice(index, 1)[0];
  }
}

/**
 * Within the days that the rows span, a posting that no row of its own day takes must be one of
 * the rows nearby. Outside them it may be a row that we have not seen, and needs more to go on.
 */
function nearFit({ account }: AccountMapping): Fit {
  const covered = account.statement.coverage?.days ?? [];
  const first = account.lines[0]?.row.date;
  const last = account.lines.at(-1)?.row.date;
  const spans = covered.length > 0 || !first || !last ? covered : [{ from: first, to: last }];
  return (row, posting) => {
    const day = bankDayOf(posting);
    if (daysBetween(row.date, day) > DAYS_AFTER_BANK || otherCheque(row, posting)) return false;
    if (spans.some(({ from, to }) => from <= day && day <= to)) return true;
    return !markOf(posting.entry, MARKS.id) && (sharesWord(row, posting) || day === row.valueDate);
  };
}

const chequeNumber = (text: string | undefined): string | undefined => /^0*(\d+)$/.exec(text ?? "")?.[1];

function sameCheque(row: Transaction, { entry }: WrittenPosting): boolean {
  return chequeNumber(entry.code) !== undefined && chequeNumber(entry.code) === chequeNumber(row.checkNumber);
}

function otherCheque(row: Transaction, posting: WrittenPosting): boolean {
  return Boolean(chequeNumber(row.checkNumber) && chequeNumber(posting.entry.code)) && !sameCheque(row, posting);
}

function sharesWord(row: Transaction, { entry }: WrittenPosting): boolean {
  const text = `${row.payee ?? ""} ${row.purpose ?? ""}`.toLowerCase();
  return (entry.description.toLowerCase().match(/\p{L}{3,}/gu) ?? []).some(
    (word) => word !== "the" && text.includes(word),
  );
}
