import { dayNumber } from "../days.ts";
import { groupBy } from "../group.ts";
import { covers, type Listing } from "../listing.ts";
import { amountCloseness, isRound, TIP } from "./closeness.ts";
import type { Observation } from "./cluster.ts";
import { DATING_DAYS } from "./dating.ts";
import { COMPARED_DAYS, type ListedRows } from "./listed-rows.ts";
import { nameKey, namesAreAkin, relationOfRows } from "./names.ts";
import { conflictOfRows, isDistinctive, shareReference } from "./references.ts";

/**
 * What one listing does with a row of another.
 * `repeated`: has it, beyond mistake. `equalled`: has an equal row, which may be one more of a habit.
 * `renamed`: has its date and amount under an unrelated name. `settled`: lacks it, but has what could
 * be its final booking.
 */
type Fate = "repeated" | "equalled" | "renamed" | "settled" | "lacking";

/** What one listing does with another's rows on some days. */
export interface Comparison extends Record<Fate, number> {
  /** The first of the rows that it has too. */
  firstShared?: Observation;
  /** Of the rows that it names differently, a few. */
  renamedRows: Observation[];
  /** How many of the shared rows come under another bank id. */
  renumbered: number;
  /** How many of the repeated rows have a round price, which may meet by chance. */
  round: number;
}

// Beyond so many rows of one day and amount, only equal names are paired.
const MOST_EQUALS = 40;
const KEPT_RENAMED = 4;

function empty(): Comparison {
  return { repeated: 0, equalled: 0, renamed: 0, settled: 0, lacking: 0, renamedRows: [], renumbered: 0, round: 0 };
}

export function sharedIn({ repeated, equalled, renamed }: Comparison): number {
  return repeated + equalled + renamed;
}

export function missingIn({ settled, lacking }: Comparison): number {
  return settled + lacking;
}

/** Compares listings row by row. A listing's claim to its days cannot be taken at its word. */
export class Comparisons {
  readonly #rows: ListedRows;
  readonly #known = new Map<
    Listing,
    Map<Listing, { days: Map<number, Comparison>; around: Map<number, Comparison> }>
  >();

  constructor(rows: ListedRows) {
    this.#rows = rows;
  }

  /** What `listing` does with the rows that `other` has around a day, and on the day on which `listing` opens. */
  around(listing: Listing, other: Listing, when: number): Comparison {
    const { around } = this.#of(listing, other);
    const known = around.get(when);
    if (known) return known;
    const total = empty();
    around.set(when, total);
    const [first, last] = [dayNumber(listing.span.from), dayNumber(listing.span.to)];
    const opening = listing.booked && dayNumber(listing.booked.from);
    if (opening !== undefined && opening < when - COMPARED_DAYS) add(total, this.on(listing, other, opening));
    // Where few days lie before, more are taken from after.
    const from = Math.max(first, when - COMPARED_DAYS);
    const to = Math.min(last, Math.max(when + COMPARED_DAYS, from + COMPARED_DAYS + DATING_DAYS));
    for (let day = from; day <= to; day++) add(total, this.on(listing, other, day));
    return total;
  }

  on(listing: Listing, other: Listing, when: number): Comparison {
    const { days } = this.#of(listing, other);
    const comparison = days.get(when) ?? this.#compare(listing, other, when);
    days.set(when, comparison);
    return comparison;
  }

