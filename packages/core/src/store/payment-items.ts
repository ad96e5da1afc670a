import { groupBy } from "../history/group.ts";
import type { PaymentState } from "../payments/evidence.ts";
import type { Queryable } from "./database.ts";
import { queryIn } from "./history/lists.ts";

/** One payment of an order, as it is looked up. It outlives a deleted job. Its state follows from the evidence. */
export interface PaymentItem {
  jobId: string;
  position: number;
  endToEndId: string;
  fingerprint: string;
  state: PaymentState;
}

interface ItemRow {
  job_id: number;
  position: number;
  end_to_end_id: string;
  fingerprint: string;
  state: PaymentState;
}

export async function insertItems(
  tx: Queryable,
  jobId: string,
  items: readonly { endToEndId: string; fingerprint: string }[],
): Promise<void> {
  await tx.insertRows(
    "payment_items",
    ["job_id", "position", "end_to_end_id", "fingerprint", "state"],
    items.map((item, position) => [Number(jobId), position, item.endToEndId, item.fingerprint, "open"]),
  );
}

export async function selectItems(db: Queryable, jobId: string): Promise<PaymentItem[]> {
  const sql = "SELECT * FROM payment_items WHERE job_id = ? ORDER BY position";
  return (await db.query<ItemRow>(sql, [Number(jobId)])).map(toItem);
}

/** The items of all jobs that have one of the values, oldest first. */
export async function selectItemsBy(
  db: Queryable,
  column: "fingerprint" | "end_to_end_id",
  values: readonly string[],
): Promise<PaymentItem[]> {
  const rows = await queryIn<ItemRow>(db, `SELECT * FROM payment_items WHERE ${column} IN`, [...new Set(values)]);
  return rows.sort((a, b) => a.job_id - b.job_id || a.position - b.position).map(toItem);
}

function toItem(row: ItemRow): PaymentItem {
  const { position, fingerprint, state } = row;
  return { jobId: String(row.job_id), position, endToEndId: row.end_to_end_id, fingerprint, state };
}

/** `states` has one for each of the job's payments. */
export async function saveItemStates(tx: Queryable, jobId: string, states: readonly PaymentState[]): Promise<void> {
  const sql = "UPDATE payment_items SET state = ? WHERE job_id = ? AND position IN";
  for (const [state, entries] of groupBy([...states.entries()], ([, state]) => state)) {
    await queryIn(
      tx,
      sql,
      entries.map(([position]) => position),
      [state, Number(jobId)],
    );
  }
}

export async function hasPayments(db: Queryable, accountId: string): Promise<boolean> {
  const sql = "SELECT id FROM jobs WHERE account_id = ? AND reference IS NOT NULL LIMIT 1";
  return (await db.query(sql, [accountId])).length > 0;
}
