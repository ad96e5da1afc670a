import {
  type Amount,
  absoluteAmount,
  type Day,
  dayAt,
  type Entry,
  isNegative,
  type Payment,
  sumAmounts,
  type Transaction,
} from "@banking-tool/sdk";
import type { StoredJob } from "../../queue/job.ts";
import type { StoredEvidence } from "../evidence.ts";
import { fateOf } from "../fate.ts";
import { isReturn } from "../returns.ts";
import { idsIn, referencesIn } from "../statement-evidence.ts";

/** Money that came from somebody, or went back to them. */
export interface Receipt {
  /** `failed` is a debit of ours that never brought money. `assumed` is one that is done, though no statement names it. */
  kind: "in" | "back" | "failed" | "assumed";
  amount: Amount;
  currency?: string;
  date: Day;
  name?: string;
  iban?: string;
  mandateId?: string;
  /** The purpose and the references. */
  text: string;
  reason?: string;
}

/** What came in within a span of days. Our own debits count by their records, since a bank may book a batch as one row. */
export function receiptsIn(
  rows: readonly Transaction[],
  debits: readonly { job: StoredJob; evidence: readonly StoredEvidence[] }[],
  { from, to }: { from?: Day; to?: Day },
): Receipt[] {
  const ours = new Set(
    debits.flatMap(({ job }) => [
      job.reference,
      ...(job.request.order?.payments.flatMap((payment) => [payment.batchId, payment.endToEndId]) ?? []),
    ]),
  );
  const isOurs = (id: string): boolean => ours.has(id);
  const ofRows = rows
    .filter((row) => row.status === "booked")
    .flatMap((row) => {
      if (referencesIn(row).some(isOurs)) return [];
      return partsOf(row).flatMap((part) => (idsIn(part).some(isOurs) ? [] : (receiptOf(row, part) ?? [])));
    });
  const ofDebits = debits.flatMap(({ job, evidence }) => receiptsOfDebit(job, evidence));
  const counted = ofDebits.filter(({ date }) => (!from || date >= from) && (!to || date <= to));
  return [...counted, ...ofRows];
}

function partsOf(row: Transaction): readonly Entry[] {
  const { items = [] } = row;
  const namesPayers = items.some((item) => item.payee ?? item.counterparty ?? item.mandateId ?? item.endToEndId);
  const isWhole = items.length > 0 && sumAmounts(items.map(({ amount }) => amount)) === row.amount;
  return namesPayers && (isWhole || items.length > 1) ? items : [row];
}

function receiptOf(row: Transaction, entry: Entry): Receipt | undefined {
  const { payee: name, counterparty, mandateId, purpose, endToEndId } = entry;
  const reason = entry.returnReason ?? row.returnReason;
  const isOut = isNegative(entry.amount);
  // Other money that goes to a member, such as expenses, has no bearing on their dues.
  if (isOut && !isReturn(row, entry)) return undefined;
  const references = entry === row ? [row.customerReference, endToEndId] : [endToEndId];
  return {
    kind: isOut ? "back" : "in",
    amount: absoluteAmount(entry.amount),
    currency: row.currency,
    date: row.date,
    name,
    iban: counterparty?.iban ?? counterparty?.accountNumber,
    mandateId,
    text: [purpose, ...references].filter(Boolean).join("\n"),
    reason,
  };
}

function receiptsOfDebit(job: StoredJob, evidence: readonly StoredEvidence[]): Receipt[] {
  const { order } = job.request;
  if (!order || !job.sentAt) return [];
  const sent = dayAt(new Date(job.sentAt));
  return fateOf(order, evidence).payments.flatMap((fate, position): Receipt[] => {
    const payment = order.payments[position] as Payment;
    const { amount, currency, party, mandate, purpose, creditorReference, endToEndId } = payment;
    const booked = fate.evidence.find(({ kind, date }) => kind === "booked" && date)?.date;
    const about = {
      amount,
      currency,
      date: booked ?? payment.date ?? order.date ?? sent,
      name: party.name,
      iban: party.iban,
      mandateId: mandate?.id,
      text: [purpose, creditorReference, endToEndId].filter(Boolean).join("\n"),
    };
    if (fate.state === "booked") return [{ ...about, kind: booked ? "in" : "assumed" }];
    if (fate.state === "returned")
      return [
        { ...about, kind: "in" },
        { ...about, kind: "back", reason: fate.reason },
      ];
    if (fate.state === "open" && job.status === "done") return [{ ...about, kind: "assumed" }];
    return [{ ...about, kind: "failed", reason: fate.reason ?? `The debit of job ${job.id} is ${job.status}.` }];
  });
}