  #of(listing: Listing, other: Listing): { days: Map<number, Comparison>; around: Map<number, Comparison> } {
    const ofListing = this.#known.get(listing) ?? new Map();
    const ofPair = ofListing.get(other) ?? { days: new Map(), around: new Map() };
    this.#known.set(listing, ofListing.set(other, ofPair));
    return ofPair;
  }

  #compare(listing: Listing, other: Listing, when: number): Comparison {
    const comparison = empty();
    const rows = this.#rows.on(other, when);
    if (rows.length === 0) return comparison;
    // A listing that starts within the day has the last of its equal rows.
    const isFirstDay = when === dayNumber(listing.span.from);
    const twins = this.#twins(isFirstDay ? rows.toReversed() : rows, this.#rows.on(listing, when));
    const cutOff = cutOffRows(listing, rows, twins);
    for (const seen of rows) {
      const equal = twins.get(seen);
      const isNamesake = equal && namesAreAkin(seen.row, equal.row);
      const twin = isNamesake ? equal : (this.#datedDifferently(seen, listing) ?? equal);
      const fate = twin ? this.#fateBeside(seen, twin) : this.#isSettledIn(seen, listing) ? "settled" : "lacking";
      if (!twin && cutOff.has(seen)) continue;
      comparison[fate]++;
      if (!twin) continue;
      comparison.firstShared ??= seen;
      if (haveOtherIds(seen, twin)) comparison.renumbered++;
      if (fate === "repeated" && isRound(seen.row.amount) && !shareReference(seen.row, twin.row)) comparison.round++;
      if (relationOfRows(seen.row, twin.row) === "unrelated") comparison.renamedRows.push(seen);
    }
    return comparison;
  }

  /** Pairs the rows of one day by amount: equal names first, then related ones, then any. */
  #twins(rows: readonly Observation[], others: readonly Observation[]): Map<Observation, Observation> {
    const twins = new Map<Observation, Observation>();
    const byAmount = groupBy(others, ({ row }) => row.amount);
    for (const [amount, equals] of groupBy(rows, ({ row }) => row.amount)) {
      const free: Observation[] = byAmount.get(amount) ?? [];
      const take = (seen: Observation, from: Observation[], fits: (twin: Observation) => boolean): void => {
        const index = twins.has(seen)
          ? -1
          : from.findIndex((twin) => !conflictOfRows(seen.row, twin.row) && fits(twin));
        if (index >= 0) for (const twin of from.splice(index, 1)) twins.set(seen, twin);
      };
      if (equals.length > MOST_EQUALS || free.length > MOST_EQUALS) {
        const byName = groupBy(free, ({ row }) => nameKey(row));
        for (const seen of equals) take(seen, byName.get(nameKey(seen.row)) ?? [], () => true);
        continue;
      }
      if (equals.length + free.length > 2) {
        for (const seen of equals) take(seen, free, ({ row }) => relationOfRows(seen.row, row) === "same");
        for (const seen of equals) take(seen, free, ({ row }) => namesAreAkin(seen.row, row));
      }
      for (const seen of equals) take(seen, free, () => true);
    }
    return twins;
  }

  #datedDifferently(seen: Observation, listing: Listing): Observation | undefined {
    if (listing.source === seen.listing.source) return undefined;
    return this.#rows
      .equalsAround(listing, seen, DATING_DAYS)
      .slice(0, MOST_EQUALS)
      .find(({ row, when }) => when !== seen.when && namesAreAkin(seen.row, row) && !conflictOfRows(seen.row, row));
  }

  #fateBeside(seen: Observation, twin: Observation): Fate {
    if (shareReference(seen.row, twin.row) || haveSameBalanceAfter(seen, twin)) return "repeated";
    const relation = relationOfRows(seen.row, twin.row);
    const isCrowded = relation !== "same" && (this.#rows.isCrowded(seen) || this.#rows.isCrowded(twin));
    const isHabit = this.#rows.isHabit(seen) || this.#rows.isHabit(twin);
    if (relation === "unrelated" && (isHabit || seen.listing.source === twin.listing.source)) return "renamed";
    return isCrowded ? "renamed" : isHabit ? "equalled" : "repeated";
  }

  #isSettledIn(seen: Observation, listing: Listing): boolean {
    const isBooking = ({ row }: Observation): boolean =>
      row.corrects
        ? row.corrects.externalId === seen.row.externalId
        : amountCloseness(seen.row.amount, row.amount) >= TIP && namesAreAkin(seen.row, row);
    const isRecent = dayNumber(seen.listing.end) - seen.when <= COMPARED_DAYS;
    if (!isRecent || this.#rows.isHabit(seen)) return false;
    return this.#rows.within(listing, seen.when, seen.when + DATING_DAYS).some(isBooking);
  }
}

function add(total: Comparison, day: Comparison): void {
  total.repeated += day.repeated;
  total.equalled += day.equalled;
  total.renamed += day.renamed;
  total.settled += day.settled;
  total.lacking += day.lacking;
  total.renumbered += day.renumbered;
  total.round += day.round;
  total.firstShared ??= day.firstShared;
  if (day.renamedRows.length > 0) total.renamedRows.push(...day.renamedRows.slice(0, KEPT_RENAMED));
}

/** A listing may start within its first day: then it lacks that day's rows before the first that it repeats. */
function cutOffRows(
  listing: Listing,
  rows: readonly Observation[],
  twins: ReadonlyMap<Observation, Observation>,
): Set<Observation> {
  const [first] = rows;
  if (!first || first.row.date !== listing.span.from) return new Set();
  if (!listing.daysGuessed && !covers(listing, first.row.date)) return new Set();
  const isRepeated = (seen: Observation): boolean => {
    const twin = twins.get(seen);
    return twin !== undefined && !haveOtherIds(seen, twin);
  };
  const start = rows.findLastIndex((seen) => !isRepeated(seen)) + 1;
  return new Set(start < rows.length ? rows.slice(0, start).filter((seen) => !twins.has(seen)) : []);
}

export function haveOtherIds({ listing, row }: Observation, other: Observation): boolean {
  const [id, otherId] = [row.externalId, other.row.externalId];
  return listing.source === other.listing.source && Boolean(id && otherId) && id !== otherId;
}

export function haveOtherLongIds(left: Observation, right: Observation): boolean {
  return haveOtherIds(left, right) && isDistinctive(left.row.externalId) && isDistinctive(right.row.externalId);
}

export function haveSameBalanceAfter({ row }: Observation, { row: other }: Observation): boolean {
  return row.runningBalance !== undefined && row.runningBalance === other.runningBalance;
}
