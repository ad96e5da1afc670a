import type { BankingError, Json, Outcome } from "@banking-tool/sdk";
import { isFinished, type JobError, type JobStatus, type StoredJob } from "./job.ts";

export type Mode = "send" | "poll" | "cancel";

/** An outcome whose error is typed and free of secrets. */
export interface Report {
  status: Outcome["status"];
  message?: string;
  error?: BankingError;
  state?: Json;
}

/** What a report means for a job. */
export interface Verdict {
  status: JobStatus;
  error?: JobError;
  reason: string;
}

function verdict(status: JobStatus, { error, message }: Report, otherwise: string): Verdict {
  const jobError = error && { code: error.code, message: error.message };
  return { status, error: jobError, reason: error?.message ?? message ?? otherwise };
}

/** A query that may yet succeed stays enqueued: after a passing fault, a halt, or a missing secret. */
export function judgeQuery(report: Report): Verdict {
  if (!report.error) return verdict("done", report, "answered");
  const mayYetSucceed = ["passing", "halt", "setup"].includes(report.error.kind);
  return verdict(mayYetSucceed ? "waiting" : "failed", report, "");
}

/** `before` is the job's status when the worker took it. */
export function judgePayment(report: Report, mode: Mode, before: JobStatus): Verdict {
  switch (report.status) {
    case "done":
      return verdict("done", report, "paid");
    case "pending":
      return verdict("pending", report, "the bank has it and has not decided");
    case "cancelled":
      return verdict("cancelled", report, "cancelled at the bank");
    case "unknown":
      return verdict(mode === "send" ? "unknown" : before, report, "");
    case "not-sent":
      // When asking after a job, it is the question that was not sent. That says nothing of the payment.
      return verdict(mode === "send" ? "failed" : before, report, "");
    case "rejected": {
      const aboutPayment = mode === "send" || (mode === "poll" && report.error?.kind === "failure");
      return verdict(aboutPayment ? "failed" : before, report, "");
    }
  }
}

/**
 * Whether a report that comes after its worker lost the job may still change its status. The bank
 * having the payment outweighs all but knowing how it ended. A refusal speaks for that worker's
 * attempt alone, so it counts only if the job stands as that attempt left it.
 */
export function lateReportHolds(
  report: Report,
  late: Verdict,
  attempt: { job: StoredJob; mode: Mode },
  job: StoredJob,
): boolean {
  if (report.status === "done") return true;
  if (report.status === "pending") {
    const endedByUser = job.error?.code === "resolved-not-sent" || (job.status === "cancelled" && !job.sentAt);
    return endedByUser || !isFinished(job);
  }
  const left = attempt.mode === "send" ? "unknown" : attempt.job.status;
  return isFinished(late) && job.attempts === attempt.job.attempts && job.status === left && job.sentAt !== undefined;
}
