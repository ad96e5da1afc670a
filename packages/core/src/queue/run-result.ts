import type { Context } from "@banking-tool/sdk";
import type { Delivery } from "../history/types.ts";
import type { KnownAccount } from "../store/accounts.ts";
import type { Job, JobError, QueuedPayment } from "./job.ts";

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
  /** The payments among them that are pending or unknown: do not repeat them. */
  undecided: QueuedPayment[];
  /** The ids of the payments that this run tried to send. */
  sent: string[];
  /** What providers said of the payments that this run sent, such as where a file was written. */
  notices: string[];
}

/** The part of a result that grows as the run goes on. The rest is read from the store at its end. */
export type RunNews = Omit<RunResult, "jobs" | "undecided" | "sent">;
