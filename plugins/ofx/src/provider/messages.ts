import { randomUUID } from "node:crypto";
import { aggregate, leaf, type OfxChildren, type OfxElement, type OfxNode } from "@banking-tool/ofx-wire";

/** In the order that OFX prescribes. */
export const MESSAGE_SETS = [
  "SIGNON",
  "SIGNUP",
  "BANK",
  "CREDITCARD",
  "INVSTMT",
  "INTERXFER",
  "BILLPAY",
  "SECLIST",
  "PROF",
] as const;

export type MessageSet = (typeof MESSAGE_SETS)[number];

/** One request within a file. */
export interface Message {
  set: MessageSet;
  node: OfxNode;
}

/** A request in its `xxxTRNRQ` wrapper. */
export interface WrappedMessage extends Message {
  id: string;
  replyName: string;
}

/** Wraps a request, such as `STMTRQ` with the stem `STMT`. */
export function wrap(set: MessageSet, stem: string, request: OfxNode, id: string = randomUUID()): WrappedMessage {
  return { set, id, replyName: `${stem}TRNRS`, node: aggregate(`${stem}TRNRQ`, [leaf("TRNUID", id), request]) };
}

/** The same for the usual case, in which the request is named after its stem. */
export function message(set: MessageSet, stem: string, children: OfxChildren): WrappedMessage {
  return wrap(set, stem, aggregate(`${stem}RQ`, children));
}

/** The root of a file with these messages, each in its set. */
export function envelope(messages: readonly Message[]): OfxNode {
  const nodesOf = (set: MessageSet): OfxNode[] => messages.filter((one) => one.set === set).map((one) => one.node);
  return aggregate(
    "OFX",
    MESSAGE_SETS.map((set) => aggregate(`${set}MSGSRQV1`, nodesOf(set))),
  );
}

/** Whether a reply's wrapper repeats this TRNUID. Some banks change its case. */
export function hasId(wrapper: OfxElement, id: string): boolean {
  return wrapper.text("TRNUID")?.toLowerCase() === id.toLowerCase();
}
