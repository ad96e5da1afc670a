import { selectAccounts } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";
import { selectUsers } from "../store/users.ts";
import { type Job, queueOf, type StoredJob, shownStatus } from "./job.ts";

/** Jobs as users of the library see them, in the same order. */
export async function presentJobs(db: Queryable, jobs: readonly StoredJob[]): Promise<Job[]> {
  const accounts = new Map((await selectAccounts(db)).map((account) => [account.id, account]));
  const users = new Map((await selectUsers(db)).map((user) => [user.id, user.name]));
  return jobs.map((job) => ({
    id: job.id,
    type: job.type,
    app: job.app,
    user: users.get(job.userId),
    accountId: job.accountId,
    accountNumber: accounts.get(job.accountId ?? "")?.accountNumber,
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
