import { addDays, type Day, type DayRange, joinRanges } from "@banking-tool/sdk";
import { includesDay } from "../days.ts";
import { groupBy } from "../group.ts";
import type { Calendar } from "./calendar.ts";
import { type Cluster, daysApart, sameCurrency, sourceOf } from "./cluster.ts";
import { AKIN, haveCommonReference, nameKey, payeeLikeness, resemblance } from "./likeness.ts";
import { holdDoubtful, type Link, mergeClear, mergeSameDay } from "./links.ts";
import type { Overlaps } from "./overlaps.ts";

/** How far two sources may differ about a row's date. */
export const NEARBY_DAYS = 3;
// With a common reference or value date, or along a run of equal rows that are all shifted.
const FARTHEST_DAYS = 10;
// With more equal amounts than this, as on the day of a club's fees, namesakes alone are weighed.
const MOST_CANDIDATES = 50;

/** Across sources, merges equal amounts on nearby dates, and holds for review what is not clear. */
export class NearbyMatcher {
  readonly #calendar: Calendar;
  readonly #overlaps: Overlaps;
  readonly #covered: Map<string, DayRange[]>;

  constructor(calendar: Calendar, overlaps: Overlaps) {
    this.#calendar = calendar;
    this.#overlaps = overlaps;
    const bySource = [...groupBy(overlaps.listings, (listing) => listing.source)];
    this.#covered = new Map(bySource.map(([source, all]) => [source, joinRanges(all.flatMap(({ days }) => days))]));
  }

  match(clusters: readonly Cluster[]): void {
    const open = clusters.filter((cluster) => cluster.isOpen);
    const sources = [...new Set(open.flatMap((cluster) => cluster.current.map(sourceOf)))].sort();
    const sourcePairs = sources.flatMap((left, index) => sources.slice(index + 1).map((right) => ({ left, right })));
    const lone = open.filter((cluster) => !sources.every((source) => cluster.hasSource(source)));
    for (const { left, right } of sourcePairs) {
      // Each merge may leave another row with a sole candidate.
      for (let links = this.#links(lone, left, right); mergeClear(links) || mergeSameDay(links); ) {
        links = this.#links(lone, left, right);
      }
    }
    for (const { left, right } of sourcePairs) holdDoubtful(this.#links(lone, left, right));
  }

  #links(clusters: readonly Cluster[], leftSource: string, rightSource: string): Link[] {
    const links: Link[] = [];
    for (const left of clusters) {
      if (!left.isBooked || !left.hasSource(leftSource) || left.hasSource(rightSource)) continue;
      const equals = this.#calendar.equalAround(left, FARTHEST_DAYS, FARTHEST_DAYS);
      for (const right of equals.length > MOST_CANDIDATES ? namesakes(left, equals, rightSource) : equals) {
        if (!right.hasSource(rightSource) || right.settled || !sameCurrency(left, right)) continue;
        if (right.current.some((seen) => left.hasSource(sourceOf(seen)))) continue;
        if (!this.#mayBeOne(left, right, equals)) continue;
        links.push({ left, right, score: resemblance(left, right) + Number(shareDate(left, right)) / 4 });
      }
    }
    return links;
  }

  /** Only a source that is complete for a row's day, and lacks it there, can have it on another. */
  #mayBeOne(left: Cluster, right: Cluster, equals: readonly Cluster[]): boolean {
    if (this.#overlaps.areConsecutive(left.head.listing, right.head.listing)) return false;
    const [leftMissed, rightMissed] = [this.#isCoveredBy(right, left.day), this.#isCoveredBy(left, right.day)];
    const isMissed = leftMissed || rightMissed;
    // Left apart so far only because a namesake stood nearby.
    if (left.when === right.when) return isMissed;
    const hasReport = left.head.listing.incremental || right.head.listing.incremental;
    if ((isMissed || hasReport) && haveCommonReference(left, right)) return true;
    if (!isMissed) return false;
    const isAkin = payeeLikeness(left, right) >= AKIN;
    if (!isAkin && this.#overlaps.areToldApart(left.latest, right.latest)) return false;
    const isNear = daysApart(left, right) <= NEARBY_DAYS || (isAkin && shareDate(left, right));
    if (leftMissed && rightMissed) return isNear || (isAkin && isShiftedRun(left, right, equals));
    if (!isNear) {
      // Where only one source lacks its end, a shifted run may as well be one more purchase.
      if (isAkin && isShiftedRun(left, right, equals)) [left.lookalike, right.lookalike] = [right, left];
      return false;
    }
    const [missed, other] = leftMissed ? [left, right] : [right, left];
    if (missed.head.listing.incremental && (other.when > missed.when || shareDate(left, right))) return true;
    // One source lacks the row in the midst of its days, and has its namesake just outside the other's.
    if (!isAkin) return false;
    if ([-1, 1].every((step) => this.#isCoveredBy(other, addDays(missed.day, step)))) return true;
    // On the edge of its days, it may as well have been made before a second purchase.
    [left.lookalike, right.lookalike] = [right, left];
    return false;
  }

  /** Whether a source that knows the cluster is complete for a day. */
  #isCoveredBy(cluster: Cluster, day: Day): boolean {
    return cluster.current.some((seen) => includesDay(this.#covered.get(sourceOf(seen)) ?? [], day));
  }
}

function namesakes(cluster: Cluster, equals: readonly Cluster[], source: string): readonly Cluster[] {
  const name = nameKey(cluster);
  const named = equals.filter((other) => nameKey(other) === name && other.hasSource(source));
  return named.length > 0 ? named : equals;
}

/** One source may give the value date where the other gives the booking date. */
function shareDate({ head: { row: a } }: Cluster, { head: { row: b } }: Cluster): boolean {
  return a.valueDate === b.date || b.valueDate === a.date || (a.valueDate !== undefined && a.valueDate === b.valueDate);
}

/** A daily purchase that one source dates a day later pairs up wrongly, leaving the two ends of the run. */
function isShiftedRun(left: Cluster, right: Cluster, equals: readonly Cluster[]): boolean {
  const [first, last] = [Math.min(left.when, right.when), Math.max(left.when, right.when)];
  const inBoth = (other: Cluster): boolean => [left, right].every(({ head }) => other.hasSource(sourceOf(head)));
  const between = equals.filter(
    (other) => other.when >= first && other.when <= last && inBoth(other) && payeeLikeness(left, other) >= AKIN,
  );
  const steps = [first, ...between.map((other) => other.when), last];
  return steps.every((when, index) => when - (steps[index - 1] ?? when) <= NEARBY_DAYS);
}
