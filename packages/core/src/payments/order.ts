import { randomBytes } from "node:crypto";
import {
  type AccountDetails,
  type Day,
  FREQUENCIES,
  type Frequency,
  type JobLimits,
  type Mandate,
  type OrderProblem,
  type Party,
  type PaymentOrder,
  type PaymentType,
  quote,
  SEQUENCE_TYPES,
  toDay,
  UsageError,
} from "@banking-tool/sdk";
import { generatedId } from "./identity.ts";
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
  /** The payee's structured reference (`RF…`), in place of a purpose. */
  creditorReference?: string;
  /** In a batch: its own day, in place of the order's. */
  date?: string;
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
  /** Makes enqueueing repeatable: the same key with the same order gives the same job. */
  key?: string;
  payments: PaymentInput[];
  /** It was given as a list, however short. */
  isBatch: boolean;
  date?: string;
  bill?: boolean;
  /** A SEPA instant transfer. */
  instant?: boolean;
  recurrence?: { frequency: Frequency; count?: number };
  /** Also refuse bank details that cannot be confirmed. */
  forceCheck?: boolean;
  /** Queue it even if it repeats payments of a recent or unfinished order. */
  allowRepeat?: boolean;
  /** Go on even if the bank finds that the payee's name does not fit the account. */
  acceptPayeeMismatch?: boolean;
}

/** An order with mistakes. Nothing of it was queued. */
export class OrderError extends UsageError {
  constructor(
    readonly problems: readonly OrderProblem[],
    payments: readonly PaymentInput[],
    heading = "The order is refused, and nothing was queued",
  ) {
    const lines = problems
      .toSorted((a, b) => (a.payment ?? -1) - (b.payment ?? -1))
      .map(({ payment, message }) => {
        if (payment === undefined) return message;
        const line = payments[payment]?.line;
        return line ? `line ${line}: ${message}` : payments.length > 1 ? `payment ${payment + 1}: ${message}` : message;
      });
    super("bad-order", `${heading}:\n  ${lines.join("\n  ")}`);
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
  const flags = { instant: input.instant || undefined, acceptPayeeMismatch: input.acceptPayeeMismatch || undefined };
  const order: PaymentOrder = { reference, payments: [], date, bill, recurrence, ...flags };
  const draft: DraftOrder = { order, positions: [], problems: [] };
  const refuse = (message: string): number => draft.problems.push({ message });
  if (input.payments.length === 0) refuse("The order holds no payment.");
  if (input.date !== undefined && !date) refuse(`${quote(input.date)} is not a date. Write YYYY-MM-DD.`);
  if (recurrence && !FREQUENCIES.includes(recurrence.frequency)) refuse(`Repeat by one of: ${FREQUENCIES.join(", ")}.`);
  const ids = new Set<string>();
  for (const [index, given] of input.payments.entries()) {
    const money = readPaymentAmount(given.amount, given.currency, own.currency);
    const { party, problems } = checkParty(given.party ?? {}, { own, known, strict: input.forceCheck ?? false });
    const mandate = given.mandate && readMandate(given.mandate, problems);
    const endToEndId = given.endToEndId?.trim() ?? generatedId(reference, index, input.payments.length);
    const ownDate = given.date === undefined ? undefined : toDay(given.date);
    if (given.date !== undefined && !ownDate) problems.push(`${quote(given.date)} is not a date. Write YYYY-MM-DD.`);
    if (ids.has(endToEndId)) problems.push(`The end-to-end id ${quote(endToEndId)} stands twice.`);
    ids.add(endToEndId);
    if (given.flaw) problems.unshift(given.flaw);
    if ("problem" in money) problems.unshift(money.problem);
    else if (problems.length === 0) {
      const creditorReference = given.creditorReference?.replace(/\s/g, "").toUpperCase() || undefined;
      const texts = { purpose: given.purpose || undefined, creditorReference };
      order.payments.push({ ...money, party, ...texts, date: ownDate, endToEndId, mandate });
      draft.positions.push(index);
    }
    for (const message of problems) draft.problems.push({ payment: index, message });
  }
  return { ...draft, order: withCommonDate(order) };
}

/** Where all payments have one date, it is the order's. */
function withCommonDate(order: PaymentOrder): PaymentOrder {
  const dates = new Set(order.payments.map(({ date = order.date }) => date));
  if (dates.size !== 1) return order;
  return {
    ...order,
    date: [...dates][0],
    payments: order.payments.map((payment) => ({ ...payment, date: undefined })),
  };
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
  if (order.instant && !limits.instant) refuse("This account takes no instant transfers.");
  if (!limits.severalDates && order.payments.some(({ date }) => date)) {
    refuse("This account takes one date for a whole batch. Make one batch for each date.");
  }
  for (const [index, { purpose = "", party, creditorReference, date }] of order.payments.entries()) {
    if (date && date < today) refuse(`The date ${date} is in the past.`, index);
    if (creditorReference && !limits.creditorReference) {
      refuse("This account takes no structured reference. Give it as the purpose.", index);
    }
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
