import { ZERO } from "@banking-tool/sdk";
import type { StatedBalance } from "../../store/history/balances.ts";
import { groupBy } from "../group.ts";
import type { Listing } from "../listing.ts";

/**
 * Leaves out the balances of a source that puts the same one under every file, whatever the rows.
 * OFX demands a balance, so files that know none say zero. An account that is swept to zero has rows that cancel out.
 */
export function withoutPlaceholders(balances: readonly StatedBalance[], listings: readonly Listing[]): StatedBalance[] {
  const closing = listings.filter(({ closing, bookedCount }) => closing !== undefined && bookedCount > 0);
  const constant = [...groupBy(closing, ({ source }) => source).values()].filter(
    (all) =>
      all.length > (all[0].closing === ZERO ? 1 : 2) &&
      all.every(({ opening, closing, balanced }) => !balanced && closing === all[0].closing && opening !== closing),
  );
  const sources = new Map(constant.map(([{ source, closing }]) => [source, closing]));
  const amounts = new Map(listings.map(({ id, source }) => [id, sources.get(source)]));
  return balances.filter(({ balance, listingId }) => balance.amount !== amounts.get(listingId ?? ""));
}
