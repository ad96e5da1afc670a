import { addDays, isNegative } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import { compareAge, covers, isLater, type Listing } from "../listing.ts";
import type { Calendar } from "./calendar.ts";
import { amountCloseness, ROUGHLY, TIP } from "./closeness.ts";
import { type Cluster, daysApart, type Observation, sourceOf } from "./cluster.ts";
import { AKIN, haveSameBrand, payeeLikeness, relationOf } from "./names.ts";
import { bestPairs, type Offer } from "./pairing.ts";
import { conflictOf, haveCommonReference } from "./references.ts";

/** How long after a pending row its booking is looked for. */
const PENDING_DAYS = 14;
/** A listing that ends this long before another was asked for the past, and says nothing of what is pending. */
export const SNAPSHOT_SLACK_DAYS = 7;
const AMOUNT_ALONE_DAYS = 5;
// How far a pending row's date may move, or lie after that of its booking.
const MOVED_DAYS = 3;

/** Hands each pending row to its booking, and retires those that a later snapshot lacks. */
export function settlePending(clusters: readonly Cluster[], calendar: Calendar, listings: readonly Listing[]): void {
  const pending = clusters.filter((cluster) => cluster.state === "pending" && !cluster.mergedInto);
  const snapshots = listings.filter((listing) => listing.listsPending);
  for (const cluster of pending) {
    const isOutlived = (seen: Observation): boolean =>
      snapshots.some((snapshot) => !cluster.isListedIn(snapshot) && replaces(snapshot, cluster.latest, seen));
    if (cluster.current.some(isOutlived) || isOverdueReport(cluster, listings)) cluster.state = "vanished";
  }
  for (const ofSource of groupBy(pending, ({ head }) => sourceOf(head)).values()) {
    mergeRestated(ofSource);
    const offers = ofSource.filter((cluster) => !cluster.mergedInto).flatMap((cluster) => offersFor(cluster, calendar));
    for (const { left, right } of bestPairs(withoutTossUps(offers))) right.absorb(left, "pending");
  }
}

/** No list will ever retire an intraday report's pending row, so the statement of two weeks later does. */
function isOverdueReport({ current, day }: Cluster, listings: readonly Listing[]): boolean {
  const lastChance = addDays(day, PENDING_DAYS);
  return current.every(({ listing }) => listing.incremental) && listings.some((listing) => covers(listing, lastChance));
}

/** Where nothing else tells two snapshots apart, the one that arrived later holds. */
function replaces(snapshot: Listing, { listing: last }: Observation, { listing }: Observation): boolean {
  if (snapshot.source !== listing.source || snapshot.end < addDays(last.end, -SNAPSHOT_SLACK_DAYS)) return false;
  return (compareAge(snapshot, last) || (snapshot.serial ?? 0) - (last.serial ?? 0)) > 0;
}

/** A pending row may change its date or amount from one snapshot to the next. */
function mergeRestated(pending: readonly Cluster[]): void {
  const offers: Offer[] = [];
  for (const old of pending.filter((cluster) => cluster.state === "vanished")) {
    for (const restated of pending) {
      if (daysApart(old, restated) > MOVED_DAYS || !isNewerThan(restated, old) || payeeLikeness(old, restated) < AKIN)
        continue;
      const closeness = amountCloseness(old.amount, restated.amount);
      if (conflictOf(old, restated)) continue;
      const isRestated = haveSameId(old, restated)
        ? closeness >= ROUGHLY
        : old.when === restated.when && closeness >= TIP;
      if (isRestated) offers.push({ left: old, right: restated, score: closeness });
    }
  }
  for (const { left: old, right: restated } of bestPairs(offers))
    if (restated.survivor !== old) restated.survivor.absorb(old, "changed");
}

function haveSameId(left: Cluster, right: Cluster): boolean {
  const { externalId } = left.latest.row;
  return externalId !== undefined && right.current.some(({ row }) => row.externalId === externalId);
}

/** A row that its source listed beside the pending one, or before it, is another purchase. */
function isNewerThan(cluster: Cluster, pending: Cluster): boolean {
  const last = pending.latest.listing;
  return cluster.members.every(
    ({ observation: { listing } }) => listing !== last && (listing.source !== last.source || !isLater(last, listing)),
  );
}

function offersFor(pending: Cluster, calendar: Calendar): Offer[] {
  return calendar.around(pending, MOVED_DAYS, PENDING_DAYS).flatMap((booking) => {
    const score = fitAsBooking(pending, booking);
    if (score === undefined) return [];
    const lag = booking.when - pending.when;
    return { left: pending, right: booking, score: score - (lag < 0 ? 0.5 : lag / 100) };
  });
}

function fitAsBooking(pending: Cluster, booking: Cluster): number | undefined {
  if (isNegative(pending.amount) !== isNegative(booking.amount) || conflictOf(pending, booking)) return undefined;
  const isEqual = pending.amount === booking.amount;
  const likeness = payeeLikeness(pending, booking);
  const isNamed = haveSameId(pending, booking) || haveCommonReference(pending, booking);
  if (!isEqual && !isNamed && likeness < AKIN) return undefined;
  const closeness = amountCloseness(pending.amount, booking.amount);
  if (isNamed && closeness >= (likeness < AKIN ? TIP : ROUGHLY)) return 10 + closeness;
  if (!isNewerThan(booking, pending) || (booking.when < pending.when && !isEqual)) return undefined;
  if (likeness < AKIN) {
    // While a list of pending rows has it, another payee's booking does not make it go.
    const isListed = pending.state === "pending" && !pending.head.listing.incremental;
    const isFree = !isListed || relationOf(pending, booking) === "unnamed";
    return isEqual && isFree && daysApart(pending, booking) <= AMOUNT_ALONE_DAYS ? 0 : undefined;
  }
  // While the bank still lists it, only a close amount shows that it has booked.
  const isPlausible =
    closeness >= TIP || (haveSameBrand(pending, booking) && (closeness >= ROUGHLY || pending.state === "vanished"));
  return isPlausible ? 1 + closeness * 2 + likeness : undefined;
}

/** An equal amount alone counts only between two rows that have no other candidate. */
function withoutTossUps(offers: readonly Offer[]): Offer[] {
  const [byLeft, byRight] = [groupBy(offers, ({ left }) => left), groupBy(offers, ({ right }) => right)];
  const isSole = ({ left, right }: Offer): boolean =>
    byLeft.get(left)?.length === 1 && byRight.get(right)?.length === 1;
  // An intraday report is followed by its statement, and no snapshot will ever retire its rows.
  return offers.filter((offer) => offer.score > 0 || isSole(offer) || offer.left.head.listing.incremental);
}
