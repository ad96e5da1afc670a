import { accountLabel, compareDays } from "@banking-tool/sdk";
import { groupBy } from "../../groups.ts";
import { leavesLast } from "../../investments/positions.ts";
import type { Book } from "../book.ts";
import { MARKS, type NewAssertion, type NewEntry, type NewPrice } from "../entry.ts";
import { type Journal, placeOf } from "../journal.ts";
import type { Adoption } from "../result.ts";
import { newAssertions, postponePastAssertions } from "./assertions.ts";
import { type Comparison, compare } from "./comparison.ts";
import { guardAgainstDoubles } from "./doubles.ts";
import { reportDrift } from "./drift.ts";
import { bookLots } from "./lots.ts";
import type { AccountMapping } from "./mappings.ts";
import { openingEntries, ownOpening } from "./opening.ts";
import { newPrices } from "./prices.ts";
import { compareWithBank } from "./reconcile.ts";
import { type EntryTexts, type LeftAlone, planRevisions } from "./revisions.ts";
import { rowEntries } from "./rows.ts";
import { subledgersOf } from "./subledger.ts";

/** What a journal lacks. */
export interface Plan {
  /** In order of date. */
  entries: NewEntry[];
  assertions: NewAssertion[];
  prices: NewPrice[];
  /** How many rows the journal has under their ids. */
  known: number;
  adopted: Adoption[];
  revisions: Comparison["revisions"];
  leftAlone: LeftAlone[];
}

export function planEntries(book: Book, journal: Journal, texts: EntryTexts, warn: (message: string) => void): Plan {
  const comparison = compare(book, journal, warn);
  const leftAlone = book.update ? planRevisions(comparison, texts) : [];
  const revised = groupBy(
    [...comparison.revisions.values()].flatMap(({ entry }) => entry ?? []),
    ({ owner }) => owner,
  );
  reportDrift(comparison);
  const mappings = comparison.mappings.filter(({ account }) => !account.unselected);
  const entries = mappings.flatMap((mapping) =>
    accountEntries(comparison, mapping, revised.get(mapping.account) ?? []),
  );
  const opensDay = (entry: NewEntry): number => Number(MARKS.opening in entry.marks);
  entries.sort(
    (a, b) => compareDays(a.date, b.date) || opensDay(b) - opensDay(a) || leavesLast(a.row) - leavesLast(b.row),
  );
  const { known, adopted } = countMatches(comparison, mappings);
  return {
    entries,
    assertions: mappings.flatMap((mapping) => newAssertions(comparison, mapping)),
    prices: newPrices(comparison),
    known,
    adopted,
    revisions: comparison.revisions,
    leftAlone,
  };
}

function accountEntries(comparison: Comparison, mapping: AccountMapping, revised: readonly NewEntry[]): NewEntry[] {
  const own = ownOpening(comparison, mapping);
  const rows = rowEntries(comparison, mapping, own);
  guardAgainstDoubles(comparison, mapping, rows);
  const subledgers = comparison.book.withoutOpening ? [] : subledgersOf(comparison, mapping, rows);
  const openings = subledgers.flatMap((subledger) => {
    const entries = own ? [] : openingEntries(comparison, subledger);
    compareWithBank(comparison, subledger, entries);
    return entries;
  });
  const entries = [...openings, ...bookLots(comparison, mapping, [...revised, ...rows]), ...rows];
  postponePastAssertions(comparison, mapping, entries);
  if (entries.length > 0) reportCurrency(comparison, mapping);
  return entries;
}

function reportCurrency(
  { book, warn }: Comparison,
  { account: { statement, lines }, name, commodity }: AccountMapping,
): void {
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

function countMatches({ matches }: Comparison, mappings: readonly AccountMapping[]): Pick<Plan, "known" | "adopted"> {
  const adopted: Adoption[] = [];
  let known = 0;
  for (const { account } of mappings) {
    for (const { row } of account.lines) {
      const match = matches.get(row);
      if (match?.adopted)
        adopted.push({ date: row.date, amount: row.amount, payee: row.payee, place: placeOf(match.entry) });
      else if (match) known++;
    }
  }
  return { known, adopted };
}
