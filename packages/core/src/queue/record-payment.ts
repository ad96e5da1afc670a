import type { Queryable } from "../store/database.ts";
import { changeJob, saveJob, selectJobs } from "../store/jobs.ts";
import type { Claim, Task } from "./claim.ts";
import type { StoredJob } from "./job.ts";
import { type CheckedOutcome, jobErrorOf, lateOutcomeHolds, paymentStatus, waitsForPerson } from "./outcomes.ts";

const REASONS: Partial<Record<CheckedOutcome["status"], string>> = {
  done: "paid",
  pending: "the bank has it and has not decided",
  cancelled: "cancelled at the bank",
};

/** Stores what came of a payment, also when its worker has lost it meanwhile. */
export async function recordPayment(
  tx: Queryable,
  { lease, user }: Claim,
  task: Task,
  outcome: CheckedOutcome,
  now: Date,
): Promise<void> {
  const [current] = await selectJobs(tx, { ids: [task.job.id] });
  if (!current) return;
  const job = { ...current, senders: current.senders.filter((sender) => sender.token !== lease.token) };
  const isLate = job.leaseToken !== lease.token;
  const waits = !isLate && waitsForPerson(outcome, task.mode);
  const status = waits ? "waiting" : paymentStatus(outcome, task.mode, task.job.status);
  const error = outcome.error && jobErrorOf(outcome.error, waits ? user.name : undefined);
  const reason = `${isLate ? "late reply: " : ""}${error?.message ?? outcome.message ?? REASONS[outcome.status]}`;
  if (isLate && !lateOutcomeHolds(outcome, status, task, job)) {
    await changeJob(tx, job, {}, reason, now);
    return;
  }
  const bankHasIt = status === "done" || status === "pending" || status === "unknown";
  const changes: Partial<StoredJob> = {
    status,
    error,
    state: outcome.state ?? job.state,
    leaseToken: undefined,
    sentAt: job.sentAt ?? (bankHasIt && task.mode === "send" ? now.toISOString() : undefined),
    shelf: job.shelf === "archived" ? "live" : job.shelf,
    // It starts afresh, as after a retry by the user.
    ...(waits && { state: undefined, sentAt: undefined }),
  };
  // Asking after a job every day adds nothing to its trail while the answer stays the same.
  const isNews = isLate || status !== job.status || changes.error?.message !== job.error?.message;
  if (isNews) await changeJob(tx, job, changes, reason, now);
  else await saveJob(tx, { ...job, ...changes });
}
