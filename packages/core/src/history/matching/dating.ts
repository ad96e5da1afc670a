import { addDays, type Day, isNegative } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import { covers, hasBookingDates, type Listing } from "../listing.ts";
import { isRound } from "./closeness.ts";
import type { Observation } from "./cluster.ts";
import { COMPARED_DAYS, type ListedRows } from "./listed-rows.ts";
import { namesAreAkin } from "./names.ts";
import type { SourceDays } from "./source-days.ts";

/** How far two sources may differ about a row's date: a purchase can take that long to post. */
export const DATING_DAYS = 5;
// So many rows on equal dates, and hardly any on different ones, show that two sources date alike.
const CONVINCING_ROWS = 6;
// Where the weeks around a day tell nothing, the months may.
const FAR_DAYS = 3 * COMPARED_DAYS;

/** How a first source dates the rows that a second one has too. */
export type Dating = "earlier" | "later" | "alike" | "unknown";

/**
 * What the second source does with a row of the first. It has an unmistakable one on the `same` day or a
 * `later` one, or on `none` of the days on which it could. Of a habit, it has as many on that day (`equal`) or
 * not (`unequal`).
 */
type Finding = "same" | "later" | "none" | "equal" | "unequal";
type Counts = Record<Finding, number>;

interface Known {
  findings: Map<number, Finding[]>;
  /** By day and reach. */
  counts: Map<string, Counts>;
  datings: Map<number, Dating>;
}

/** Compares the dates of the rows that two sources share, to learn whether one shows the day of purchase. */
export class SourceDating {
  readonly #rows: ListedRows;
  readonly #days: SourceDays;
  readonly #bySource: Map<string, Listing[]>;
  /** By the first source, and then the second. */
  readonly #known = new Map<string, Map<string, Known>>();

  constructor(rows: ListedRows, days: SourceDays) {
    this.#rows = rows;
    this.#days = days;
    this.#bySource = groupBy(rows.listings, ({ source, incremental }) => (incremental ? undefined : source));
  }

  /** Judged by the time around a day, since banks change their ways. */
  of(first: string, second: string, when: number): Dating {
    if (first === second) return "alike";
    const { datings } = this.#knownOf(first, second);
    const dating = datings.get(when) ?? this.#judge(first, second, when);
    datings.set(when, dating);
    return dating;
  }

  differs(first: string, second: string, when: number): boolean {
    const dating = this.of(first, second, when);
    return dating === "earlier" || dating === "later";
  }

  /** Whether it dates like a source of statements with balances, and so shows the day of posting. */
  showsPosting(source: string, when: number): boolean {
    return this.#isLikeBooks(
      source,
      [...this.#bySource.keys()].filter((other) => other !== source),
      when,
    );
  }

  /** Whether most rows around the day have equal dates, though perhaps too few to show it. */
  leansAlike(first: string, second: string, when: number): boolean {
    const { same, later } = this.#count(first, second, when, COMPARED_DAYS);
    return same > 2 + 2 * later;
  }

