import { setTimeout as sleep } from "node:timers/promises";
import { appendContext, type Context, createContext, PassingError } from "@banking-tool/sdk";
import { publicAccount } from "../accounts/accounts.ts";
import type { Stored } from "../deliveries/store-delivery.ts";
import type { Environment } from "../environment.ts";
import { consolidate } from "../formats/consolidate.ts";
import type { Delivery } from "../history/index.ts";
import type { KnownAccount } from "../store/accounts.ts";
import { selectJobs } from "../store/jobs.ts";
import { selectUser } from "../store/users.ts";
import { isElsewhere } from "../users/machine.ts";
import { claimWhenFree, haltAdvice, type Task } from "./claim.ts";
import { commitHarvest } from "./commit.ts";
import { converse } from "./converse.ts";
import { isFinished, isPayment, type Job, type JobError } from "./job.ts";
import { presentJobs } from "./present.ts";

const LOGINS_AT_ONCE = 64;

/** Something that a run could not do. */
export interface RunFailure extends JobError {
  user?: string;
  jobId?: string;
}

export interface RunResult {
  /** All that this run delivered, known rows too. */
  context: Context;
  /** The jobs that it dealt with, as they stand now. */
  jobs: Job[];
  deliveries: Delivery[];
  newAccounts: KnownAccount[];
  /** Empty when all went well. */
  failures: RunFailure[];
  /** Payments that this run handed over and that are pending or unknown: do not repeat them. */
  undecided: Job[];
  /** What providers said of the payments that this run sent, such as where a file was written. */
  notices: string[];
}

interface LoginRun {
  stored: Stored[];
  notes: Context;
  failures: RunFailure[];
  /** Why the jobs that are still to do could not be done. */
  blocked?: JobError;
  /** Another machine has the user's folders or keyring. */
  elsewhere?: boolean;
  attempted: Set<string>;
  notices: string[];
}

/** Runs the tasks, one conversation for each login and the logins side by side. */
export async function runTasks(env: Environment, tasks: readonly Task[], interrupt?: AbortSignal): Promise<RunResult> {
  const runs = new Map<string, LoginRun>();
  const logins = new Set(tasks.map(({ job }) => job.userId)).values();
  const { signal, stopListening } = asPassingFault(interrupt);
  const worker = async (): Promise<void> => {
    for (const userId of logins) {
      runs.set(
        userId,
        await runLogin(
          env,
          userId,
          tasks.filter(({ job }) => job.userId === userId),
          signal,
        ),
      );
    }
  };
  // All conversations end, and record what they can, before a failure of the store is passed on.
  const ended = await Promise.allSettled(Array.from({ length: LOGINS_AT_ONCE }, worker));
  stopListening();
  for (const end of ended) if (end.status === "rejected") throw end.reason;
  const result = await summarize(env, tasks, runs);
  for (const { id, type, user, status, error } of result.jobs)
    env.log.info({ job: id, type, user, error }, `job ${status}`);
  for (const { id, user, added, known, review } of result.deliveries)
    env.log.info({ id, user, added, known, review }, "delivery stored");
  return result;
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
  const run: LoginRun = { stored: [], notes: createContext(), failures: [], attempted: new Set(), notices: [] };
  const user = await selectUser(env.db, "id", userId);
  if (user && isElsewhere(env, user)) {
    run.notes.warnings.push(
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
    env.progress(`${claim.user.name}: ${pause > 0 ? "trying again" : `running ${claim.tasks.length} jobs`}`);
    for (const { job, mode } of claim.tasks) if (mode === "send") run.attempted.add(job.id);
    const committed = await converse(env, claim, signal, (harvest) => commitHarvest(env, claim, harvest)).finally(() =>
      claim.lease.release(),
    );
    run.stored.push(...committed.stored);
    run.notices.push(...committed.notices);
    run.failures.push(...committed.errors.map((error) => ({ ...error, user: claim.user.name })));
    if (committed.loose) appendContext(run.notes, committed.loose);
    tasks = committed.retry;
    if (tasks.length === 0) break;
  }
  const halted = await selectUser(env.db, "id", userId);
  if (halted?.halt) run.failures.push({ code: "login-halted", message: haltAdvice(halted), user: halted.name });
  return run;
}

async function summarize(env: Environment, tasks: readonly Task[], runs: Map<string, LoginRun>): Promise<RunResult> {
  const modes = new Map(tasks.map(({ job, mode }) => [job.id, mode]));
  const stored = await selectJobs(env.db, { ids: [...modes.keys()] });
  const jobs = await presentJobs(env.db, stored);
  const context = createContext();
  const result: RunResult = {
    context,
    jobs,
    deliveries: [],
    newAccounts: [],
    failures: [],
    undecided: [],
    notices: [],
  };
  for (const run of runs.values()) {
    for (const part of run.stored) {
      appendContext(context, part.context);
      result.deliveries.push(part.delivery);
      result.newAccounts.push(...part.newAccounts.map(publicAccount));
    }
    appendContext(context, run.notes);
    result.notices.push(...run.notices);
  }
  for (const [index, job] of jobs.entries()) {
    const run = runs.get(stored[index]?.userId ?? "");
    if (isPayment(job) && job.queue === "pending" && run?.attempted.has(job.id)) result.undecided.push(job);
    else if (!run?.elsewhere) {
      const error = failureOf(job, run?.blocked, stored[index]?.flagged ?? false, modes.get(job.id) === "cancel");
      if (error) result.failures.push({ ...error, jobId: job.id, user: job.user });
    }
  }
  result.failures.push(...[...runs.values()].flatMap((run) => run.failures));
  return { ...result, context: consolidate(context) };
}

function failureOf(
  job: Job,
  blocked: JobError | undefined,
  flagged: boolean,
  cancelling: boolean,
): JobError | undefined {
  if (job.status === "done") return undefined;
  if (job.status === "cancelled")
    return cancelling ? undefined : { code: "cancelled", message: "The job was cancelled." };
  if (blocked && !isFinished(job)) return blocked;
  // A pending job is in order unless asking after it failed. What is flagged is for `status` to show.
  if (job.status === "pending") return flagged ? undefined : (job.error ?? undefined);
  if (job.status !== "unknown") return job.error ?? { code: "unfinished", message: `The job is still ${job.status}.` };
  const advice = `Do not repeat it. Look at the bank, then run \`banking-tool jobs resolve ${job.id} --sent\` or \`--not-sent\`.`;
  return { code: "payment-unknown", message: `${job.error?.message ?? "It may have reached the bank."} ${advice}` };
}
