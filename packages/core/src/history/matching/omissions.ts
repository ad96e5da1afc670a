import { addDays, daysBetween } from "@banking-tool/sdk";
import { earlierDay } from "../days.ts";
import { groupBy } from "../group.ts";
import {
  compareAge,
  compareDeclaredAge,
  covers,
  hasBookingDates,
  isLater,
  isMadeAfter,
  type Listing,
} from "../listing.ts";
import { type Absence, absenceFrom } from "./absence.ts";
import type { Calendar } from "./calendar.ts";
import { amountCloseness, isRound, isWithin, TIP } from "./closeness.ts";
import { type Cluster, daysApart, newest, type Observation, sourceOf } from "./cluster.ts";
import { missingIn, sharedIn } from "./comparison.ts";
import { DATING_DAYS } from "./dating.ts";
import { HOLD_DAYS, isYoung } from "./dropped.ts";
import { AKIN, haveSameBrand, payeeLikeness } from "./names.ts";
import type { Overlaps } from "./overlaps.ts";
import { bestPairs, type Offer } from "./pairing.ts";
import { askWhetherGone } from "./questions.ts";
import { conflictOf } from "./references.ts";
import { type Evidence, type Verdict, verdictOf } from "./verdict.ts";

// A row this long before the last of its statement was no hold.
const RECENT_DAYS = 14;
const MOST_HOLDS = 30;
// What fuel pumps reserve to try a card.
const TOKEN_HOLD = "-1.00";

interface Omission {
  cluster: Cluster;
  /** The most that any later listing's lacking it means. */
  absence: Exclude<Absence, "meaningless">;
  /** Nothing but the row's withdrawal explains it. */
  isAlarming: boolean;
  /** The listings that lack it may have started partway through its day. */
  mayBeCutOff?: boolean;
}

/** Replaces a card hold by its booking, and asks about the other rows that a later listing lacks. */
export function settleOmissions(clusters: readonly Cluster[], calendar: Calendar, overlaps: Overlaps): void {
  const omissions = findOmissions(clusters, overlaps);
  // Two sources may each have shown the hold in their own way.
  for (const ofSource of groupBy(omissions, ({ cluster }) => sourceOf(cluster.head)).values()) {
    const offers = ofSource.flatMap((omission) => offersFor(omission, calendar, overlaps));
    for (const { left: hold, right, verdict } of bestPairs(offers)) {
      const booking = right.survivor;
      if (booking === hold || !booking.isBooked || !hold.isBooked) continue;
      if (verdict === "one") booking.absorb(hold, "hold");
      else askWhetherGone(hold, booking);
    }
  }
  for (const { cluster, isAlarming } of omissions) {
    if (isAlarming && cluster.isBooked) askWhetherGone(cluster);
  }
}

function findOmissions(clusters: readonly Cluster[], overlaps: Overlaps): Omission[] {
  const open = groupBy(clusters, (cluster) => (cluster.isOpen ? cluster.day : undefined));
  return [...open].flatMap(([day, ofDay]) => {
    // A file that names no days may have been asked for from a little before its first row.
    const soon = addDays(day, DATING_DAYS);
    const reaching = overlaps.rows.listings.filter(
      (listing) =>
        covers(listing, day) || (listing.daysGuessed && day < listing.span.from && listing.span.from <= soon),
    );
    return reaching.length === 0 ? [] : ofDay.flatMap((cluster) => omissionOf(cluster, reaching, overlaps) ?? []);
  });
}

function omissionOf(cluster: Cluster, reaching: readonly Listing[], overlaps: Overlaps): Omission | undefined {
  // A file that has a row which may be this one does not lack it.
  const members = [cluster, ...(cluster.heldBeside ?? [])].flatMap((one) => one.members);
  const listedIn = new Set(members.map(({ observation }) => observation.listing));
  let omission: Omission | undefined;
  for (const listing of reaching) {
    const { current } = cluster;
    if (listedIn.has(listing) || current.some((seen) => overlaps.leavesOut(listing, seen))) continue;
    const isLaterFile = current.every((seen) => isLater(listing, seen.listing));
    if (current.some((seen) => seen.row.corrects)) continue;
    if (!isLaterFile && !current.every((seen) => mayBeLater(listing, seen))) continue;
    const own = newest(current.filter((seen) => sourceOf(seen) === listing.source));
    const witness = own ?? cluster.latest;
    // Of a habit's rows, a source that dates them differently may have this one on any day.
    const dating = own ? "alike" : overlaps.dating.of(listing.source, witness.listing.source, witness.when);
    const isShifted = dating === "earlier" || dating === "later";
    const shown = absenceFrom(listing, witness, overlaps);
    const mayBeOutside = (shift: number): boolean => !own && mayBeDatedOutside(listing, witness, shift, overlaps);
    if (isShifted && mayBeOutside(DATING_DAYS)) continue;
    const isUnsure =
      (dating !== "alike" && overlaps.rows.isHabit(witness)) ||
      (mayBeOutside(DATING_DAYS) && !hasBookingDates(witness.listing));
    const absence = shown === "certain" && isUnsure ? "likely" : shown;
    if (absence === "meaningless") continue;
    const comparison = overlaps.comparisons.around(listing, witness.listing, witness.when);
    const [shared, missing] = [sharedIn(comparison), missingIn(comparison)];
    // A listing that lacks most rows is a filtered one, or of another account.
    if (missing > Math.max(MOST_HOLDS, 2 * shared)) continue;
    omission ??= { cluster, absence: "possible", isAlarming: false };
    if (absence === "possible" || mayBeOutside(-DATING_DAYS)) continue;
    const startsThere = !covers(listing, addDays(cluster.day, -1)) && listing.span.from > witness.listing.span.from;
    const mayBeCutOff = startsThere && (!current.every(isYoung) || (absence === "likely" && listing.daysGuessed));
    omission.mayBeCutOff = omission.mayBeCutOff !== false && Boolean(mayBeCutOff);
    if (isLaterFile && omission.absence !== "certain") omission.absence = absence;
    if (absence === "likely") continue;
    const isComparable = own !== undefined || (shared > 0 && !mayBeOutside(DATING_DAYS));
    omission.isAlarming ||= isComparable && missing <= Math.max(3, shared);
  }
  return omission;
}

