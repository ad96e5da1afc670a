import type { MessageSet } from "../messages.ts";

/** The stems of the elements of OFX's six kinds of order, such as INTRARQ, INTRATRNRQ and INTRASYNCRQ. */
export type OrderKind = "INTRA" | "INTER" | "PMT" | "RECINTRA" | "RECINTER" | "RECPMT";

export function messageSetOf(kind: OrderKind): MessageSet {
  if (kind.endsWith("PMT")) return "BILLPAY";
  return kind.endsWith("INTER") ? "INTERXFER" : "BANK";
}

export function isRecurring(kind: OrderKind): boolean {
  return kind.startsWith("REC");
}

/** The element with the bank's lasting id for an order. */
export function serverIdName(kind: OrderKind): string {
  return isRecurring(kind) ? "RECSRVRTID" : "SRVRTID";
}

/** The stem of the request that cancels an order, and of its reply. */
export function cancelStem(kind: OrderKind): string {
  return kind.endsWith("PMT") ? `${kind}CANC` : `${kind}CAN`;
}
