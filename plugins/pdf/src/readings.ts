import { ZERO } from "@banking-tool/sdk";
import { layoutOf } from "./headers.ts";
import type { Entry, Section } from "./sections.ts";
import type { Money, Sign } from "./tokens.ts";
import { unitsOf } from "./units.ts";
import { headingDirection, NOT_BOOKED, plain } from "./vocabulary.ts";

// A reading says which sections hold the transactions, and which way each kind of amount goes. Only few are
// tried, all close to what the page says: among many, one would fit the balances by chance.

/** On a card or a loan, a balance without a sign is owed. */
export type Side = "asset" | "debt";

export interface Row {
  entry: Entry;
  /** In units; money out is negative. */
  amount: bigint;
}

export interface Reading {
  side: Side;
  /** With the balances that stand between them, whose amount is zero. */
  rows: Row[];
  /** How far it strays from what the page says. */
  cost: number;
  /** Whether a word on the page, and not just a minus, says which way some amounts go. */
  worded: boolean;
  /** Whether the direction of some amounts is a mere trial. */
  tried: boolean;
  /** The trial goes by each row's own text. */
  byKinds?: boolean;
  /** What looked like transactions, and is left out. */
  dropped: Entry[];
}

/** Amounts that go the same way, since they share a column, a sign and perhaps a heading. */
interface Kind {
  sign: Sign;
  word: "in" | "out" | "payments" | undefined;
  /** The word is a column's name, and not only a heading. */
  byColumn: boolean;
  /** The signs of all amounts in its column, under its heading. */
  beside: Set<Sign>;
}

interface Part {
  entries: Entry[];
  isDecoy: boolean;
  /** Going against `isDecoy` costs this much. */
  cost: number;
  /** The first of the dated rows that these follow. */
  follows?: Entry;
}

const MOST_CHANGES = 2;
const MOST_OPEN_KINDS = 6;
const MOST_READINGS = 3000;
const LONGEST_TAIL = 4;
const COST = { part: 1, usualSign: 1, heading: 2 };

export function balanceOf({ size, sign }: Money, side: Side): bigint {
  const isNegative = sign === "debit" || (sign !== "credit" && (sign === "minus") === (side === "asset"));
  return isNegative ? -unitsOf(size) : unitsOf(size);
}

export function sumOf(rows: readonly Row[]): bigint {
  return rows.reduce((sum, { amount }) => sum + amount, 0n);
}

/** The plainest first. */
export function* readingsOf(sections: readonly Section[]): Generator<Reading> {
  const kinds = kindsOf(sections);
  const parts = partsOf(sections);
  const sizes = new Map(
    sections.flatMap(({ entries }) => entries.map((entry) => [entry, unitsOf(entry.amount?.size ?? ZERO)])),
  );
  let count = 0;
  for (let changes = 0; changes <= MOST_CHANGES; changes++) {
    for (let partChanges = 0; partChanges <= changes; partChanges++) {
      for (const changed of choices(parts, partChanges)) {
        const isKept = (part: Part): boolean => part.isDecoy === changed.includes(part);
        const entries = parts
          .filter(isKept)
          .flatMap((part) => part.entries)
          .sort((a, b) => a.line.index - b.line.index);
        const dropped = changed.flatMap((part) => (part.isDecoy ? [] : part.entries));
        // Without the rows above it, their total would pass for the one row.
        const isOrphaned = parts.some((part) => part.follows && isKept(part) && dropped.includes(part.follows));
        if (entries.length === 0 || isOrphaned || dropped.some(isInLedger)) continue;
        const used = [...new Set(entries.flatMap((entry) => (sizes.get(entry) && kinds.get(entry)) || []))];
        for (const side of ["asset", "debt"] as const) {
          for (const { outs, cost, tried } of directionsOf(used, side, changes - partChanges)) {
            if (++count > MOST_READINGS) return;
            const rows = entries.map((entry) => ({
              entry,
              amount: (outs.has(kinds.get(entry)) ? -1n : 1n) * (sizes.get(entry) ?? 0n),
            }));
            const worded = used.some(
              ({ word, sign }) => word === "in" || word === "out" || sign === "credit" || sign === "debit",
            );
            yield { side, rows, cost: changed.reduce((sum, part) => sum + part.cost, cost), worded, tried, dropped };
          }
        }
      }
    }
  }
}

