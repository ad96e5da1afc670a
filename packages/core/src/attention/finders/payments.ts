import { isStale } from "../../queue/choose-tasks.ts";
import { selectJobs } from "../../store/jobs.ts";
import type { FinderInput } from "../finder.ts";
import type { Finding } from "../item.ts";

export async function findInPayments({ env }: FinderInput): Promise<Finding[]> {
  const jobs = await selectJobs(env.db, { payments: true, shelves: ["live"] });
  return jobs.flatMap((job): Finding | [] => {
    const { id: jobId, accountId } = job;
    if (job.status === "unknown") {
      const message = `It is unknown whether payment ${jobId} reached the bank.`;
      const remedy = { action: "resolve-payment", jobId } as const;
      return { code: "payment-unknown", jobId, accountId, message, remedy, dismissible: false };
    }
    if (isStale(job, env.now())) {
      const message = `Payment ${jobId} has waited for over 24 hours.`;
      return { code: "payment-stale", jobId, accountId, message, remedy: { action: "run-or-cancel-job", jobId } };
    }
    if (!job.flagged) return [];
    const message = `Job ${jobId}: ${job.error?.message}`;
    return { code: "payment-returned", jobId, accountId, message, remedy: { action: "archive-job", jobId } };
  });
}
