import { groupBy } from "../history/group.ts";
import { payersOf } from "../payments/payer.ts";
import { type JobEvent, type JobStatus, type StoredJob, shownStatus } from "../queue/job.ts";
import { selectAccounts } from "./accounts.ts";
import { placeholders, type Queryable, type SqlValue } from "./database.ts";
import { queryIn } from "./history/lists.ts";
import { fromColumn, toColumn } from "./json.ts";
import { deleteEvidence } from "./payment-evidence.ts";
import { nextId } from "./sequences.ts";

interface JobRow {
  id: number;
  app: string;
  type: StoredJob["type"];
  user_id: string;
  account_id: string | null;
  request: string;
  fingerprint: string;
  payment_key: string | null;
  reference: string | null;
  status: JobStatus;
  shelf: StoredJob["shelf"];
  error: string | null;
  payers: string | null;
  state: string | null;
  attempts: number;
  lease_token: string | null;
  senders: string;
  schedule: string | null;
  not_before: string | null;
  created_at: string;
  changed_at: string;
  sent_at: string | null;
}

function toJob(row: JobRow): StoredJob {
  return {
    id: String(row.id),
    type: row.type,
    app: row.app,
    userId: row.user_id,
    accountId: row.account_id ?? undefined,
    request: JSON.parse(row.request),
    fingerprint: row.fingerprint,
    key: row.payment_key ?? undefined,
    reference: row.reference ?? undefined,
    status: row.status,
    shelf: row.shelf,
    error: fromColumn(row.error),
    payers: fromColumn(row.payers),
    state: fromColumn(row.state),
    attempts: row.attempts,
    leaseToken: row.lease_token ?? undefined,
    senders: JSON.parse(row.senders),
    schedule: row.schedule ?? undefined,
    notBefore: row.not_before ?? undefined,
    createdAt: row.created_at,
    changedAt: row.changed_at,
    sentAt: row.sent_at ?? undefined,
  };
}

function toRow(job: StoredJob): JobRow {
  return {
    id: Number(job.id),
    app: job.app,
    type: job.type,
    user_id: job.userId,
    account_id: job.accountId ?? null,
    request: JSON.stringify(job.request),
    fingerprint: job.fingerprint,
    payment_key: job.key ?? null,
    reference: job.reference ?? null,
    status: job.status,
    shelf: job.shelf,
    error: toColumn(job.error),
    payers: toColumn(job.payers),
    state: toColumn(job.state),
    attempts: job.attempts,
    lease_token: job.leaseToken ?? null,
    senders: JSON.stringify(job.senders),
    schedule: job.schedule ?? null,
    not_before: job.notBefore ?? null,
    created_at: job.createdAt,
    changed_at: job.changedAt,
    sent_at: job.sentAt ?? null,
  };
}

/** Every given condition must hold. */
export interface JobQuery {
  ids?: readonly string[];
  statuses?: readonly JobStatus[];
  shelves?: readonly StoredJob["shelf"][];
  userId?: string;
  accountId?: string;
  key?: string;
  leaseToken?: string;
  payments?: true;
  /** Only those whose ids are below this one and, without `ids`, only so many of the newest. */
  last?: { before: number; most: number };
}

/** In the order of their creation. */
export async function selectJobs(db: Queryable, query: JobQuery): Promise<StoredJob[]> {
  if (query.ids?.length === 0) return [];
  const conditions = query.payments ? ["reference IS NOT NULL"] : ["1 = 1"];
  const params: SqlValue[] = [];
  const among = (column: string, values: readonly SqlValue[] | SqlValue | undefined): void => {
    if (values === undefined) return;
    const list = [values].flat();
    conditions.push(`${column} IN (${placeholders(list)})`);
    params.push(...list);
  };
  among("status", query.statuses);
  among("shelf", query.shelves);
  among("user_id", query.userId);
  among("account_id", query.accountId);
  among("payment_key", query.key);
  among("lease_token", query.leaseToken);
  if (query.last) {
    conditions.push("id < ?");
    params.push(query.last.before);
  }
  const sql = `SELECT * FROM jobs WHERE ${conditions.join(" AND ")}`;
  const ids = query.ids && [...new Set(query.ids)].filter((id) => /^[1-9]\d{0,14}$/.test(id)).map(Number);
  const rows = await (ids
    ? queryIn<JobRow>(db, `${sql} AND id IN`, ids, params)
    : db.query<JobRow>(query.last ? `${sql} ORDER BY id DESC LIMIT ${query.last.most}` : sql, params));
  return rows.sort((a, b) => a.id - b.id).map(toJob);
}