/** Of two files of the same days that state no time, either may be the newer. The one that came last is asked about. */
function mayBeLater(listing: Listing, { listing: other, row }: Observation): boolean {
  const isSameSpan = listing.span.from === other.span.from && listing.booked?.to === other.booked?.to;
  const isUnordered = listing.source === other.source && isSameSpan && compareDeclaredAge(listing, other) === 0;
  if (!isUnordered || row.date === other.booked?.to) return false;
  return compareAge(listing, other) === 0 || (listing.serial ?? 0) > (other.serial ?? 0);
}

/** Another source may date the row differently, beyond the listing's days. */
function mayBeDatedOutside(listing: Listing, seen: Observation, shift: number, { dating }: Overlaps): boolean {
  const relation = dating.of(listing.source, seen.listing.source, seen.when);
  if (relation === "alike" || relation === (shift < 0 ? "later" : "earlier")) return false;
  // A booking date is never the earlier one.
  if (shift < 0 && hasBookingDates(listing) && relation !== "earlier") return false;
  return !covers(listing, addDays(seen.row.date, shift));
}

function offersFor(omission: Omission, calendar: Calendar, overlaps: Overlaps): (Offer & { verdict: Verdict })[] {
  const { cluster: hold, absence } = omission;
  const first = hold.current.reduce((a, b) => (compareAge(b.listing, a.listing) < 0 ? b : a)).listing;
  const age = absence === "certain" ? RECENT_DAYS : DATING_DAYS;
  const reach = absence === "certain" ? HOLD_DAYS : DATING_DAYS;
  if (daysBetween(hold.day, earlierDay(first.booked?.to ?? hold.day, first.end)) > age) return [];
  if (absence !== "certain" && isMadeAfter(first, addDays(hold.day, DATING_DAYS))) return [];
  return calendar.around(hold, 0, reach).flatMap((booking) => {
    if (booking.isListedIn(first)) return [];
    const likeness = payeeLikeness(hold, booking);
    if (likeness < AKIN || booking.current.some(({ listing }) => isLater(first, listing))) return [];
    const verdict = verdictOf(evidenceFor(omission, booking, overlaps));
    if (verdict === "two") return [];
    const rank = Number(verdict === "one") * 20 + Number(!hold.isListedWith(booking)) * 8;
    const fit = amountCloseness(hold.amount, booking.amount) + likeness - daysApart(hold, booking) / 100;
    return { left: hold, right: booking, score: rank + fit, verdict };
  });
}

function evidenceFor(omission: Omission, booking: Cluster, { rows }: Overlaps): Evidence[] {
  const { cluster: hold, absence } = omission;
  const conflict = conflictOf(hold, booking);
  if (conflict) return [conflict];
  const closeness = amountCloseness(hold.amount, booking.amount);
  if (!haveSameBrand(hold, booking)) {
    if (absence !== "certain" || closeness < TIP) return [];
    return rows.isCrowded(hold.head) ? ["hold-replaced", "partly-same-name"] : ["hold-replaced"];
  }
  // Fuel and hotels reserve amounts that have little to do with the bill; a fee is far smaller.
  if (!isWithin(booking.amount, hold.amount, "0.1", "500")) return [];
  const replaced: Evidence[] = [omission.mayBeCutOff ? "hold-may-be-replaced" : "hold-replaced"];
  if (absence === "certain") return replaced;
  const isEqual = hold.amount === booking.amount;
  if (hold.isListedWith(booking) || (isEqual && hold.when === booking.when)) return [];
  const isHabit = rows.isHabit(hold.head);
  const isTipped = closeness === TIP || hold.amount === TOKEN_HOLD;
  if (absence === "possible") {
    const mayMove = !isHabit && hold.day < booking.head.listing.span.from;
    return isTipped || (isEqual && mayMove) ? ["hold-may-be-replaced"] : [];
  }
  const cameBefore = (): boolean => rows.otherDaysInSource(hold.head).some((when) => when < hold.when);
  if (isTipped || (isEqual && !isHabit && !cameBefore())) return replaced;
  return isHabit && !isRound(hold.amount) ? [] : ["hold-may-be-replaced"];
}
