import type { JobError } from "../queue/job.ts";
import type { Queryable } from "./database.ts";

export const FETCH_FAILURES_SCHEMA = [
  `CREATE TABLE fetch_failures (
    user_id TEXT NOT NULL,
    account_id TEXT NOT NULL, -- empty for the login as a whole
    type TEXT NOT NULL,
    record TEXT NOT NULL, -- JSON
    PRIMARY KEY (user_id, account_id, type)
  )`,
];

interface Query {
  userId: string;
  accountId?: string;
  /** A job's type, or `planning`. */
  type: string;
}

interface Failure {
  error: JobError;
  schedule?: string;
}

/** The queries whose last try failed. */
export async function selectFetchFailures(db: Queryable): Promise<(Query & Failure)[]> {
  const rows = await db.query<{ user_id: string; account_id: string; type: string; record: string }>(
    "SELECT * FROM fetch_failures ORDER BY user_id, account_id, type",
  );
  return rows.map((row) => ({
    userId: row.user_id,
    accountId: row.account_id || undefined,
    type: row.type,
    ...JSON.parse(row.record),
  }));
}

/** Without a failure, the query has succeeded. */
export async function saveFetchFailure(tx: Queryable, query: Query, failure: Failure | undefined): Promise<void> {
  const key = [query.userId, query.accountId ?? "", query.type];
  await tx.query("DELETE FROM fetch_failures WHERE user_id = ? AND account_id = ? AND type = ?", key);
  if (!failure) return;
  const sql = "INSERT INTO fetch_failures (user_id, account_id, type, record) VALUES (?, ?, ?, ?)";
  await tx.query(sql, [...key, JSON.stringify(failure)]);
}

export async function deleteFetchFailures(tx: Queryable, userId: string): Promise<void> {
  await tx.query("DELETE FROM fetch_failures WHERE user_id = ?", [userId]);
}
