import { insertAll, type TableRow } from "./copy.ts";
import { placeholders, type Queryable } from "./database.ts";

const PAYMENT_JOBS = "SELECT id FROM jobs WHERE reference IS NOT NULL";

/** What a restore must not forget: every payment, what it hangs on, and the counters. */
export interface PaymentRecord {
  users: TableRow[];
  secrets: TableRow[];
  accounts: TableRow[];
  jobs: TableRow[];
  events: TableRow[];
  items: TableRow[];
  sequences: TableRow[];
}

export async function readPaymentRecord(tx: Queryable): Promise<PaymentRecord> {
  const users = "SELECT user_id FROM jobs WHERE reference IS NOT NULL";
  return {
    users: await tx.query(`SELECT * FROM users WHERE id IN (${users})`),
    secrets: await tx.query(`SELECT * FROM secrets WHERE user_id IN (${users})`),
    accounts: await tx.query(
      "SELECT * FROM accounts WHERE id IN (SELECT account_id FROM jobs WHERE reference IS NOT NULL)",
    ),
    jobs: await tx.query("SELECT * FROM jobs WHERE reference IS NOT NULL"),
    events: await tx.query(`SELECT * FROM job_events WHERE job_id IN (${PAYMENT_JOBS})`),
    items: await tx.query("SELECT * FROM payment_items"),
    sequences: await tx.query("SELECT * FROM sequences"),
  };
}

/** Lays the record over restored tables. Its payments win; users and accounts are added where missing. */
export async function writePaymentRecord(tx: Queryable, record: PaymentRecord): Promise<void> {
  for (const { id = null } of record.jobs) {
    await tx.query("DELETE FROM job_events WHERE job_id = ?", [id]);
    await tx.query("DELETE FROM payment_items WHERE job_id = ?", [id]);
    await tx.query("DELETE FROM jobs WHERE id = ?", [id]);
  }
  await insertAll(tx, "jobs", record.jobs);
  await insertAll(tx, "job_events", record.events);
  await insertAll(tx, "payment_items", record.items);
  for (const table of ["users", "secrets", "accounts"] as const) {
    for (const row of record[table]) await upsert(tx, table, row, "DO NOTHING");
  }
  const keepHigher = "(name) DO UPDATE SET value = excluded.value WHERE excluded.value > sequences.value";
  for (const row of record.sequences) await upsert(tx, "sequences", row, keepHigher);
}

async function upsert(tx: Queryable, table: string, row: TableRow, onConflict: string): Promise<void> {
  const columns = Object.keys(row);
  await tx.query(
    `INSERT INTO ${table} (${columns.join(", ")}) VALUES (${placeholders(columns)}) ON CONFLICT ${onConflict}`,
    Object.values(row),
  );
}
