import { type Amount, addDays, type Day, type DayRange, sumAmounts } from "@banking-tool/sdk";
import { earlierDay, spanOf } from "../days.ts";
import { groupBy } from "../group.ts";
import type { Sighted } from "../included.ts";
import type { Listing } from "../listing.ts";
import { DATING_DAYS } from "../matching/dating.ts";

const MOST_IN_A_BILL = 500;

/** The rows that a statement dates well within the one that it goes on from, as a card bill does an instalment. */
export class Backdated {
  /** For each such statement, the one before it. */
  readonly #earlier = new Map<Listing, Listing>();
  readonly #rowsOf: (days: DayRange) => Promise<Sighted[]>;
  readonly #listings: readonly Listing[];
  #rows: Sighted[] | undefined;
  #ofBills: Sighted[] | undefined;

  constructor(listings: readonly Listing[], rowsOf: (days: DayRange) => Promise<Sighted[]>) {
    this.#rowsOf = rowsOf;
    this.#listings = listings;
    const byClosing = groupBy(listings, ({ closing }) => closing);
    for (const listing of listings) {
      const { opening, closing, booked, end } = listing;
      const candidates = opening && opening !== closing ? byClosing.get(opening) : undefined;
      const earlier = candidates?.findLast((other) => other.end < end);
      if (earlier && booked && booked.from < lastDaysOf(earlier)) this.#earlier.set(listing, earlier);
    }
  }

  has(row: Sighted): boolean {
    return this.#lackingUntil(row) !== undefined;
  }

  /** The sum of those that are dated up to a day, and were billed after it. */
  async unbilledOn(day: Day): Promise<Amount> {
    if (!this.#rows) {
      const days = spanOf([...this.#earlier].flatMap(([{ span }, earlier]) => [span.from, lastDaysOf(earlier)]));
      this.#rows = days ? (await this.#rowsOf(days)).filter((row) => row.counts && this.has(row)) : [];
    }
    const unbilled = this.#rows.filter((row) => row.day <= day && day <= (this.#lackingUntil(row) ?? day));
    return sumAmounts(unbilled.map(({ amount }) => amount));
  }

  /** The sum of the rows up to a day that only files of later days have. A bill of that day may have had none of them. */
  async filedAfter(day: Day): Promise<Amount> {
    if (!this.#ofBills) {
      const days = spanOf(
        this.#listings.flatMap(({ span, bookedCount }) => (bookedCount <= MOST_IN_A_BILL ? [span.from, span.to] : [])),
      );
      this.#ofBills = days ? await this.#rowsOf(days) : [];
    }
    const isLater = ({ sightings }: Sighted): boolean =>
      sightings.every(({ listing }) => listing.end > day && listing.bookedCount <= MOST_IN_A_BILL);
    return sumAmounts(
      this.#ofBills.filter((row) => row.counts && row.day <= day && isLater(row)).map(({ amount }) => amount),
    );
  }

  /** The last day whose balance lacks the row. */
  #lackingUntil({ day, sightings }: Sighted): Day | undefined {
    const ends = sightings.flatMap(({ listing }) => {
      const earlier = this.#earlier.get(listing);
      const isNew = earlier && day < lastDaysOf(earlier) && !sightings.some((seen) => seen.listing === earlier);
      return isNew ? earlier.end : [];
    });
    return ends.length > 0 ? ends.reduce(earlierDay) : undefined;
  }
}

/** From this day on, a purchase may simply have been posted after the statement. */
function lastDaysOf({ end }: Listing): Day {
  return addDays(end, -DATING_DAYS);
}
