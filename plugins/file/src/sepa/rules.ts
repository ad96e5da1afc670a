import {
  type Account,
  type Amount,
  accountKeys,
  compareAmounts,
  type Day,
  type Mandate,
  type Party,
  type Payment,
  type PaymentOrder,
  type PaymentType,
  type PreparedOrder,
  quote,
  roundAmount,
  toIban,
} from "@banking-tool/sdk";
import { firstCollectionDay, isBusinessDay } from "./calendar.ts";
import { PURPOSE_LENGTH, Review } from "./review.ts";

export interface OrderRequest {
  type: PaymentType;
  account: Account;
  order: PaymentOrder;
}

export interface CheckedOrder extends PreparedOrder {
  /** The account that pays or collects. */
  holder: Party;
  /** The day to ask the bank for. An order without a date gets none, so that it is worked out anew when it is sent. */
  day: Day;
}

const SMALLEST = "0.01" as Amount;
const LARGEST = "999999999.99" as Amount;
// No statement could ever finish a payment with such an id.
const PLACEHOLDER = /^\s*(NOT ?PROVIDED|NONREF|[0 -]+)\s*$/i;

/** Applies the SEPA rules that the schemas leave out. An order that has passed once passes again unchanged. */
export function checkOrder({ type, account, order }: OrderRequest, today: Day): CheckedOrder {
  const review = new Review(order.payments.length > 1);
  checkKind(order, review);
  const day = type === "transfer" ? executionDay(order, today, review) : collectionDay(order, today, review);
  const holder = {
    name: review.name("account's owner", account.owner),
    iban: review.iban("account's own IBAN", accountKeys(account).iban),
    bic: review.bic("account's own BIC", account.bic),
  };
  const ids = new Set<string>();
  const earlier = new Map<string, number>();
  let first: Mandate | undefined;
  const payments = order.payments.map((given, index) => {
    review.payment = index;
    const payment = checkPayment(given, type === "transfer" ? "recipient" : "debtor", review);
    if (ids.has(payment.endToEndId)) review.refuse(`The end-to-end id ${quote(payment.endToEndId)} is used twice.`);
    ids.add(payment.endToEndId);
    const likeness = JSON.stringify([payment.party.iban, payment.amount, payment.purpose, given.mandate?.id]);
    const twin = earlier.get(likeness);
    if (twin === undefined) earlier.set(likeness, index);
    else review.note(`It equals payment ${twin + 1} in account, amount and purpose. Both are in the file.`);
    if (type === "transfer") return payment;
    const mandate = checkMandate(given.mandate ?? {}, account, today, review);
    first ??= mandate;
    checkSameFile(first, mandate, review);
    return { ...payment, mandate };
  });
  const checked = { ...order, payments: inBlocks(payments, order.reference) };
  return { order: checked, problems: review.problems, notes: review.notes, holder, day };
}

/** A block of a file has one sequence type, so debits of several types go into blocks with ids of their own. */
function inBlocks(payments: Payment[], reference: string): Payment[] {
  const sequences = [...new Set(payments.map((payment) => payment.mandate?.sequence))];
  if (sequences.length <= 1) return payments;
  return payments.map((payment) => {
    const block = sequences.indexOf(payment.mandate?.sequence) + 1;
    return { ...payment, batchId: `${reference}-${block}` };
  });
}

function checkKind(order: PaymentOrder, review: Review): void {
  if (order.payments.length === 0) review.refuse("The order has no payments.");
  if (order.recurrence) review.refuse("A SEPA file cannot hold a standing order. Set it up at the bank.");
  if (order.bill) review.refuse("SEPA has no bill payments. Make a plain transfer.");
  // It names the file, and leaves room for a block's suffix.
  if (!/^[A-Za-z0-9]{1,32}$/.test(order.reference)) review.refuse("The reference must be 32 letters and digits.");
}

function executionDay({ date }: PaymentOrder, today: Day, review: Review): Day {
  if (date && date < today) review.refuse(`The date ${date} is in the past.`);
  else if (date) noteClosedDay(date, review);
  return date ?? today;
}

function collectionDay({ date }: PaymentOrder, today: Day, review: Review): Day {
  const first = firstCollectionDay(today);
  if (!date) review.note(`It is collected on the first possible business day: ${first}, if it is sent today.`);
  else if (date < today) review.refuse(`The date ${date} is in the past. The first possible day is ${first}.`);
  else if (date === today)
    review.refuse(`A direct debit cannot be collected today. The first possible day is ${first}.`);
  else if (date < first) review.note(`The bank is unlikely to collect it before ${first}.`);
  else noteClosedDay(date, review);
  return date ?? first;
}

function noteClosedDay(date: Day, review: Review): void {
  if (!isBusinessDay(date)) review.note(`${date} is not a business day, so the bank will use the next one.`);
}

function checkPayment(payment: Payment, role: string, review: Review): Payment {
  const { amount, currency, party, purpose } = payment;
  if (currency !== "EUR") review.refuse(`SEPA payments are in euro (EUR) only, not in ${quote(currency)}.`);
  if (compareAmounts(amount, SMALLEST) < 0 || compareAmounts(amount, LARGEST) > 0) {
    review.refuse(`The amount ${amount} is not between ${SMALLEST} and ${LARGEST}.`);
  } else if (roundAmount(amount, 2) !== amount) {
    review.refuse(`The amount ${amount} has more than two decimals.`);
  }
  if (PLACEHOLDER.test(payment.endToEndId)) {
    review.refuse(`Banks write ${quote(payment.endToEndId)} for no end-to-end id. Give another, or leave it out.`);
  }
  if (party.address) review.note("The address is not written to the SEPA file.");
  return {
    amount,
    currency,
    party: checkParty(party, role, review),
    purpose: review.text("purpose", purpose ?? "", PURPOSE_LENGTH) || undefined,
    endToEndId: review.id("end-to-end id", payment.endToEndId),
  };
}

/** The classic flags for account number and bank code may carry an IBAN and a BIC. */
function checkParty(party: Party, role: string, review: Review): Party {
  const numberAsIban = /^\s*[A-Z]{2}\d\d/i.test(party.accountNumber ?? "") ? party.accountNumber : undefined;
  const codeAsBic = /^\s*[A-Z]{6}/i.test(party.bankCode ?? "") ? party.bankCode : undefined;
  if (party.iban && numberAsIban && toIban(party.iban) !== toIban(numberAsIban)) {
    review.refuse(`Two different IBANs are given for the ${role}.`);
  }
  return {
    name: review.name(`${role}'s name`, party.name),
    iban: review.iban(`${role}'s IBAN`, party.iban ?? numberAsIban),
    bic: review.bic(`${role}'s BIC`, party.bic ?? codeAsBic),
  };
}

function checkMandate(mandate: Mandate, account: Account, today: Day, review: Review): Mandate {
  const { date, sequence = "recurring", scheme = "CORE" } = mandate;
  if (!date) review.refuse("The mandate date, on which it was signed, is missing.");
  else if (date > today) review.refuse(`The mandate date ${date} is in the future.`);
  const creditorId = review.creditorId(mandate.creditorId ?? account.settings.creditorId?.toString());
  return { creditorId, id: review.id("mandate id", mandate.id), date, sequence, scheme };
}

function checkSameFile(first: Mandate, mandate: Mandate, review: Review): void {
  if (mandate.scheme !== first.scheme) review.refuse("CORE and B2B debits cannot share a file. Make two batches.");
  if (mandate.creditorId !== first.creditorId) review.refuse("All debits of a batch must have the same creditor id.");
}
