import { absoluteAmount, compareAmounts } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import { compareAge, covers, type Listing } from "../listing.ts";
import { amountCloseness, ROUGHLY } from "./closeness.ts";
import { type Cluster, daysApart, newest, type Observation, sameCurrency, sourceOf } from "./cluster.ts";
import { AKIN, isDistinctive, payeeLikeness } from "./likeness.ts";
import type { Overlaps } from "./overlaps.ts";

const MOVED_DAYS = 10;
const UNSEEN_MOVED_DAYS = 5;
// An id on more rows than this identifies nothing.
const MOST_BEARERS = 6;

interface Bearer {
  cluster: Cluster;
  /** Its newest observation with the id. */
  seen: Observation;
}

/** Merges the rows that kept their id while the bank changed their date or amount. */
export function mergeChanged(clusters: readonly Cluster[], overlaps: Overlaps): void {
  const bearers = clusters.filter((cluster) => cluster.isOpen).flatMap(bearersOf);
  const renumbered = renumberedListings(clusters);
  for (const sameId of groupBy(bearers, ({ seen }) => seen.row.externalId).values()) {
    if (sameId.length === 1 || sameId.length > MOST_BEARERS) continue;
    sameId.sort(oldestFirst);
    for (const [index, old] of sameId.entries()) {
      const heir = sameId.slice(index + 1).find((other) => isChangedInto(old, other, overlaps, renumbered));
      heir?.cluster.absorb(old.cluster, "changed");
    }
  }
}

/** Those that gave a row another id than it had before in the same source. */
function renumberedListings(clusters: readonly Cluster[]): Set<Listing> {
  const changes = clusters.flatMap(({ members }) =>
    members.length > 1 ? members.filter(({ observation, rule }) => rule === "count" && observation.row.externalId) : [],
  );
  return new Set(changes.map(({ observation }) => observation.listing));
}

function bearersOf(cluster: Cluster): Bearer[] {
  if (cluster.members.length === 1) return [{ cluster, seen: cluster.head }];
  return [...groupBy(cluster.current, sourceOf).values()].map((all) => ({ cluster, seen: newest(all) ?? all[0] }));
}

/** Where the listings do not tell, the later date and then the larger amount are the final ones. */
function oldestFirst({ seen: a }: Bearer, { seen: b }: Bearer): number {
  return (
    compareAge(a.listing, b.listing) ||
    a.when - b.when ||
    compareAmounts(absoluteAmount(a.row.amount), absoluteAmount(b.row.amount))
  );
}

function isChangedInto(old: Bearer, heir: Bearer, overlaps: Overlaps, renumbered: ReadonlySet<Listing>): boolean {
  const [before, after] = [old.cluster, heir.cluster];
  if (!before.isBooked || !after.isBooked || sourceOf(old.seen) !== sourceOf(heir.seen)) return false;
  if (daysApart(before, after) > MOVED_DAYS || before.isListedWith(after) || !sameCurrency(before, after)) return false;
  const isOwnId = isDistinctive(old.seen.row.externalId);
  if (!isOwnId && overlaps.areToldApart(old.seen, heir.seen)) return false;
  const isAkin = payeeLikeness(before, after) >= AKIN;
  const isEqual = before.amount === after.amount;
  // A fee under its purchase's id is far smaller.
  const isClose =
    isAkin && (isEqual || (after.when >= before.when && amountCloseness(before.amount, after.amount) >= ROUGHLY));
  const silence = overlaps.silence(heir.seen.listing, old.seen);
  if (silence === "firm") return isEqual || isClose;
  if (renumbered.has(heir.seen.listing)) return false;
  // Ids that count the rows of each file meet again at the same position.
  const hasMoved = old.seen.position !== heir.seen.position;
  if (silence === "weak") return isClose && (hasMoved || isOwnId);
  if (overlaps.areConsecutive(old.seen.listing, heir.seen.listing)) return false;
  const isTelling = isOwnId && (hasMoved || !covers(old.seen.listing, before.day));
  return isTelling && isEqual && isAkin && daysApart(before, after) <= UNSEEN_MOVED_DAYS;
}
