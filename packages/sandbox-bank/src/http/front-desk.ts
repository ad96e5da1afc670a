import { Buffer } from "node:buffer";
import type { IncomingMessage, ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { decodeText, messageOf } from "@banking-tool/sdk";
import type { Bank } from "../bank.ts";
import { deliver } from "./delivery.ts";
import { type Exchange, type Incoming, type Reply, type SandboxRequest, textReply } from "./exchange.ts";
import { deferred, type Fault, Faults, Holds, strikesAfter } from "./faults.ts";

/** Faults that change only what an answer says, or how long it takes. */
const ANSWERED_ANYWAY: ReadonlySet<Fault["kind"]> = new Set([
  "slow",
  "trickle",
  "compressed",
  "ofx-status",
  "fints-code",
  "simplefin-errors",
  "enable-banking-error",
]);

/** What a fault damages when it strikes before the bank has made a reply. */
const UNFINISHED_REPLY = textReply(
  200,
  "OFXHEADER:100\r\nDATA:OFXSGML\r\nVERSION:102\r\n\r\n<OFX>\r\n<SIGNONMSGSRSV1>",
);

/** Takes each request past the log, the holds and the faults. */
export class FrontDesk {
  readonly requests: SandboxRequest[] = [];
  readonly faults = new Faults();
  readonly holds = new Holds();
  readonly #bank: Bank;
  readonly #read: (incoming: Incoming) => Exchange;

  constructor(bank: Bank, read: (incoming: Incoming) => Exchange) {
    this.#bank = bank;
    this.#read = read;
  }

  async serve(message: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const { method = "GET", url: path = "/", headers } = message;
      const body = Buffer.concat(await message.toArray());
      this.#bank.payments.payDue();
      const exchange = this.#read({ method, url: new URL(path, this.#bank.origin), headers, body });
      const request = { method, path, headers, text: decodeText(body), kinds: exchange.kinds, login: exchange.login };
      this.requests.push(request);
      const customer = this.#bank.customers.get(exchange.login ?? "");
      if (customer && !response.destroyed) response.once("close", customer.startConversation());
      await this.#handle(request, exchange, response);
    } catch (error) {
      await deliver(response, textReply(500, `The sandbox bank failed: ${messageOf(error)}`), undefined);
    }
  }

  async #handle(request: SandboxRequest, exchange: Exchange, response: ServerResponse): Promise<void> {
    const fault = this.faults.take(request);
    const after = fault !== undefined && strikesAfter(fault);
    const delay = fault?.kind === "slow" ? fault.ms : 0;
    const acted = deferred<void>();
    let reply: Reply = UNFINISHED_REPLY;
    try {
      await this.holds.pass(request, "before", acted.promise);
      await pause(this.#bank.settings.latency + (after ? 0 : delay));
      if (!fault || after || ANSWERED_ANYWAY.has(fault.kind)) reply = exchange.answer(fault);
    } finally {
      acted.resolve();
    }
    await this.holds.pass(request, "after", acted.promise);
    await pause(after ? delay : 0);
    await deliver(response, reply, fault);
  }
}

async function pause(ms: number): Promise<void> {
  if (ms > 0) await sleep(ms, undefined, { ref: false });
}
