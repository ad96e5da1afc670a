import type { Bank } from "../bank.ts";
import type { Customer } from "../customer.ts";
import type { Code, Result, Work } from "./answer.ts";
import type { PayeeCheck } from "./payee-check.ts";
import type { FintsSettings } from "./settings.ts";

/** Where an order stood: the bank's record of its answers goes by this. */
export interface Place {
  dialogueId: string;
  message: number;
  segment: number;
}

/** An order that waits for its TAN. */
export interface Challenge {
  reference: string;
  inApp: boolean;
  polls: number;
  work: Work;
  /** The id of a payee check that must be confirmed with the TAN, or with the first poll. */
  unconfirmed?: string;
  isTapped?: boolean;
  /** Once it has been approved. */
  result?: Result;
}

export interface Dialogue {
  id: string;
  /** Absent in an anonymous dialogue. */
  customer?: Customer;
  lastMessage: number;
  /** A dialogue that is opened to synchronise or to list TAN media takes no other order. */
  takes: "nothing" | "media" | "orders";
  challenge?: Challenge;
  /** A TAN has been given for a statement that was not sent with its answer. */
  isCleared?: boolean;
  payeeCheck?: PayeeCheck;
}

/** What the bank keeps for FinTS beyond a dialogue. */
export interface Records {
  systemIds: Set<string>;
  /** Challenges in customers' apps. They outlive their dialogue. */
  approvals: Set<Challenge>;
  answers: (Place & Code & { login: string })[];
  /** Orders that can be asked after, as they came. */
  orders: { id: string; type: string; account: string; descriptor: string; pain: Uint8Array; paymentIds: string[] }[];
  /** Makes ids. */
  count: number;
}

/** A signed message within its dialogue. */
export interface Visit {
  bank: Bank;
  settings: FintsSettings;
  records: Records;
  dialogue: Dialogue;
  customer: Customer;
  /** The TAN method that the message is signed with, and its TAN. */
  method: string;
  tan: string | undefined;
}
