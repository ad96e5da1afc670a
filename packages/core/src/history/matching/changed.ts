import { absoluteAmount, compareAmounts } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import { compareAge, covers, type Listing } from "../listing.ts";
import { absenceFrom } from "./absence.ts";
import { amountCloseness, ROUGHLY } from "./closeness.ts";
import { type Cluster, daysApart, newest, type Observation, sourceOf } from "./cluster.ts";
import { AKIN, payeeLikeness, relationOf } from "./names.ts";
import type { Overlaps } from "./overlaps.ts";
import { conflictOf, isDistinctive } from "./references.ts";

const MOVED_DAYS = 10;
const UNSEEN_MOVED_DAYS = 5;
// An id on more rows than this identifies nothing.
const MOST_ROWS = 6;

interface Identified {
  cluster: Cluster;
  /** Its newest observation with the id. */
  seen: Observation;
}

/** Merges the rows that kept their id while the bank changed their date or amount. */
export function mergeChanged(clusters: readonly Cluster[], overlaps: Overlaps): void {
  const identified = clusters.filter((cluster) => cluster.isOpen).flatMap(identifiedRows);
  const renumbered = renumberedListings(clusters);
  for (const sameId of groupBy(identified, ({ seen }) => seen.row.externalId).values()) {
    if (sameId.length === 1 || sameId.length > MOST_ROWS) continue;
    sameId.sort(oldestFirst);
    for (const [index, old] of sameId.entries()) {
      const later = sameId.slice(index + 1).find((other) => isChangedInto(old, other, overlaps, renumbered));
      later?.cluster.absorb(old.cluster, "changed");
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

function identifiedRows(cluster: Cluster): Identified[] {
  if (cluster.members.length === 1) return [{ cluster, seen: cluster.head }];
  return [...groupBy(cluster.current, sourceOf).values()].map((all) => ({ cluster, seen: newest(all) ?? all[0] }));
}

/** Where the listings do not tell, the later date and then the larger amount are the final ones. */
function oldestFirst({ seen: a }: Identified, { seen: b }: Identified): number {
  return (
    compareAge(a.listing, b.listing) ||
    a.when - b.when ||
    compareAmounts(absoluteAmount(a.row.amount), absoluteAmount(b.row.amount))
  );
}

function isChangedInto(
  old: Identified,
  later: Identified,
  overlaps: Overlaps,
  renumbered: ReadonlySet<Listing>,
): boolean {
  const [before, after] = [old.cluster, later.cluster];
  if (!before.isBooked || !after.isBooked || sourceOf(old.seen) !== sourceOf(later.seen)) return false;
  if (daysApart(before, after) > MOVED_DAYS || before.isListedWith(after) || conflictOf(before, after)) return false;
  const isOwnId = isDistinctive(old.seen.row.externalId);
  if (!isOwnId && overlaps.areToldApart(old.seen, later.seen)) return false;
  const isAkin = payeeLikeness(before, after) >= AKIN;
  const isEqual = before.amount === after.amount;
  // A fee under its purchase's id is far smaller.
  const isClose =
    isAkin && (isEqual || (after.when >= before.when && amountCloseness(before.amount, after.amount) >= ROUGHLY));
  const absence = absenceFrom(later.seen.listing, old.seen, overlaps);
  if (absence === "certain") return isClose || (isEqual && (isOwnId || relationOf(before, after) !== "unrelated"));
  if (renumbered.has(later.seen.listing)) return false;
  // Ids that count the rows of each file meet again at the same position.
  const hasMoved = old.seen.position !== later.seen.position;
  if (absence === "possible") return isClose && (hasMoved || isOwnId);
  if (overlaps.consecutive.are(old.seen.listing, later.seen.listing)) return false;
  const isTelling = isOwnId && (hasMoved || !covers(old.seen.listing, before.day));
  return isTelling && isEqual && isAkin && daysApart(before, after) <= UNSEEN_MOVED_DAYS;
}
