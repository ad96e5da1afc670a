import {
  type Amount,
  accountLabel,
  addAmounts,
  addDays,
  type Day,
  negateAmount,
  subtractAmounts,
  sumAmounts,
  ZERO,
} from "@banking-tool/sdk";
import { groupBy } from "../../groups.ts";
import { MARKS, type NewEntry } from "../entry.ts";
import type { WrittenPosting } from "../journal.ts";
import { ACCOUNTS } from "../names.ts";
import type { Comparison } from "./comparison.ts";
import type { AccountMapping } from "./mappings.ts";
import { isInRange } from "./rows.ts";
import { type Checkpoint, isAtBank, type Subledger } from "./subledger.ts";
import { Timeline } from "./timeline.ts";

const OPENING_WORDS = /^(opening|starting|initial) bal|^(er[oö]e?ffnung|anfangs)|^solde initial|^beginsaldo/i;

/** The account's first posting, if it is an opening balance that the user wrote. */
export function ownOpening({ naming }: Comparison, { postings }: AccountMapping): WrittenPosting | undefined {
  const moving = postings.filter(({ amount }) => amount !== ZERO);
  const first = moving.reduce<WrittenPosting | undefined>((a, b) => (a && a.date <= b.date ? a : b), undefined);
  const isEquity = (account: string): boolean =>
    naming.rootOf(account) === "Equity" && !/transfer|conversion/i.test(account);
  return moving.find(
    ({ date, entry }) =>
      date === first?.date &&
      entry.marks.length === 0 &&
      (entry.fills || OPENING_WORDS.test(entry.description) || entry.postings.some(({ account }) => isEquity(account))),
  );
}

/**
 * The entries that make the account start from the bank's balance. An opening balance that is
 * already there cannot be changed, so when older rows arrive, a second one on its day makes up for them.
 */
export function openingEntries(comparison: Comparison, subledger: Subledger): NewEntry[] {
  const start = firstDay(comparison, subledger);
  if (!start) return [];
  const bank = new Timeline(subledger.bankRows);
  const earlier = subledger.unmatched.filter(({ date }) => date < start);
  const existing = new Timeline(subledger.present.filter(isAtBank), earlier, subledger.openings.map(asOfDayBefore));
  const added = new Timeline(subledger.added.filter(isAtBank));
  const unmatched = new Timeline(subledger.unmatched.filter(({ date }) => date >= start));
  const anchors = anchorDays(comparison, subledger, start);
  const checkpoints = subledger.checkpoints.length > 0 ? subledger.checkpoints : standIns(subledger, existing, start);
  warnOfIgnoredOpening(comparison, subledger, checkpoints);
  if (checkpoints.length === 0) warnOfZeroStart(comparison, subledger);

  const entries: NewEntry[] = [];
  let madeUp = ZERO;
  for (const [index, day] of anchors.entries()) {
    const holds = sumAmounts([existing.before(day), added.before(day), madeUp]);
    const lack = (point: Checkpoint): Amount =>
      sumAmounts([point.amount, negateAmount(bank.before(point.day)), bank.before(day), negateAmount(holds)]);
    const witnesses = witnessesOf(checkpoints, day, anchors[index + 1]);
    const isBorneOut = (change: Amount): boolean =>
      witnesses.some((point) => [change, addAmounts(change, unmatched.before(point.day))].includes(lack(point)));
    // What the journal had for that day stands while any balance bears it out, since entries and assertions build on it.
    const restoring = subtractAmounts(existing.before(day), holds);
    const witness = mostCredible(subledger, witnesses, lack);
    const change = [restoring, ZERO].find(isBorneOut) ?? (witness && lack(witness));
    if (!change || change === ZERO) continue;
    madeUp = addAmounts(madeUp, change);
    entries.push(openingEntry(comparison, subledger, day, change, index > 0 || holds !== ZERO));
  }
  return entries;
}

/** An opening balance counts from the start of its day. */
function asOfDayBefore({ date, amount }: WrittenPosting): { date: Day; amount?: Amount } {
  return { date: addDays(date, -1), amount };
}

function firstDay(
  { book, journal, naming }: Comparison,
  { mapping, present, added, checkpoints }: Subledger,
): Day | undefined {
  const firstRow = [present[0]?.date, added[0]?.date].sort()[0];
  const firstBalance = checkpoints.map(({ source }) => source?.date).find((day) => day && isInRange(book, day));
  const opened = [mapping.name, naming.standard(ACCOUNTS.opening)].map((name) => journal.opened.get(name)?.date);
  const usable = firstBalance && !opened.some((day) => day && day > firstBalance);
  return [firstRow, usable ? firstBalance : undefined].sort()[0];
}

