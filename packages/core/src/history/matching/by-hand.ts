import type { Calendar } from "./calendar.ts";
import { type Cluster, daysApart, sameCurrency } from "./cluster.ts";
import type { ClusterFinder, Decision } from "./decisions.ts";
import { resemblance } from "./likeness.ts";
import { bestPairs } from "./pairing.ts";

/** How far the bank's date may lie from the one that the user entered. */
export const BY_HAND_DAYS = { before: 5, after: 14 };

/** Hands each row that the user entered to the bank's row of the same amount. */
export function takeOverEntries(
  clusters: readonly Cluster[],
  calendar: Calendar,
  decisions: readonly Decision[],
  find: ClusterFinder,
): void {
  const entries = clusters.filter((cluster) => cluster.isByHand && !cluster.mergedInto && cluster.state === "booked");
  const offers = entries.flatMap((entry) => {
    // The user could see these when entering it, so it is none of them.
    const known = decisions.filter(({ rows }) => rows.includes(entry.head.id)).flatMap(({ others }) => others);
    const apart = new Set(known.map((ids) => find(ids)?.survivor));
    return calendar
      .equalAround(entry, BY_HAND_DAYS.before, BY_HAND_DAYS.after)
      .filter(
        (row) => !apart.has(row) && sameCurrency(entry, row) && row.members.every(({ rule }) => rule !== "manual"),
      )
      .map((row) => ({ left: entry, right: row, score: resemblance(entry, row) - daysApart(entry, row) / 100 }));
  });
  for (const [entry, row] of bestPairs(offers)) row.absorb(entry, "manual");
}
