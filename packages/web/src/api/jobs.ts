import {
  type Banking,
  BankingError,
  type Job,
  type JobEvent,
  type NewSchedule,
  orderTotals,
  type QueueName,
  type Resolution,
  type Schedule,
} from "@banking-tool/client";
import type { Activity } from "../activity.ts";
import { type RunSummary, summarize } from "./run-summary.ts";

const SHOWN_JOBS = 200;

/** A job, with its order's totals. */
export type ShownJob = Job & { totals: ReturnType<typeof orderTotals> };

export interface JobCalls {
  /** The newest first. */
  jobs(input: { queue: QueueName }): Promise<{ count: number; jobs: ShownJob[] }>;
  job(input: { id: string }): Promise<ShownJob & { history: JobEvent[] }>;
  runJob(input: { id: string }): Promise<RunSummary>;
  cancelJob(input: { id: string }): Promise<void>;
  retryJob(input: { id: string; force?: boolean }): Promise<void>;
  archiveJob(input: { id: string }): Promise<void>;
  resolveJob(input: { id: string } & Resolution): Promise<void>;
  schedules(): Promise<Schedule[]>;
  addSchedule(schedule: NewSchedule): Promise<Schedule>;
  removeSchedule(input: { name: string }): Promise<void>;
}

export function jobCalls({ queue, schedules }: Banking, activity: Activity): JobCalls {
  const totalsOf = ({ order }: Job): ShownJob["totals"] => (order ? orderTotals(order) : []);
  return {
    async jobs(input) {
      const jobs = await queue.list({ queue: input.queue });
      const shown = jobs.slice(-SHOWN_JOBS).reverse();
      return { count: jobs.length, jobs: shown.map((job) => ({ ...job, totals: totalsOf(job) })) };
    },
    async job({ id }) {
      const job = await queue.get(id);
      if (!job) throw new BankingError("no-such-job", `There is no job ${id}.`);
      return { ...job, totals: totalsOf(job) };
    },
    runJob: ({ id }) =>
      activity.run(`Running job ${id}`, (signal) => queue.execute({ jobs: [id], signal }).then(summarize)),
    cancelJob: async ({ id }) => void (await activity.run(`Cancelling job ${id}`, () => queue.cancel(id))),
    retryJob: async ({ id, force }) =>
      void (await activity.run(`Queueing job ${id}`, () => queue.retry(id, { force }))),
    archiveJob: async ({ id }) => void (await queue.archive(id)),
    resolveJob: async ({ id, ...resolution }) => void (await queue.resolve(id, resolution)),
    schedules: () => schedules.list(),
    addSchedule: (schedule) => schedules.add(schedule),
    removeSchedule: ({ name }) => schedules.remove(name),
  };
}
