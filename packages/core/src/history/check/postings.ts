import { type Amount, addDays, type Day, isNegative, negateAmount } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import type { Sighted } from "../included.ts";
import { hasBookingDates, type Listing } from "../listing.ts";
import { DATING_DAYS } from "../matching/dating.ts";

/**
 * The amounts that the rows up to a day may have more than its balance, since another source may show the day of
 * purchase: the last purchases that it alone has. In a run of equal ones, the one that was left over may be any.
 */
export function openPostings(day: Day, own: Listing, rows: readonly Sighted[]): Amount[] {
  const isForeign = ({ listing }: Sighted["sightings"][number]): boolean =>
    listing.source !== own.source && !hasBookingDates(listing) && !listing.incremental;
  const isLone = ({ sightings }: Sighted): boolean =>
    new Set(sightings.map(({ listing }) => listing.source)).size === 1 && sightings.every(isForeign);
  const [lately, edge] = [addDays(day, -DATING_DAYS), addDays(day, 1)];
  const lone = rows.filter((row) => row.counts && isNegative(row.amount) && isLone(row));
  const older = groupBy(lone, (row) => (row.day <= lately ? row.amount : undefined));
  const newer = groupBy(lone, (row) => (row.day > day ? row.amount : undefined));
  const paired = rows.filter(
    (row) => !isLone(row) && row.sightings.some((seen) => isForeign(seen) && seen.day > lately && seen.day <= edge),
  );
  const unposted = [
    ...lone.filter((row) => row.day > lately && row.day <= edge),
    ...paired.flatMap(({ amount }) => older.get(amount)?.pop() ?? []),
  ];
  // These count after the day, but may have been posted by then.
  const posted = paired.filter((row) => row.day > day).flatMap(({ amount }) => newer.get(amount)?.pop() ?? []);
  return [...unposted.map(({ amount }) => amount), ...posted.map(({ amount }) => negateAmount(amount))];
}
