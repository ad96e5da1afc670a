import { BankingError, type Context } from "@banking-tool/sdk";
import { checkContext } from "../deliveries/check-context.ts";
import { type Incoming, type Stored, storeDelivery } from "../deliveries/store-delivery.ts";
import type { Environment } from "../environment.ts";
import type { Queryable } from "../store/database.ts";
import { changeJob, selectJobs } from "../store/jobs.ts";
import { attemptPart } from "../store/savepoint.ts";
import { markFileSeen, setHalt, writeProviderData } from "../store/users.ts";
import type { Claim, Task } from "./claim.ts";
import type { Harvest } from "./converse.ts";
import { isPayment, type JobError } from "./job.ts";
import { judgeQuery, type Report, type Verdict } from "./outcomes.ts";
import { recordPayment } from "./record-payment.ts";

const FIRST_PAUSE_MS = 60_000;
const LONGEST_PAUSE_MS = 6 * 60 * 60_000;

export interface Committed {
  stored: Stored[];
  /** Warnings and messages that came with nothing to store. */
  loose?: Context;
  /** Queries that met a passing fault. */
  retry: Task[];
  /** What could not be stored. */
  errors: JobError[];
  notices: string[];
}

/** Stores a conversation's results together with its jobs' new statuses. */
export function commitHarvest(env: Environment, claim: Claim, harvest: Harvest): Promise<Committed> {
  return env.db.transaction(async (tx) => {
    const now = env.now();
    const reportOf = (task: Task): Report => harvest.reports.get(task.job.id) ?? unsettled(task, claim, harvest);
    const errors = [harvest.failure, ...claim.tasks.map((task) => reportOf(task).error)];
    const halt = errors.find((error) => error?.kind === "halt");
    if (halt) await setHalt(tx, claim.user.id, { code: halt.code, message: halt.message, since: now.toISOString() });
    // Payments come first, whatever the lease: statements in the same harvest may then finish them.
    const committed: Committed = { stored: [], retry: [], errors: [], notices: [] };
    for (const task of claim.tasks.filter(({ job }) => isPayment(job))) {
      const report = reportOf(task);
      if (!harvest.recorded.has(report)) await recordPayment(tx, claim, task, report, now);
      if (task.mode === "send" && report.message) committed.notices.push(`Job ${task.job.id}: ${report.message}`);
    }
    if (!(await claim.lease.renew(tx))) return committed;
    for (const [key, value] of harvest.remembered) await writeProviderData(tx, claim.user.id, key, value);
    await storeHarvest(tx, env, claim, harvest, committed);
    const [refusal] = committed.errors;
    for (const task of claim.tasks.filter(({ job }) => !isPayment(job))) {
      const reported = reportOf(task);
      const error = reported.error ?? (refusal && new BankingError(refusal.code, refusal.message));
      await recordQuery(tx, task, judgeQuery({ ...reported, error }), now);
      if (error?.kind === "passing" && !halt) committed.retry.push(task);
    }
    // What the provider threw after settling every job would otherwise go unheard.
    const { failure } = harvest;
    if (failure && claim.tasks.every(({ job }) => harvest.reports.has(job.id))) {
      committed.errors.push({ code: failure.code, message: failure.message });
    }
    return committed;
  });
}

function unsettled({ job }: Task, { user }: Claim, harvest: Harvest): Report {
  const error =
    harvest.failure ?? new BankingError("no-outcome", `The provider "${user.provider}" gave the job no outcome.`);
  return { status: harvest.marked.has(job.id) ? "unknown" : "not-sent", error };
}

async function storeHarvest(
  tx: Queryable,
  env: Environment,
  { user }: Claim,
  harvest: Harvest,
  committed: Committed,
): Promise<void> {
  const { context } = harvest;
  context.warnings = context.warnings.map((warning) => env.concealer.clean(warning));
  const incoming: Incoming[] = harvest.files.map(({ name, ...file }) => ({ ...file, file: name, user }));
  if (context.accounts.length + context.paymentReports.length > 0)
    incoming.unshift({ context, format: user.provider, user });
  else committed.loose = context;
  for (const delivery of incoming) {
    const part = await attemptPart(tx, () => {
      checkContext(delivery.context, user.provider);
      return storeDelivery(tx, delivery, env.now());
    });
    if (part.error) {
      committed.errors.push({ code: part.error.code, message: `${delivery.file ?? user.name}: ${part.error.message}` });
      continue;
    }
    committed.stored.push(part.result);
    if (delivery.hash) await markFileSeen(tx, user.id, delivery.hash);
  }
}

async function recordQuery(tx: Queryable, task: Task, { status, error, reason }: Verdict, now: Date): Promise<void> {
  for (const job of await selectJobs(tx, { ids: [task.job.id], statuses: ["running"] })) {
    const pause = Math.min(FIRST_PAUSE_MS * 2 ** (job.attempts - 1), LONGEST_PAUSE_MS);
    const notBefore = error && error.code !== "interrupted" ? new Date(now.getTime() + pause).toISOString() : undefined;
    await changeJob(tx, job, { status, error, notBefore, leaseToken: undefined }, reason, now);
  }
}
