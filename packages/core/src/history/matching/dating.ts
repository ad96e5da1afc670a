import { addDays } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import { covers, type Listing } from "../listing.ts";
import { isRound } from "./closeness.ts";
import { COMPARED_DAYS, type ListedRows } from "./listed-rows.ts";
import { namesAreAkin } from "./names.ts";

/** How far two sources may differ about a row's date: a purchase can take that long to post. */
export const DATING_DAYS = 5;
// So many rows on equal dates, and none on different ones, show that two sources date alike.
const CONVINCING_ROWS = 6;

/** How a first source dates the rows that a second one has too. */
export type Dating = "earlier" | "later" | "alike" | "unknown";

interface Known {
  lags: Map<number, number[]>;
  datings: Map<number, Dating>;
}

/** Compares the dates of unmistakable rows, to learn whether one source shows the day of purchase. */
export class SourceDating {
  readonly #rows: ListedRows;
  readonly #bySource: Map<string, Listing[]>;
  /** By the first source, and then the second. */
  readonly #known = new Map<string, Map<string, Known>>();

  constructor(rows: ListedRows) {
    this.#rows = rows;
    this.#bySource = groupBy(rows.listings, ({ source, incremental }) => (incremental ? undefined : source));
  }

  /** Judged by the weeks around a day, since banks change their ways. */
  of(first: string, second: string, when: number): Dating {
    if (first === second) return "alike";
    const { datings } = this.#knownOf(first, second);
    const dating = datings.get(when) ?? this.#judge(first, second, when);
    datings.set(when, dating);
    return dating;
  }

  #knownOf(first: string, second: string): Known {
    const ofFirst = this.#known.get(first) ?? new Map<string, Known>();
    const known = ofFirst.get(second) ?? { lags: new Map(), datings: new Map() };
    this.#known.set(first, ofFirst.set(second, known));
    return known;
  }

  #judge(first: string, second: string, when: number): Dating {
    const { same: alike, shifted: earlier } = this.#lagsAround(first, second, when);
    const { shifted: later } = this.#lagsAround(second, first, when);
    if (earlier + later === 0) return alike >= CONVINCING_ROWS ? "alike" : "unknown";
    // A single late row among many may be a card hold and its booking.
    const isHabit = (count: number, opposite: number): boolean => count > 2 * opposite && (count > 1 || alike < 4);
    return isHabit(earlier, later) ? "earlier" : isHabit(later, earlier) ? "later" : "unknown";
  }

  #lagsAround(first: string, second: string, when: number): { same: number; shifted: number } {
    const { lags } = this.#knownOf(first, second);
    const counts = { same: 0, shifted: 0 };
    for (let day = when - COMPARED_DAYS; day <= when + COMPARED_DAYS; day++) {
      const ofDay = lags.get(day) ?? this.#lagsOn(first, second, day);
      lags.set(day, ofDay);
      for (const lag of ofDay) counts[lag === 0 ? "same" : "shifted"]++;
    }
    return counts;
  }

  /** For the first source's unmistakable rows of a day, how many days later the second has each. */
  #lagsOn(first: string, second: string, when: number): number[] {
    const own = (this.#bySource.get(first) ?? []).map((listing) => this.#rows.on(listing, when));
    const rows = own.findLast((ofDay) => ofDay.length > 0) ?? [];
    return rows.slice(0, 2 * CONVINCING_ROWS).flatMap((seen) => {
      const namesakesIn = (listing: Listing): number[] =>
        this.#rows
          .equalsAround(listing, seen, 2 * DATING_DAYS)
          .filter(({ row }) => namesAreAkin(row, seen.row))
          .map((other) => other.when - when);
      if (namesakesIn(seen.listing).some((lag) => lag !== 0)) return [];
      const [lag = -1, ...others] = new Set((this.#bySource.get(second) ?? []).flatMap(namesakesIn));
      if (others.length > 0 || lag < 0 || lag > DATING_DAYS) return [];
      // A round amount may be a second purchase, unless the other source plainly lacks the first.
      const isMissed = (listing: Listing): boolean =>
        [-1, 1].every((step) => covers(listing, addDays(seen.row.date, step)));
      return lag === 0 || !isRound(seen.row.amount) || this.#bySource.get(second)?.some(isMissed) ? lag : [];
    });
  }
}
