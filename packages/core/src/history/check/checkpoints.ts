import { type Amount, addDays, compareDays, type Day, subtractAmounts } from "@banking-tool/sdk";
import type { StatedBalance } from "../../store/history/balances.ts";
import { groupBy } from "../group.ts";
import { compareTimes, covers, type Listing } from "../listing.ts";
import type { Ledger } from "./ledger.ts";

/** What the bank says that the account held at the end of a day. */
export interface Checkpoint {
  day: Day;
  stated: StatedBalance;
  /** Other balances for the same moment that are as good. */
  rivals: StatedBalance[];
  /** It may include rows of its day that no delivery has brought yet. */
  isAhead: boolean;
  /** The balance less all rows so far. It stays the same for as long as rows and balances agree. */
  offset: Amount;
}

/** For each day with balances, the one that says most. */
export function checkpointsOf(
  balances: readonly StatedBalance[],
  listings: readonly Listing[],
  ledger: Ledger,
): Checkpoint[] {
  const byDay = groupBy(balances, ({ balance: { type, date } }) => {
    if (type === "opening") return addDays(date, -1);
    return type === "booked" || type === "running" ? date : undefined;
  });
  const checkpoints = [...byDay].map(([day, all]): Checkpoint => {
    const complete = listings.filter((listing) => covers(listing, day));
    const worth = (stated: StatedBalance): number =>
      isAheadOfRows(stated, complete) ? 0 : stated.balance.type === "opening" ? 1 : 2;
    const compare = (a: StatedBalance, b: StatedBalance): number => worth(a) - worth(b) || compareTimes(a.made, b.made);
    const stated = all.reduce((top, other) => (compare(other, top) >= 0 ? other : top));
    const rivals = all.filter((other) => other !== stated && compare(other, stated) === 0);
    const offset = subtractAmounts(stated.balance.amount, ledger.through(day));
    return { day, stated, rivals, isAhead: worth(stated) === 0, offset };
  });
  return checkpoints.sort((a, b) => compareDays(a.day, b.day));
}

function isAheadOfRows({ balance, listingId, made }: StatedBalance, complete: readonly Listing[]): boolean {
  // These two come with their rows.
  if (balance.type === "opening" || balance.type === "running") return false;
  const isUpToDate = ({ id, end, asOf }: Listing): boolean =>
    id === listingId || end > balance.date || compareTimes(asOf ?? end, made) >= 0;
  return !complete.some(isUpToDate);
}
