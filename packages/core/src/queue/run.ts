import { setTimeout as sleep } from "node:timers/promises";
import { appendContext, createContext, PassingError } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { consolidate } from "../formats/consolidate.ts";
import { selectJobs } from "../store/jobs.ts";
import { selectUser } from "../store/users.ts";
import { isElsewhere } from "../users/machine.ts";
import { runHook } from "./after-sync.ts";
import { claimWhenFree, haltError, type Task } from "./claim.ts";
import { converse } from "./converse.ts";
import { isFinished, isPayment, type Job, type JobError } from "./job.ts";
import { presentJobs } from "./present.ts";
import type { RunNews, RunResult } from "./run-result.ts";

const LOGINS_AT_ONCE = 64;

interface LoginRun extends RunNews {
  /** Why the jobs that are still to do could not be done. */
  blocked?: JobError;
  /** Another machine has the user's folders or keyring. */
  elsewhere?: boolean;
  /** The jobs that this run set out to send. */
  attempted: Set<string>;
}

/** Runs the tasks, one conversation for each login and the logins side by side. */
export async function runTasks(env: Environment, tasks: readonly Task[], interrupt?: AbortSignal): Promise<RunResult> {
  const runs = new Map<string, LoginRun>();
  const logins = new Set(tasks.map(({ job }) => job.userId)).values();
  const { signal, stopListening } = asPassingFault(interrupt);
  const worker = async (): Promise<void> => {
    for (const userId of logins) {
      const own = tasks.filter(({ job }) => job.userId === userId);
      runs.set(userId, await runLogin(env, userId, own, signal));
    }
  };
  // All conversations end, and record what they can, before a failure of the store is passed on.
  const ended = await Promise.allSettled(Array.from({ length: Math.min(LOGINS_AT_ONCE, tasks.length) }, worker));
  stopListening();
  for (const end of ended) if (end.status === "rejected") throw end.reason;
  const result = await summarize(env, tasks, runs);
  for (const { id, type, user, status, error } of result.jobs)
    env.log.info({ job: id, type, user, error }, `job ${status}`);
  for (const { id, user, added, known, review } of result.deliveries)
    env.log.info({ id, user, added, known, review }, "delivery stored");
  // Not on an idle run, or the daemon would start a failing hook every second.
  const hookFailure = tasks.length > 0 && !signal.aborted && (await runHook(env));
  if (hookFailure) result.failures.push(hookFailure);
  return result;
}

function noNews(): RunNews {
  return { context: createContext(), deliveries: [], newAccounts: [], failures: [], notices: [] };
}

function asPassingFault(interrupt: AbortSignal | undefined): { signal: AbortSignal; stopListening(): void } {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new PassingError("interrupted", "The run was interrupted."));
  if (interrupt?.aborted) abort();
  interrupt?.addEventListener("abort", abort);
  return { signal: controller.signal, stopListening: () => interrupt?.removeEventListener("abort", abort) };
}

async function runLogin(
  env: Environment,
  userId: string,
  all: readonly Task[],
  signal: AbortSignal,
): Promise<LoginRun> {
  const run: LoginRun = { ...noNews(), attempted: new Set() };
  const user = await selectUser(env.db, "id", userId);
  if (user && isElsewhere(env, user)) {
    run.context.warnings.push(
      `The jobs of "${user.name}" are left for ${user.machine}, which has its folders or keyring.`,
    );
    return { ...run, elsewhere: true };
  }
  let tasks = all;
  for (const pause of [0, ...env.timing.retryDelaysMs]) {
    if (pause > 0) await sleep(pause, undefined, { signal: AbortSignal.any([signal]) }).catch(() => {});
    const claim = await claimWhenFree(env, userId, tasks, signal);
    if (!("lease" in claim)) return { ...run, ...claim };
    claim.lease.startHeartbeat();
    const [{ name }, total] = [claim.user, claim.tasks.length];
    const message = `${name}: ${pause > 0 ? "trying again" : `running ${total} ${total === 1 ? "job" : "jobs"}`}`;
    env.progress({ type: "jobs", message, user: name, done: 0, total });
    for (const { job, mode } of claim.tasks) if (mode === "send") run.attempted.add(job.id);
    tasks = await converse(env, claim, run, signal).finally(() => claim.lease.release());
    if (tasks.length === 0) break;
  }
  const halted = await selectUser(env.db, "id", userId);
  if (halted?.halt) run.failures.push({ ...haltError(halted), user: halted.name });
  return run;
}

async function summarize(env: Environment, tasks: readonly Task[], runs: Map<string, LoginRun>): Promise<RunResult> {
  const modes = new Map(tasks.map(({ job, mode }) => [job.id, mode]));
  const stored = await selectJobs(env.db, { ids: [...modes.keys()] });
  const jobs = await presentJobs(env.db, stored);
  const result: RunResult = { ...noNews(), jobs, undecided: [], sent: [] };
  for (const run of runs.values()) {
    appendContext(result.context, run.context);
    result.deliveries.push(...run.deliveries);
    result.newAccounts.push(...run.newAccounts);
    result.notices.push(...run.notices);
  }
  for (const [index, job] of jobs.entries()) {
    const run = runs.get(stored[index]?.userId ?? "");
    const isUndecided = job.order !== undefined && job.queue === "pending";
    const wasSent = isPayment(job) && run?.attempted.has(job.id);
    if (isUndecided) result.undecided.push(job);
    if (wasSent) result.sent.push(job.id);
    if (!(isUndecided && wasSent) && !run?.elsewhere) {
      const error = failureOf(job, run?.blocked, modes.get(job.id) === "cancel");
      if (error) result.failures.push({ ...error, jobId: job.id, user: job.user });
    }
  }
  result.failures.push(...[...runs.values()].flatMap((run) => run.failures));
  const context = consolidate(result.context);
  // A backlog of overlapping files would repeat one warning for each.
  return { ...result, context: { ...context, warnings: [...new Set(context.warnings)] } };
}

function failureOf(job: Job, blocked: JobError | undefined, cancelling: boolean): JobError | undefined {
  if (job.status === "done") return undefined;
  if (job.status === "cancelled")
    return cancelling ? undefined : { code: "cancelled", message: "The job was cancelled." };
  if (blocked && !isFinished(job)) return blocked;
  // A pending job is in order unless asking after it failed.
  if (job.status === "pending") return job.error ?? undefined;
  if (job.status !== "unknown") return job.error ?? { code: "unfinished", message: `The job is still ${job.status}.` };
  const message = `${job.error?.message ?? "It may have reached the bank."} Do not repeat it.`;
  return { code: "payment-unknown", message, remedy: { action: "resolve-payment", jobId: job.id } };
}
