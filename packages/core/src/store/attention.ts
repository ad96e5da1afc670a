import { type Finding, idOf } from "../attention/item.ts";
import type { Queryable } from "./database.ts";

export const ATTENTION_SCHEMA = [
  `CREATE TABLE raised_items (
    id TEXT PRIMARY KEY,
    code TEXT NOT NULL,
    item_key TEXT NOT NULL,
    user_id TEXT,
    account_id TEXT,
    job_id TEXT,
    record TEXT NOT NULL, -- JSON
    raised_at TEXT NOT NULL
  )`,
  "CREATE TABLE dismissed_items (id TEXT PRIMARY KEY)",
];

export interface RaisedItem extends Finding {
  id: string;
  since: string;
}

/** Every field that is given must match. A `userId` of null matches the items of no user. */
export interface ItemFilter {
  code?: string;
  key?: string;
  userId?: string | null;
  accountId?: string;
  jobId?: string;
}

interface ItemRow {
  id: string;
  code: string;
  item_key: string;
  user_id: string | null;
  account_id: string | null;
  job_id: string | null;
  record: string;
  raised_at: string;
}

const COLUMNS = { code: "code", key: "item_key", userId: "user_id", accountId: "account_id", jobId: "job_id" };

/** Oldest first, dismissed ones too. */
export async function selectRaisedItems(db: Queryable, filter: ItemFilter = {}): Promise<RaisedItem[]> {
  const given = Object.entries(COLUMNS).flatMap(([field, column]) => {
    const value = filter[field as keyof ItemFilter];
    return value === undefined ? [] : { column, value };
  });
  const conditions = given.map(({ column, value }) => `${column} ${value === null ? "IS NULL" : "= ?"}`);
  const rows = await db.query<ItemRow>(
    `SELECT * FROM raised_items WHERE ${["1 = 1", ...conditions].join(" AND ")} ORDER BY raised_at, id`,
    given.flatMap(({ value }) => value ?? []),
  );
  return rows.map((row) => ({
    ...JSON.parse(row.record),
    id: row.id,
    code: row.code,
    key: row.item_key,
    userId: row.user_id ?? undefined,
    accountId: row.account_id ?? undefined,
    jobId: row.job_id ?? undefined,
    since: row.raised_at,
  }));
}

/** Records an event that needs a person. Raising it again rewords it: it keeps its age, and stays dismissed. */
export async function raiseItem(tx: Queryable, finding: Finding, now: Date): Promise<void> {
  const { code, key = finding.message, userId = null, accountId = null, jobId = null, ...record } = finding;
  await tx.query(
    `INSERT INTO raised_items (id, code, item_key, user_id, account_id, job_id, record, raised_at)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET record = excluded.record`,
    [idOf(finding), code, key, userId, accountId, jobId, JSON.stringify(record), now.toISOString()],
  );
}

/** Ends the raised items whose cause is gone. */
export function clearItems(tx: Queryable, filter: ItemFilter): Promise<void> {
  return replaceItems(tx, filter, [], new Date(0));
}

/** Makes `findings` the only raised items that match the filter. */
export async function replaceItems(
  tx: Queryable,
  filter: ItemFilter,
  findings: readonly Finding[],
  now: Date,
): Promise<void> {
  const staying = new Set(findings.map(idOf));
  for (const { id } of await selectRaisedItems(tx, filter)) {
    if (staying.has(id)) continue;
    await tx.query("DELETE FROM raised_items WHERE id = ?", [id]);
    await deleteDismissal(tx, id);
  }
  for (const finding of findings) await raiseItem(tx, finding, now);
}

export async function moveItems(tx: Queryable, fromAccountId: string, toAccountId: string): Promise<void> {
  await tx.query("UPDATE raised_items SET account_id = ? WHERE account_id = ?", [toAccountId, fromAccountId]);
}

export async function selectDismissals(db: Queryable): Promise<Set<string>> {
  return new Set((await db.query<{ id: string }>("SELECT id FROM dismissed_items")).map(({ id }) => id));
}

export async function insertDismissal(tx: Queryable, id: string): Promise<void> {
  await tx.query("INSERT INTO dismissed_items (id) VALUES (?) ON CONFLICT DO NOTHING", [id]);
}

export async function deleteDismissal(tx: Queryable, id: string): Promise<void> {
  await tx.query("DELETE FROM dismissed_items WHERE id = ?", [id]);
}
