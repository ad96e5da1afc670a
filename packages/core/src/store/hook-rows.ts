import type { AccountDetails, Transaction } from "@banking-tool/sdk";
import type { DeliverySummary } from "../history/types.ts";
import type { Queryable } from "./database.ts";

export const HOOK_ROWS_SCHEMA = [
  `CREATE TABLE hook_rows (
    delivery_id BIGINT PRIMARY KEY,
    record TEXT NOT NULL -- JSON
  )`,
];

/** The rows that one delivery added, kept until the `afterSync` hook has taken them. */
export interface NewRows {
  delivery: DeliverySummary;
  accounts: AccountDetails[];
  rows: { accountId: string; transaction: Transaction }[];
}

export async function insertHookRows(tx: Queryable, news: NewRows): Promise<void> {
  const sql = "INSERT INTO hook_rows (delivery_id, record) VALUES (?, ?) ON CONFLICT DO NOTHING";
  await tx.query(sql, [Number(news.delivery.id), JSON.stringify(news)]);
}

/** Oldest first. Those of a delivery that has been undone are left out. */
export async function selectHookRows(db: Queryable): Promise<NewRows[]> {
  const rows = await db.query<{ record: string }>(
    "SELECT record FROM hook_rows WHERE delivery_id IN (SELECT id FROM deliveries) ORDER BY delivery_id",
  );
  return rows.map(({ record }) => JSON.parse(record));
}

export async function deleteHookRows(tx: Queryable, taken: readonly NewRows[]): Promise<void> {
  for (const { delivery } of taken)
    await tx.query("DELETE FROM hook_rows WHERE delivery_id = ?", [Number(delivery.id)]);
  await tx.query("DELETE FROM hook_rows WHERE delivery_id NOT IN (SELECT id FROM deliveries)");
}