/** An amount with its balance, under names that say so, is some account's row, and must not be lost. */
export function isInLedger({ amount, balance, header }: Entry): boolean {
  return (
    amount !== undefined && balance !== undefined && header?.columns.some(({ kind }) => kind === "balance") === true
  );
}

function* directionsOf(
  kinds: readonly Kind[],
  side: Side,
  changes: number,
): Generator<{ outs: Set<Kind | undefined>; cost: number; tried: boolean }> {
  const expected = new Map(kinds.map((kind) => [kind, expectation(kind, side, kinds)]));
  const open = kinds.filter((kind) => expected.get(kind)?.doubt === 0);
  const doubtful = kinds.filter((kind) => !open.includes(kind) && Number.isFinite(expected.get(kind)?.doubt));
  for (const turned of choices(doubtful, changes)) {
    const cost = turned.reduce((sum, kind) => sum + (expected.get(kind)?.doubt ?? 0), 0);
    for (let count = 0; count <= (open.length > MOST_OPEN_KINDS ? 1 : open.length); count++) {
      for (const others of choices(open, count)) {
        const isOut = (kind: Kind): boolean =>
          expected.get(kind)?.isOut !== (turned.includes(kind) || others.includes(kind));
        yield { outs: new Set(kinds.filter(isOut)), cost, tried: count + changes > 0 };
      }
    }
  }
}

/** Which way the page says that they go, and what it costs to doubt that. */
function expectation(
  { sign, word, byColumn, beside }: Kind,
  side: Side,
  all: readonly Kind[],
): { isOut: boolean; doubt: number } {
  const never = Number.POSITIVE_INFINITY;
  if (sign === "credit" || sign === "debit") return { isOut: sign === "debit", doubt: never };
  if (word) {
    const isOut = word === "out" || (word === "payments" && side === "asset");
    const isReversal = sign === "minus" && beside.has("none");
    if (isReversal) return { isOut: side === "asset" && !isOut, doubt: byColumn ? COST.heading : 0.5 };
    if (byColumn && (sign !== "minus" || isOut)) return { isOut, doubt: never };
    if (sign === "none") return { isOut, doubt: word === "payments" || beside.size > 1 ? 0.5 : COST.heading };
  }
  if (sign === "minus") return { isOut: side === "asset", doubt: COST.heading };
  if (sign === "plus") return { isOut: side === "debt" && beside.has("minus"), doubt: COST.usualSign };
  const marks = new Set(all.map((kind) => kind.sign));
  if (marks.has("credit") !== marks.has("debit") && beside.size > 1 && !beside.has("minus"))
    return { isOut: marks.has("credit"), doubt: COST.heading };
  if (beside.has("plus") && !beside.has("minus")) return { isOut: true, doubt: COST.usualSign };
  return { isOut: side === "debt", doubt: beside.has("minus") ? COST.usualSign : 0 };
}

function kindsOf(sections: readonly Section[]): Map<Entry, Kind> {
  const kinds = new Map<string, Kind>();
  const signs = new Map<string, Set<Sign>>();
  const ofEntry = new Map<Entry, Kind>();
  sections.forEach(({ heading, entries }, index) => {
    const columns = new Set(entries.flatMap(({ column }) => (column && column.kind !== "fee" ? column.name : [])));
    const hasBalances = entries.some(({ balance }) => balance);
    const headed = columns.size === 1 && !hasBalances ? headingDirection(heading) : undefined;
    for (const entry of entries) {
      const { amount, column } = entry;
      if (!amount || !column || amount.size === ZERO) continue;
      const named = column.kind === "in" ? "in" : column.kind === "out" || column.kind === "fee" ? "out" : undefined;
      const word = named ?? headed;
      const place = named ? column.kind : `${hasBalances || columns.size > 1 ? "" : index} ${column.name}`;
      const beside = signs.get(place) ?? new Set();
      signs.set(place, beside.add(amount.sign));
      const key = `${place} ${amount.sign}`;
      const kind = kinds.get(key) ?? { sign: amount.sign, word, byColumn: named !== undefined, beside };
      kinds.set(key, kind);
      ofEntry.set(entry, kind);
    }
  });
  return ofEntry;
}

