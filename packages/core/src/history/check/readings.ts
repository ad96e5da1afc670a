import { type Amount, addAmounts, addDays, type DayRange, subtractAmounts, sumAmounts } from "@banking-tool/sdk";
import type { Queryable } from "../../store/database.ts";
import { selectObservations } from "../../store/history/observations.ts";
import { earlierDay, includesDay, intersect, onlyDay, overlap, spanOf } from "../days.ts";
import { groupBy } from "../group.ts";
import { covers, isLater, type Listing, splitObservationId } from "../listing.ts";
import type { Checkpoint } from "./checkpoints.ts";
import type { Ledger } from "./ledger.ts";

/** How far back a statement may lack late rows or list holds. */
export const UNSETTLED_DAYS = 14;

type ListedSum = (listing: Listing, days: DayRange) => Amount;

/** Other offsets that a balance may have, since few are struck at the very end of a settled day. */
export class Readings {
  readonly #tx: Queryable;
  readonly #listings: readonly Listing[];
  readonly #ledger: Ledger;

  constructor(tx: Queryable, listings: readonly Listing[], ledger: Ledger) {
    this.#tx = tx;
    this.#listings = listings;
    this.#ledger = ledger;
  }

  /** If it was struck during its day. Some banks also date an opening balance on the day before their first. */
  duringTheDay(checkpoint: Checkpoint): Amount[] {
    const { day, stated, rivals } = checkpoint;
    const { type, date, amount } = stated.balance;
    const own = this.#ownListing(checkpoint);
    let offset = subtractAmounts(amount, this.#ledger.through(addDays(date, -1)));
    const offsets = rivals.map(({ balance }) => subtractAmounts(balance.amount, this.#ledger.through(day)));
    // A statement that has the day's rows was struck before them all or after them all.
    if (type !== "opening" && own && covers(own, date)) return own.end > date ? offsets : [...offsets, offset];
    offsets.push(offset);
    for (const rowAmount of this.#ledger.amountsOn(date)) {
      offset = subtractAmounts(offset, rowAmount);
      offsets.push(offset);
    }
    return offsets;
  }

  /** If the last rows were as its own statement gave them, before a later one brought late rows or settled holds. */
  async asThenListed(checkpoint: Checkpoint): Promise<Amount[]> {
    const { day, stated } = checkpoint;
    const own = this.#ownListing(checkpoint);
    if (!own || stated.balance.type === "opening") return [];
    const recent = { from: addDays(day, -UNSETTLED_DAYS), to: earlierDay(day, own.end) };
    const others = this.#listings.filter(
      (other) => other !== own && overlap(other.span, recent) && !isLater(own, other),
    );
    if (recent.from > recent.to || others.length === 0) return [];
    const listed = await this.#listedSums(own.accountId, recent);
    const revised = others.flatMap((other) => {
      const claims = isLater(other, own) ? [other.span, onlyDay(day)] : [onlyDay(day)];
      const common = claims.flatMap((days) => intersect([days, recent, own.span]) ?? []);
      // Only days on which the history is just what the other says: anything more may be a double.
      return common.filter((days) => listed(other, days) === this.#ledger.within(days));
    });
    const whole = spanOf(revised.flatMap(({ from, to }) => [from, to]));
    // Rows after its statement's last day may have come after the balance too.
    const afterwards = this.#ledger.within({ from: addDays(recent.to, 1), to: day });
    return [...revised, ...(whole ? [whole] : [])].flatMap((days) => {
      const offset = addAmounts(checkpoint.offset, subtractAmounts(this.#ledger.within(days), listed(own, days)));
      return [offset, addAmounts(offset, afterwards)];
    });
  }

  async #listedSums(accountId: string, range: DayRange): Promise<ListedSum> {
    const observations = await selectObservations(this.#tx, accountId, range);
    const byListing = groupBy(observations, ({ id }) => splitObservationId(id).listingId);
    return (listing, days) => {
      const rows = (byListing.get(listing.id) ?? []).map(({ row }) => row);
      const counted = rows.filter(({ status, corrects }) => status === "booked" && corrects?.action !== "delete");
      return sumAmounts(counted.filter(({ date }) => includesDay([days], date)).map(({ amount }) => amount));
    };
  }

  #ownListing({ stated }: Checkpoint): Listing | undefined {
    return this.#listings.find(({ id }) => id === stated.listingId);
  }
}
