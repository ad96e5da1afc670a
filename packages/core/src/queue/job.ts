import type { AccountDetails, AnyErrorCode, Day, Json, PaymentOrder, PaymentType, QueryType } from "@banking-tool/sdk";
import type { Remedy } from "../attention/remedy.ts";
import type { ProcessIdentity } from "./process-identity.ts";

export const QUEUE_NAMES = ["enqueued", "pending", "finished", "archived"] as const;

export type QueueName = (typeof QUEUE_NAMES)[number];
export type JobStatus =
  "waiting" | "needs-person" | "running" | "sending" | "pending" | "unknown" | "done" | "failed" | "cancelled";

export const STATUSES_OF: Record<Exclude<QueueName, "archived">, readonly JobStatus[]> = {
  enqueued: ["waiting", "running", "sending"],
  pending: ["pending", "unknown"],
  finished: ["done", "failed", "cancelled"],
};

export const UNFINISHED: readonly JobStatus[] = [...STATUSES_OF.enqueued, ...STATUSES_OF.pending];

export interface JobError {
  code: AnyErrorCode;
  message: string;
  remedy?: Remedy;
  /** Trying again is of no use until a person has done their part. */
  needsPerson?: true;
}

/** Its `type` tells which of the two it is. */
export type Job = QueuedQuery | QueuedPayment;

export interface QueuedQuery extends JobFields {
  /** `collect` reads an inbox, for whichever accounts its files name. */
  type: QueryType | "collect";
  from?: Day;
  to?: Day;
  order?: undefined;
  key?: undefined;
}

export interface QueuedPayment extends JobFields {
  type: PaymentType;
  order: PaymentOrder;
  key?: string;
  from?: undefined;
  to?: undefined;
}

interface JobFields {
  id: string;
  /** The application that created it. */
  app: string;
  user?: string;
  accountId?: string;
  accountNumber?: string;
  queue: QueueName;
  status: JobStatus;
  error: JobError | null;
  /** Instants, in ISO 8601. */
  createdAt: string;
  changedAt: string;
  sentAt?: string;
}

/** One step of a job's trail. */
export interface JobEvent {
  at: string;
  status: JobStatus;
  reason: string;
}

/** A worker that took a payment and has not reported back, so it may still send. */
export interface Sender {
  token: string;
  process: ProcessIdentity;
}

export interface StoredJob {
  id: string;
  type: Job["type"];
  app: string;
  userId: string;
  accountId?: string;
  request: { from?: Day; to?: Day; order?: PaymentOrder };
  /** Equal for equal requests. */
  fingerprint: string;
  key?: string;
  /** Only payments have one. */
  reference?: string;
  status: JobStatus;
  shelf: "live" | "archived" | "deleted";
  error?: JobError;
  /** Of a payment: its account under every name that the bank knows it by, the one that it was given for first. */
  payers?: AccountDetails[];
  state?: Json;
  attempts: number;
  leaseToken?: string;
  senders: Sender[];
  /** The schedule that asked for it. */
  schedule?: string;
  /** From when it is due: after a fault, when schedules try again; for a payment, when it was retried. */
  notBefore?: string;
  createdAt: string;
  changedAt: string;
  sentAt?: string;
}

export function isPayment(job: { type: Job["type"] }): boolean {
  return job.type === "transfer" || job.type === "debitnote";
}

export function isFinished(job: { status: JobStatus }): boolean {
  return STATUSES_OF.finished.includes(job.status);
}

export function queueOf(job: StoredJob): QueueName {
  if (job.shelf !== "live") return "archived";
  if (isFinished(job)) return "finished";
  return STATUSES_OF.pending.includes(job.status) ? "pending" : "enqueued";
}

/** Such a job is stored as `waiting`, because all that holds for a waiting job holds for it. */
export function needsPerson(job: Pick<StoredJob, "status" | "error">): boolean {
  return job.status === "waiting" && job.error?.needsPerson === true;
}

/** The status as users see it. */
export function shownStatus(job: Pick<StoredJob, "status" | "error">): JobStatus {
  return needsPerson(job) ? "needs-person" : job.status;
}
