import { groupBy } from "../group.ts";
import type { Listing } from "../listing.ts";
import { COMPARED_DAYS, type ListedRows } from "./listed-rows.ts";
import { namesAreAkin } from "./names.ts";

/** How far two sources may differ about a row's date: a purchase can take that long to post. */
export const DATING_DAYS = 5;
// So many rows on equal dates, and none on different ones, show that two sources date alike.
const CONVINCING_ROWS = 6;

/** How a first source dates the rows that a second one has too. */
export type Dating = "earlier" | "later" | "alike" | "unknown";

/** Compares the dates of unmistakable rows, to learn whether one source shows the day of purchase. */
export class SourceDating {
  readonly #rows: ListedRows;
  readonly #bySource: Map<string, Listing[]>;
  readonly #lags = new Map<string, number[]>();
  readonly #datings = new Map<string, Dating>();

  constructor(rows: ListedRows) {
    this.#rows = rows;
    this.#bySource = groupBy(rows.listings, ({ source, incremental }) => (incremental ? undefined : source));
  }

  /** Judged by the weeks around a day, since banks change their ways. */
  of(first: string, second: string, when: number): Dating {
    if (first === second) return "alike";
    const key = `${first}\0${second}\0${when}`;
    const dating = this.#datings.get(key) ?? this.#judge(first, second, when);
    this.#datings.set(key, dating);
    return dating;
  }

  #judge(first: string, second: string, when: number): Dating {
    const [ahead, behind] = [this.#lagsAround(first, second, when), this.#lagsAround(second, first, when)];
    const [earlier, later] = [ahead, behind].map((lags) => lags.filter((lag) => lag > 0).length) as [number, number];
    const alike = ahead.length - earlier;
    if (earlier + later === 0) return alike >= CONVINCING_ROWS ? "alike" : "unknown";
    // A single late row among many may be a card hold and its booking.
    const isHabit = (count: number, opposite: number): boolean => count > 2 * opposite && (count > 1 || alike < 4);
    return isHabit(earlier, later) ? "earlier" : isHabit(later, earlier) ? "later" : "unknown";
  }

  #lagsAround(first: string, second: string, when: number): number[] {
    const days = Array.from({ length: 2 * COMPARED_DAYS + 1 }, (_, index) => when - COMPARED_DAYS + index);
    return days.flatMap((day) => this.#lagsOn(first, second, day));
  }

  /** For the first source's unmistakable rows of a day, how many days later the second has each. */
  #lagsOn(first: string, second: string, when: number): number[] {
    const key = `${first}\0${second}\0${when}`;
    const known = this.#lags.get(key);
    if (known) return known;
    const own = (this.#bySource.get(first) ?? []).map((listing) => this.#rows.on(listing, when));
    const rows = own.findLast((ofDay) => ofDay.length > 0) ?? [];
    const lags = rows.slice(0, 2 * CONVINCING_ROWS).flatMap((seen) => {
      const namesakesIn = (listing: Listing): number[] =>
        this.#rows
          .equalsAround(listing, seen, 2 * DATING_DAYS)
          .filter(({ row }) => namesAreAkin(row, seen.row))
          .map((other) => other.when - when);
      if (namesakesIn(seen.listing).some((lag) => lag !== 0)) return [];
      const [lag = -1, ...others] = new Set((this.#bySource.get(second) ?? []).flatMap(namesakesIn));
      return others.length === 0 && lag >= 0 && lag <= DATING_DAYS ? lag : [];
    });
    this.#lags.set(key, lags);
    return lags;
  }
}
