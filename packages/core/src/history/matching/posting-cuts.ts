import { dayNumber } from "../days.ts";
import { groupBy } from "../group.ts";
import { hasBookingDates, type Listing } from "../listing.ts";
import type { Cluster } from "./cluster.ts";
import { type Comparisons, sharedIn } from "./comparison.ts";
import { DATING_DAYS } from "./dating.ts";
import { areOtherInstalments } from "./instalments.ts";
import { COMPARED_DAYS, type ListedRows } from "./listed-rows.ts";
import { ARBITRATION_DAYS } from "./questions.ts";

// No day is further than this from the edge of a monthly statement.
const NEAR_DAYS = 20;
const FEW_ROWS = 2;
const MOST_OF_A_DAY = 10;

/** Finds the files that show the day of purchase but are cut by posting date, as card statements are. */
export class PostingCuts {
  readonly #rows: ListedRows;
  readonly #comparisons: Comparisons;
  readonly #bySource: Map<string, Listing[]>;
  readonly #byStart: Map<number, Listing[]>;
  readonly #continued = new Map<Listing, boolean>();

  constructor(rows: ListedRows, comparisons: Comparisons) {
    this.#rows = rows;
    this.#comparisons = comparisons;
    const whole = rows.listings.filter(({ booked, incremental }) => booked && !incremental);
    this.#bySource = groupBy(whole, ({ source }) => source);
    this.#byStart = groupBy(whole, ({ span }) => dayNumber(span.from));
  }

  /** Whether some file of the source shows it around that day. */
  areUsedBy(source: string, when: number): boolean {
    const near = this.#bySource.get(source)?.filter(({ end }) => Math.abs(dayNumber(end) - when) <= NEAR_DAYS);
    return near?.some((listing) => this.#startingIn(listing).some((next) => this.follows(next, listing))) ?? false;
  }

  /** Whether the next file reaches back into its last days, with other rows. */
  isContinued(listing: Listing): boolean {
    const known = this.#continued.get(listing);
    if (known !== undefined) return known;
    const isContinued = this.#startingIn(listing).some((next) => this.#continues(next, listing));
    this.#continued.set(listing, isContinued);
    return isContinued;
  }

  /**
   * Whether a file is the later of two card bills that list instalments under the day of the purchase.
   * It reaches far back, yet lacks the other's last rows, and is not one that was filtered down to a few.
   */
  carriesOver(next: Listing, first: Listing): boolean {
    const [end, nextEnd] = [dayNumber(first.end), dayNumber(next.end)];
    if (next.source !== first.source || !next.daysGuessed || next.incremental || first.incremental) return false;
    if (nextEnd <= end + COMPARED_DAYS) return false;
    const [oldest = [], others = []] = [next, first].map((listing) =>
      this.#rows.on(listing, dayNumber(next.span.from)).slice(0, MOST_OF_A_DAY),
    );
    if (oldest.some(({ row }) => others.some((other) => areOtherInstalments(row, other.row)))) return true;
    let [lacking, shared] = [0, 0];
    for (let when = Math.max(end - COMPARED_DAYS, dayNumber(next.span.from) + DATING_DAYS); when <= end; when++) {
      const day = this.#comparisons.on(next, first, when);
      lacking += day.lacking;
      shared += sharedIn(day);
    }
    const own = this.#rows.within(next, nextEnd - COMPARED_DAYS, nextEnd).length;
    return Math.min(lacking, own) > Math.max(FEW_ROWS, shared);
  }

  /** Whether the two rows stand in files of which one goes on from the other. */
  divide(left: Cluster, right: Cluster): boolean {
    return left.current.some(({ listing }) =>
      right.current.some((seen) => this.follows(seen.listing, listing) || this.follows(listing, seen.listing)),
    );
  }

  /** Whether a file goes on from another. Where their own rows leave that open, the source's other files tell. */
  follows(next: Listing, first: Listing): boolean {
    if (!this.#meets(next, first)) return false;
    const showsIt = (other: Listing): boolean =>
      Math.abs(dayNumber(other.end) - dayNumber(first.end)) <= ARBITRATION_DAYS && this.isContinued(other);
    return this.#continues(next, first) || (this.#bySource.get(first.source)?.some(showsIt) ?? false);
  }

  /** The files that start in its last days. */
  #startingIn({ end }: Listing): Listing[] {
    return Array.from({ length: DATING_DAYS + 1 }, (_, step) => this.#byStart.get(dayNumber(end) - step) ?? []).flat();
  }

  #continues(next: Listing, first: Listing): boolean {
    if (next.span.from === first.end || !this.#meets(next, first)) return false;
    const { repeated, equalled, lacking } = this.#comparisons.around(next, first, dayNumber(first.end));
    return lacking > 0 && 2 * lacking >= repeated + equalled;
  }

  /** Whether a file starts in another's last days, and has none of its rows beyond mistake. */
  #meets(next: Listing, first: Listing): boolean {
    const end = dayNumber(first.end);
    const reach = end - dayNumber(next.span.from);
    if (reach < 0 || reach > DATING_DAYS || next.span.from <= first.span.from || next.end <= first.end) return false;
    if (next.source !== first.source || [first, next].every(hasBookingDates)) return false;
    const { repeated, round } = this.#comparisons.around(next, first, end);
    return repeated === round;
  }
}
