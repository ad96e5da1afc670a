import { selectAccountNumbers } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";
import { selectUserNames } from "../store/users.ts";
import { type Job, queueOf, type StoredJob, shownStatus } from "./job.ts";

/** Jobs as users of the library see them, in the same order. */
export async function presentJobs(db: Queryable, jobs: readonly StoredJob[]): Promise<Job[]> {
  const [accountIds, userIds] = [jobs.flatMap((job) => job.accountId ?? []), jobs.map((job) => job.userId)];
  const numbers = await selectAccountNumbers(db, accountIds);
  const users = await selectUserNames(db, userIds);
  return jobs.map((job) => ({
    id: job.id,
    type: job.type,
    app: job.app,
    user: users.get(job.userId),
    accountId: job.accountId,
    accountNumber: numbers.get(job.accountId ?? ""),
    queue: queueOf(job),
    status: shownStatus(job),
    error: job.error ?? null,
    ...job.request,
    key: job.key,
    createdAt: job.createdAt,
    changedAt: job.changedAt,
    sentAt: job.sentAt,
  })) as Job[];
}

export async function presentJob<Kind extends Job = Job>(db: Queryable, job: StoredJob): Promise<Kind> {
  const [presented] = await presentJobs(db, [job]);
  return presented as Kind;
}
