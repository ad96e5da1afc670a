import { type Amount, addDays, type Day, subtractAmounts, sumAmounts, type Transaction, ZERO } from "@banking-tool/sdk";
import type { BalanceEvidence } from "../store/history/balances.ts";
import { isLater, type Listing } from "./listing.ts";
import { isOutdated } from "./matching/cluster.ts";
import { DATING_DAYS } from "./matching/dating.ts";
import type { MatchRule } from "./types.ts";

/** A transaction with the rows that showed it. An outdated one showed it as it once was. */
export interface Sighted {
  day: Day;
  amount: Amount;
  /** False for one that the bank has withdrawn since. */
  counts: boolean;
  sightings: { listing: Listing; day: Day; amount: Amount; isOutdated: boolean }[];
}

export function sightingsOf(
  members: readonly { observation: { listing: Listing; row: Transaction }; rule: MatchRule }[],
): Sighted["sightings"] {
  return members.flatMap(({ observation: { listing, row }, rule }) =>
    row.status === "booked" && row.corrects?.action !== "delete"
      ? { listing, day: row.date, amount: row.amount, isOutdated: isOutdated(rule) }
      : [],
  );
}

/** A balance, the day at whose end it holds, and the listing that it came with. */
export interface Anchor {
  day: Day;
  balance: BalanceEvidence;
  listing?: Listing;
}

/** The day at whose end a balance holds, if it is one that rows can be checked against. */
export function closingDay({ type, date }: BalanceEvidence): Day | undefined {
  if (type === "opening") return addDays(date, -1);
  return type === "booked" || type === "running" ? date : undefined;
}

/**
 * How much of a transaction a balance includes. Dates alone do not tell: its statement may have shown
 * a hold, or lacked a row that was posted up to `lateDays` late, or go on from the middle of a day.
 */
export function amountIncluded({ day, balance, listing }: Anchor, row: Sighted, lateDays: number): Amount {
  const amount = row.counts ? row.amount : ZERO;
  if (!listing) return row.day <= day ? amount : ZERO;
  const own = row.sightings.filter((seen) => seen.listing === listing);
  if (own.length > 0) {
    const isClosing = balance.type === "booked" && day >= listing.end;
    const before = own.filter((seen) => balance.type !== "opening" && (isClosing || seen.day <= day));
    return sumAmounts(before.map((seen) => seen.amount));
  }
  const current = row.sightings.filter((seen) => !seen.isOutdated);
  const start = listing.days[0]?.from ?? listing.span.from;
  const isRagged = listing.daysGuessed || (listing.booked?.from === start && listing.booked.to === listing.end);
  const isOnEdge = row.day <= start || (isRagged && row.day <= addDays(start, lateDays) && row.day < listing.end);
  const cameBefore = current.some((seen) => seen.listing.span.from < start && !isLater(seen.listing, listing));
  const opensAfter = current.some((seen) => listing.balanced && seen.listing.closing === listing.opening);
  if (cameBefore && (isOnEdge || opensAfter)) return amount;
  if (row.day === start && listing.end > start && !cameBefore)
    return row.day > addDays(listing.end, -lateDays) ? ZERO : amount;
  if (row.day > day) return ZERO;
  const mayBeLate = (seen: Sighted["sightings"][number]): boolean =>
    isLater(seen.listing, listing) ||
    (Boolean(seen.listing.incremental) && row.day >= listing.end) ||
    (seen.listing.source !== listing.source && row.day > addDays(listing.end, -DATING_DAYS - 1)) ||
    // Two files that state no time may have been made in either order.
    (isUntimed(seen.listing) && isUntimed(listing) && current.some((other) => isLater(other.listing, listing)));
  const isRecent = row.day >= start && row.day > addDays(listing.end, -lateDays);
  return isRecent && current.length > 0 && current.every(mayBeLate) ? ZERO : amount;
}

/** MT940 has only the day of its last balance, however much later it was made. */
function isUntimed({ asOf, end }: Listing): boolean {
  return asOf === undefined || asOf === end;
}

/** How much more of these transactions a balance includes than their dates say. */
export function surplusIncluded(anchor: Anchor, rows: readonly Sighted[], lateDays: number): Amount {
  const byDate = rows.filter(({ day, counts }) => counts && day <= anchor.day).map(({ amount }) => amount);
  return subtractAmounts(sumAmounts(rows.map((row) => amountIncluded(anchor, row, lateDays))), sumAmounts(byDate));
}
