import {
  type Amount,
  absoluteAmount,
  compareAmounts,
  formatAmount,
  type PayeeCheck,
  type Payment,
  subtractAmounts,
} from "@banking-tool/sdk";
import type { Finding } from "../attention/item.ts";
import { groupBy } from "../history/group.ts";
import { isFinished, type JobStatus, type StoredJob } from "../queue/job.ts";
import { BY_USER, type Evidence, type StoredEvidence } from "./evidence.ts";
import { type Discrepancy, type Fate, isRefusal, type OrderFate } from "./fate.ts";

type Known = Fate<StoredEvidence>;

export const PAYEE_FINDINGS: Record<PayeeCheck, string> = {
  match: "the payee's name matches the account",
  "close-match": "the payee's name nearly matches the account",
  "no-match": "the payee's name does not match the account",
  impossible: "the payee's name could not be checked",
  unfinished: "the payee check is under way",
};

const PERHAPS_TWICE = "If it has been ordered again, it may be paid twice.";

/** What a person must know of an order's evidence, but for what they have acknowledged. */
export function troublesOf(job: StoredJob, fate: OrderFate<StoredEvidence>): Finding[] {
  const payments = job.request.order?.payments ?? [];
  const troubles = new Troubles(job);
  const isRefusedWhole = payments.length > 1 && fate.payments.every(({ state }) => state === "rejected");
  for (const [position, known] of fate.payments.entries()) {
    const payment = payments[position] as Payment;
    if (!isRefusedWhole) troubles.ofEnding(position, payment, known);
    else if (position === 0) troubles.ofWholeOrder(known);
    troubles.ofBooking(position, payment, known);
    troubles.ofDoubtfulReturns(position, payment, known);
  }
  troubles.ofRefusedOrder(fate.payments);
  // A word on the whole order bears on each payment, and is told once.
  const open = fate.payments.filter(({ state }) => state === "open");
  if (!isFinished(job)) for (const known of new Set(open.flatMap(({ evidence }) => evidence))) troubles.ofWord(known);
  for (const discrepancy of fate.discrepancies) troubles.ofBatch(discrepancy);
  return troubles.found;
}

/** A job that had ended unpaid and that the bank has all the same, although nobody tried it again. */
export function paidAfterAll(job: StoredJob, fate: OrderFate, trail: readonly { status: JobStatus }[]): Finding[] {
  const isUnpaid = (status: JobStatus | undefined): boolean => status === "failed" || status === "cancelled";
  const step = trail.findLastIndex(
    ({ status }, index) => (status === "pending" || status === "done") && isUnpaid(trail[index - 1]?.status),
  );
  // What goes against a recorded refusal is among the troubles of the evidence.
  const isTold = fate.payments.every(({ state, evidence }) => state !== "open" && evidence.some(isRefusal));
  if (step < 0 || isTold || isUnpaid(job.status)) return [];
  const { id: jobId, accountId } = job;
  const message = `Job ${jobId}: ${describeOrder(job)} was taken as not sent, but the bank has it. ${PERHAPS_TWICE}`;
  const remedy = { action: "dismiss" } as const;
  return [{ code: "payment-booked-wrong", key: `step ${step}`, jobId, accountId, message, remedy }];
}

export function money(amount: Amount, currency: string | undefined): string {
  return `${formatAmount(amount, currency)} ${currency}`;
}

/** Such as `the debit of 60.00 EUR from Ada Lind (mandate M-2)`. */
export function describePayment(type: StoredJob["type"], { amount, currency, party, mandate }: Payment): string {
  const who = party.name ?? party.iban ?? party.accountNumber ?? party.payeeId;
  if (type === "transfer") return `the transfer of ${money(amount, currency)} to ${who}`;
  return `the debit of ${money(amount, currency)} from ${who}${mandate?.id ? ` (mandate ${mandate.id})` : ""}`;
}

export function describeOrder({ type, request }: StoredJob): string {
  const [only, ...others] = request.order?.payments ?? [];
  return only && others.length === 0 ? describePayment(type, only) : `a batch of ${others.length + 1} payments`;
}

const isBanksBooking = ({ kind, source }: Evidence): boolean => kind === "booked" && source !== BY_USER;

const isNew = (evidence: readonly Evidence[]): boolean =>
  evidence.some((known) => !(known as StoredEvidence).acknowledged);

class Troubles {
  readonly found: Finding[] = [];

  constructor(private readonly job: StoredJob) {}

  ofEnding(position: number, payment: Payment, { state, reason, evidence }: Known): void {
    if (state !== "returned" && state !== "rejected") return;
    // The same return may come again in another format.
    if (evidence.some((known) => known.kind === state && known.acknowledged)) return;
    const what = `${describePayment(this.job.type, payment)} was ${state}${reason ? ` (${reason})` : ""}.`;
    this.#add(`payment-${state}`, position, what, "order-again");
  }

