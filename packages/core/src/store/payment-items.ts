import type { Queryable } from "./database.ts";

export type ItemState = "open" | "booked" | "rejected" | "returned";

/** One payment of an order, and what statements and reports have said of it. */
export interface PaymentItem {
  jobId: string;
  position: number;
  endToEndId: string;
  fingerprint: string;
  state: ItemState;
}

interface ItemRow {
  job_id: number;
  position: number;
  end_to_end_id: string;
  fingerprint: string;
  state: ItemState;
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

/** The items of one job, of one account's jobs, or of all. */
export async function selectItems(db: Queryable, of: { jobId?: string; accountId?: string }): Promise<PaymentItem[]> {
  const [condition, params] = of.jobId
    ? ["job_id = ?", [Number(of.jobId)]]
    : of.accountId
      ? ["account_id = ?", [of.accountId]]
      : ["1 = 1", []];
  const rows = await db.query<ItemRow>(
    `SELECT job_id, position, end_to_end_id, payment_items.fingerprint, payment_items.state
     FROM payment_items JOIN jobs ON jobs.id = job_id WHERE ${condition} ORDER BY job_id, position`,
    params,
  );
  return rows.map((row) => ({
    jobId: String(row.job_id),
    position: row.position,
    endToEndId: row.end_to_end_id,
    fingerprint: row.fingerprint,
    state: row.state,
  }));
}

export async function saveItemState(tx: Queryable, item: PaymentItem): Promise<void> {
  const sql = "UPDATE payment_items SET state = ? WHERE job_id = ? AND position = ?";
  await tx.query(sql, [item.state, Number(item.jobId), item.position]);
}

export async function reopenItems(tx: Queryable, jobId: string): Promise<void> {
  await tx.query("UPDATE payment_items SET state = 'open' WHERE job_id = ?", [Number(jobId)]);
}

/** The ids of the jobs that hold an equal payment which the bank has not refused. */
export async function jobsWithPayment(db: Queryable, fingerprint: string): Promise<string[]> {
  const rows = await db.query<{ job_id: number }>(
    "SELECT DISTINCT job_id FROM payment_items WHERE fingerprint = ? AND state <> 'rejected'",
    [fingerprint],
  );
  return rows.map((row) => String(row.job_id));
}