  #knownOf(first: string, second: string): Known {
    const ofFirst = this.#known.get(first) ?? new Map<string, Known>();
    const known = ofFirst.get(second) ?? { findings: new Map(), counts: new Map(), datings: new Map() };
    this.#known.set(first, ofFirst.set(second, known));
    return known;
  }

  #judge(first: string, second: string, when: number): Dating {
    const direct = this.#compare(first, second, when);
    if (direct !== "unknown") return direct;
    // A bank does not change its ways from one week to the next.
    const [shift, rival] = new Set(
      [-7, 7, -14, 14]
        .map((step) => this.#compare(first, second, when + step))
        .filter((dating) => dating !== "unknown"),
    );
    if (shift && shift !== "alike" && !rival) return shift;
    // A source that is earlier than a third one, in more than a stray hold, shows the day of purchase.
    const others = [...this.#bySource.keys()].filter((source) => source !== first && source !== second);
    const isEarly = (source: string): boolean =>
      others.some((other) => {
        const { later, unequal } = this.#count(source, other, when, FAR_DAYS);
        return this.#compare(source, other, when) === "earlier" && later + unequal / 2 > 1;
      });
    const [firstIsEarly, secondIsEarly] = [isEarly(first), isEarly(second)];
    if (firstIsEarly !== secondIsEarly) return firstIsEarly ? "earlier" : "later";
    const isLikeBooks = (source: string): boolean => this.#isLikeBooks(source, others, when);
    const isAlike =
      [first, second].some(isLikeBooks) &&
      [first, second].every((source) => this.#goesByBooking(source) || isLikeBooks(source));
    return isAlike ? "alike" : "unknown";
  }

  #isLikeBooks(source: string, others: readonly string[], when: number): boolean {
    return others.some((other) => this.#goesByBooking(other) && this.#compare(source, other, when) === "alike");
  }

  #compare(first: string, second: string, when: number): Dating {
    const [firstBooks, secondBooks] = [this.#goesByBooking(first), this.#goesByBooking(second)];
    for (const reach of [COMPARED_DAYS, FAR_DAYS]) {
      const [ahead, behind] = [this.#count(first, second, when, reach), this.#count(second, first, when, reach)];
      const agreeing = Math.max(ahead.same + ahead.equal, behind.same + behind.equal);
      const differing = ahead.later + behind.later + Math.max(ahead.unequal, behind.unequal);
      if (ahead.later > Math.max(firstBooks ? 2 : 1, 2 * behind.later, ahead.same / 2, ahead.none)) return "earlier";
      if (behind.later > Math.max(secondBooks ? 2 : 1, 2 * ahead.later, behind.same / 2, behind.none)) return "later";
      // A few late rows among many are card holds and their bookings.
      if (agreeing >= CONVINCING_ROWS + 4 * differing) return "alike";
      if (differing * 2 < agreeing || (differing < 2 && ahead.later + behind.later === 0)) continue;
      if (ahead.later > Math.max(2 * behind.later, ahead.none, Number(!secondBooks)) && !firstBooks) return "earlier";
      if (behind.later > Math.max(2 * ahead.later, behind.none, Number(!firstBooks)) && !secondBooks) return "later";
      if (differing > 2 && firstBooks !== secondBooks) return secondBooks ? "earlier" : "later";
    }
    return "unknown";
  }

  /** One statement with a late row does not speak against the others. */
  #goesByBooking(source: string): boolean {
    const statements = this.#bySource.get(source)?.filter(({ closing }) => closing) ?? [];
    return 2 * statements.filter(hasBookingDates).length > statements.length;
  }

  #count(first: string, second: string, when: number, reach: number): Counts {
    const { findings, counts: known } = this.#knownOf(first, second);
    const key = `${when} ${reach}`;
    const cached = known.get(key);
    if (cached) return cached;
    const counts = { same: 0, later: 0, none: 0, equal: 0, unequal: 0 };
    known.set(key, counts);
    for (let day = when - reach; day <= when + reach; day++) {
      if (!findings.has(day)) findings.set(day, this.#findingsOn(first, second, day));
      for (const finding of findings.get(day) ?? []) counts[finding]++;
    }
    return counts;
  }

  #findingsOn(first: string, second: string, when: number): Finding[] {
    const own = (this.#bySource.get(first) ?? []).map((listing) => this.#rows.on(listing, when));
    // Only purchases have two dates.
    const rows = (own.findLast((ofDay) => ofDay.length > 0) ?? []).filter(({ row }) => isNegative(row.amount));
    const kinds = [...groupBy(rows.slice(0, 2 * CONVINCING_ROWS), ({ row }) => row.amount).values()];
    const around = rows.slice(0, 1).flatMap(({ row }) => [addDays(row.date, -1), addDays(row.date, 1)]);
    return kinds.flatMap(([seen]) => this.#findingFor(seen, second, around) ?? []);
  }

  #findingFor(seen: Observation, second: string, around: readonly Day[]): Finding | undefined {
    const others = this.#bySource.get(second) ?? [];
    const lagsIn = (listing: Listing): number[] =>
      this.#rows
        .equalsAround(listing, seen, 2 * DATING_DAYS)
        .filter(({ row }) => namesAreAkin(row, seen.row))
        .map((other) => other.when - seen.when);
    const complete = others.findLast((listing) => around.every((day) => covers(listing, day)));
    const ownLags = lagsIn(seen.listing);
    if (ownLags.some((lag) => lag !== 0)) {
      if (!complete || !around.every((day) => covers(seen.listing, day))) return undefined;
      const sameDay = (lags: readonly number[]): number => lags.filter((lag) => lag === 0).length;
      return sameDay(ownLags) === sameDay(lagsIn(complete)) ? "equal" : "unequal";
    }
    const [lag, ...more] = new Set(others.flatMap(lagsIn));
    if (lag === undefined) return this.#days.cover([second], seen.row.date, 0, DATING_DAYS) ? "none" : undefined;
    if (more.length > 0 || lag < 0 || lag > DATING_DAYS) return undefined;
    // A round amount may be a second purchase, unless the other source plainly lacks the first.
    return lag === 0 ? "same" : complete || !isRound(seen.row.amount) ? "later" : undefined;
  }
}
