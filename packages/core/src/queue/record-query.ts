import { BankingError } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { saveFetchFailure } from "../store/fetch-failures.ts";
import { changeJob, saveJob, selectJobs } from "../store/jobs.ts";
import type { StoredUser } from "../store/users.ts";
import type { Task } from "./claim.ts";
import { isPayment, needsPerson } from "./job.ts";
import { type CheckedOutcome, jobErrorOf } from "./outcomes.ts";

const FIRST_PAUSE_MS = 60_000;
export const LONGEST_PAUSE_MS = 6 * 60 * 60_000;

// A query that may yet succeed stays enqueued: after a passing fault, a halt or a missing secret, or for a person.
const MAY_YET_SUCCEED = ["passing", "halt", "setup", "person"];

/** Stores what came of a query, and keeps its failure for `status` until the same query succeeds. */
export async function recordQuery(
  tx: Queryable,
  user: StoredUser,
  task: Task,
  outcome: CheckedOutcome,
  now: Date,
): Promise<void> {
  const [job] = await selectJobs(tx, { ids: [task.job.id], statuses: ["running"] });
  if (!job) return;
  const query = { userId: user.id, accountId: job.accountId, type: job.type };
  const error = outcome.error ?? (outcome.status === "done" ? undefined : unanswered(user, outcome));
  if (!error) {
    const done = { status: "done", error: undefined, notBefore: undefined, leaseToken: undefined } as const;
    await changeJob(tx, job, done, outcome.message ?? "answered", now);
    await saveFetchFailure(tx, query, undefined);
    await releaseWaitingQueries(tx, query);
    return;
  }
  const isInterrupted = error.code === "interrupted";
  const pause = Math.min(FIRST_PAUSE_MS * 2 ** (job.attempts - 1), LONGEST_PAUSE_MS);
  const changes = {
    status: MAY_YET_SUCCEED.includes(error.kind) ? "waiting" : "failed",
    error: jobErrorOf(error, user.name),
    notBefore: isInterrupted ? undefined : new Date(now.getTime() + pause).toISOString(),
    leaseToken: undefined,
  } as const;
  await changeJob(tx, job, changes, error.message, now);
  if (isInterrupted) return;
  // A halt and a job that needs a person are items of their own.
  const hasOwnItem = error.kind === "halt" || error.kind === "person";
  await saveFetchFailure(tx, query, hasOwnItem ? undefined : { error: changes.error, schedule: job.schedule });
}

interface Waiting {
  userId: string;
  accountId?: string;
  type?: string;
  /** Only the queries that waited for one of these settings. */
  edited?: readonly string[];
}

/** Lets a login's queries that needed a person simply wait again, once the person has done their part. */
export async function releaseWaitingQueries(
  tx: Queryable,
  { userId, accountId, type, edited }: Waiting,
): Promise<void> {
  for (const job of await selectJobs(tx, { userId, accountId, statuses: ["waiting"] })) {
    if (isPayment(job) || !needsPerson(job) || (type && job.type !== type)) continue;
    const remedy = job.error?.remedy;
    if (edited && !(remedy?.action === "edit-user" && remedy.settings.some((name) => edited.includes(name)))) continue;
    await saveJob(tx, { ...job, error: undefined, notBefore: undefined });
  }
}

/** `pending` and `cancelled` are for payments: of a query they say that no answer came. */
function unanswered({ provider }: StoredUser, { status, message }: CheckedOutcome): BankingError {
  const said = message ? ` ${message}` : "";
  return new BankingError("unanswered", `The provider "${provider}" left the query ${status}, with no answer.${said}`);
}
