import type { BankingError, Json, Outcome, PassingError } from "@banking-tool/sdk";
import { remedyOf } from "../attention/remedy.ts";
import { CHALLENGE_CANCELLED } from "../providers/challenges.ts";
import { isFinished, type JobError, type JobStatus, type StoredJob } from "./job.ts";

export type Mode = "send" | "poll" | "cancel";

/** A provider's outcome, with its error typed and free of secrets. */
export interface CheckedOutcome {
  status: Outcome["status"];
  message?: string;
  error?: BankingError;
  state?: Json;
}

/** With the user's name, an error that needs a person marks its job so. */
export function jobErrorOf(error: BankingError, user?: string): JobError {
  const { code, message } = error;
  const remedy = remedyOf(error);
  if (error.kind !== "person" || user === undefined) return { code, message, ...(remedy && { remedy }) };
  return { code, message, remedy: remedy ?? { action: "run-attended", user }, needsPerson: true };
}

export function worthRetrying({ error }: CheckedOutcome): boolean {
  return error?.kind === "passing" && !(error as PassingError).retryAt;
}

/** The status that an outcome gives a payment. `before` is its status when the worker took it. */
export function paymentStatus({ status, error }: CheckedOutcome, mode: Mode, before: JobStatus): JobStatus {
  switch (status) {
    case "done":
    case "pending":
    case "cancelled":
      return status;
    case "unknown":
      return mode === "send" ? "unknown" : before;
    case "not-sent":
      // When asking after a job, it is the question that was not sent. That says nothing of the payment.
      return mode === "send" ? "failed" : before;
    case "rejected":
      return mode === "send" || (mode === "poll" && error?.kind === "failure") ? "failed" : before;
  }
}

/** Whether a payment stays enqueued for a person: only on the provider's word that the bank will not pay it. */
export function waitsForPerson({ status, error }: CheckedOutcome, mode: Mode): boolean {
  return mode === "send" && status === "not-sent" && error?.kind === "person" && error.code !== CHALLENGE_CANCELLED;
}

/**
 * Whether an outcome that comes after its worker lost the job may still change its status. The bank
 * having the payment outweighs all but knowing how it ended. A refusal speaks for that worker's
 * attempt alone, so it counts only if the job stands as that attempt left it.
 */
export function lateOutcomeHolds(
  outcome: CheckedOutcome,
  status: JobStatus,
  attempt: { job: StoredJob; mode: Mode },
  job: StoredJob,
): boolean {
  if (outcome.status === "done") return true;
  if (outcome.status === "pending") {
    const endedByUser = job.error?.code === "resolved-not-sent" || (job.status === "cancelled" && !job.sentAt);
    return endedByUser || !isFinished(job);
  }
  const left = attempt.mode === "send" ? "unknown" : attempt.job.status;
  return (
    isFinished({ status }) && job.attempts === attempt.job.attempts && job.status === left && job.sentAt !== undefined
  );
}
