import type { AccountType } from "./accounts.ts";
import type { Day } from "./dates.ts";
import type { Amount } from "./money.ts";
import type { Frequency } from "./transactions.ts";

/** SEPA needs `city` and `country`; an OFX bill needs all but `country`. */
export interface PostalAddress {
  /** With the house number. */
  street?: string;
  postalCode?: string;
  city?: string;
  state?: string;
  /** Two letters, as in ISO 3166. */
  country?: string;
  phone?: string;
}

/** Who is paid by a transfer, or pays a direct debit. */
export interface Party {
  name?: string;
  iban?: string;
  bic?: string;
  bankCode?: string;
  accountNumber?: string;
  accountType?: AccountType;
  /** For bill payments: the bank's id of a payee it knows, in place of the address. */
  payeeId?: string;
  address?: PostalAddress;
}

export const SEQUENCE_TYPES = ["first", "recurring", "final", "once"] as const;

export interface Mandate {
  creditorId?: string;
  id?: string;
  date?: Day;
  sequence?: (typeof SEQUENCE_TYPES)[number];
  scheme?: "CORE" | "B2B";
}

export interface Payment {
  /** Positive, whichever way the money goes. */
  amount: Amount;
  currency: string;
  party: Party;
  /** Lines, joined by line feeds. */
  purpose?: string;
  /** The payee's structured reference (ISO 11649, `RF…`), in place of a purpose. */
  creditorReference?: string;
  /** Its own day, in a batch whose payments have several. It outweighs the order's. */
  date?: Day;
  /** Fixed when the order is enqueued. A statement that shows it finishes the payment. */
  endToEndId: string;
  mandate?: Mandate;
  /** Set by `prepareOrder` when the bank will book or refuse it within a block of this id, not of `reference`. */
  batchId?: string;
}

/** What a payment job asks the bank to do: one payment, or a batch. */
export interface PaymentOrder {
  /** 32 letters and digits that name the order at the bank. Every attempt reuses them. */
  reference: string;
  payments: Payment[];
  /** When to pay or collect. Absent: as soon as possible. */
  date?: Day;
  /** Pay through the bank's bill payment service. */
  bill?: boolean;
  /** A SEPA instant transfer. */
  instant?: boolean;
  /** Go on even if the bank finds that the payee's name does not fit the account. It does not reach the bank. */
  acceptPayeeMismatch?: boolean;
  /** Makes it a standing order. */
  recurrence?: { frequency: Frequency; count?: number };
}

export interface OrderProblem {
  /** The index into `payments`; absent when the whole order is at fault. */
  payment?: number;
  message: string;
}

/** A provider's verdict on an order before it is queued. */
export interface PreparedOrder {
  /** The order as it will be sent, with defaults filled in and texts transliterated. */
  order: PaymentOrder;
  /** Any problem refuses the whole order. */
  problems: OrderProblem[];
  /** What was changed or assumed, for the user to see. */
  notes: string[];
  /** The document that would be sent, without credentials. */
  preview?: string;
}

export const REPORT_STATUSES = ["accepted", "pending", "rejected", "cancelled", "unclear"] as const;
export const PAYEE_CHECKS = ["match", "close-match", "no-match", "impossible", "unfinished"] as const;

/** Whether the payee's name fits the account, as the payee's bank sees it. */
export type PayeeCheck = (typeof PAYEE_CHECKS)[number];

/** A bank's word on an order, on one of its blocks or on one payment, as in pain.002. */
export interface PaymentReport {
  /** The `reference` of the whole order, or a payment's `batchId`. */
  reference?: string;
  /** Narrows it to one payment. */
  endToEndId?: string;
  /** Accepted is not yet paid. `unclear` changes no status, and asks a person to look. */
  status: (typeof REPORT_STATUSES)[number];
  reason?: string;
  payeeCheck?: PayeeCheck;
}
