import { createHash } from "node:crypto";
import {
  type AccountDetails,
  accountKeys,
  type Party,
  type Payment,
  type PaymentOrder,
  type PaymentType,
  plainNumber,
} from "@banking-tool/sdk";

/** The account that pays or collects, under every name that it has had. */
type Own = AccountDetails & { knownAs?: readonly AccountDetails[] };

/** Equal for payments that are equal in recipient, amount and purpose, however they were spelled. */
export function paymentFingerprint(type: PaymentType, payment: Payment, own: Own): string {
  const { party, amount, currency, purpose, creditorReference } = payment;
  return digest([type, recipient(party, own), amount, currency, tidy(purpose ?? creditorReference)?.toLowerCase()]);
}

/** Equal only for orders that agree in every field that reaches the bank, in any order of their payments. */
export function orderFingerprint(type: PaymentType, order: PaymentOrder, own: Own): string {
  const { reference, payments, date, bill, instant, recurrence } = order;
  const described = payments.map((payment) => {
    const { party, mandate, endToEndId } = payment;
    const { street, postalCode, city, state, country, phone } = party.address ?? {};
    return digest([
      [payment.amount, payment.currency, payment.date ?? date],
      [recipient(party, own), tidy(party.name), party.bic, party.accountType],
      [street, postalCode, city, state, country, phone].map(tidy),
      [tidy(payment.purpose), payment.creditorReference, isGeneratedId(endToEndId, reference) ? null : endToEndId],
      [mandate?.creditorId, mandate?.id, mandate?.date, mandate?.sequence, mandate?.scheme],
    ]);
  });
  return digest([type, described.sort(), bill || null, instant || null, recurrence?.frequency, recurrence?.count]);
}

/** The fingerprint that data in format 1 holds. Of a job that was deleted there, nothing else is left. */
export function formatOneFingerprint(type: PaymentType, order: PaymentOrder, own: AccountDetails): string {
  const payments = order.payments.map(({ party, amount, currency, purpose, mandate }) => {
    const { iban, accountNumber, bankCode = own.bankCode, payeeId } = party;
    const keys = accountKeys({ iban, accountNumber, bankCode });
    const to = keys.number ? [keys.bank, keys.number] : [keys.iban, payeeId];
    return digest([type, to, amount, currency, (tidy(purpose) ?? "").toLowerCase()]) + (mandate?.id ?? "");
  });
  const { date, bill, recurrence } = order;
  return digest([payments.sort(), date, bill || null, recurrence?.frequency, recurrence?.count]);
}

/** The end-to-end id of a payment that was given none. */
export function generatedId(reference: string, position: number, count: number): string {
  return count > 1 ? `${reference.slice(0, 28)}-${position + 1}` : reference;
}

export function isGeneratedId(endToEndId: string, reference: string): boolean {
  return endToEndId.startsWith(reference.slice(0, 28));
}

/** Our own bank is left unnamed, so that nothing depends on how our account is spelled at the time. */
function recipient({ iban, bankCode = "", accountNumber = "", payeeId }: Party, own: Own): unknown {
  if (iban) return iban;
  const bank = plainNumber(bankCode);
  const isOwnBank = [own, ...(own.knownAs ?? [])].some((known) => plainNumber(known.bankCode ?? "") === bank);
  return [isOwnBank ? "" : bank, plainNumber(accountNumber), payeeId];
}

function tidy(text: string | undefined): string | undefined {
  return text?.normalize().replace(/\s+/g, " ").trim() || undefined;
}

export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}