  ofWholeOrder({ reason, evidence }: Known): void {
    if (!isNew(evidence.filter(({ kind }) => kind === "rejected"))) return;
    const count = this.job.request.order?.payments.length;
    this.#add(
      "payment-rejected",
      "all",
      `all ${count} payments were rejected${reason ? ` (${reason})` : ""}.`,
      "order-again",
    );
  }

  ofBooking(position: number, payment: Payment, { state, evidence }: Known): void {
    if (state !== "booked" || !isNew(evidence)) return;
    const what = describePayment(this.job.type, payment);
    const rows = evidence.filter((known) => known.kind === "booked" && known.position !== undefined && known.amount);
    const exact = rows.filter(({ amount }) => amount === payment.amount);
    const bookingsBySource = [...groupBy(exact, ({ source }) => source).values()].map(
      (ofSource) => new Set(ofSource.map(({ date, occurrence }) => `${date} ${occurrence}`)).size,
    );
    const times = Math.max(0, ...bookingsBySource);
    if (times > 1)
      this.#add("payment-booked-wrong", `${position} ${times}`, `${what} is booked ${times} times.`, "dismiss");
    else if (rows.length > 0 && times === 0) {
      const amounts = [...new Set(rows.map(({ amount }) => amount))].join(" and ");
      this.#add("payment-booked-wrong", position, `${what} is booked as ${amounts}.`, "dismiss");
    } else if (evidence.some((known) => known.kind === "rejected" && known.position !== undefined)) {
      const message = `${what} was rejected, but is booked. It counts as paid unless a statement brings it back.`;
      this.#add("payment-booked-wrong", `${position} rejected`, message, "dismiss");
    } else if (evidence.some(isBanksBooking) && evidence.some((one) => isRefusal(one) && one.position !== undefined)) {
      const message = `${what} was taken as not paid, but is booked. ${PERHAPS_TWICE}`;
      this.#add("payment-booked-wrong", `${position} cancelled`, message, "dismiss");
    }
  }

  ofDoubtfulReturns(position: number, payment: Payment, { state, evidence }: Known): void {
    if (state !== "booked") return;
    // Of all that is unclear, only a statement's row has a date.
    for (const { kind, date, reason, acknowledged } of evidence) {
      if (kind !== "unclear" || !date || acknowledged) continue;
      const message = `${describePayment(this.job.type, payment)} may have been returned: ${reason}`;
      this.#add("payment-returned", `${position} ${date}`, message, "dismiss");
    }
  }

  /** A refusal of a whole file or block is told once, however many payments are booked against it. */
  ofRefusedOrder(payments: readonly Known[]): void {
    const booked = payments.filter(
      ({ state, evidence }) =>
        state === "booked" &&
        isNew(evidence.filter(isBanksBooking)) &&
        evidence.some(isRefusal) &&
        evidence.every((one) => !isRefusal(one) || one.position === undefined),
    );
    if (booked.length === 0) return;
    const what = booked.length === payments.length ? describeOrder(this.job) : "part of the batch";
    const message = `${what} was rejected or cancelled, but is booked. ${PERHAPS_TWICE}`;
    this.#add("payment-booked-wrong", "refused", message, "dismiss");
  }

  ofWord({ kind, position, batchId, payeeCheck, reason, acknowledged }: StoredEvidence): void {
    if (acknowledged) return;
    const key = `${position ?? batchId} ${payeeCheck ?? reason}`;
    if (kind === "unclear") this.#add("payment-unclear", key, reason ?? "the bank's report is unclear.", "dismiss");
    if (!payeeCheck || payeeCheck === "match" || payeeCheck === "unfinished") return;
    const payments = this.job.request.order?.payments ?? [];
    const payment = payments[position ?? (payments.length === 1 ? 0 : -1)];
    const what = payment ? describePayment(this.job.type, payment) : "one or more of its payments";
    const message = `for ${what}, ${PAYEE_FINDINGS[payeeCheck]}${reason ? ` (${reason})` : ""}.`;
    this.#add("payee-mismatch", key, message, "check-payee");
  }

  ofBatch({ kind, batchId, ordered, amount, rows }: Discrepancy): void {
    if (!isNew(rows)) return;
    const currency = this.job.request.order?.payments[0]?.currency;
    const [key, sum] = [`${kind} ${batchId} ${amount}`, money(amount, currency)];
    const difference = money(absoluteAmount(subtractAmounts(ordered, amount)), currency);
    const booked = `the batch of ${money(ordered, currency)} is booked as ${sum}`;
    if (kind === "returned") {
      const message = `${sum} came back under the batch's reference, in a row that names none of its payments.`;
      this.#add("payment-returned", key, message, "resolve-batch");
    } else if (compareAmounts(amount, ordered) < 0) {
      this.#add(
        "payment-booked-short",
        key,
        `${booked}, and nothing explains the missing ${difference}.`,
        "resolve-batch",
      );
    } else this.#add("payment-booked-wrong", key, `${booked}, which is ${difference} too much.`, "dismiss");
  }

  #add(
    code: string,
    key: string | number,
    what: string,
    action: "dismiss" | "order-again" | "check-payee" | "resolve-batch",
  ): void {
    const { id: jobId, accountId } = this.job;
    const remedy = action === "dismiss" ? { action } : { action, jobId };
    this.found.push({ code, key: String(key), jobId, accountId, message: `Job ${jobId}: ${what}`, remedy });
  }
}
