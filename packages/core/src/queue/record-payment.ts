import type { Queryable } from "../store/database.ts";
import { changeJob, saveJob, selectJobs } from "../store/jobs.ts";
import type { Claim, Task } from "./claim.ts";
import type { StoredJob } from "./job.ts";
import { judgePayment, lateReportHolds, type Report } from "./outcomes.ts";

/** Stores what came of a payment, also when its worker has lost it meanwhile. */
export async function recordPayment(
  tx: Queryable,
  { lease }: Claim,
  task: Task,
  report: Report,
  now: Date,
): Promise<void> {
  const [current] = await selectJobs(tx, { ids: [task.job.id] });
  if (!current) return;
  const job = { ...current, senders: current.senders.filter((sender) => sender.token !== lease.token) };
  const verdict = judgePayment(report, task.mode, task.job.status);
  const isLate = job.leaseToken !== lease.token;
  const reason = isLate ? `late reply: ${verdict.reason}` : verdict.reason;
  if (isLate && !lateReportHolds(report, verdict, task, job)) {
    await changeJob(tx, job, {}, reason, now);
    return;
  }
  const bankHasIt = verdict.status === "done" || verdict.status === "pending" || verdict.status === "unknown";
  const changes: Partial<StoredJob> = {
    status: verdict.status,
    error: verdict.error ?? (job.flagged ? job.error : undefined),
    state: report.state ?? job.state,
    leaseToken: undefined,
    sentAt: job.sentAt ?? (bankHasIt && task.mode === "send" ? now.toISOString() : undefined),
    shelf: job.shelf === "archived" ? "live" : job.shelf,
  };
  // Asking after a job every day adds nothing to its trail while the answer stays the same.
  const isNews = isLate || verdict.status !== job.status || changes.error?.message !== job.error?.message;
  if (isNews) await changeJob(tx, job, changes, reason, now);
  else await saveJob(tx, { ...job, ...changes });
}
