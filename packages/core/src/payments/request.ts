import { type Party, type PostalAddress, quote, UsageError } from "@banking-tool/sdk";
import type { AccountRef } from "../queue/servable.ts";
import type { OrderInput, PaymentInput } from "./order.ts";

/** One payment, given in place, or a batch in `payments`. */
export type PaymentRequest = Omit<OrderInput, "payments" | "isBatch"> & {
  account: AccountRef | undefined;
} & (PaymentInput | Pick<OrderInput, "payments">);

/** Lists a type's fields, so that the compiler keeps the list whole. */
type Fields<Type> = Record<keyof NonNullable<Type>, 1>;

const ORDER: Fields<Omit<OrderInput, "payments" | "isBatch"> & { account: unknown }> = {
  type: 1,
  account: 1,
  key: 1,
  date: 1,
  bill: 1,
  instant: 1,
  recurrence: 1,
  forceCheck: 1,
  allowRepeat: 1,
  acceptPayeeMismatch: 1,
};
const PAYMENT: Fields<PaymentInput> = {
  amount: 1,
  currency: 1,
  party: 1,
  purpose: 1,
  creditorReference: 1,
  date: 1,
  endToEndId: 1,
  mandate: 1,
  line: 1,
  flaw: 1,
};
const PARTY: Fields<Party> = {
  name: 1,
  iban: 1,
  bic: 1,
  bankCode: 1,
  accountNumber: 1,
  accountType: 1,
  payeeId: 1,
  address: 1,
};
const ADDRESS: Fields<PostalAddress> = { street: 1, postalCode: 1, city: 1, state: 1, country: 1, phone: 1 };
const MANDATE: Fields<PaymentInput["mandate"]> = { creditorId: 1, id: 1, date: 1, sequence: 1, scheme: 1 };
const RECURRENCE: Fields<OrderInput["recurrence"]> = { frequency: 1, count: 1 };

/** The request as an order. A field that would be passed over is refused: it may be a date under another name. */
export function readRequest(request: PaymentRequest): OrderInput {
  refuseUnknownFields(request.recurrence, RECURRENCE, "recurrence.");
  if (!("payments" in request) || request.payments === undefined) {
    checkPayment(request as PaymentInput, { ...ORDER, ...PAYMENT }, "");
    return { ...request, payments: [{ ...(request as PaymentInput), date: undefined }], isBatch: false };
  }
  refuseUnknownFields(request, { ...ORDER, payments: 1 }, "");
  for (const [index, payment] of request.payments.entries()) checkPayment(payment, PAYMENT, `payments[${index}].`);
  return { ...request, isBatch: true };
}

function checkPayment(payment: PaymentInput, fields: object, path: string): void {
  refuseUnknownFields(payment, fields, path);
  refuseUnknownFields(payment.party, PARTY, `${path}party.`);
  refuseUnknownFields(payment.party?.address, ADDRESS, `${path}party.address.`);
  refuseUnknownFields(payment.mandate, MANDATE, `${path}mandate.`);
}

export function refuseUnknownFields(given: object | undefined, known: object, path = ""): void {
  const unknown = Object.entries(given ?? {}).find(
    ([name, value]) => value !== undefined && !Object.hasOwn(known, name),
  );
  if (!unknown) return;
  const message = `There is no field ${quote(path + unknown[0])}. There are: ${Object.keys(known).join(", ")}.`;
  throw new UsageError("unknown-field", message);
}
