import type { IncomingHttpHeaders } from "node:http";
import type { Fault } from "./faults.ts";

/** What a request asks for. `payment` is any new order, also inside a `sync` wrapper. */
export type RequestKind =
  | "profile"
  | "challenge"
  | "accounts"
  | "statement"
  | "securities"
  | "payment"
  | "cancel"
  | "inquiry"
  | "sync"
  | "sign-on"
  | "sign-off"
  | "balance"
  | "next-page"
  | "payee-check"
  | "simplefin-claim"
  | "simplefin-accounts"
  | "enable-banking-setup"
  | "enable-banking-consent"
  | "enable-banking-session"
  | "enable-banking-balances"
  | "enable-banking-transactions";

/** A request as the bank saw it. */
export interface SandboxRequest {
  method: string;
  /** With its query. */
  path: string;
  headers: IncomingHttpHeaders;
  /** The body, password and all. */
  text: string;
  kinds: RequestKind[];
  /** Absent when the request is anonymous or unreadable. */
  login?: string;
}

export interface Incoming {
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: Uint8Array;
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string | Uint8Array;
}

/** A request that has been read, and changes nothing at the bank until it is answered. */
export interface Exchange {
  kinds: RequestKind[];
  login?: string;
  /** Takes the fault that applies, since some are spoken in the protocol's own words. */
  answer(fault: Fault | undefined): Reply;
}

export function textReply(status: number, body: string, type = "text/plain"): Reply {
  return { status, headers: { "content-type": `${type}; charset=utf-8` }, body };
}

/** For a request that the bank can make nothing of. */
export function refusal(status: number, message: string): Exchange {
  return { kinds: [], answer: () => textReply(status, message) };
}
