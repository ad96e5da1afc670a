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
import { isFinished, type StoredJob } from "../queue/job.ts";
import type { Evidence, StoredEvidence } from "./evidence.ts";
import type { Discrepancy, Fate, OrderFate } from "./fate.ts";

type Known = Fate<StoredEvidence>;

export const PAYEE_FINDINGS: Record<PayeeCheck, string> = {
  match: "the payee's name matches the account",
  "close-match": "the payee's name nearly matches the account",
  "no-match": "the payee's name does not match the account",
  impossible: "the payee's name could not be checked",
  unfinished: "the payee check is under way",
};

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
  }
  // A word on the whole order bears on each payment, and is told once.
  const open = fate.payments.filter(({ state }) => state === "open");
  if (!isFinished(job)) for (const known of new Set(open.flatMap(({ evidence }) => evidence))) troubles.ofWord(known);
  for (const discrepancy of fate.discrepancies) troubles.ofBatch(discrepancy);
  return troubles.found;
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
    }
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