export async function selectJobsByReference(db: Queryable, references: readonly string[]): Promise<StoredJob[]> {
  return (await queryIn<JobRow>(db, "SELECT * FROM jobs WHERE reference IN", [...new Set(references)])).map(toJob);
}

export type NewJob = Pick<
  StoredJob,
  "type" | "app" | "userId" | "accountId" | "request" | "fingerprint" | "key" | "reference" | "payers" | "schedule"
>;

export async function insertJob(tx: Queryable, fields: NewJob, now: Date): Promise<StoredJob> {
  const at = now.toISOString();
  const job: StoredJob = {
    ...fields,
    id: String(await nextId(tx, "jobs")),
    status: "waiting",
    shelf: "live",
    attempts: 0,
    senders: [],
    createdAt: at,
    changedAt: at,
  };
  const row = toRow(job);
  await tx.insertRows("jobs", Object.keys(row), [Object.values(row)]);
  await insertEvent(tx, job, at, `enqueued by ${job.app}`);
  return job;
}

/** Changes what has no bearing on a job's status or trail. */
export async function saveJob(tx: Queryable, job: StoredJob): Promise<void> {
  const { id, ...row } = toRow(job);
  const assignments = Object.keys(row).map((column) => `${column} = ?`);
  await tx.query(`UPDATE jobs SET ${assignments.join(", ")} WHERE id = ?`, [...Object.values(row), id]);
}

/** The one way in which a job's status changes, so that every change is in its trail. */
export async function changeJob(
  tx: Queryable,
  job: StoredJob,
  changes: Partial<StoredJob>,
  reason: string,
  now: Date,
): Promise<StoredJob> {
  const changed = { ...job, ...changes };
  if (changed.status !== job.status) changed.changedAt = now.toISOString();
  await saveJob(tx, changed);
  await insertEvent(tx, changed, now.toISOString(), reason);
  return changed;
}

async function insertEvent(tx: Queryable, job: StoredJob, at: string, reason: string): Promise<void> {
  const id = Number(job.id);
  await tx.query(
    `INSERT INTO job_events (job_id, position, happened_at, status, reason)
     VALUES (?, (SELECT COALESCE(MAX(position), 0) + 1 FROM job_events WHERE job_id = ?), ?, ?, ?)`,
    [id, id, at, shownStatus(job), reason],
  );
}

/** Each job's trail, by its id. */
export async function selectEventsOf(db: Queryable, jobIds: readonly string[]): Promise<Map<string, JobEvent[]>> {
  type Row = { job_id: number; position: number; happened_at: string; status: JobStatus; reason: string };
  const rows = await queryIn<Row>(db, "SELECT * FROM job_events WHERE job_id IN", jobIds.map(Number));
  rows.sort((a, b) => a.position - b.position);
  const toEvent = ({ happened_at: at, status, reason }: Row): JobEvent => ({ at, status, reason });
  return new Map([...groupBy(rows, (row) => String(row.job_id))].map(([id, ofJob]) => [id, ofJob.map(toEvent)]));
}

/** A payment leaves a stub without its order, by which its key and its repeats are still known. */
export async function deleteJob(tx: Queryable, job: StoredJob): Promise<void> {
  await tx.query("DELETE FROM job_events WHERE job_id = ?", [Number(job.id)]);
  await deleteEvidence(tx, job.id);
  if (job.reference) await saveJob(tx, { ...job, shelf: "deleted", request: {}, state: undefined });
  else await tx.query("DELETE FROM jobs WHERE id = ?", [Number(job.id)]);
}

/** For a merge, once the merged account is saved. The payments of both learn all its names. */
export async function moveJobs(tx: Queryable, fromAccountId: string, intoAccountId: string): Promise<void> {
  await tx.query("UPDATE jobs SET account_id = ? WHERE account_id = ?", [intoAccountId, fromAccountId]);
  const merged = (await selectAccounts(tx)).filter(({ id }) => id === intoAccountId).flatMap(payersOf);
  for (const job of await selectJobs(tx, { accountId: intoAccountId, payments: true })) {
    const payers = [...(job.payers ?? []), ...merged, { id: fromAccountId }];
    await saveJob(tx, { ...job, payers: [...new Map(payers.map((payer) => [JSON.stringify(payer), payer])).values()] });
  }
}
