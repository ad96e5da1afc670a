import { type Amount, isNegative } from "@banking-tool/sdk";
import { dayNumber } from "../days.ts";
import { groupBy } from "../group.ts";
import type { Anchor } from "../included.ts";
import type { Listing } from "../listing.ts";
import type { Cluster } from "./cluster.ts";
import { DATING_DAYS } from "./dating.ts";

/**
 * The purchases that only a file without balances has, just before another source's statement starts. They may have
 * been posted within that statement, and then balances can fit by chance.
 */
export class LoosePurchases {
  readonly #byDay: Map<number, Cluster[]>;
  /** By amount, the days of those that a run of paired rows follows, which may be paired one off. */
  readonly #beforeRuns: Map<Amount, Cluster[]>;

  constructor(clusters: readonly Cluster[], listings: readonly Listing[]) {
    this.#byDay = groupBy(clusters, ({ amount, when }) => (isNegative(amount) ? when : undefined));
    const beforeRuns = listings.flatMap((listing) => {
      const start = dayNumber(listing.span.from);
      const isOfRun = (loose: Cluster): boolean =>
        this.#within(start, loose.when + DATING_DAYS).some(
          (row) => row.amount === loose.amount && row.isListedIn(listing) && row.sharesSourceWith(loose),
        );
      return listing.closing ? this.#before(listing, start).filter(isOfRun) : [];
    });
    this.#beforeRuns = groupBy(beforeRuns, ({ amount }) => amount);
  }

  /** Whether the balance's statement is too short to show when they were posted. */
  blur({ listing }: Anchor): boolean {
    return listing !== undefined && this.#before(listing, dayNumber(listing.end)).length > 0;
  }

  /** Whether two balances cannot tell how many purchases of that amount lie between them. */
  blurCount(amount: Amount, first: Anchor, second: Anchor): boolean {
    const [from, to] = [dayNumber(first.day) - DATING_DAYS, dayNumber(second.day)];
    return this.#beforeRuns.get(amount)?.some(({ when }) => from < when && when <= to) ?? false;
  }

  /** Those before the listing's start that may have been posted as late as the given day. */
  #before(listing: Listing, posted: number): Cluster[] {
    return this.#within(posted - DATING_DAYS, dayNumber(listing.span.from) - 1).filter(({ current }) =>
      current.every(
        (seen) => seen.listing.daysGuessed && !seen.listing.closing && seen.listing.source !== listing.source,
      ),
    );
  }

  #within(first: number, last: number): Cluster[] {
    const rows: Cluster[] = [];
    for (let when = first; when <= last; when++) for (const row of this.#byDay.get(when) ?? []) rows.push(row);
    return rows;
  }
}