/** The days on which the balance is set: the first, and each that an earlier run started from. */
function anchorDays({ matches }: Comparison, { openings, present, added }: Subledger, start: Day): Day[] {
  const days = openings.map(({ date }) => date);
  if (days.some((day) => day < start)) return [...new Set(days.filter((day) => day >= start))].sort();
  // An account that started from zero has no entry to show for it.
  const formerStart = present.find((row) => matches.get(row)?.adopted === false)?.date;
  const startedEmpty = formerStart && days.length === 0 && added.some(({ date }) => date < formerStart);
  return [...new Set([start, ...days, ...(startedEmpty ? [formerStart] : [])])].sort();
}

/** Without any balance of the bank's, those that the journal was given must go on holding. */
function standIns({ openings, mapping, bankRows }: Subledger, existing: Timeline, start: Day): Checkpoint[] {
  if (openings.length > 0)
    return [...new Set(openings.map(({ date }) => date))].sort().map((day) => ({ day, amount: existing.before(day) }));
  const { opening, statement } = mapping.account;
  const isMainCurrency = !statement.currency || (bankRows[0]?.currency ?? statement.currency) === statement.currency;
  if (!opening || !isMainCurrency) return [];
  return [{ day: opening.date ?? [bankRows[0]?.date, start].sort()[0] ?? start, amount: opening.amount }];
}

function warnOfZeroStart({ book, warn }: Comparison, { mapping }: Subledger): void {
  if (!book.isHistory || mapping.postings.length > 0) return;
  warn(
    `Account ${accountLabel(mapping.account.statement)} has no known balance, and so starts from zero. Give another with --opening-balance.`,
  );
}

function warnOfIgnoredOpening(
  { warn }: Comparison,
  { mapping, checkpoints: fromBank, openings }: Subledger,
  used: Checkpoint[],
): void {
  const { opening, statement } = mapping.account;
  const amounts = [...used, ...openings].map(({ amount }) => amount);
  if (!opening || used.length === 0 || amounts.includes(opening.amount)) return;
  const reason = fromBank.length > 0 ? "the bank gives balances" : "the journal has one already";
  warn(`Account ${accountLabel(statement)}: the opening balance ${opening.amount} was not used, since ${reason}.`);
}

/** The balances up to the next anchor; failing those, the next one after, or the last one before. */
function witnessesOf(checkpoints: readonly Checkpoint[], day: Day, next: Day | undefined): Checkpoint[] {
  const later = checkpoints.filter((point) => (point.source?.date ?? point.day) >= day);
  const own = later.filter((point) => !next || (point.source?.date ?? point.day) < next);
  if (own.length > 0) return own;
  return later.length > 0 ? later.slice(0, 1) : checkpoints.slice(-1);
}

/** A stated opening balance; else what most balances before any gap imply, since one may lack a row that was posted late. */
function mostCredible(
  { mapping }: Subledger,
  witnesses: Checkpoint[],
  lack: (point: Checkpoint) => Amount,
): Checkpoint | undefined {
  // An earlier download of the same day may lack rows of that day.
  const lastOfDay = [...new Map(witnesses.map((point) => [`${point.day} ${point.source?.type}`, point])).values()];
  const [first] = lastOfDay;
  if (first?.source?.type !== "booked") return first;
  const { date } = first.source;
  const span = mapping.account.statement.coverage?.days?.find(({ from, to }) => from <= date && date <= to);
  const unbroken = lastOfDay.filter(({ source }) => span && source && source.date <= span.to);
  return [...groupBy(unbroken, lack).values()].sort((a, b) => b.length - a.length)[0]?.[0] ?? first;
}

function openingEntry(
  { naming, warn }: Comparison,
  { mapping, commodity }: Subledger,
  date: Day,
  amount: Amount,
  adjusts: boolean,
): NewEntry {
  if (adjusts) {
    const label = accountLabel(mapping.account.statement);
    warn(
      `Account ${label}: an added entry adjusts the opening balance of ${date} by ${amount}, to fit the rows and balances that are known now.`,
    );
  }
  return {
    owner: mapping.account,
    date,
    payee: adjusts ? "Opening balance adjusted" : "Opening balance",
    marks: { [MARKS.opening]: "balance" },
    postings: [
      { account: mapping.name, amount, commodity },
      { account: naming.standard(ACCOUNTS.opening), amount: negateAmount(amount), commodity },
    ],
  };
}
