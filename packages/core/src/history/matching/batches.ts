import { sumAmounts } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import { type Cluster, sourceOf } from "./cluster.ts";

/** Folds the single items that one source lists into the one row as which another books them. */
export function foldBatches(clusters: readonly Cluster[]): void {
  const open = groupBy(clusters, (cluster) => (cluster.isOpen ? cluster.when : undefined));
  for (const ofDay of open.values()) {
    for (const total of ofDay) fold(total, namedItems(total, ofDay));
    // Without such details, only the rows of intraday reports are taken for items.
    const reported = ofDay.filter(({ head }) => head.listing.incremental);
    if (reported.length < 2) continue;
    const totals = ofDay.filter(({ current }) => !current.some(({ listing }) => listing.incremental));
    for (const report of [...groupBy(reported, ({ head }) => head.listing).values(), reported]) {
      const items = report.filter((item) => item.isBooked);
      const sum = sumAmounts(items.map((item) => item.amount));
      const total = totals.find(
        ({ amount, members }) => amount === sum && members.every(({ rule }) => rule !== "batch"),
      );
      if (total) fold(total, items);
    }
  }
}

/** The rows of other sources that stand among the total's own items. A complete source must have them all. */
function namedItems(total: Cluster, ofDay: readonly Cluster[]): Cluster[] {
  const items = total.members.find(({ observation }) => observation.row.items)?.observation.row.items;
  if (!items || items.length < 2) return [];
  const isForeign = (other: Cluster): boolean => !other.current.some((seen) => total.hasSource(sourceOf(seen)));
  const open = groupBy(ofDay, (other) => (other.isBooked && isForeign(other) ? other.amount : undefined));
  const found = items.flatMap((item) => open.get(item.amount)?.shift() ?? []);
  return found.length === items.length ? found : found.filter(({ head }) => head.listing.incremental);
}

function fold(total: Cluster, items: readonly Cluster[]): void {
  if (total.isBooked && items.length > 1) for (const item of items) total.absorb(item, "batch");
}
