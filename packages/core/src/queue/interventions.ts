import { BankingError } from "@banking-tool/sdk";
import { withRemedy } from "../attention/remedy.ts";
import type { Environment } from "../environment.ts";
import { FOR_BATCH, type RepeatRule, refuseRepeat, WITHOUT_KEY } from "../payments/repeats.ts";
import { resolvePayments, whatBankDid } from "../payments/resolve.ts";
import { refuseUnconfirmedRestore } from "../payments/restore.ts";
import type { Queryable } from "../store/database.ts";
import { changeJob, deleteJob, selectJobs } from "../store/jobs.ts";
import { acknowledgeEvidence, deleteEvidence } from "../store/payment-evidence.ts";
import { saveItemStates, selectItems } from "../store/payment-items.ts";
import { selectUser } from "../store/users.ts";
import { noSuchJob } from "./choose-tasks.ts";
import { isFinished, isPayment, queueOf, type StoredJob } from "./job.ts";
import { freeAbandonedLeases } from "./lease.ts";
import { isProvablyGone } from "./process-identity.ts";
import { requireAccount } from "./servable.ts";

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
  const error = new BankingError("wrong-status", `Job ${job.id} is ${job.status}, and ${rule}.`);
  return job.status === "unknown" ? withRemedy(error, { action: "resolve-payment", jobId: job.id }) : error;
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
      await reopenPayments(tx, job, force, env.now());
    }
    const fresh = { error: undefined, state: undefined, sentAt: undefined, shelf: "live" } as const;
    const notBefore = env.now().toISOString();
    return changeJob(tx, job, { ...fresh, status: "waiting", notBefore }, "retried by the user", env.now());
  };
}

async function reopenPayments(tx: Queryable, job: StoredJob, force: boolean, now: Date): Promise<void> {
  const { id, error } = job;
  if (await whatBankDid(tx, job)) {
    // The bank would refuse the same file id, and the old report would seem to be about the new file.
    const advice = "Give the order anew, with a new key.";
    throw new BankingError("not-retryable", `The bank has rejected or cancelled the file of job ${id}. ${advice}`);
  }
  if (error?.code === "restored" && !force) {
    const advice = "Look at the bank, and if it has not been paid, add --force.";
    throw new BankingError(
      "not-retryable",
      `Job ${id} comes from a backup, and may have been retried since. ${advice}`,
    );
  }
  await refuseUnconfirmedRestore(tx);
  const fingerprints = (await selectItems(tx, id)).map((item) => item.fingerprint);
  // The order may have been given again since it failed, however long ago.
  const counts: RepeatRule = (other) =>
    Number(other.id) > Number(id) || (fingerprints.length > 1 ? FOR_BATCH : WITHOUT_KEY)(other, now);
  const account = await requireAccount(tx, job.accountId);
  if (!force) await refuseRepeat(tx, account, fingerprints, { counts, override: "force", now });
  await deleteEvidence(tx, id);
  await saveItemStates(
    tx,
    id,
    fingerprints.map(() => "open"),
  );
}

/** What the user has seen at the bank. */
export interface Resolution {
  sent: boolean;
  /** It holds only for these payments of a batch, each named by its end-to-end id, mandate id, IBAN or name. */
  payments?: readonly string[];
  /** Call it not sent even though the worker that took it may be alive. */
  force?: boolean;
}

export function resolve({ sent, payments: names = [], force = false }: Resolution): Intervention {
  return async (tx, job, env) => {
    const isAtBank = job.status === "pending" || (job.status === "done" && isPayment(job));
    if (names.length > 0 && !isAtBank) throw wrongStatus(job, "only payments that the bank has can be resolved singly");
    if (names.length > 0) return resolvePayments(tx, job, { names, sent }, env.now());
    if (queueOf(job) !== "pending" && job.status !== "sending") {
      throw wrongStatus(job, "only a pending or unknown payment can be resolved");
    }
    const now = env.now();
    if (sent) {
      await acknowledgeEvidence(tx, job.id, "booked");
      const changes = { error: undefined, leaseToken: undefined, sentAt: job.sentAt ?? now.toISOString() };
      return changeJob(tx, job, { ...changes, status: "done" }, "the user says that it was sent", now);
    }
    if ((await whatBankDid(tx, job)) === "booked") {
      const error = new BankingError("wrong-status", `A statement books part of job ${job.id}, so it was sent.`);
      throw withRemedy(error, { action: "resolve-batch", jobId: job.id });
    }
    const alive = job.senders.find((sender) => !isProvablyGone(sender.process));
    if (alive && !force) {
      const risk = `The worker that took job ${job.id} (process ${alive.process.pid}) may be alive and may still send it.`;
      throw new BankingError("sender-alive", `${risk} Make sure that it has ended, then add --force.`);
    }
    const error = { code: "resolved-not-sent", message: "The user says that it was not sent." } as const;
    return changeJob(tx, job, { status: "failed", error, leaseToken: undefined }, error.message, now);
  };
}

export const archive: Intervention = async (tx, job, env) => {
  requireOwn(job, env);
  if (!isFinished(job)) throw wrongStatus(job, "only a finished job can be archived");
  if (job.shelf === "archived") return job;
  await acknowledgeEvidence(tx, job.id);
  return changeJob(tx, job, { shelf: "archived" }, "archived", env.now());
};

export const remove: Intervention = async (tx, job, env) => {
  if (job.shelf === "live") requireOwn(job, env);
  if (!isFinished(job)) throw wrongStatus(job, "only a finished or archived job can be deleted");
  await deleteJob(tx, job);
  return job;
};
