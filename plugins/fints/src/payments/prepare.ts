import { Buffer } from "node:buffer";
import { type Draft, draft, writeAmount } from "@banking-tool/fints-wire";
import { addDays, type Day, daysBetween, type PaymentOrder, type PreparedOrder, sumAmounts } from "@banking-tool/sdk";
import {
  type CheckedOrder,
  carriesAddresses,
  checkOrder,
  DEBIT_FORMATS,
  GERMAN_FORMATS,
  isBusinessDay,
  leavesEea,
  type OrderRequest,
  TRANSFER_FORMATS,
  writeDocument,
} from "@banking-tool/sepa";
import { BankAccount } from "../accounts.ts";
import type { Login } from "../login.ts";
import { announcesTan, chooseFormat, painDescriptors } from "../parameters/bank.ts";
import { tanMethodsOf } from "../parameters/tan-methods.ts";
import {
  batchLimit,
  booksSingly,
  leadDays,
  offerFor,
  type PaymentKind,
  type PaymentOffer,
  paymentOffers,
} from "./kinds.ts";

/** An order as it would go to the bank. It has a segment only if it has no problems, and the bank's parameters are known. */
export interface Plan extends PreparedOrder {
  sending?: { segment: Draft; day: Day };
}

/** How a SEPA document says "at once". */
const AT_ONCE = "1999-01-01" as Day;

export function prepareOrder(login: Login, request: OrderRequest): PreparedOrder {
  const { sending: _sending, ...prepared } = planOrder(login, request);
  return prepared;
}

export function planOrder(login: Login, { type, account, order: given }: OrderRequest): Plan {
  const { host, known } = login;
  const today = host.today();
  const atBank = new BankAccount(login, account);
  const { iban, bic } = atBank.id;
  const holder = { ...account, iban, bic, owner: account.owner ?? atBank.listed?.owner };
  const uniform = withOneSequence(given);
  const checked = checkOrder({ type, account: holder, order: uniform }, today);
  const { order, problems, notes } = checked;
  if (uniform !== given) notes.push("First debits are sent as recurring, since a batch has one sequence type here.");
  const refuse = (message: string): Plan => ({ order, notes, problems: [...problems, { message }] });
  if (sequencesOf(order).size > 1) {
    return refuse("A batch has one sequence type here. Collect one-off and final debits in batches of their own.");
  }
  if (problems.length > 0 || !known.bank) return { order, problems, notes };

  const isDated = type === "debitnote" || checked.day > today;
  if (isDated && order.instant) return refuse("An instant transfer cannot have a later date here.");
  const timing = order.instant ? "instant" : isDated ? "dated" : "now";
  const offer = offerFor(paymentOffers(atBank, type), order, timing);
  if (!offer) return refuse(`The bank takes no ${describe(type, checked, timing)} from this account over FinTS.`);
  if (order.payments.length > batchLimit(offer))
    return refuse(`The bank takes at most ${batchLimit(offer)} payments in one order.`);
  if (announcesTan(known.bank, offer.order) && tanMethodsOf(known.bank).length === 0) {
    return refuse("The bank wants a TAN for payments, and offers no way to give one over FinTS.");
  }

  const { least, most } = leadDays(offer, order);
  const first = type === "debitnote" ? businessDaysAfter(today, least) : addDays(today, least);
  const day = order.date || checked.day >= first ? checked.day : first;
  if (daysBetween(today, day) < least) return refuse(`The bank needs ${least} days' notice, so ${day} is too early.`);
  if (daysBetween(today, day) > most)
    return refuse(`The bank takes it at most ${most} days ahead, so ${day} is too late.`);
  if (day !== checked.day) notes.push(`This bank needs ${least} days' notice, so the first possible day is ${day}.`);

  const descriptors = painDescriptors(known.bank, offer);
  const formats = type === "transfer" ? TRANSFER_FORMATS : DEBIT_FORMATS;
  const chosen = chooseFormat(descriptors, order.instant ? formats : [...formats, GERMAN_FORMATS[type]]);
  if (!chosen)
    return refuse(
      `The bank takes none of the SEPA formats that can be written. It names: ${descriptors.join(", ") || "none"}.`,
    );
  if (!carriesAddresses(chosen.format) && order.payments.some(({ party }) => party.address)) {
    const reason = `The bank takes only ${chosen.format}, which cannot hold a structured address`;
    const isNeeded = type === "debitnote" && order.payments.some(({ party }) => leavesEea(checked.holder, party));
    if (isNeeded) return refuse(`${reason}. A debit outside the EEA needs one, so collect it on the bank's website.`);
    notes.push(`${reason}, so addresses are left out.`);
  }
  const preview = writeDocument(type, { ...checked, day: isDated ? day : AT_ONCE }, chosen.format, host.now());
  const segment = orderSegment(atBank, offer, checked, chosen.descriptor, preview);
  return { order, problems, notes, preview, sending: { segment, day } };
}

function sequencesOf({ payments }: PaymentOrder): Set<string> {
  return new Set(payments.map(({ mandate }) => mandate?.sequence ?? "recurring"));
}

/** Banks take one block in an order, and so one sequence type. Since 2016 a first debit may be called recurring. */
function withOneSequence(order: PaymentOrder): PaymentOrder {
  const sequences = sequencesOf(order);
  if (sequences.size !== 2 || !sequences.has("first") || !sequences.has("recurring")) return order;
  const sequence = "recurring";
  return { ...order, payments: order.payments.map((one) => ({ ...one, mandate: { ...one.mandate, sequence } })) };
}

function orderSegment(
  account: BankAccount,
  offer: PaymentOffer,
  { order }: CheckedOrder,
  descriptor: string,
  document: string,
): Draft {
  const sum = [writeAmount(sumAmounts(order.payments.map(({ amount }) => amount))), "EUR"];
  // Booked singly, each payment shows its own id on the statement.
  const batch = offer.kind.batch ? [sum, booksSingly(offer) || undefined] : [];
  // An instant transfer must not quietly become an ordinary one.
  const conversion = offer.order === "HKIPZ" && offer.version === 2 ? [false] : [];
  return draft(
    offer.order,
    offer.version,
    account.international(),
    ...batch,
    descriptor,
    Buffer.from(document),
    ...conversion,
  );
}

function describe(type: string, { order }: CheckedOrder, timing: PaymentKind["timing"]): string {
  const scheme = order.payments[0]?.mandate?.scheme;
  const what = type === "debitnote" ? `${scheme} direct debits` : `${timing === "now" ? "" : `${timing} `}transfers`;
  return order.payments.length > 1 ? `batch of ${what}` : what;
}

function businessDaysAfter(today: Day, count: number): Day {
  let day = today;
  for (let left = Math.min(count, 365); left > 0; left -= isBusinessDay(day) ? 1 : 0) day = addDays(day, 1);
  return day;
}
