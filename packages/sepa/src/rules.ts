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
import { isOutsideEea } from "./countries.ts";
import { PURPOSE_LENGTH, Review } from "./review.ts";
import { requestedDay } from "./schedule.ts";

export interface OrderRequest {
  type: PaymentType;
  account: Account;
  order: PaymentOrder;
}

export interface CheckedOrder extends PreparedOrder {
  /** The account that pays or collects. */
  holder: Party;
  /** The day to ask for where a payment has none of its own. An order without a date gets none, so that it is worked out anew when it is sent. */
  day: Day;
}

const SMALLEST = "0.01" as Amount;
const LARGEST = "999999999.99" as Amount;
// A block's id is the order's reference, a hyphen and its number, in at most 35 characters.
const MOST_BLOCKS = 99;
// No statement could ever finish a payment with such an id.
const PLACEHOLDER = /^\s*(NOT ?PROVIDED|NONREF|[0 -]+)\s*$/i;

/** Applies the SEPA rules that the schemas leave out. An order that has passed once passes again unchanged. */
export function checkOrder({ type, account, order }: OrderRequest, today: Day): CheckedOrder {
  const review = new Review(order.payments.length > 1);
  checkKind(type, order, review);
  const day = order.payments.find((payment) => !payment.date)
    ? requestedDay({ type, order }, order.date, today, review)
    : today;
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
    if (payment.date) requestedDay({ type, order }, payment.date, today, review);
    if (leavesEea(holder, payment.party)) checkOutsideEea(type, payment.party, review);
    if (ids.has(payment.endToEndId)) review.refuse(`The end-to-end id ${quote(payment.endToEndId)} is used twice.`);
    ids.add(payment.endToEndId);
    const likeness = JSON.stringify([{ ...payment, endToEndId: "", party: payment.party.iban }, given.mandate?.id]);
    const twin = earlier.get(likeness);
    if (twin === undefined) earlier.set(likeness, index);
    else review.note(`It equals payment ${twin + 1} in account, amount and purpose. Both are in the file.`);
    if (type === "transfer") return payment;
    const mandate = checkMandate(given.mandate ?? {}, account, today, review);
    first ??= mandate;
    checkSameFile(first, mandate, review);
    return { ...payment, mandate };
  });
  review.payment = undefined;
  const checked = { ...order, payments: inBlocks(payments, order, review) };
  return { order: checked, problems: review.problems, notes: review.notes(), holder, day };
}

/** A block of a file has one date and one sequence type. Where there are several, each gets an id of its own. */
function inBlocks(payments: Payment[], order: PaymentOrder, review: Review): Payment[] {
  const kindOf = (payment: Payment): string => `${payment.date ?? order.date} ${payment.mandate?.sequence}`;
  const blocks = new Map([...new Set(payments.map(kindOf))].map((kind, index) => [kind, index + 1]));
  if (blocks.size <= 1) return payments;
  if (blocks.size > MOST_BLOCKS) review.refuse(`One order holds at most ${MOST_BLOCKS} dates. Split it.`);
  return payments.map((payment) => ({ ...payment, batchId: `${order.reference}-${blocks.get(kindOf(payment))}` }));
}

function checkKind(type: PaymentType, order: PaymentOrder, review: Review): void {
  if (order.payments.length === 0) review.refuse("The order has no payments.");
  if (order.recurrence) review.refuse("A SEPA file cannot hold a standing order. Set it up at the bank.");
  if (order.instant && type !== "transfer") review.refuse("Only a transfer can be instant.");
  if (order.bill) review.refuse("SEPA has no bill payments. Make a plain transfer.");
  // It names the file, and leaves room for a block's suffix.
  if (!/^[A-Za-z0-9]{1,32}$/.test(order.reference)) review.refuse("The reference must be 32 letters and digits.");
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
  if (purpose?.trim() && payment.creditorReference) {
    review.refuse("A SEPA payment carries a purpose or a creditor reference, not both. Leave one out.");
  }
  return {
    amount,
    currency,
    party: checkParty(party, role, review),
    purpose: review.text("purpose", purpose ?? "", PURPOSE_LENGTH) || undefined,
    creditorReference: review.creditorReference(payment.creditorReference),
    endToEndId: review.id("end-to-end id", payment.endToEndId),
    date: payment.date,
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
    address: review.address(role, party.address),
  };
}

export function leavesEea(holder: Party, party: Party): boolean {
  return isOutsideEea(holder.iban) || isOutsideEea(party.iban);
}

/** The payer's address must travel with the money. For a transfer that is ours, which our own bank adds. */
function checkOutsideEea(type: PaymentType, { address, bic }: Party, review: Review): void {
  if (type === "transfer") {
    if (!bic) review.note("One of the banks is outside the EEA, so yours may ask for the recipient's BIC (--rbic).");
    return;
  }
  const missing = [!address && "address (--rstreet, --rpostcode, --rtown, --rcountry)", !bic && "BIC (--rbic)"];
  if (missing.some(Boolean)) {
    review.refuse(
      `One of the banks is outside the EEA, so give the debtor's ${missing.filter(Boolean).join(" and ")}.`,
    );
  } else if (!address?.street) {
    review.note("One of the banks is outside the EEA, so yours may ask for the debtor's street (--rstreet).");
  }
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
