import type { AccountType } from "./accounts.ts";
import type { Day } from "./dates.ts";
import type { Amount } from "./money.ts";
import type { Frequency } from "./transactions.ts";

/** Who is paid by a transfer, or pays a direct debit. */
export interface Party {
  name?: string;
  iban?: string;
  bic?: string;
  bankCode?: string;
  accountNumber?: string;
  accountType?: AccountType;
  /** For bill payments: the bank's id of a payee it knows, or the payee's address. */
  payeeId?: string;
  address?: { street: string; city: string; state: string; postalCode: string; phone?: string };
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
