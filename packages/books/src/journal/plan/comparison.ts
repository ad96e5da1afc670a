import type { Transaction } from "@banking-tool/sdk";
import { groupBy } from "../../groups.ts";
import type { Book } from "../book.ts";
import { MARKS } from "../entry.ts";
import { type Journal, markOf, type WrittenEntry, type WrittenPosting } from "../journal.ts";
import { adopt, bankDayOf } from "./adopt.ts";
import { idsOf } from "./ids.ts";
import { type AccountMapping, mapAccounts } from "./mappings.ts";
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
  doubles: WrittenEntry[];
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
  ids: Map<Transaction, string>;
  matches: Map<Transaction, Match>;
  /** The entries that an update writes anew or removes. */
  revisions: Map<WrittenEntry, Revision>;
  /** The entries that carry the id of one of the book's rows. */
  identified: Set<WrittenEntry>;
  /** The rows that a rule leaves out, each with its account. */
  skipped: Map<Transaction, AccountMapping>;
  /** The day and amount, as `day amount`, that each transfer's correction takes back. */
  corrections: Set<string>;
  warn(message: string): void;
}

export function compare(book: Book, journal: Journal, warn: (message: string) => void): Comparison {
  const ids = idsOf(book.accounts);
  const marked = journal.entries.flatMap((entry) =>
    entry.marks.flatMap(([name, id]) => (name === MARKS.id ? [{ id, entry }] : [])),
  );
  const byId = groupBy(marked, ({ id }) => id);
  const entriesOf = (row: Transaction): WrittenEntry[] => {
    if (byId.size === 0) return [];
    const found = [ids.get(row) ?? "", ...(row.formerIds ?? [])].flatMap((id) => byId.get(id) ?? []);
    return [...new Set(found.map(({ entry }) => entry))];
  };
  const naming = new Naming(book, journal);
  const mappings = mapAccounts(book.accounts, journal, naming, entriesOf, warn);
  const skipped = new Map(
    mappings.flatMap((mapping) =>
      mapping.account.lines.flatMap(({ row, skip }) => (skip ? [[row, mapping] as const] : [])),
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
    ids,
    skipped,
    corrections,
    matches: new Map(),
    revisions: new Map(),
    identified: new Set(),
    warn,
  };
  for (const mapping of mappings) matchRows(result, mapping, entriesOf);
  return result;
}

function matchRows(
  { matches, identified }: Comparison,
  mapping: AccountMapping,
  entriesOf: (row: Transaction) => WrittenEntry[],
): void {
  const postingsIn = (entry: WrittenEntry): WrittenPosting[] =>
    entry.postings.filter(({ account }) => mapping.names.has(account));
  const unknown = mapping.account.lines.flatMap(({ row }) => (entriesOf(row).length === 0 ? [row] : []));
  const waiting = groupBy(unknown, ({ date, amount }) => `${date} ${amount}`);
  const own = new Set<WrittenEntry>();

  /** When the history splits two rows that it had taken for one, the id may stay with the one that was not written. */
  function goesToAnother(row: Transaction, entry: WrittenEntry): boolean {
    const [posting] = postingsIn(entry);
    if (!posting || (posting.amount === row.amount && bankDayOf(posting) === row.date)) return false;
    const other = waiting.get(`${bankDayOf(posting)} ${posting.amount}`)?.shift();
    if (other) matches.set(other, { entry, postings: [posting], adopted: true, doubles: [] });
    return other !== undefined;
  }

  for (const { row } of mapping.account.lines) {
    const entries = entriesOf(row);
    for (const each of entries) own.add(each);
    const [entry, ...doubles] = waiting.size === 0 ? entries : entries.filter((each) => !goesToAnother(row, each));
    if (!entry) continue;
    matches.set(row, { entry, postings: postingsIn(entry), adopted: false, doubles });
    for (const each of [entry, ...doubles]) identified.add(each);
  }
  const missing = mapping.account.lines.flatMap(({ row }) => (matches.has(row) ? [] : [row]));
  if (missing.length === 0) return;
  for (const [row, posting] of adopt(mapping, missing, (entry) => !own.has(entry))) {
    matches.set(row, { entry: posting.entry, postings: [posting], adopted: true, doubles: [] });
  }
}
