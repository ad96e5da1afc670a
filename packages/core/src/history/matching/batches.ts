import { sumAmounts } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import type { Cluster } from "./cluster.ts";
import { relationOfRows } from "./names.ts";
import { conflictOfRows } from "./references.ts";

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
        (row) => row.amount === sum && mayBeBatch(row) && row.members.every(({ rule }) => rule !== "batch"),
      );
      if (total) fold(total, items);
    }
  }
}

/** The rows of other sources that stand among the total's own items. A complete source must have them all. */
function namedItems(total: Cluster, ofDay: readonly Cluster[]): Cluster[] {
  const items = total.members.find(({ observation }) => observation.row.items)?.observation.row.items;
  if (!items || items.length < 2) return [];
  const open = groupBy(ofDay, (other) => (other.isBooked && !total.sharesSourceWith(other) ? other.amount : undefined));
  const found = items.flatMap((item) => {
    const equals = open.get(item.amount) ?? [];
    const row = { ...item, status: "booked", date: total.day } as const;
    const index = equals.findIndex(
      ({ head }) => !conflictOfRows(row, head.row) && relationOfRows(row, head.row) !== "unrelated",
    );
    return index < 0 ? [] : equals.splice(index, 1);
  });
  return found.length === items.length ? found : found.filter(({ head }) => head.listing.incremental);
}

/** A row from one account is one payment, and one with items has named them. */
function mayBeBatch({ wordings }: Cluster): boolean {
  return wordings.every(({ counterparty, items }) => !counterparty?.iban && !items?.length);
}

function fold(total: Cluster, items: readonly Cluster[]): void {
  if (!total.isBooked || items.length < 2) return;
  total.folded = items.map(({ head }) => head.row);
  for (const item of items) total.absorb(item, "batch");
}
