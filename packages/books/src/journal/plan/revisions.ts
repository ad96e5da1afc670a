import { absoluteAmount, daysBetween, type Transaction } from "@banking-tool/sdk";
import { groupBy } from "../../groups.ts";
import { type Line, withCategory } from "../../lines.ts";
import { MARKS, type NewEntry } from "../entry.ts";
import { markOf, unaliased, type WrittenEntry } from "../journal.ts";
import { type EntryText, hasOurHeader, readSums, type Sums, sumsOf, usersRemarks } from "../rewrite/entry-text.ts";
import { bankDayOf } from "./adopt.ts";
import type { Comparison, Match } from "./comparison.ts";
import { failingAssertions } from "./drift.ts";
import type { AccountMapping } from "./mappings.ts";
import { isInRange, rowEntry } from "./rows.ts";

/** Gives an entry's lines as they stand in the journal, and as they would be written in its place. */
export interface EntryTexts {
  written(entry: WrittenEntry): EntryText;
  fresh(entry: NewEntry, file: string): EntryText;
}

/** An entry of ours whose postings the user has not touched. */
export interface Revision {
  old: EntryText;
  ours: Sums;
  /** Absent if the entry is to go, since a rule skips its row now. */
  entry?: NewEntry;
}

export interface LeftAlone {
  entry: WrittenEntry;
  reason: string;
}

// The longest that a transfer's two sides lie apart, with some to spare.
const TRANSFER_DAYS = 14;

/** Fills `comparison.revisions`, and returns the entries that differ from their rows and must stay as they are. */
export function planRevisions(comparison: Comparison, texts: EntryTexts): LeftAlone[] {
  const { book, matches, revisions } = comparison;
  const isTied = tiesOf(comparison);
  const leftAlone: LeftAlone[] = [];
  const revised: Line[] = [];
  for (const mapping of comparison.mappings.filter(({ account }) => !account.unselected)) {
    for (const line of mapping.account.lines) {
      const match = matches.get(line.row);
      if (!match || match.adopted || !isInRange(book, line.row.date) || isTied(line.row, match.entry)) continue;
      const outcome = revise(comparison, mapping, line, match, texts);
      if (typeof outcome === "string") leftAlone.push({ entry: match.entry, reason: outcome });
      else if (outcome) {
        revisions.set(match.entry, outcome);
        revised.push(line);
      }
    }
  }
  for (const line of revised) {
    const match = matches.get(line.row);
    const reason = match && leavesPartnerBehind(comparison, line, match, texts);
    if (reason) {
      revisions.delete(match.entry);
      leftAlone.push({ entry: match.entry, reason });
    }
  }
  for (const { row, skip } of revised) {
    const match = matches.get(row);
    if (skip && match && revisions.has(match.entry)) matches.delete(row);
  }
  return leftAlone;
}

/** Whether another entry or row builds on this entry's postings. */
function tiesOf({ journal, matches }: Comparison): (row: Transaction, entry: WrittenEntry) => boolean {
  const shared = new Set([...matches.values()].flatMap(({ entry, adopted }) => (adopted ? [entry] : [])));
  const corrections = groupBy(
    journal.entries.filter((entry) => markOf(entry, MARKS.transfer)),
    ({ postings }) => postings[0]?.amount && absoluteAmount(postings[0].amount),
  );
  return (row, entry) =>
    shared.has(entry) ||
    entry.marks.filter(([name]) => name === MARKS.id).length > 1 ||
    (corrections.get(absoluteAmount(row.amount)) ?? []).some(
      ({ date }) => Math.abs(daysBetween(date, row.date)) <= TRANSFER_DAYS,
    );
}

/** A text says why the entry stays; undefined, that it is the user's and says what it should. */
function revise(
  comparison: Comparison,
  given: AccountMapping,
  line: Line,
  match: Match,
  texts: EntryTexts,
): Revision | string | undefined {
  const { entry: written, postings } = match;
  const [posting] = postings;
  const { row } = line;
  // The account's opening balance and assertions stay under its earlier name, and so must its entries.
  const isRenamed = posting && posting.account !== unaliased(comparison.journal, given.name);
  const mapping = isRenamed ? { ...given, name: posting.account } : given;
  const entry: NewEntry = { ...rowEntry(comparison, mapping, line), replaces: written };
  if (posting && markOf(written, MARKS.bankDay) === row.date) {
    entry.date = written.date;
    entry.marks[MARKS.bankDay] = row.date;
  }
  const old = texts.written(written);
  const sumsFor = (each: NewEntry): Sums => sumsOf(texts.fresh(each, written.file));
  const stored = markOf(written, MARKS.sum);
  // An entry without sums is ours if it is one that we would write for the row, with or without rules.
  const versions = stored
    ? [readSums(stored)]
    : [entry, ...plainLines(line).map((plain) => ({ ...rowEntry(comparison, mapping, plain), date: entry.date }))].map(
        sumsFor,
      );
  const ours = { postings: sumsOf(old).postings, others: versions.flatMap(({ others }) => others) };
  if (
    !posting ||
    old.postings.length !== written.postings.length ||
    !versions.some((each) => each.postings === ours.postings)
  ) {
    return sumsFor(entry).postings === ours.postings && !line.skip
      ? undefined
      : "its postings are not as they were written";
  }
  const moves = bankDayOf(posting) !== row.date;
  if (line.skip || moves || posting.amount !== row.amount) {
    if (failingAssertions(comparison, mapping, match, line.skip ? undefined : row).length > 0) {
      return "an asserted balance would no longer hold";
    }
    if ((line.skip || moves) && !hasOurHeader(old, ours)) return "its first line was changed";
  }
  if (!line.skip) return { old, ours, entry };
  return usersRemarks(old, ours).length > 0 ? "a rule skips its row, but it has comments" : { old, ours };
}

/** The row as the bank gave it: without a category, and with the bank's own. */
function plainLines({ original, kinds }: Line): Line[] {
  const rows = original.category || original.items ? [withCategory(original, undefined), original] : [original];
  return rows.map((row) => ({ row, original, kinds, hits: [], categoryBy: "bank" }));
}

/** The two sides of a transfer go to one clearing account, so neither can move without the other. */
function leavesPartnerBehind(
  { matches, revisions, journal }: Comparison,
  { partner }: Line,
  { entry: written }: Match,
  texts: EntryTexts,
): string | undefined {
  const other = partner && matches.get(partner)?.entry;
  const { entry, ours } = revisions.get(written) ?? {};
  if (!other || !entry || revisions.has(other)) return undefined;
  const clearing = unaliased(journal, entry.postings[1]?.account ?? "");
  const isSame = sumsOf(texts.fresh(entry, written.file)).postings === ours?.postings;
  if (isSame || other.postings.some(({ account }) => account === clearing)) return undefined;
  return "it is a transfer, and the other side's entry stays as it is";
}
