import { addDays, daysBetween } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import { compareAge, covers, isLater, type Listing } from "../listing.ts";
import type { Calendar } from "./calendar.ts";
import { amountCloseness, isWithin, TIP } from "./closeness.ts";
import { type Cluster, daysApart, newest, type Observation, sameCurrency, sourceOf } from "./cluster.ts";
import { AKIN, haveSameBrand, payeeLikeness, SAME_PAYEE } from "./likeness.ts";
import { NEARBY_DAYS } from "./nearby.ts";
import type { Overlaps } from "./overlaps.ts";
import { bestPairs, type Offer } from "./pairing.ts";

/** How long after an unmarked hold its booking is looked for. */
export const HOLD_DAYS = 10;
const WEAK_HOLD_DAYS = 5;
// A row this long before the last of its statement was no hold.
const RECENT_DAYS = 14;
const MOST_HOLDS = 30;

interface Omission {
  cluster: Cluster;
  /** The listing lacks the row although it delivers the day again. */
  firm: boolean;
  /** Nothing but the row's withdrawal explains it. */
  alarming: boolean;
}

/** Replaces an omitted row by its evident successor, or lists it for review. */
export function settleOmissions(clusters: readonly Cluster[], calendar: Calendar, overlaps: Overlaps): void {
  const omissions = findOmissions(clusters, overlaps);
  // Two sources may each have shown the hold in their own way.
  for (const ofSource of groupBy(omissions, ({ cluster }) => sourceOf(cluster.head)).values()) {
    for (const [hold, successor] of bestPairs(ofSource.flatMap((omission) => offersFor(omission, calendar)))) {
      if (successor.survivor !== hold) successor.survivor.absorb(hold, "hold");
    }
  }
  for (const { cluster, alarming } of omissions) {
    if (alarming && !cluster.mergedInto) cluster.doubt = { kind: "missing", candidates: [] };
  }
}

function findOmissions(clusters: readonly Cluster[], overlaps: Overlaps): Omission[] {
  const open = groupBy(clusters, (cluster) => (cluster.isOpen ? cluster.day : undefined));
  return [...open].flatMap(([day, ofDay]) => {
    const complete = overlaps.listings.filter((listing) => covers(listing, day));
    return ofDay.flatMap((cluster) => omissionOf(cluster, complete, overlaps) ?? []);
  });
}

function omissionOf(cluster: Cluster, complete: readonly Listing[], overlaps: Overlaps): Omission | undefined {
  let omission: Omission | undefined;
  for (const listing of complete) {
    if (cluster.isListedIn(listing)) continue;
    const { current } = cluster;
    if (current.some((seen) => seen.row.corrects || !isLater(listing, seen.listing))) continue;
    const own = newest(current.filter((seen) => sourceOf(seen) === listing.source));
    const witness = own ?? cluster.latest;
    const silence = overlaps.silence(listing, witness);
    if (silence === "none") continue;
    const { shared, lacking } = overlaps.agreementAround(listing, witness);
    // A listing that lacks most rows is a filtered one, or of another account.
    if (lacking > Math.max(MOST_HOLDS, 2 * shared)) continue;
    omission ??= { cluster, firm: false, alarming: false };
    if (silence === "weak" || (!own && mayBeDatedOutside(listing, witness, -NEARBY_DAYS))) continue;
    omission.firm = true;
    const isComparable = own || (shared > 0 && !mayBeDatedOutside(listing, witness, NEARBY_DAYS));
    omission.alarming ||= Boolean(isComparable) && lacking <= Math.max(3, shared);
  }
  return omission;
}

/** Another source may date the row a little differently, beyond the listing's days. */
function mayBeDatedOutside(listing: Listing, witness: Observation, shift: number): boolean {
  // Statements with a balance go by booking dates, which are never the earlier ones.
  if (shift < 0 && listing.closing && listing.span.from <= witness.listing.span.from) return false;
  return !covers(listing, addDays(witness.row.date, shift));
}

function offersFor({ cluster: hold, firm }: Omission, calendar: Calendar): Offer[] {
  const first = hold.current.reduce((a, b) => (compareAge(b.listing, a.listing) < 0 ? b : a)).listing;
  if (daysBetween(hold.day, first.booked?.to ?? hold.day) > RECENT_DAYS) return [];
  return calendar.around(hold, 0, firm ? HOLD_DAYS : WEAK_HOLD_DAYS).flatMap((successor) => {
    if (successor.isListedIn(first) || !sameCurrency(hold, successor)) return [];
    const likeness = payeeLikeness(hold, successor);
    if (likeness < AKIN || successor.current.some(({ listing }) => isLater(first, listing))) return [];
    const closeness = amountCloseness(hold.amount, successor.amount);
    // Fuel and hotels reserve amounts that have little to do with the bill; a fee is far smaller.
    const isPlausible = haveSameBrand(hold, successor)
      ? isWithin(successor.amount, hold.amount, "0.1", "500")
      : closeness >= TIP;
    const isEvident = firm ? isPlausible : likeness >= SAME_PAYEE && closeness === TIP;
    const score = Number(!hold.isListedWith(successor)) * 8 + closeness + likeness - daysApart(hold, successor) / 100;
    return isEvident ? { left: hold, right: successor, score } : [];
  });
}
