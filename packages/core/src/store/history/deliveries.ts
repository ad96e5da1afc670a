import type { Security, Statement } from "@banking-tool/sdk";
import type { DeliverySummary } from "../../history/types.ts";
import type { Queryable } from "../database.ts";
import { fromColumn, toColumn } from "../json.ts";
import { nextId } from "../sequences.ts";
import { queryIn } from "./lists.ts";

type Snapshots = Pick<Statement, "holdings" | "standingOrders" | "openOrders">;

interface NewStatement extends Snapshots {
  deliveryId?: string;
  accountId: string;
  listingId?: string;
  asOf?: string;
  made: string;
  downloaded: boolean;
  isTyped?: boolean;
}

const SNAPSHOT_COLUMNS = { holdings: "holdings", standingOrders: "standing_orders", openOrders: "open_orders" };
const SELECT_DELIVERIES = "SELECT record FROM deliveries";

export async function insertDelivery(tx: Queryable, summary: DeliverySummary, securities: Security[]): Promise<void> {
  await tx.query("INSERT INTO deliveries (id, hash, record, securities) VALUES (?, ?, ?, ?)", [
    Number(summary.id),
    summary.hash ?? null,
    JSON.stringify(summary),
    securities.length > 0 ? JSON.stringify(securities) : null,
  ]);
}

export async function selectDeliveries(tx: Queryable): Promise<DeliverySummary[]> {
  const rows = await tx.query<{ record: string }>(`${SELECT_DELIVERIES} ORDER BY id`);
  return rows.map((row) => JSON.parse(row.record));
}

/** Newest first. */
export async function selectDeliveriesBefore(tx: Queryable, id: number, most: number): Promise<DeliverySummary[]> {
  const rows = await tx.query<{ record: string }>(`${SELECT_DELIVERIES} WHERE id < ? ORDER BY id DESC LIMIT ?`, [
    id,
    most,
  ]);
  return rows.map((row) => JSON.parse(row.record));
}

export async function selectDelivery(tx: Queryable, id: string): Promise<DeliverySummary | undefined> {
  if (!/^\d{1,15}$/.test(id)) return undefined;
  const [row] = await tx.query<{ record: string }>(`${SELECT_DELIVERIES} WHERE id = ?`, [Number(id)]);
  return row && JSON.parse(row.record);
}

export async function selectDeliveriesOfFile(tx: Queryable, hash: string): Promise<DeliverySummary[]> {
  const rows = await tx.query<{ record: string }>(`${SELECT_DELIVERIES} WHERE hash = ? ORDER BY id`, [hash]);
  return rows.map((row) => JSON.parse(row.record));
}

/** The deliveries that brought each of these listings, oldest first. */
export async function selectDeliveriesOfListings(
  tx: Queryable,
  listingIds: readonly string[],
): Promise<{ listingId: string; delivery: DeliverySummary }[]> {
  const rows = await queryIn<{ id: number; listing_id: string; record: string }>(
    tx,
    `SELECT DISTINCT d.id, s.listing_id, d.record FROM statements s JOIN deliveries d ON d.id = s.delivery_id
     WHERE s.listing_id IN`,
    listingIds,
  );
  return rows
    .sort((a, b) => a.id - b.id)
    .map((row) => ({ listingId: row.listing_id, delivery: JSON.parse(row.record) }));
}

export async function selectLastDelivery(tx: Queryable, accountId: string): Promise<DeliverySummary | undefined> {
  const [row] = await tx.query<{ record: string }>(
    `${SELECT_DELIVERIES} WHERE id = (SELECT MAX(delivery_id) FROM statements WHERE account_id = ? AND typed IS NULL)`,
    [accountId],
  );
  return row && JSON.parse(row.record);
}

/** Removes a delivery with its statements and balances, and returns the listings that they named. */
export async function deleteDelivery(tx: Queryable, id: string): Promise<string[]> {
  const key = [Number(id)];
  await tx.query("DELETE FROM balances WHERE statement_id IN (SELECT id FROM statements WHERE delivery_id = ?)", key);
  const rows = await tx.query<{ listing_id: string | null }>(
    "DELETE FROM statements WHERE delivery_id = ? RETURNING listing_id",
    key,
  );
  await tx.query("DELETE FROM deliveries WHERE id = ?", key);
  return [...new Set(rows.flatMap((row) => row.listing_id ?? []))];
}

/** The listings that a delivery's statements name. */
export async function selectListingIds(tx: Queryable, deliveryId: string): Promise<string[]> {
  const sql = "SELECT DISTINCT listing_id FROM statements WHERE delivery_id = ? AND listing_id IS NOT NULL";
  return (await tx.query<{ listing_id: string }>(sql, [Number(deliveryId)])).map((row) => row.listing_id);
}

/** Returns the statement's number, which grows with each arrival. */
export async function insertStatement(tx: Queryable, statement: NewStatement): Promise<number> {
  const id = await nextId(tx, "statements");
  await tx.query(
    `INSERT INTO statements (id, delivery_id, account_id, listing_id, as_of, made, downloaded, typed,
       holdings, standing_orders, open_orders) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    [
      id,
      statement.deliveryId === undefined ? null : Number(statement.deliveryId),
      statement.accountId,
      statement.listingId ?? null,
      statement.asOf ?? null,
      statement.made,
      Number(statement.downloaded),
      statement.isTyped ? 1 : null,
      toColumn(statement.holdings),
      toColumn(statement.standingOrders),
      toColumn(statement.openOrders),
    ],
  );
  return id;
}

/** Of each kind of list, the newest that the bank gave. */
export async function selectSnapshots(tx: Queryable, accountId: string): Promise<Snapshots> {
  const snapshots: Record<string, unknown> = {};
  for (const [field, column] of Object.entries(SNAPSHOT_COLUMNS)) {
    const [row] = await tx.query<{ list: string }>(
      `SELECT ${column} AS list FROM statements WHERE account_id = ? AND ${column} IS NOT NULL
       ORDER BY made DESC, id DESC LIMIT 1`,
      [accountId],
    );
    if (row) snapshots[field] = JSON.parse(row.list);
  }
  return snapshots;
}

/** Every security that came with these accounts, as its newest statement describes it. */
export async function selectSecurities(tx: Queryable, accountIds: readonly string[]): Promise<Security[]> {
  const rows = await queryIn<{ made: string; id: number; securities: string }>(
    tx,
    `SELECT s.made, d.id, d.securities FROM deliveries d JOIN statements s ON s.delivery_id = d.id
     WHERE d.securities IS NOT NULL AND s.account_id IN`,
    accountIds,
  );
  rows.sort((a, b) => Date.parse(a.made) - Date.parse(b.made) || a.id - b.id);
  const securities = rows.flatMap((row) => fromColumn<Security[]>(row.securities) ?? []);
  return [...new Map(securities.map((security) => [security.id, security])).values()];
}
