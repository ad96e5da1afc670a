import { BankingError } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { refuseEqual } from "../payments/enqueue-payment.ts";
import type { Queryable } from "../store/database.ts";
import { changeJob, deleteJob, selectJobs } from "../store/jobs.ts";
import { reopenItems, selectItems } from "../store/payment-items.ts";
import { selectUser } from "../store/users.ts";
import { noSuchJob } from "./choose-tasks.ts";
import { isFinished, isPayment, queueOf, type StoredJob } from "./job.ts";
import { freeAbandonedLeases } from "./lease.ts";
import { isProvablyGone } from "./process-identity.ts";

/** What a person does to a job. It sees the job's true status, and nothing can change that meanwhile. */
export type Intervention = (tx: Queryable, job: StoredJob, env: Environment) => Promise<StoredJob>;

export function intervene(env: Environment, id: string, intervention: Intervention): Promise<StoredJob> {
  return env.db.transaction(async (tx) => {
    await freeAbandonedLeases(tx, env.now());
    const [job] = await selectJobs(tx, { ids: [id], shelves: ["live", "archived"] });
    if (!job) throw noSuchJob(id);
    return intervention(tx, job, env);
  });
}

function wrongStatus(job: StoredJob, rule: string): BankingError {
  const advice = job.status === "unknown" ? ` Look at the bank, then use \`jobs resolve ${job.id}\`.` : "";
  return new BankingError("wrong-status", `Job ${job.id} is ${job.status}, and ${rule}.${advice}`);
}

export function requireOwn(job: StoredJob, env: Environment): void {
  if (job.app === env.app) return;
  throw new BankingError("foreign-job", `Job ${job.id} belongs to the application "${job.app}".`);
}

/** A pending job is returned as it is: only the bank can cancel that. */
export const cancel: Intervention = async (tx, job, env) => {
  if (job.status === "pending" || job.status === "cancelled") return job;
  if (job.status !== "waiting") throw wrongStatus(job, "only a waiting or pending job can be cancelled");
  return changeJob(tx, job, { status: "cancelled", error: undefined }, "cancelled by the user", env.now());
};

export function retry(force: boolean): Intervention {
  return async (tx, job, env) => {
    if (job.status === "waiting") return job;
    if (job.status !== "failed" && job.status !== "cancelled") {
      throw wrongStatus(job, "only a failed or cancelled job can be tried again");
    }
    if (!(await selectUser(tx, "id", job.userId)))
      throw new BankingError("no-user", `The user of job ${job.id} has been removed.`);
    if (isPayment(job)) {
      requireOwn(job, env);
      refuseUnsafeRetry(job, force);
      const fingerprints = (await selectItems(tx, { jobId: job.id })).map((item) => item.fingerprint);
      // The order may have been given again since it failed.
      if (!force) await refuseEqual(tx, job.accountId ?? "", fingerprints, env.now(), { after: job.id });
      await reopenItems(tx, job.id);
    }
    const fresh = { error: undefined, state: undefined, sentAt: undefined, flagged: false, shelf: "live" } as const;
    const notBefore = env.now().toISOString();
    return changeJob(tx, job, { ...fresh, status: "waiting", notBefore }, "retried by the user", env.now());
  };
}

function refuseUnsafeRetry({ id, error }: StoredJob, force: boolean): void {
  if (error?.code === "payment-rejected") {
    // The bank would refuse the same file id, and the old report would seem to be about the new file.
    const advice = "Give the order anew, with a new key.";
    throw new BankingError("not-retryable", `The bank has rejected the file of job ${id}. ${advice}`);
  }
  if (error?.code === "restored" && !force) {
    const advice = "Look at the bank, and if it has not been paid, add --force.";
    throw new BankingError(
      "not-retryable",
      `Job ${id} comes from a backup, and may have been retried since. ${advice}`,
    );
  }
}

export function resolve(sent: boolean, force: boolean): Intervention {
  return async (tx, job, env) => {
    if (queueOf(job) !== "pending" && job.status !== "sending") {
      throw wrongStatus(job, "only a pending or unknown payment can be resolved");
    }
    const now = env.now();
    if (sent) {
      const changes = { error: undefined, leaseToken: undefined, sentAt: job.sentAt ?? now.toISOString() };
      return changeJob(tx, job, { ...changes, status: "done" }, "the user says that it was sent", now);
    }
    const alive = job.senders.find((sender) => !isProvablyGone(sender.process));
    if (alive && !force) {
      const risk = `The worker that took job ${job.id} (process ${alive.process.pid}) may be alive and may still send it.`;
      throw new BankingError("sender-alive", `${risk} Make sure that it has ended, then add --force.`);
    }
    const error = { code: "resolved-not-sent", message: "The user says that it was not sent." };
    return changeJob(tx, job, { status: "failed", error, leaseToken: undefined }, error.message, now);
  };
}

export const archive: Intervention = async (tx, job, env) => {
  requireOwn(job, env);
  if (!isFinished(job)) throw wrongStatus(job, "only a finished job can be archived");
  if (job.shelf === "archived") return job;
  return changeJob(tx, job, { shelf: "archived", flagged: false }, "archived", env.now());
};

export const remove: Intervention = async (tx, job, env) => {
  if (job.shelf === "live") requireOwn(job, env);
  if (!isFinished(job)) throw wrongStatus(job, "only a finished or archived job can be deleted");
  await deleteJob(tx, job);
  return job;
};
