import { createHash, randomBytes } from "node:crypto";
import {
  type AccountDetails,
  accountKeys,
  type Day,
  FREQUENCIES,
  type Frequency,
  type JobLimits,
  type Mandate,
  type OrderProblem,
  type Party,
  type Payment,
  type PaymentOrder,
  type PaymentType,
  quote,
  SEQUENCE_TYPES,
  toDay,
  UsageError,
} from "@banking-tool/sdk";
import { checkParty } from "./party.ts";
import { readPaymentAmount } from "./written-amount.ts";

export const REFERENCE_LENGTH = 32;

export interface PaymentInput {
  /** Text, never a number: `123.45`, `123,45` or `123,45:EUR`. */
  amount: string;
  /** By default the account's. */
  currency?: string;
  party: Party;
  purpose?: string;
  /** By default made from the order's reference. Your own must be new for the account. */
  endToEndId?: string;
  mandate?: { creditorId?: string; id?: string; date?: string; sequence?: string; scheme?: string };
  /** The line of the file that it came from, for messages. */
  line?: number;
  /** What its reader found wrong with that line. It refuses the order, along with every other mistake. */
  flaw?: string;
}

export interface OrderInput {
  type: PaymentType;
  payments: PaymentInput[];
  date?: string;
  bill?: boolean;
  recurrence?: { frequency: Frequency; count?: number };
  /** Also refuse bank details that cannot be confirmed. */
  forceCheck?: boolean;
}

/** An order with mistakes. Nothing of it was queued. */
export class OrderError extends UsageError {
  constructor(
    readonly problems: readonly OrderProblem[],
    payments: readonly PaymentInput[],
  ) {
    const lines = problems
      .toSorted((a, b) => (a.payment ?? -1) - (b.payment ?? -1))
      .map(({ payment, message }) => {
        if (payment === undefined) return message;
        const line = payments[payment]?.line;
        return line ? `line ${line}: ${message}` : payments.length > 1 ? `payment ${payment + 1}: ${message}` : message;
      });
    super("bad-order", `The order is refused, and nothing was queued:\n  ${lines.join("\n  ")}`);
  }
}

export interface DraftOrder {
  /** Holds only the payments that could be read. */
  order: PaymentOrder;
  /** For each of those, its index in the input. */
  positions: number[];
  problems: OrderProblem[];
}

/** Checks what holds for every bank, and fixes the ids that the bank will see. */
export function draftOrder(input: OrderInput, own: AccountDetails, known: readonly AccountDetails[]): DraftOrder {
  const reference = randomBytes(REFERENCE_LENGTH / 2)
    .toString("hex")
    .toUpperCase();
  const date = input.date === undefined ? undefined : toDay(input.date);
  const { bill, recurrence } = input;
  const draft: DraftOrder = { order: { reference, payments: [], date, bill, recurrence }, positions: [], problems: [] };
  const refuse = (message: string): number => draft.problems.push({ message });
  if (input.payments.length === 0) refuse("The order holds no payment.");
  if (input.date !== undefined && !date) refuse(`${quote(input.date)} is not a date. Write YYYY-MM-DD.`);
  if (recurrence && !FREQUENCIES.includes(recurrence.frequency)) refuse(`Repeat by one of: ${FREQUENCIES.join(", ")}.`);
  const ids = new Set<string>();
  for (const [index, given] of input.payments.entries()) {
    const money = readPaymentAmount(given.amount, given.currency, own.currency);
    const { party, problems } = checkParty(given.party ?? {}, { own, known, strict: input.forceCheck ?? false });
    const mandate = given.mandate && readMandate(given.mandate, problems);
    const endToEndId =
      given.endToEndId ?? (input.payments.length > 1 ? `${reference.slice(0, 28)}-${index + 1}` : reference);
    if (ids.has(endToEndId)) problems.push(`The end-to-end id ${quote(endToEndId)} stands twice.`);
    ids.add(endToEndId);
    if (given.flaw) problems.unshift(given.flaw);
    if ("problem" in money) problems.unshift(money.problem);
    else if (problems.length === 0) {
      draft.order.payments.push({ ...money, party, purpose: given.purpose || undefined, endToEndId, mandate });
      draft.positions.push(index);
    }
    for (const message of problems) draft.problems.push({ payment: index, message });
  }
  return draft;
}

const SEQUENCE_CODES = { frst: "first", rcur: "recurring", following: "recurring", fnal: "final", ooff: "once" };

function readMandate(given: NonNullable<PaymentInput["mandate"]>, problems: string[]): Mandate {
  const date = given.date === undefined ? undefined : toDay(given.date);
  const word = given.sequence?.toLowerCase();
  const sequence = SEQUENCE_TYPES.find((type) => type === word || Reflect.get(SEQUENCE_CODES, word ?? "") === type);
  const scheme = (["CORE", "B2B"] as const).find((name) => name === given.scheme?.toUpperCase());
  if (given.date && !date) problems.push(`The mandate's date ${quote(given.date)} is not a date. Write YYYY-MM-DD.`);
  if (word && !sequence) problems.push(`The sequence ${quote(word)} is none of ${SEQUENCE_TYPES.join(", ")}.`);
  if (given.scheme && !scheme) problems.push(`The scheme ${quote(given.scheme)} is neither CORE nor B2B.`);
  return { creditorId: given.creditorId, id: given.id, date, sequence, scheme };
}

/** What the order asks beyond the limits that the provider states. */
export function beyondLimits(order: PaymentOrder, limits: JobLimits, today: Day): OrderProblem[] {
  const problems: OrderProblem[] = [];
  const refuse = (message: string, payment?: number): number => problems.push({ message, payment });
  const { batchSize = 1 } = limits;
  if (order.payments.length > batchSize) {
    refuse(batchSize === 1 ? "This account takes no batches." : `At most ${batchSize} payments fit into one order.`);
  }
  if (order.date && order.date < today) refuse(`The date ${order.date} is in the past.`);
  if (order.date && order.date > today && !limits.dated) refuse("This account takes no dated orders.");
  if (order.recurrence && !limits.recurring) refuse("This account takes no standing orders.");
  for (const [index, { purpose = "", party }] of order.payments.entries()) {
    const texts = [
      ["purpose", purpose, limits.purposeLength] as const,
      ["name", party.name ?? "", limits.nameLength] as const,
    ];
    for (const [what, text, most] of texts) {
      if (most && text.length > most) refuse(`The ${what} has ${text.length} characters; at most ${most} fit.`, index);
    }
  }
  return problems;
}

/** Equal for payments that are equal in recipient, amount and purpose, however they were spelled. */
export function paymentFingerprint(type: PaymentType, payment: Payment, own: AccountDetails): string {
  const { iban, accountNumber, bankCode = own.bankCode, payeeId } = payment.party;
  const keys = accountKeys({ iban, accountNumber, bankCode });
  const recipient = keys.number ? [keys.bank, keys.number] : [keys.iban, payeeId];
  const purpose = (payment.purpose ?? "").normalize().replace(/\s+/g, " ").trim().toLowerCase();
  return digest([type, recipient, payment.amount, payment.currency, purpose]);
}

/** Equal for the same order given again, in any order of its payments. */
export function orderFingerprint(type: PaymentType, order: PaymentOrder, own: AccountDetails): string {
  const payments = order.payments.map(
    (payment) => paymentFingerprint(type, payment, own) + (payment.mandate?.id ?? ""),
  );
  return digest([
    payments.sort(),
    order.date,
    order.bill || null,
    order.recurrence?.frequency,
    order.recurrence?.count,
  ]);
}

function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}
