import { setTimeout as sleep } from "node:timers/promises";
import { BankingError, PassingError, utcTime } from "@banking-tool/sdk";
import { type Remedy, withRemedy } from "../attention/remedy.ts";
import type { Environment } from "../environment.ts";
import type { Queryable } from "../store/database.ts";
import { changeJob, saveJob, selectJobs } from "../store/jobs.ts";
import { readMeta, refuseIfMoved } from "../store/meta.ts";
import { type StoredUser, selectUser } from "../store/users.ts";
import { isResting } from "../users/stop-login.ts";
import { isPayment, type JobError, type StoredJob } from "./job.ts";
import { freeAbandonedLeases, Lease } from "./lease.ts";
import type { Mode } from "./outcomes.ts";
import { thisProcess } from "./process-identity.ts";

/** A job that a run means to do, and how. */
export interface Task {
  job: StoredJob;
  mode: Mode;
}

export interface Claim {
  user: StoredUser;
  lease: Lease;
  /** Each job as it stood before it was claimed, but for its count of attempts. */
  tasks: Task[];
}

/** Why a run has nothing to do for a login: others did it, or it cannot be done now. */
export type NoClaim = { blocked?: JobError };

/** Leases the login with those of the tasks that are still to do, waiting while another worker has it. */
export async function claimWhenFree(
  env: Environment,
  userId: string,
  tasks: readonly Task[],
  signal?: AbortSignal,
): Promise<Claim | NoClaim> {
  const deadline = Date.now() + env.timing.busyWaitMs;
  for (let pause = 20; !signal?.aborted; pause = Math.min(pause * 1.5, 500)) {
    const claim = await env.db.transaction((tx) => tryClaim(tx, env, userId, tasks));
    if (claim !== "busy") return claim;
    if (Date.now() > deadline)
      return { blocked: { code: "login-busy", message: "Another worker is still using this login." } };
    env.progress({ type: "busy", message: "Waiting for another worker to finish with a login" });
    await sleep(pause);
  }
  return { blocked: { code: "interrupted", message: "The run was interrupted." } };
}

/** Leases a login for a conversation outside the queue. */
export async function holdLogin(
  env: Environment,
  { id, name }: StoredUser,
  despiteHalt?: string | true,
): Promise<Lease> {
  const lease = new Lease(env);
  await env.db.transaction(async (tx) => {
    await freeAbandonedLeases(tx, env.now());
    const user = await selectUser(tx, "id", id);
    if (user?.halt && despiteHalt !== true && user.halt.code !== despiteHalt) {
      const { code, message, remedy } = haltError(user);
      throw withRemedy(new BankingError(code, message), remedy);
    }
    if (await lease.acquire(tx, id)) return;
    throw new PassingError("login-busy", `Another worker is using the login "${name}". Try again in a moment.`);
  });
  lease.startHeartbeat();
  return lease;
}

async function tryClaim(
  tx: Queryable,
  env: Environment,
  userId: string,
  wanted: readonly Task[],
): Promise<Claim | NoClaim | "busy"> {
  const now = env.now();
  refuseIfMoved(await readMeta(tx));
  await freeAbandonedLeases(tx, now);
  const modes = new Map(wanted.map(({ job, mode }) => [job.id, mode]));
  const jobs = await selectJobs(tx, { ids: [...modes.keys()] });
  const tasks = jobs.map((job) => ({ job, mode: modes.get(job.id) ?? "poll" })).filter(isStillToDo);
  const user = await selectUser(tx, "id", userId);
  if (jobs.some((job) => job.leaseToken)) return "busy";
  if (tasks.length === 0 || !user) return {};
  if (user.halt) return { blocked: await turnAway(tx, tasks, user, now) };
  // A payment that the user sends now is still offered to the bank; queries wait, or go along with it.
  const pays = tasks.some(({ job, mode }) => isPayment(job) && mode !== "poll");
  if (isResting(user, now) && !pays) return { blocked: restError(user) };
  const lease = new Lease(env);
  if (!(await lease.acquire(tx, userId))) return "busy";
  for (const { job, mode } of tasks) {
    job.attempts++;
    const senders = isPayment(job) ? [...job.senders, { token: lease.token, process: thisProcess() }] : [];
    const held = { ...job, leaseToken: lease.token, senders };
    if (mode === "send") await changeJob(tx, held, { status: "running" }, `taken by a worker on ${env.machine}`, now);
    else await saveJob(tx, held);
  }
  return { user, lease, tasks };
}

function isStillToDo({ job, mode }: Task): boolean {
  if (mode === "send") return job.status === "waiting";
  return job.status === "pending" || (job.status === "unknown" && mode === "poll");
}

export function haltError({ name, halt }: StoredUser): JobError & { remedy: Remedy } {
  const message = `The login "${name}" is halted: ${halt?.message}`;
  return { code: "login-halted", message, remedy: { action: "resume-login", user: name } };
}

function restError({ name, retryAt }: StoredUser): JobError {
  const until = utcTime(new Date(retryAt ?? 0));
  return { code: "retry-later", message: `The bank of "${name}" has asked not to be called before ${until}.` };
}

/** Queries wait for the halt to be lifted. A payment fails, so that it cannot go out later by surprise. */
async function turnAway(tx: Queryable, tasks: readonly Task[], user: StoredUser, now: Date): Promise<JobError> {
  const error = haltError(user);
  for (const { job, mode } of tasks) {
    if (mode !== "send") continue;
    if (isPayment(job)) await changeJob(tx, job, { status: "failed", error }, error.message, now);
    else await saveJob(tx, { ...job, error: job.error ?? error });
  }
  return error;
}
