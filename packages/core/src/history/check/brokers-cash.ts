import type { Account } from "@banking-tool/sdk";
import type { Queryable } from "../../store/database.ts";
import type { StatedBalance } from "../../store/history/balances.ts";
import { selectObservationsById } from "../../store/history/observations.ts";
import { selectRecords } from "../../store/history/transactions.ts";
import { ALL_DAYS } from "../days.ts";
import { closingDay } from "../included.ts";
import { type Listing, splitObservationId } from "../listing.ts";

/**
 * The balances of an investment account that are its cash: those of the sources that list its trades, and typed ones.
 * Any other source may count the securities in. Undefined if the account has no such balances.
 */
export async function brokersCash(
  tx: Queryable,
  account: Account,
  listings: readonly Listing[],
  balances: readonly StatedBalance[],
): Promise<StatedBalance[] | undefined> {
  if (account.type !== "investment" || balances.length === 0) return undefined;
  const sources = new Map<string | undefined, string>(listings.map(({ id, source }) => [id, source]));
  const records = await selectRecords(tx, account.id, ALL_DAYS);
  const seen = await selectObservationsById(
    tx,
    records.flatMap(({ sightings }) => sightings.map(([id]) => id)),
  );
  const trading = new Set(
    seen.flatMap(({ id, row }) => (row.trade ? (sources.get(splitObservationId(id).listingId) ?? []) : [])),
  );
  const own = balances.filter(({ isTyped, listingId }) => isTyped || trading.has(sources.get(listingId) ?? ""));
  if (trading.size === 0 || own.length === 0) return undefined;
  // OFX gives a broker's cash as the available balance alone.
  const withBooked = new Set(own.filter(({ balance }) => closingDay(balance)).map(({ listingId }) => listingId));
  return own.map((stated) =>
    stated.balance.type === "available" && !withBooked.has(stated.listingId)
      ? { ...stated, balance: { ...stated.balance, type: "booked" } }
      : stated,
  );
}
