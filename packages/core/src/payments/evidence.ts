import type { Amount, Day, PayeeCheck } from "@banking-tool/sdk";

/** The `source` of what a person has said after looking at the bank. */
export const BY_USER = "user";

/**
 * One thing that is known of an order. It is kept as it came, and each payment's state follows from
 * all of it together, so the order of arrival does not matter.
 */
export interface Evidence {
  /** `booked` and `returned` without a `position` are rows that name a batch and none of its payments. */
  kind: "accepted" | "payee-check" | "booked" | "returned" | "rejected" | "cancelled" | "unclear";
  /** The index of the one payment that it is about. */
  position?: number;
  /** Else the block that it is about. With neither, it is about the whole order. */
  batchId?: string;
  reason?: string;
  payeeCheck?: PayeeCheck;
  /** Of a statement's row, without its sign. */
  amount?: Amount;
  date?: Day;
  /** The statement's format and layout. Rows of two sources may be one booking, so they are never added up. */
  source?: string;
  /** Tells equal rows of one statement apart. */
  occurrence?: number;
  /** The payment is listed within a row that books several. */
  inBatch?: boolean;
}

export interface StoredEvidence extends Evidence {
  recordedAt: string;
  /** The user has archived or resolved the job since. */
  acknowledged: boolean;
}

/** `open` until there is evidence of how it ended. */
export type PaymentState = "open" | "booked" | "rejected" | "returned" | "cancelled";
