import type { Transaction } from "@banking-tool/sdk";
import { groupBy, without } from "../../groups.ts";
import type { Book } from "../book.ts";
import { MARKS } from "../entry.ts";
import { type Journal, markOf, type WrittenEntry, type WrittenPosting } from "../journal.ts";
import { adopt, bankDayOf } from "./adopt.ts";
import { idsOf } from "./ids.ts";
import { type AccountMapping, type FoundEntries, mapAccounts } from "./mappings.ts";
import { Naming } from "./naming.ts";
import type { Revision } from "./revisions.ts";

/** Where a row stands in the journal. */
export interface Match {
  entry: WrittenEntry;
  /** The entry's postings to the row's account. */
  postings: WrittenPosting[];
  /** Found by its day and amount, not by its id. */
  adopted: boolean;
  /** Further entries with its id, or with an id that was merged into it. */
  doubles: readonly WrittenEntry[];
}

/** A book laid beside a journal. */
export interface Comparison {
  book: Book;
  journal: Journal;
  naming: Naming;
  mappings: AccountMapping[];
  /** The names under which the bank accounts are written. */
  bankNames: Set<string>;
  /** The journal's postings in a commodity. */
  postingsIn(commodity: string): WrittenPosting[];
  idOf(row: Transaction): string;
  matches: Map<Transaction, Match>;
  /** The entries that an update writes anew or removes. */
  revisions: Map<WrittenEntry, Revision>;
  /** The entries that carry the id of none of the book's rows. */
  unidentified: Set<WrittenEntry>;
  /** The rows that a rule leaves out, each with its account. */
  skipped: Map<Transaction, AccountMapping>;
  /** The day and amount, as `day amount`, that each transfer's correction takes back. */
  corrections: Set<string>;
  warn(message: string): void;
}

export function compare(book: Book, journal: Journal, warn: (message: string) => void): Comparison {
  const idOf = idsOf(book.accounts);
  const entriesOf = entryFinder(journal, idOf);
  const found = new Map(book.accounts.map((account) => [account, account.lines.map(({ row }) => entriesOf(row))]));
  const naming = new Naming(book, journal);
  const mappings = mapAccounts(book.accounts, journal, naming, found, warn);
  const skipped = new Map(
    mappings.flatMap((mapping) =>
      mapping.account.lines.filter(({ skip }) => skip).map(({ row }) => [row, mapping] as const),
    ),
  );
  const corrections = new Set(
    journal.entries
      .filter((entry) => markOf(entry, MARKS.transfer))
      .map(({ date, postings }) => `${date} ${postings[0]?.amount}`),
  );
  let byCommodity: Map<string, WrittenPosting[]> | undefined;
  const result: Comparison = {
    book,
    journal,
    naming,
    mappings,
    bankNames: new Set(mappings.map(({ name }) => name)),
    postingsIn(commodity) {
      byCommodity ??= groupBy(
        journal.entries.flatMap(({ postings }) => postings),
        (posting) => posting.commodity,
      );
      return byCommodity.get(commodity) ?? [];
    },
    idOf,
    skipped,
    corrections,
    matches: new Map(),
    revisions: new Map(),
    unidentified: new Set(),
    warn,
  };
  const identified: WrittenEntry[] = [];
  for (const mapping of mappings) matchRows(result, mapping, found.get(mapping.account) ?? [], identified);
  result.unidentified = new Set(without(journal.entries, identified));
  return result;
}

const NONE: readonly WrittenEntry[] = [];

/** Gives the entries that carry a row's id, or one that was merged into it. */
function entryFinder(
  journal: Journal,
  idOf: (row: Transaction) => string,
): (row: Transaction) => readonly WrittenEntry[] {
  const byId = new Map<string, readonly WrittenEntry[]>();
  for (const entry of journal.entries) {
    for (const [name, id] of entry.marks) {
      const known = name === MARKS.id && byId.get(id);
      if (known === undefined) byId.set(id, [entry]);
      else if (known && !known.includes(entry)) byId.set(id, [...known, entry]);
    }
  }
  return (row) => {
    const own = byId.get(idOf(row)) ?? NONE;
    return row.formerIds ? [...new Set([own, ...row.formerIds.map((id) => byId.get(id) ?? NONE)].flat())] : own;
  };
}

function matchRows(
  { matches }: Comparison,
  mapping: AccountMapping,
  found: FoundEntries,
  identified: WrittenEntry[],
): void {
  const isOwn = ({ account }: WrittenPosting): boolean => mapping.names.has(account);
  // A copy takes a fifth of the room that a filter's result does.
  const postingsIn = (entry: WrittenEntry): WrittenPosting[] => entry.postings.filter(isOwn).slice();
  const rows = mapping.account.lines.map(({ row }) => row);
  const unknown = rows.filter((_, index) => found[index]?.length === 0);
  const waiting = groupBy(unknown, ({ date, amount }) => `${date} ${amount}`);

  /** When the history splits two rows that it had taken for one, the id may stay with the one that was not written. */
  function goesToAnother(row: Transaction, entry: WrittenEntry): boolean {
    const [posting] = postingsIn(entry);
    if (!posting || (posting.amount === row.amount && bankDayOf(posting) === row.date)) return false;
    const other = waiting.get(`${bankDayOf(posting)} ${posting.amount}`)?.shift();
    if (other) matches.set(other, { entry, postings: [posting], adopted: true, doubles: NONE });
    return other !== undefined;
  }

  for (const [index, row] of rows.entries()) {
    const entries = found[index] ?? NONE;
    const kept = waiting.size === 0 ? entries : entries.filter((each) => !goesToAnother(row, each));
    const [entry] = kept;
    if (!entry) continue;
    const doubles = kept.length > 1 ? kept.slice(1) : NONE;
    matches.set(row, { entry, postings: postingsIn(entry), adopted: false, doubles });
    for (const each of kept) identified.push(each);
  }
  const missing = unknown.length > 0 ? rows.filter((row) => !matches.has(row)) : [];
  if (missing.length === 0) return;
  const own = new Set(found.flat());
  for (const [row, posting] of adopt(mapping, missing, (entry) => !own.has(entry))) {
    matches.set(row, { entry: posting.entry, postings: [posting], adopted: true, doubles: NONE });
  }
}
