import { type Amount, isNegative, type Transaction } from "@banking-tool/sdk";
import { dayNumber } from "../days.ts";
import { groupBy } from "../group.ts";
import type { Listing } from "../listing.ts";
import { namesThroughout } from "./cards.ts";
import type { Observation } from "./cluster.ts";
import { nameKey, namesAreAkin, relationOfRows } from "./names.ts";
import { remembered } from "./remembered.ts";

/** How far around a row its habits are looked for, and two listings are compared. */
export const COMPARED_DAYS = 14;
// Enough to tell a habit, however many rows have the amount.
const MOST_LOOKS = 60;
const MOST_OTHER_DAYS = 3;
const FREQUENT_DAYS = 3 * COMPARED_DAYS;

/** The booked rows of each listing, by day and by amount. */
export class ListedRows {
  readonly listings: readonly Listing[];
  readonly #all: Map<Listing, Observation[]>;
  readonly #byDay = new Map<Listing, Map<number, Observation[]>>();
  readonly #byAmount = new Map<Listing, Map<Amount, Observation[]>>();
  readonly #near = new Map<number, Listing[]>();

  /** The observations come in the order of their days. */
  constructor(listings: readonly Listing[], observations: readonly Observation[]) {
    this.listings = listings;
    this.#all = groupBy(observations, ({ listing, row }) =>
      row.status === "booked" && row.corrects?.action !== "delete" ? listing : undefined,
    );
  }

  /** The listings that reach within the compared days of a day. Years of daily statements are thousands. */
  listingsNear(when: number): Listing[] {
    const isNear = ({ span }: Listing): boolean =>
      dayNumber(span.from) <= when + COMPARED_DAYS && dayNumber(span.to) >= when - COMPARED_DAYS;
    const near = this.#near.get(when) ?? this.listings.filter(isNear);
    this.#near.set(when, near);
    return near;
  }

  /** Whether a column has one name throughout the first listing, and another throughout the second. */
  nameOthers(left: Listing, right: Listing): boolean {
    const others = this.#namesOf(right);
    return [...this.#namesOf(left)].some(([column, name]) => (others.get(column) ?? name) !== name);
  }

  readonly #namesOf = remembered((listing: Listing) =>
    namesThroughout(this.#all.get(listing)?.map(({ row }) => row) ?? []),
  );

  on(listing: Listing, when: number): Observation[] {
    const byDay = this.#byDay.get(listing) ?? groupBy(this.#all.get(listing) ?? [], (seen) => seen.when);
    this.#byDay.set(listing, byDay);
    return byDay.get(when) ?? [];
  }

  within(listing: Listing, first: number, last: number): Observation[] {
    const rows: Observation[] = [];
    for (let when = first; when <= last; when++) for (const seen of this.on(listing, when)) rows.push(seen);
    return rows;
  }

  /** The listing's rows with that one's amount, up to so many days from it. */
  equalsAround(listing: Listing, { row, when }: Observation, days: number): Observation[] {
    const byAmount = this.#byAmount.get(listing) ?? groupBy(this.#all.get(listing) ?? [], (seen) => seen.row.amount);
    this.#byAmount.set(listing, byAmount);
    const equals = byAmount.get(row.amount) ?? [];
    return equals.slice(firstFrom(equals, when - days), firstFrom(equals, when + days + 1));
  }

  /** Whether its own listing has it again on other days, so that an equal row may well be one more. */
  readonly isHabit = remembered(
    (seen: Observation): boolean =>
      (isNegative(seen.row.amount) && this.#equalsOnOtherDays(seen).length > 1) || this.comesAgain(seen),
  );

  /** Like `isHabit`, but only under its own name. */
  comesAgain(seen: Observation): boolean {
    const others = this.#equalsOnOtherDays(seen);
    if (others.length > MOST_LOOKS) return others.some(({ row }) => nameKey(row) === nameKey(seen.row));
    // A shop's name varies with its branch. Payers who share part of a name are two people.
    const isOwn = (row: Transaction): boolean =>
      isNegative(row.amount) ? namesAreAkin(row, seen.row) : relationOfRows(row, seen.row) === "same";
    return others.some(({ row }) => isOwn(row));
  }

  /** The other days on which any listing of a source has its like. Its own may be too short to show a habit. */
  otherDaysInSource(seen: Observation, source = seen.listing.source): number[] {
    return this.listingsNear(seen.when)
      .filter((listing) => listing.source === source)
      .flatMap((listing) => this.equalsAround(listing, seen, COMPARED_DAYS).slice(0, MOST_LOOKS))
      .flatMap(({ row, when }) => (when !== seen.when && namesAreAkin(row, seen.row) ? when : []));
  }

  /** Like a fare or a daily coffee, which tells nothing by coming once more. */
  readonly isRegular = remembered((seen: Observation): boolean => {
    const sources = new Set(this.listingsNear(seen.when).map(({ source }) => source));
    return [...sources].some((source) => new Set(this.otherDaysInSource(seen, source)).size > MOST_OTHER_DAYS);
  });

  /** Whether the account has that amount again and again, under any name. */
  isFrequent(seen: Observation): boolean {
    const equals = this.listings.flatMap((listing) =>
      this.equalsAround(listing, seen, FREQUENT_DAYS).slice(0, MOST_LOOKS),
    );
    return new Set(equals.map(({ when }) => when)).size > MOST_OTHER_DAYS + 2;
  }

  #equalsOnOtherDays(seen: Observation): Observation[] {
    return this.equalsAround(seen.listing, seen, COMPARED_DAYS).filter(({ when }) => when !== seen.when);
  }

  /** Whether its own listing has the amount under other names too, as a club has its dues. */
  readonly isCrowded = remembered((seen: Observation): boolean => {
    const isIncome = !isNegative(seen.row.amount);
    const equals = this.equalsAround(seen.listing, seen, isIncome ? COMPARED_DAYS : 0).slice(0, MOST_LOOKS);
    return new Set(equals.map(({ row }) => nameKey(row))).size > (isIncome ? 1 : 2);
  });

  /** Whether other payees charge that amount in those weeks, so that any row that is missing may have it too. */
  isCommonPrice(seen: Observation): boolean {
    if (!isNegative(seen.row.amount)) return false;
    const equals = this.listingsNear(seen.when).flatMap((listing) =>
      this.equalsAround(listing, seen, COMPARED_DAYS).slice(0, MOST_LOOKS),
    );
    return new Set(equals.filter(({ row }) => !namesAreAkin(row, seen.row)).map(({ when }) => when)).size > 2;
  }

  /** Whether others who pay that amount share a part of its name, as a club's members may. */
  readonly hasFellows = remembered((seen: Observation): boolean => {
    if (isNegative(seen.row.amount)) return false;
    const equals = this.equalsAround(seen.listing, seen, COMPARED_DAYS).slice(0, MOST_LOOKS);
    return equals.some(({ row }) => relationOfRows(seen.row, row) === "similar");
  });
}

function firstFrom(rows: readonly Observation[], when: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((rows[middle]?.when ?? when) < when) low = middle + 1;
    else high = middle;
  }
  return low;
}
