import { addDays } from "@banking-tool/sdk";
import { dayNumber } from "../days.ts";
import { best } from "../group.ts";
import { covers, hasBookingDates, isLater, isMadeAfter, type Listing } from "../listing.ts";
import { mayBePostedBefore, opensAfter } from "./absence.ts";
import type { Calendar } from "./calendar.ts";
import { amountCloseness, ROUGHLY, TIP } from "./closeness.ts";
import { type Cluster, daysApart, newest, type Observation } from "./cluster.ts";
import { missingIn, sharedIn } from "./comparison.ts";
import { DATING_DAYS } from "./dating.ts";
import { haveSameBrand } from "./names.ts";
import { type Overlaps, opensWithRow } from "./overlaps.ts";
import { askWhetherGone } from "./questions.ts";
import { conflictOf } from "./references.ts";
import { verdictOf } from "./verdict.ts";

/** How long after an unmarked hold its booking is looked for. */
export const HOLD_DAYS = 10;

/**
 * A row that files listed only while it could be a card hold, and that a later one lacks. It is `sure` if that one
 * would have had to list it, and `perhaps` if it may have dated it outside its own days.
 */
type Drop = "sure" | "perhaps";

function dropOf(
  cluster: Cluster,
  overlaps: Overlaps,
  listings = overlaps.rows.listingsNear(cluster.when),
): Drop | undefined {
  const { current, day } = cluster;
  if (!current.every(isYoung)) return undefined;
  const around = [cluster, ...(cluster.heldBeside ?? [])];
  const drops = listings
    .filter((listing) => covers(listing, day) && listing.end > day && !around.some((row) => row.isListedIn(listing)))
    .filter((listing) => current.every((seen) => isLater(listing, seen.listing) && !seen.row.corrects))
    .map((listing) => dropBy(listing, cluster, overlaps));
  return drops.includes("sure") ? "sure" : drops.find(Boolean);
}

/** Whether its own source may have dropped it, so that no other need have it. */
export function mayBeHold(cluster: Cluster, { rows }: Overlaps): boolean {
  const lacksIt = (later: Listing): boolean =>
    cluster.hasSource(later.source) &&
    covers(later, cluster.day) &&
    !cluster.isListedIn(later) &&
    isLater(later, cluster.latest.listing);
  return cluster.current.every(isYoung) && rows.listingsNear(cluster.when).some(lacksIt);
}

/** Whether its own source has surely dropped it, or one that dates alike and is none of the other row's. */
export function isDroppedBeside(cluster: Cluster, other: Cluster, overlaps: Overlaps): boolean {
  if (!cluster.current.every(isYoung)) return false;
  const { listing, when } = cluster.head;
  const witnesses = overlaps.rows
    .listingsNear(when)
    .filter(({ source }) => !other.hasSource(source) && overlaps.dating.of(source, listing.source, when) === "alike");
  return dropOf(cluster, overlaps, witnesses) === "sure";
}

/** What the surer rules have left of such rows is asked about, beside a booking if there is one. */
export function askAboutDropped(clusters: readonly Cluster[], calendar: Calendar, overlaps: Overlaps): void {
  for (const row of clusters) {
    const drop = row.isOpen && !row.doubt ? dropOf(row, overlaps) : undefined;
    if (!drop || (drop === "perhaps" && overlaps.rows.isRegular(row.head))) continue;
    // Many real rows lack where files are cut by posting date, and most shops have another sale soon after.
    const least =
      drop === "perhaps" && overlaps.postingCuts.areUsedBy(row.head.listing.source, row.when) ? TIP : ROUGHLY;
    const booking = best(calendar.around(row, 0, HOLD_DAYS), (other) => fitAsBooking(row, other, least));
    if (booking || drop === "sure") askWhetherGone(row, booking);
  }
}

function fitAsBooking(hold: Cluster, booking: Cluster, least: number): number | undefined {
  const [closeness, days] = [amountCloseness(hold.amount, booking.amount), daysApart(hold, booking)];
  const isCorrection = days === 0 && closeness >= ROUGHLY && hold.amount !== booking.amount;
  const isClose = isCorrection || (days > DATING_DAYS ? closeness === TIP : days > 0 && closeness >= least);
  if (!isClose || !haveSameBrand(hold, booking) || hold.isListedWith(booking)) return undefined;
  return verdictOf([conflictOf(hold, booking) ?? "hold-may-be-replaced"]) === "review" ? -days : undefined;
}

export function isYoung({ listing, row, when }: Observation): boolean {
  return dayNumber(listing.end) - when <= DATING_DAYS && !isMadeAfter(listing, addDays(row.date, DATING_DAYS));
}

function dropBy(later: Listing, cluster: Cluster, overlaps: Overlaps): Drop | undefined {
  const { current } = cluster;
  if (current.some((seen) => overlaps.leavesOut(later, seen))) return undefined;
  const own = newest(current.filter(({ listing, when }) => listing.source === later.source && when === cluster.when));
  const seen = own ?? cluster.latest;
  const { listing, row, when } = seen;
  if (!covers(later, addDays(row.date, -1)) && opensAfter(later, seen, overlaps)) return undefined;
  const comparison = overlaps.comparisons.around(later, listing, when);
  // A listing that lacks most rows is a filtered one, or of another account.
  if (comparison.lacking > Math.max(DATING_DAYS, sharedIn(comparison))) return undefined;
  // A short statement may have only purchases that were posted too late for the one before.
  if (sharedIn(comparison) === 0 && dayNumber(later.end) - dayNumber(listing.span.from) < DATING_DAYS) return undefined;
  // A list of only what is new may open with a late row.
  if (sharedIn(comparison) === 0 && later.span.from > listing.span.from && !later.daysGuessed && opensWithRow(later))
    return undefined;
  const start = dayNumber(later.span.from);
  const startsEarly = later.span.from <= listing.span.from || start < dayNumber(listing.end) - DATING_DAYS;
  const isRepeat = overlaps.isRepeat(comparison, later, listing, when);
  if (mayBePostedBefore(later, seen, overlaps)) return isRepeat ? "perhaps" : undefined;
  if (!startsEarly && !isRepeat) {
    // The next statement may reach back a few days, or the next download go on within a day.
    const isAlone = missingIn(comparison) <= 2 && overlaps.areDownloads(later.source, when);
    return isAlone && when > start ? "perhaps" : undefined;
  }
  const dating = own ? "alike" : overlaps.dating.of(later.source, listing.source, when);
  const mayBeBefore =
    (later.daysGuessed && later.span.from > listing.span.from && !overlaps.dating.showsPosting(later.source, when)) ||
    dating === "earlier" ||
    (dating === "unknown" && !hasBookingDates(later));
  const mayBeAfter = dating === "later" || (dating === "unknown" && !hasBookingDates(listing));
  const reach = [mayBeBefore ? -DATING_DAYS : -1, mayBeAfter ? DATING_DAYS + 1 : 1];
  return isRepeat && reach.every((step) => covers(later, addDays(row.date, step))) ? "sure" : "perhaps";
}
