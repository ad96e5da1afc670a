import { insertAll, type TableRow } from "./copy.ts";
import { placeholders, type Queryable, type SqlValue } from "./database.ts";

const PAYMENT_JOBS = "SELECT id FROM jobs WHERE reference IS NOT NULL";

/** What a restore must not forget: every payment, what it hangs on, and the counters. */
export interface PaymentRecord {
  users: TableRow[];
  secrets: TableRow[];
  accounts: TableRow[];
  jobs: TableRow[];
  events: TableRow[];
  items: TableRow[];
  evidence: TableRow[];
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
    evidence: await tx.query("SELECT * FROM payment_evidence"),
    sequences: await tx.query("SELECT * FROM sequences"),
  };
}

/** Lays the record over restored tables. Its payments win; users and accounts are added where missing. */
export async function writePaymentRecord(tx: Queryable, record: PaymentRecord): Promise<void> {
  for (const { id = null } of record.jobs) {
    await tx.query("DELETE FROM job_events WHERE job_id = ?", [id]);
    await tx.query("DELETE FROM payment_items WHERE job_id = ?", [id]);
    await tx.query("DELETE FROM payment_evidence WHERE job_id = ?", [id]);
    await tx.query("DELETE FROM jobs WHERE id = ?", [id]);
  }
  const restored = new Set((await tx.query<{ id: string }>("SELECT id FROM accounts")).map(({ id }) => id));
  const jobs = record.jobs.map((job) => ({ ...job, account_id: firstAccountOf(job, restored) }));
  const needed = new Set(jobs.map((job) => job.account_id));
  const parents = { ...record, accounts: record.accounts.filter(({ id = null }) => needed.has(id)) };
  await insertAll(tx, "jobs", jobs);
  await insertAll(tx, "payment_evidence", record.evidence);
  await insertAll(tx, "job_events", record.events);
  await insertAll(tx, "payment_items", record.items);
  for (const table of ["users", "secrets", "accounts"] as const) {
    for (const row of parents[table]) await upsert(tx, table, row, "DO NOTHING");
  }
  const keepHigher = "(name) DO UPDATE SET value = excluded.value WHERE excluded.value > sequences.value";
  for (const row of record.sequences) await upsert(tx, "sequences", row, keepHigher);
}

/** A restore undoes later merges, so a job goes back to the account for which it was given. */
function firstAccountOf(job: TableRow, restored: ReadonlySet<string>): SqlValue {
  const payers: { id?: string }[] = JSON.parse(String(job.payers ?? "[]"));
  return payers.find(({ id }) => id !== undefined && restored.has(id))?.id ?? job.account_id ?? null;
}

async function upsert(tx: Queryable, table: string, row: TableRow, onConflict: string): Promise<void> {
  const columns = Object.keys(row);
  await tx.query(
    `INSERT INTO ${table} (${columns.join(", ")}) VALUES (${placeholders(columns)}) ON CONFLICT ${onConflict}`,
    Object.values(row),
  );
}
