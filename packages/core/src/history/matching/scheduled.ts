import { compareForReplay } from "../listing.ts";
import type { Calendar } from "./calendar.ts";
import type { Cluster } from "./cluster.ts";
import { DATING_DAYS } from "./dating.ts";
import { relationOf } from "./names.ts";
import { conflictOf } from "./references.ts";
import { verdictOf } from "./verdict.ts";

/** Some files list payments that are still to come. Their date may move before they are booked. */
export function askAboutScheduled(clusters: readonly Cluster[], calendar: Calendar): void {
  const isScheduled = ({ current }: Cluster): boolean => current.every(({ row, listing }) => row.date > listing.end);
  for (const row of clusters.filter((cluster) => cluster.isOpen && isScheduled(cluster))) {
    const moved = calendar.equalAround(row, DATING_DAYS, DATING_DAYS).find((other) => {
      const isNewer = !isScheduled(other) || compareForReplay(other.latest.listing, row.latest.listing) > 0;
      if (!isNewer || row.isListedWith(other) || other.when === row.when || relationOf(row, other) !== "same")
        return false;
      return verdictOf([conflictOf(row, other) ?? "scheduled-may-move"]) === "review";
    });
    if (moved && row.isOpen) row.hold("doubtful", [moved]);
  }
}
