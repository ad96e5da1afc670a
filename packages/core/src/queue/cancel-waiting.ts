import { BankingError } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { changeJob, selectJobs } from "../store/jobs.ts";
import { isPayment, UNFINISHED } from "./job.ts";
import { freeAbandonedLeases } from "./lease.ts";

/** Clears the way for removing or moving a user or account: its queries are cancelled, and its payments must be finished. */
export async function cancelWaitingJobs(
  tx: Queryable,
  of: { userId: string } | { accountId: string },
  reason: string,
  now: Date,
): Promise<void> {
  await freeAbandonedLeases(tx, now);
  for (const job of await selectJobs(tx, { ...of, statuses: UNFINISHED })) {
    if (isPayment(job) || job.status !== "waiting") {
      const advice = "Let it finish, or cancel or resolve it, first.";
      throw new BankingError("jobs-unfinished", `Job ${job.id} (${job.type}) is ${job.status}. ${advice}`);
    }
    await changeJob(tx, job, { status: "cancelled", error: undefined }, reason, now);
  }
}
