import type { Amount, Day, Mandate, Party, PayeeCheck, Payment, PaymentType } from "@banking-tool/sdk";
import { isFinished, type JobEvent, type JobStatus, type StoredJob } from "../queue/job.ts";
import { BY_USER, type PaymentState, type StoredEvidence } from "./evidence.ts";
import { type Fate, fateOf } from "./fate.ts";
import { PAYEE_FINDINGS } from "./troubles.ts";

export const PAYMENT_STATUSES = ["waiting", "pending", "unknown", "paid", "rejected", "returned", "cancelled"] as const;

export type PaymentStatus = (typeof PAYMENT_STATUSES)[number];

/** One step of a payment's trail. */
export interface PaymentEvent {
  /** When we learned of it, in ISO 8601. */
  at: string;
  reason: string;
}

/** One payment, alone or of a batch, and what has become of it. What it lacks is null. */
export interface PaymentRecord {
  jobId: string;
  accountId: string | null;
  type: PaymentType;
  name: string | null;
  iban: string | null;
  amount: Amount;
  currency: string;
  endToEndId: string;
  mandateId: string | null;
  status: PaymentStatus;
  /** Why it is not paid, or not yet. */
  reason: string | null;
  /** The day that was asked for. */
  date: Day | null;
  purpose: string | null;
  creditorReference: string | null;
  party: Party;
  mandate: Mandate | null;
  payeeCheck: PayeeCheck | null;
  trail: PaymentEvent[];
}

const BY_STATE: Record<Exclude<PaymentState, "open">, PaymentStatus> = {
  booked: "paid",
  rejected: "rejected",
  returned: "returned",
  cancelled: "cancelled",
};
// The check that says most comes first.
const PAYEE_ORDER: readonly PayeeCheck[] = ["no-match", "close-match", "impossible", "match", "unfinished"];

export function recordsOf(
  job: StoredJob,
  evidence: readonly StoredEvidence[],
  events: readonly JobEvent[],
): PaymentRecord[] {
  const { order } = job.request;
  if (!order) return [];
  return fateOf(order, evidence).payments.map((fate, position) => {
    const payment = order.payments[position] as Payment;
    const { party, mandate = null, amount, currency, endToEndId } = payment;
    // A mismatch that is reported of a whole batch need not be this payment's.
    const own = fate.evidence.filter(
      (known) => known.position !== undefined || order.payments.length === 1 || known.payeeCheck === "match",
    );
    const payeeCheck = PAYEE_ORDER.find((result) => own.some((known) => known.payeeCheck === result)) ?? null;
    return {
      jobId: job.id,
      accountId: job.accountId ?? null,
      type: job.type as PaymentType,
      name: party.name ?? null,
      iban: party.iban ?? null,
      amount,
      currency,
      endToEndId,
      mandateId: mandate?.id ?? null,
      ...standingOf(job, fate, payeeCheck),
      date: payment.date ?? order.date ?? null,
      purpose: payment.purpose ?? null,
      creditorReference: payment.creditorReference ?? null,
      party,
      mandate,
      payeeCheck,
      trail: trailOf(fate, events),
    };
  });
}

function standingOf(
  job: StoredJob,
  { state, reason, inDoubt, evidence }: Fate<StoredEvidence>,
  payeeCheck: PayeeCheck | null,
): Pick<PaymentRecord, "status" | "reason"> {
  if (state !== "open") return { status: BY_STATE[state], reason: reason ?? null };
  if (inDoubt && evidence.some((known) => known.kind === "booked" && !known.acknowledged)) {
    return { status: "pending", reason: "Its batch is booked for another sum than was ordered." };
  }
  const status = job.error?.code === "resolved-not-sent" ? "cancelled" : statusOf(job.status);
  const finding = !isFinished(job) && payeeCheck && payeeCheck !== "match" ? PAYEE_FINDINGS[payeeCheck] : null;
  return { status, reason: status === "paid" ? null : (job.error?.message ?? finding) };
}

function statusOf(status: JobStatus): PaymentStatus {
  if (status === "done") return "paid";
  if (status === "failed") return "rejected";
  if (status === "sending" || status === "unknown") return "unknown";
  return status === "pending" || status === "cancelled" ? status : "waiting";
}

function trailOf({ state, evidence }: Fate<StoredEvidence>, events: readonly JobEvent[]): PaymentEvent[] {
  // How the job ended says nothing of a payment that has an ending of its own.
  const ofJob = events.filter((event) => state === "open" || !isFinished(event));
  return [
    ...ofJob.map(({ at, status, reason }) => ({ at, reason: `${status}: ${reason}` })),
    ...evidence.map((known) => ({ at: known.recordedAt, reason: describe(known) })),
  ].sort((a, b) => (a.at < b.at ? -1 : Number(a.at > b.at)));
}

function describe({ kind, position, amount, date, reason, payeeCheck, source }: StoredEvidence): string {
  const why = reason ? ` (${reason})` : "";
  if (source === BY_USER) return `the user says that it was ${kind === "booked" ? "paid" : "not paid"}`;
  if (kind === "payee-check") return `${PAYEE_FINDINGS[payeeCheck ?? "unfinished"]}${why}`;
  if (kind === "unclear") return reason ?? kind;
  if (kind !== "booked" && kind !== "returned") return `${kind} by the bank${why}`;
  const row = [date && `on ${date}`, amount && `as ${amount}`].filter(Boolean).join(" ");
  return `${position === undefined ? "its batch was " : ""}${kind} ${row}`.trim() + why;
}
