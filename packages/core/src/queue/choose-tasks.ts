import { BankingError, type ErrorCode, formatAmount } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { DAY_MS } from "../history/days.ts";
import { selectJobs } from "../store/jobs.ts";
import type { Task } from "./claim.ts";
import { isPayment, needsPerson, queueOf, type StoredJob, UNFINISHED } from "./job.ts";
import type { RunFailure } from "./run-result.ts";

export interface ExecuteOptions {
  /** Run these jobs and no others. */
  jobs?: readonly string[];
  /** Neither send payments nor ask after them. */
  queriesOnly?: boolean;
  /** Payments to send even if they have waited for over 24 hours, as those in `jobs` are. */
  confirmed?: readonly string[];
  /** Ends the run early and leaves the queue sound. */
  signal?: AbortSignal;
}

export function isStale(job: StoredJob, now: Date): boolean {
  const since = job.notBefore ?? job.createdAt;
  return isPayment(job) && job.status === "waiting" && now.getTime() - Date.parse(since) > DAY_MS;
}

/** What a run should do, and the payments that it must leave although they are this application's. */
export async function chooseTasks(
  env: Environment,
  options: ExecuteOptions,
): Promise<{ tasks: Task[]; withheld: RunFailure[] }> {
  const named = options.jobs;
  const jobs = await selectJobs(
    env.db,
    named ? { ids: named, shelves: ["live", "archived"] } : { statuses: UNFINISHED },
  );
  const missing = named?.find((id) => !jobs.some((job) => job.id === id));
  if (missing !== undefined) throw noSuchJob(missing);
  const tasks: Task[] = [];
  const withheld: RunFailure[] = [];
  for (const job of jobs) {
    const withhold = (code: ErrorCode, message: string): number => withheld.push({ code, message, jobId: job.id });
    if (isPayment(job) && options.queriesOnly) {
      if (named) withhold("queries-only", "It is a payment, and only queries were to run.");
    } else if (isPayment(job) && job.app !== env.app) {
      if (named) withhold("foreign-job", `It is a payment of the application "${job.app}", which alone may send it.`);
    } else if (isPayment(job) && job.error && needsPerson(job) && !env.prompt && !named) {
      // Each try could cost the user a text message, and nobody would read it.
      withheld.push({ ...job.error, jobId: job.id });
    } else if (
      isStale(job, env.now()) &&
      !named &&
      !options.confirmed?.includes(job.id) &&
      !(await confirm(env, job))
    ) {
      const remedy = { action: "run-or-cancel-job", jobId: job.id } as const;
      withheld.push({
        code: "payment-stale",
        message: "This payment has waited for over 24 hours.",
        remedy,
        jobId: job.id,
      });
    } else tasks.push({ job, mode: queueOf(job) === "pending" || job.status === "sending" ? "poll" : "send" });
  }
  return { tasks, withheld };
}

async function confirm(env: Environment, job: StoredJob): Promise<boolean> {
  const payments = job.request.order?.payments ?? [];
  const [first] = payments;
  const what =
    first && payments.length === 1
      ? `${formatAmount(first.amount, first.currency)} ${first.currency}, ${first.party.name ?? first.party.iban ?? first.party.accountNumber}`
      : `${payments.length} payments`;
  return (
    (await env.prompt?.confirm(
      `Job ${job.id} (${what}) has waited since ${job.createdAt.slice(0, 10)}. Send it now?`,
    )) ?? false
  );
}

export function noSuchJob(id: string): BankingError {
  return new BankingError("no-such-job", `There is no job ${id}.`);
}