function partsOf(sections: readonly Section[]): Part[] {
  const keyOf = ({ date, amount }: Entry): string => `${date?.parts.slice(0, 2)} ${amount?.size}`;
  const [seen, inLedger] = [new Set<string>(), new Set<string>()];
  const ledger = sections.find(({ entries }) => entries.some(isInLedger))?.header;
  const carried = carriedOver(sections.flatMap(({ entries }) => entries));
  const parts = sections.flatMap(({ heading, header, isSummary, entries: all }): Part[] => {
    const entries = all.filter((entry) => !carried.includes(entry));
    const repeats = entries.every((entry) => seen.has(keyOf(entry)));
    // After all rows with their balances, they may be listed again by kind.
    const isRelisted =
      entries.every(({ balance }) => !balance) &&
      entries.filter((entry) => inLedger.has(keyOf(entry))).length > entries.length * 0.8;
    for (const entry of entries) seen.add(keyOf(entry));
    if (entries.some(isInLedger)) for (const entry of entries) inLedger.add(keyOf(entry));
    // A transfer's two sides have one date and amount too, but a list of cheques has no words.
    const isWordless = entries.every(({ texts }) => texts.flat().every(({ text }) => !/\p{L}{4}/u.test(text)));
    const isListOnly = !header?.columns.some(({ roles }) => roles.has("description"));
    // A summary box may have a date and an amount on one line.
    const isStray = !header && entries.length < 3 && sections.some((other) => other.header);
    const isDecoy =
      isSummary === true ||
      (isStray && !entries[0]?.isAtClose) ||
      NOT_BOOKED.test(plain(heading)) ||
      (isRelisted && layoutOf(header) !== layoutOf(ledger)) ||
      (repeats && isWordless && isListOnly);
    // What follows the last date may be a total by another name, and a fee may be part of its row's amount.
    const end = entries.findLastIndex((entry) => entry.dated || entry.balance) + 1;
    const tail = entries.length - end <= LONGEST_TAIL ? entries.slice(end) : [];
    const fees = entries.filter((entry) => entry.column?.kind === "fee" && !entry.balance && !tail.includes(entry));
    const rest = entries.filter((entry) => !tail.includes(entry) && !fees.includes(entry));
    return (isDecoy ? [entries] : [rest, fees, ...tail.map((entry) => [entry])])
      .filter((part) => part.length > 0)
      .map((part) => ({ entries: part, isDecoy, cost: COST.part + part.length / 1000, follows: rest[0] }));
  });
  return carried.length > 0 ? [...parts, { entries: carried, isDecoy: true, cost: COST.part }] : parts;
}

/** Whatever it is called, a balance that is carried over ends one page and begins the next, without a date. */
function carriedOver(entries: readonly Entry[]): Entry[] {
  return entries.flatMap((entry, at) => {
    const next = entries[at + 1];
    const isPair = next && next.line.page > entry.line.page && entry.amount && entry.amount.size === next.amount?.size;
    return isPair && [entry, next].every(({ dated, balance }) => !dated && !balance) ? [entry, next] : [];
  });
}

function* choices<Item>(items: readonly Item[], count: number, from = 0): Generator<Item[]> {
  if (count === 0) return yield [];
  for (let at = from; at < items.length; at++) {
    for (const rest of choices(items, count - 1, at + 1)) yield [items[at] as Item, ...rest];
  }
}
