import { type Amount, compareDays, type Day, subtractAmounts, ZERO } from "@banking-tool/sdk";
import type { StatedBalance } from "../../store/history/balances.ts";
import { groupBy } from "../group.ts";
import { closingDay } from "../included.ts";
import { compareTimes, covers, type Listing } from "../listing.ts";
import type { Ledger } from "./ledger.ts";

/** What the bank says that the account held at the end of a day. */
export interface Checkpoint {
  day: Day;
  stated: StatedBalance;
  /** Other balances for the same moment that are as good. */
  rivals: StatedBalance[];
  /** It counts only if it fits: it may include rows that no delivery has brought yet, or be a placeholder. */
  isDoubtful: boolean;
  /** The balance less all rows so far. It stays the same for as long as rows and balances agree. */
  offset: Amount;
}

/** For each day with balances, the one that says most. */
export function checkpointsOf(
  balances: readonly StatedBalance[],
  listings: readonly Listing[],
  ledger: Ledger,
): Checkpoint[] {
  const byDay = groupBy(balances, ({ balance }) => closingDay(balance));
  const suspects = suspectListings(listings);
  const covering = coveringFinder(listings);
  const checkpoints = [...byDay].map(([day, all]): Checkpoint => {
    const complete = covering(day);
    const worth = (stated: StatedBalance): number =>
      stated.isTyped
        ? 3
        : isAheadOfRows(stated, complete) || suspects.has(stated.listingId)
          ? 0
          : stated.balance.type === "opening"
            ? 1
            : 2;
    const compare = (a: StatedBalance, b: StatedBalance): number => worth(a) - worth(b) || compareTimes(a.made, b.made);
    const stated = all.reduce((top, other) => (compare(other, top) >= 0 ? other : top));
    const rivals = stated.isTyped ? [] : all.filter((other) => other !== stated && compare(other, stated) === 0);
    const offset = subtractAmounts(stated.balance.amount, ledger.through(day));
    return { day, stated, rivals, isDoubtful: worth(stated) === 0, offset };
  });
  return checkpoints.sort((a, b) => compareDays(a.day, b.day));
}

/** A source whose balance is only ever zero, or twice the same, may know none where another has real ones. */
function suspectListings(listings: readonly Listing[]): Set<string | undefined> {
  const bySource = [...groupBy(listings, ({ source, closing }) => closing && source).values()];
  const constant = bySource.filter((all) =>
    all.every(({ closing, balanced }) => !balanced && closing === (all.length > 1 ? all[0].closing : ZERO)),
  );
  return new Set(constant.length < bySource.length ? constant.flat().map(({ id }) => id) : []);
}

/** Years of daily downloads are looked through by month. */
function coveringFinder(listings: readonly Listing[]): (day: Day) => Listing[] {
  const byMonth = new Map<string, Listing[]>();
  return (day) => {
    const month = day.slice(0, 7);
    const near =
      byMonth.get(month) ??
      listings.filter(({ span }) => span.from.slice(0, 7) <= month && month <= span.to.slice(0, 7));
    byMonth.set(month, near);
    return near.filter((listing) => covers(listing, day));
  };
}

function isAheadOfRows({ balance, listingId, made }: StatedBalance, complete: readonly Listing[]): boolean {
  // These two come with their rows.
  if (balance.type === "opening" || balance.type === "running") return false;
  const isUpToDate = ({ id, end, asOf }: Listing): boolean =>
    id === listingId || end > balance.date || compareTimes(asOf ?? end, made) >= 0;
  return !complete.some(isUpToDate);
}
