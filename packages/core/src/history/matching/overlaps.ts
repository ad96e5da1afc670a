import { addDays, type Day, subtractAmounts, sumAmounts, ZERO } from "@banking-tool/sdk";
import { dayNumber } from "../days.ts";
import { groupBy } from "../group.ts";
import { compareDeclaredAge, covers, isLater, type Listing } from "../listing.ts";
import { amountCloseness, ROUGHLY } from "./closeness.ts";
import { type Cluster, type Member, type Observation, sameCurrency } from "./cluster.ts";
import { isDistinctive, namesAreAkin, textKey } from "./likeness.ts";

/** How much it means that a listing lacks a row. */
type Silence = "none" | "weak" | "firm";

/** Of one listing's rows on some days, how many another has too, by date and amount. */
interface Agreement {
  shared: number;
  lacking: number;
}

/** How far around a day two listings are compared. */
export const COMPARED_DAYS = 7;

/**
 * What listings that overlap say about each other. A listing's claim to be complete cannot be taken
 * at its word: its first day may be partial, and it may hold only what is new since the last one.
 */
export class Overlaps {
  readonly listings: readonly Listing[];
  readonly #rows = new Map<Listing, Map<number, Observation[]>>();
  readonly #agreements = new Map<string, Agreement>();
  #consecutive: Map<Listing, Set<Listing>> | undefined;

