import type { Transaction } from "@banking-tool/sdk";
import type { Book } from "../book.ts";
import { MARKS } from "../entry.ts";
import { type Journal, markOf, type WrittenEntry, type WrittenPosting } from "../journal.ts";
import { adopt } from "./adopt.ts";
import { groupBy } from "./group.ts";
import { idsOf } from "./ids.ts";
import { Naming } from "./naming.ts";
import { findSeats, type Seat } from "./seats.ts";

/** Where a row stands in the journal. */
export interface Claim {
  entry: WrittenEntry;
  /** The entry's postings to the row's account. */
  postings: WrittenPosting[];
  /** Found by its day and amount, not by its id. */
  adopted: boolean;
  /** Further entries with its id, or with an id that was merged into it. */
  doubles: WrittenEntry[];
}

/** A book laid beside a journal. */
export interface Survey {
  book: Book;
  journal: Journal;
  naming: Naming;
  seats: Seat[];
  ids: Map<Transaction, string>;
  claims: Map<Transaction, Claim>;
  /** The entries that carry the id of one of the book's rows. */
  identified: Set<WrittenEntry>;
  /** The rows that a rule leaves out, each with its account. */
  skipped: Map<Transaction, Seat>;
  /** The day and amount, as `day amount`, that each transfer's correction takes back. */
  corrections: Set<string>;
  warn(message: string): void;
}

export function survey(book: Book, journal: Journal, warn: (message: string) => void): Survey {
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
  const seats = findSeats(book.accounts, journal, naming, entriesOf, warn);
  const skipped = new Map(
    seats.flatMap((seat) => seat.account.lines.flatMap(({ row, skip }) => (skip ? [[row, seat] as const] : []))),
  );
  const corrections = new Set(
    journal.entries
      .filter((entry) => markOf(entry, MARKS.transfer))
      .map(({ date, postings }) => `${date} ${postings[0]?.amount}`),
  );
  const result: Survey = {
    book,
    journal,
    naming,
    seats,
    ids,
    skipped,
    corrections,
    claims: new Map(),
    identified: new Set(),
    warn,
  };
  for (const seat of seats) claimRows(result, seat, entriesOf);
  return result;
}

function claimRows({ claims, identified }: Survey, seat: Seat, entriesOf: (row: Transaction) => WrittenEntry[]): void {
  const byEntry = groupBy(seat.postings, (posting) => posting.entry);
  const own = new Set<WrittenEntry>();
  const missing: Transaction[] = [];
  for (const { row } of seat.account.lines) {
    const [entry, ...doubles] = entriesOf(row);
    if (!entry) {
      missing.push(row);
      continue;
    }
    claims.set(row, { entry, postings: byEntry.get(entry) ?? [], adopted: false, doubles });
    for (const each of [entry, ...doubles]) {
      own.add(each);
      identified.add(each);
    }
  }
  for (const [row, posting] of adopt(seat, missing, (entry) => !own.has(entry))) {
    claims.set(row, { entry: posting.entry, postings: [posting], adopted: true, doubles: [] });
  }
}
