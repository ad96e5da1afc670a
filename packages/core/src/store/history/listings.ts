import type { Day, DayRange } from "@banking-tool/sdk";
import type { Listing, ListingFacts } from "../../history/listing.ts";
import type { Queryable } from "../database.ts";
import { queryIn } from "./lists.ts";

interface ListingRow {
  id: string;
  account_id: string;
  from_day: Day;
  to_day: Day;
  facts: string;
  as_of: string | null;
  downloaded: number | null;
  serial: number | null;
}

// When a listing was made follows from its statements, so undoing one needs no update here.
const SELECT_LISTINGS = `SELECT id, account_id, from_day, to_day, facts,
  (SELECT MAX(as_of) FROM statements WHERE listing_id = listings.id) AS as_of,
  (SELECT MAX(downloaded) FROM statements WHERE listing_id = listings.id) AS downloaded,
  (SELECT MIN(id) FROM statements WHERE listing_id = listings.id) AS serial
  FROM listings`;

function toListing(row: ListingRow): Listing {
  return {
    ...(JSON.parse(row.facts) as ListingFacts),
    id: row.id,
    accountId: row.account_id,
    span: { from: row.from_day, to: row.to_day },
    asOf: row.as_of ?? undefined,
    downloaded: row.downloaded === 1,
    serial: row.serial ?? undefined,
  };
}

export async function insertListing(
  tx: Queryable,
  accountId: string,
  listing: { id: string; span: DayRange; facts: ListingFacts },
): Promise<void> {
  await tx.query("INSERT INTO listings (id, account_id, from_day, to_day, facts) VALUES (?, ?, ?, ?, ?)", [
    listing.id,
    accountId,
    listing.span.from,
    listing.span.to,
    JSON.stringify(listing.facts),
  ]);
}

export async function saveListingFacts(tx: Queryable, id: string, facts: ListingFacts): Promise<void> {
  await tx.query("UPDATE listings SET facts = ? WHERE id = ?", [JSON.stringify(facts), id]);
}

export async function selectListings(tx: Queryable, accountId: string, range: DayRange): Promise<Listing[]> {
  const rows = await tx.query<ListingRow>(`${SELECT_LISTINGS} WHERE account_id = ? AND to_day >= ? AND from_day <= ?`, [
    accountId,
    range.from,
    range.to,
  ]);
  return rows.map(toListing);
}

export async function selectListingsById(tx: Queryable, ids: readonly string[]): Promise<Listing[]> {
  return (await queryIn<ListingRow>(tx, `${SELECT_LISTINGS} WHERE id IN`, ids)).map(toListing);
}

/** Removes a listing with its observations, and any statement that still names it. */
export async function deleteListing(tx: Queryable, listing: Listing): Promise<void> {
  await tx.query("DELETE FROM observations WHERE account_id = ? AND day BETWEEN ? AND ? AND id LIKE ?", [
    listing.accountId,
    listing.span.from,
    listing.span.to,
    `${listing.id}-%`,
  ]);
  await tx.query("DELETE FROM statements WHERE listing_id = ?", [listing.id]);
  await tx.query("DELETE FROM listings WHERE id = ?", [listing.id]);
}
