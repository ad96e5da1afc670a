import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import type { Json } from "@banking-tool/sdk";
import type { Bank } from "../bank.ts";
import type { Customer } from "../customer.ts";
import { type Exchange, type Incoming, type Reply, refusal, textReply } from "../http/exchange.ts";
import { accountSet, SIMPLEFIN_PATH } from "./account-set.ts";

const CLAIM_PATH = `${SIMPLEFIN_PATH}/claim/`;
const EPOCH_SECONDS = /^\d{1,11}$/;

/** SimpleFIN, versions 1 and 2. */
export class SimpleFinFace {
  readonly #bank: Bank;
  readonly #unclaimed = new Map<string, Customer>();
  /** By the Authorization header that shows it. */
  readonly #grants = new Map<string, Customer>();

  constructor(bank: Bank) {
    this.#bank = bank;
  }

  newToken(customer: Customer): string {
    const path = CLAIM_PATH + randomText();
    this.#unclaimed.set(path, customer);
    return Buffer.from(this.#bank.origin + path).toString("base64");
  }

  revoke(customer: Customer): void {
    for (const [grant, holder] of this.#grants) if (holder === customer) this.#grants.delete(grant);
  }

  read({ method, url, headers }: Incoming): Exchange {
    const path = url.pathname;
    if (method === "POST" && path.startsWith(CLAIM_PATH)) {
      return { kinds: ["simplefin-claim"], login: this.#unclaimed.get(path)?.login, answer: () => this.#claim(path) };
    }
    if (method === "GET" && path === `${SIMPLEFIN_PATH}/accounts`) {
      return this.#accounts(this.#grants.get(headers.authorization ?? ""), url.searchParams);
    }
    if (method === "GET" && path === `${SIMPLEFIN_PATH}/info`) {
      const versions = ["1", "2"].slice(0, this.#bank.settings.simplefinVersion);
      return { kinds: [], answer: () => jsonReply({ versions }) };
    }
    return refusal(404, "Not found");
  }

  #claim(path: string): Reply {
    const customer = this.#unclaimed.get(path);
    if (!customer) return textReply(403, "Forbidden: the token is unknown, or has been claimed.");
    this.#unclaimed.delete(path);
    const access = new URL(SIMPLEFIN_PATH, this.#bank.origin);
    access.username = randomText();
    access.password = randomText();
    this.#grants.set(`Basic ${Buffer.from(`${access.username}:${access.password}`).toString("base64")}`, customer);
    return textReply(200, access.href);
  }

  #accounts(customer: Customer | undefined, query: URLSearchParams): Exchange {
    return {
      kinds: ["simplefin-accounts"],
      login: customer?.login,
      answer: (fault) => {
        if (!customer) return textReply(403, "Forbidden");
        const times = [...query.getAll("start-date"), ...query.getAll("end-date")];
        if (!times.every((time) => EPOCH_SECONDS.test(time))) return textReply(400, "Dates are seconds since 1970.");
        const trouble = fault?.kind === "simplefin-errors" ? fault : { errors: [] };
        return jsonReply(accountSet(this.#bank, customer, query, trouble));
      },
    };
  }
}

function randomText(): string {
  return randomBytes(16).toString("hex");
}

function jsonReply(value: Json): Reply {
  return textReply(200, JSON.stringify(value), "application/json");
}