  constructor(listings: readonly Listing[], observations: readonly Observation[]) {
    this.listings = listings;
    const booked = groupBy(observations, ({ listing, row }) => (row.status === "booked" ? listing : undefined));
    for (const [listing, rows] of booked) {
      this.#rows.set(
        listing,
        groupBy(rows, (observation) => observation.when),
      );
    }
  }

  /** The listings that by their balances stop where this one starts, or start where it stops. They share no row. */
  #consecutiveWith(listing: Listing): ReadonlySet<Listing> {
    this.#consecutive ??= this.#findConsecutive();
    return this.#consecutive.get(listing) ?? new Set();
  }

  /** Whether nothing but their dates and texts can tell two rows of one amount apart. */
  mayCoincide(left: Cluster, right: Cluster): boolean {
    const isApart = ({ observation }: Member): boolean =>
      [...this.#consecutiveWith(observation.listing)].some((listing) => left.isListedIn(listing));
    return sameCurrency(left, right) && !right.members.some(isApart);
  }

  areConsecutive(left: Listing, right: Listing): boolean {
    return this.#consecutiveWith(left).has(right);
  }

  /** Whether `later` opens on the row's day with what is new alone: it has none of the old ids, and lacks other rows. */
  listsOnlyNews(later: Listing, { listing, row, when }: Observation): boolean {
    if (later.source !== listing.source || !row.externalId || later.days[0]?.from !== row.date) return false;
    const last = when + COMPARED_DAYS;
    const [own, old] = [this.#rowsWithin(later, when, last), this.#rowsWithin(listing, when, last)];
    const isRepeated = (other: Observation): boolean =>
      own.some(
        (mine) =>
          mine.when === other.when &&
          mine.row.amount === other.row.amount &&
          (mine.when > when || mine.row.externalId === other.row.externalId),
      );
    // A row that comes back in another form was a hold, and its absence proves nothing.
    const isLeftOut = (other: Observation): boolean =>
      covers(later, other.row.date) &&
      !own.some((mine) => mine.row.amount === other.row.amount || namesAreAkin(mine.row, other.row));
    return !old.some(isRepeated) && old.some(isLeftOut);
  }

  /** Whether two rows have unlike names, while the later one's listing shows what became of the other. */
  areToldApart(left: Observation, right: Observation): boolean {
    return !namesAreAkin(left.row, right.row) && (this.#livesOn(left, right) || this.#livesOn(right, left));
  }

  #livesOn(old: Observation, { listing: later }: Observation): boolean {
    if (!isLater(later, old.listing)) return false;
    const namesakes = (listing: Listing): Observation[] =>
      this.#rowsWithin(listing, old.when, old.when + COMPARED_DAYS).filter(
        ({ row }) => namesAreAkin(old.row, row) && amountCloseness(old.row.amount, row.amount) >= ROUGHLY,
      );
    // Where the old listing has several, the later one's may be any of them.
    return namesakes(old.listing).length === 1 && namesakes(later).length > 0;
  }

  /** Whether an intraday report repeats all that an earlier one said of a day, as cumulative reports do. */
  repeatsReport(later: Listing, { listing, when }: Observation): boolean {
    if (later.asOf === listing.asOf) return true;
    const { shared, lacking } = this.#agreement(later, listing, when);
    return lacking === 0 && (shared > 1 || this.#rowsOn(later, when).length > shared);
  }

  /** Whether `listing` repeats most of the rows around an observation, not counting those equal to it. */
  relistsAround(listing: Listing, observation: Observation): boolean {
    const { shared, lacking } = this.agreementAround(listing, observation);
    const ofDay = this.#rowsOn(observation.listing, observation.when);
    return shared - ofDay.filter(({ row }) => row.amount === observation.row.amount).length > lacking;
  }

  agreementAround(listing: Listing, { listing: other, when }: Observation): Agreement {
    const key = `${listing.id} ${other.id} around ${when}`;
    const known = this.#agreements.get(key);
    if (known) return known;
    const total = { shared: 0, lacking: 0 };
    this.#agreements.set(key, total);
    for (let day = when - COMPARED_DAYS; day <= when + COMPARED_DAYS; day++) {
      const { shared, lacking } = this.#agreement(listing, other, day);
      total.shared += shared;
      total.lacking += lacking;
    }
    return total;
  }

  /** What it means that `later` lacks the row that an earlier listing has. */
  silence(later: Listing, witness: Observation): Silence {
    const { listing: earlier, row, when } = witness;
    if (!covers(later, row.date)) return "none";
    if (!covers(later, addDays(row.date, -1))) return this.#silenceOnFirstDay(later, witness);
    // Many banks name the day after the last as the end.
    if (!covers(later, addDays(row.date, 1)) && this.#rowsOn(later, when).length === 0) return "none";
    const first = later.booked?.from;
    const opening = first && this.#rowsOn(later, dayNumber(first))[0];
    const twin = opening && this.#rowsOn(earlier, opening.when).find((old) => old.row.amount === opening.row.amount);
    if (twin && this.listsOnlyNews(later, twin)) return "none";
    if (twin || this.agreementAround(later, witness).shared > 0) return "firm";
    // A list of only what is new opens with a late row that the earlier listing lacks.
    if (first && first === later.days[0]?.from && covers(earlier, first)) {
      return follows(later, earlier) ? "none" : "weak";
    }
    return compareDeclaredAge(later, earlier) > 0 ? "firm" : "weak";
  }

  /** A first day may be cut short, or be just the day on which the last download ended. */
  #silenceOnFirstDay(later: Listing, witness: Observation): Silence {
    const { listing: earlier, when, position } = witness;
    if (this.areConsecutive(later, earlier) || this.listsOnlyNews(later, witness)) return "none";
    const last = earlier.booked ? dayNumber(earlier.booked.to) : when;
    const since = last <= when + COMPARED_DAYS ? this.#rowsWithin(earlier, when, last) : undefined;
    const opensBefore = (rows: readonly Observation[] | undefined): boolean =>
      rows !== undefined &&
      earlier.closing !== undefined &&
      later.opening === subtractAmounts(earlier.closing, sumAmounts(rows.map(({ row }) => row.amount)));
    if (this.agreementAround(later, witness).shared > 0) {
      const after = since?.filter((other) => other.when > when || other.position > position);
      return opensBefore(after) ? "weak" : "firm";
    }
    if (follows(later, earlier)) return "none";
    const isWholeDay = earlier.end > witness.row.date && this.#rowsOn(later, when).length === 0;
    if (isWholeDay && compareDeclaredAge(later, earlier) > 0) return "firm";
    // Converted files may all open at zero, or all close with one balance.
    const isTelling = later.opening !== earlier.opening && later.closing !== earlier.closing;
    return isTelling && opensBefore(since) ? "firm" : "weak";
  }

  #findConsecutive(): Map<Listing, Set<Listing>> {
    const byOpening = groupBy(this.listings, ({ opening }) => opening);
    const consecutive = new Map(this.listings.map((listing) => [listing, new Set<Listing>()]));
    for (const listing of this.listings) {
      const reached = new Set([listing]);
      // A day may have many statements, and its third shares no row with its first either.
      for (const earlier of reached) {
        if (!earlier.closing || earlier.booked?.to !== listing.booked?.to) continue;
        for (const later of byOpening.get(earlier.closing) ?? [])
          if (this.#continues(later, earlier)) reached.add(later);
      }
      reached.delete(listing);
      for (const later of reached) {
        consecutive.get(listing)?.add(later);
        consecutive.get(later)?.add(listing);
      }
    }
    return consecutive;
  }

  #continues(later: Listing, earlier: Listing): boolean {
    if (later.opening === later.closing) return false;
    if (!later.booked || !earlier.booked || later.booked.from < earlier.booked.to) return false;
    const when = dayNumber(earlier.booked.to);
    const [last, first] = [this.#rowsOn(earlier, when), this.#rowsOn(later, when)];
    if (sumAmounts(last.map(({ row }) => row.amount)) === ZERO) return false;
    // Balances may meet by chance, but two rows do not share a long id and an amount.
    const named = new Set(last.map(({ row }) => `${row.externalId} ${row.amount}`));
    if (first.some(({ row }) => isDistinctive(row.externalId) && named.has(`${row.externalId} ${row.amount}`)))
      return false;
    // A balance that lags a day behind its rows makes a repeat look like a continuation.
    const identity = ({ row }: Observation): string => `${row.externalId} ${row.amount} ${textKey(row)}`;
    const repeated = new Set(first.map(identity));
    const identities = new Set(last.map(identity));
    const isTelling = identities.size > 1 || last[0]?.row.externalId !== undefined;
    return !(isTelling && [...identities].every((key) => repeated.has(key)));
  }

  #agreement(listing: Listing, other: Listing, when: number): Agreement {
    const others = this.#rowsOn(other, when);
    const day: Day | undefined = others[0]?.row.date;
    if (!day || !(listing.incremental || covers(listing, day))) return { shared: 0, lacking: 0 };
    const key = `${listing.id} ${other.id} ${when}`;
    const known = this.#agreements.get(key);
    if (known) return known;
    const own = groupBy(this.#rowsOn(listing, when), ({ row }) => row.amount);
    const shared = others.filter(({ row }) => own.get(row.amount)?.pop()).length;
    const agreement = { shared, lacking: others.length - shared };
    this.#agreements.set(key, agreement);
    return agreement;
  }

  #rowsOn(listing: Listing, when: number): Observation[] {
    return this.#rows.get(listing)?.get(when) ?? [];
  }

  #rowsWithin(listing: Listing, first: number, last: number): Observation[] {
    const days = Array.from({ length: Math.max(0, last - first + 1) }, (_, index) => first + index);
    return days.flatMap((when) => this.#rowsOn(listing, when));
  }
}

function follows(later: Listing, earlier: Listing): boolean {
  return later.opening !== undefined && later.opening === earlier.closing;
}
