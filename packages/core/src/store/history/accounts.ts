import type { Queryable } from "../database.ts";

// All but linked_days, whose key includes the account.
const TABLES = [
  "listings",
  "statements",
  "balances",
  "observations",
  "transactions",
  "decisions",
  "edits",
  "acceptances",
];

/** Whether anything was ever delivered or entered for the account. */
export async function hasHistory(db: Queryable, accountId: string): Promise<boolean> {
  return (await db.query("SELECT id FROM statements WHERE account_id = ? LIMIT 1", [accountId])).length > 0;
}

/** Removes all that is stored for the account, and the deliveries that brought nothing else. */
export async function deleteHistory(tx: Queryable, accountId: string): Promise<void> {
  await tx.query(
    `DELETE FROM deliveries WHERE id IN (SELECT delivery_id FROM statements WHERE account_id = ?)
     AND NOT EXISTS (SELECT 1 FROM statements WHERE delivery_id = deliveries.id AND account_id <> ?)`,
    [accountId, accountId],
  );
  for (const table of [...TABLES, "linked_days"]) {
    await tx.query(`DELETE FROM ${table} WHERE account_id = ?`, [accountId]);
  }
}

export async function moveHistory(tx: Queryable, fromAccountId: string, intoAccountId: string): Promise<void> {
  for (const table of TABLES) {
    await tx.query(`UPDATE ${table} SET account_id = ? WHERE account_id = ?`, [intoAccountId, fromAccountId]);
  }
  await tx.query(
    `INSERT INTO linked_days (account_id, day, other_day)
     SELECT ?, day, other_day FROM linked_days WHERE account_id = ? ON CONFLICT DO NOTHING`,
    [intoAccountId, fromAccountId],
  );
  await tx.query("DELETE FROM linked_days WHERE account_id = ?", [fromAccountId]);
}
