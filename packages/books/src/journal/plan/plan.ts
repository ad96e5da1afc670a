import { accountLabel, compareDays, type Day, type Transaction } from "@banking-tool/sdk";
import type { Book } from "../book.ts";
import { MARKS, type NewAssertion, type NewEntry } from "../entry.ts";
import { type Journal, placeOf } from "../journal.ts";
import { newAssertions, postponePastAssertions } from "./assertions.ts";
import { guardAgainstDoubles } from "./doubles.ts";
import { reportDrift } from "./drift.ts";
import { openingEntries, ownOpening } from "./opening.ts";
import { pursesOf } from "./purse.ts";
import { compareWithBank } from "./reconcile.ts";
import { rowEntries } from "./rows.ts";
import type { Seat } from "./seats.ts";
import { type Survey, survey } from "./survey.ts";

/** A row that an entry without its id stands for. */
export interface Adoption {
  date: Day;
  amount: string;
  payee?: string;
  /** The entry's file and line. */
  place: string;
}

/** What a journal lacks. */
export interface Plan {
  /** In order of date. */
  entries: NewEntry[];
  assertions: NewAssertion[];
  /** How many rows the journal has under their ids. */
  known: number;
  adopted: Adoption[];
}

export function planEntries(book: Book, journal: Journal, warn: (message: string) => void): Plan {
  const found = survey(book, journal, warn);
  reportDrift(found);
  const seats = found.seats.filter(({ account }) => !account.unselected);
  const entries = seats.flatMap((seat) => seatEntries(found, seat));
  const opensDay = (entry: NewEntry): number => Number(MARKS.opening in entry.marks);
  entries.sort((a, b) => compareDays(a.date, b.date) || opensDay(b) - opensDay(a));
  const claimed = seats.flatMap(({ account }) => account.lines).filter(({ row }) => found.claims.has(row));
  const adopted = claimed.flatMap(({ row }) => adoptionOf(found, row));
  return {
    entries,
    assertions: seats.flatMap((seat) => newAssertions(found, seat)),
    known: claimed.length - adopted.length,
    adopted,
  };
}

function seatEntries(found: Survey, seat: Seat): NewEntry[] {
  const own = ownOpening(found, seat);
  const rows = rowEntries(found, seat, own);
  guardAgainstDoubles(found, seat, rows);
  const purses = found.book.withoutOpening ? [] : pursesOf(found, seat, rows);
  const openings = purses.flatMap((purse) => {
    const entries = own ? [] : openingEntries(found, purse);
    compareWithBank(found, purse, entries);
    return entries;
  });
  const entries = [...openings, ...rows];
  postponePastAssertions(found, seat, entries);
  if (entries.length > 0) reportCurrency(found, seat);
  return entries;
}

function reportCurrency({ book, warn }: Survey, { account: { statement, lines }, name, commodity }: Seat): void {
  const currency = statement.currency ?? lines[0]?.row.currency;
  const written = commodity(currency);
  if (written !== "" && written !== "XXX") return;
  if (currency && currency !== written) {
    warn(
      `${name} is in ${currency}, but the journal has it without a currency, and so have the added entries. Put ${currency} in all of them.`,
    );
  } else if (book.dialect === "beancount" || book.accounts.some((other) => other.statement.currency)) {
    const effect = book.dialect === "beancount" ? "are in XXX" : "do not add up with the other accounts'";
    const advice = book.isHistory ? "`account edit --currency`" : "--currency";
    warn(`Account ${accountLabel(statement)} has no currency, so its amounts ${effect}. Name one with ${advice}.`);
  }
}

function adoptionOf({ claims }: Survey, row: Transaction): Adoption[] {
  const claim = claims.get(row);
  return claim?.adopted ? [{ date: row.date, amount: row.amount, payee: row.payee, place: placeOf(claim.entry) }] : [];
}
