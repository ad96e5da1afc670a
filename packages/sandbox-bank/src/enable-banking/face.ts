import { createPublicKey } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { decodeText, type Json } from "@banking-tool/sdk";
import type { Bank } from "../bank.ts";
import type { Customer } from "../customer.ts";
import { type Exchange, type Incoming, type Reply, type RequestKind, refusal, textReply } from "../http/exchange.ts";
import type { Fault } from "../http/faults.ts";
import { accountsJson, balancesJson } from "./accounts.ts";
import { BANK_NAMES, Consents } from "./consents.ts";
import { Refused } from "./refused.ts";
import { DEFAULT_ENABLE_BANKING, type EnableBankingSettings } from "./settings.ts";
import { checkToken, type RegisteredKey } from "./token.ts";
import { TransactionLists } from "./transactions.ts";

export const ENABLE_BANKING_PATH = "/enable-banking";

/** What a test does in the place of the user's browser and of the service's website. */
export interface EnableBankingControls {
  /** From now on, only this application is let in, and only with this PEM key. Until then any is. */
  registerKey(applicationId: string, key: string): void;
  /** Consents at the bank's address, by default as the first login. Returns the address at which the browser ends. */
  approve(url: string, login?: string): string;
  decline(url: string): string;
  /** The bank ends every consent early. */
  revokeConsents(): void;
  /** Every session so far, oldest first. */
  sessions(): { id: string; status: string }[];
}

/** Enable Banking's API for account information, with this bank behind it. */
export class EnableBankingFace {
  readonly #bank: Bank;
  readonly #consents: Consents;
  readonly #lists: TransactionLists;
  readonly #fetchCounts = new Map<string, number>();
  #registered: RegisteredKey | undefined;

  constructor(bank: Bank) {
    this.#bank = bank;
    this.#consents = new Consents(bank);
    this.#lists = new TransactionLists(bank);
  }

  readonly controls: EnableBankingControls = {
    registerKey: (applicationId, key) => {
      this.#registered = { applicationId, key: createPublicKey(key) };
    },
    approve: (url, login) => this.#consents.decide(idIn(new URL(url)), this.#customer(login)),
    decline: (url) => this.#consents.decide(idIn(new URL(url)), undefined),
    revokeConsents: () => {
      for (const session of this.#consents.sessions.values()) session.status = "REVOKED";
    },
    sessions: () =>
      [...this.#consents.sessions.values()].map((one) => ({ id: one.id, status: this.#consents.statusOf(one) })),
  };

  get #settings(): EnableBankingSettings {
    return { ...DEFAULT_ENABLE_BANKING, ...this.#bank.settings.enableBanking };
  }

  read(incoming: Incoming): Exchange {
    const { method, url, headers } = incoming;
    const [collection, id = "", resource = ""] = url.pathname.slice(ENABLE_BANKING_PATH.length + 1).split("/");
    const consents = this.#consents;
    const settings = this.#settings;
    const api = (kind: RequestKind, answer: () => Json, login?: string, account?: string): Exchange => ({
      kinds: [kind],
      login,
      answer: (fault) =>
        orRefusal(() => {
          checkToken(headers.authorization, this.#registered, this.#bank.now());
          throwFault(fault, account);
          return jsonReply(200, answer());
        }),
    });
    switch (`${method} ${collection}${id && "/id"} ${resource}`.trim()) {
      case "GET consent":
        return { kinds: [], answer: () => orRefusal(() => this.#consentPage(url)) };
      case "GET application":
        return api("enable-banking-setup", () => ({
          name: "Sandbox",
          environment: "SANDBOX",
          active: settings.active,
          redirect_urls: settings.redirectUrls,
        }));
      case "GET aspsps":
        return api("enable-banking-setup", () => banksJson(url.searchParams.get("country") ?? "DE", settings));
      case "POST auth":
        return api("enable-banking-consent", () => {
          const started = consents.start(JSON.parse(decodeText(incoming.body)), settings);
          return { url: `${this.#bank.origin}${ENABLE_BANKING_PATH}/consent?id=${started}`, authorization_id: started };
        });
      case "POST sessions":
        return api("enable-banking-session", () => {
          const session = consents.redeem(JSON.parse(decodeText(incoming.body)).code, settings);
          const access = { valid_until: session.validUntil };
          return { session_id: session.id, accounts: accountsJson(session, settings), access };
        });
      case "DELETE sessions/id":
        return api("enable-banking-session", () => {
          consents.require(consents.sessions.get(id)).status = "CLOSED";
          return { message: "OK" };
        });
      case "GET accounts/id balances":
      case "GET accounts/id transactions": {
        const session = consents.withAccount(id);
        const kind = resource === "balances" ? "enable-banking-balances" : "enable-banking-transactions";
        const answer = (): Json => this.#accountData(id, resource, incoming);
        return api(kind, answer, session?.customer.login, session?.accounts.get(id)?.number);
      }
      default:
        return refusal(404, "Not found");
    }
  }

  /** The bank's page asks nothing: it consents as `login`, or with `decline` does not. */
  #consentPage(url: URL): Reply {
    const { searchParams } = url;
    const customer = searchParams.has("decline") ? undefined : this.#customer(searchParams.get("login") ?? undefined);
    const location = this.#consents.decide(idIn(url), customer);
    const page = textReply(302, `${location}\n`);
    return { ...page, headers: { ...page.headers, location } };
  }

  #accountData(uid: string, resource: string, { url, headers }: Incoming): Json {
    const settings = this.#settings;
    const found = this.#consents.withAccount(uid);
    const account = found?.accounts.get(uid);
    if (!account) throw new Refused(404, "ACCOUNT_DOES_NOT_EXIST", "No such account");
    const session = this.#consents.require(found);
    const today = this.#bank.today();
    if (!isPresent(headers, settings) && !url.searchParams.has("continuation_key")) {
      const key = [account.number, resource, today].join();
      const count = (this.#fetchCounts.get(key) ?? 0) + 1;
      this.#fetchCounts.set(key, count);
      if (count > settings.dailyLimit)
        throw new Refused(429, "ASPSP_RATE_LIMIT_EXCEEDED", "The daily limit is reached");
    }
    if (resource === "balances") return balancesJson(session, account, settings, today);
    return this.#lists.page({ session, account, params: url.searchParams, settings });
  }

  #customer(login: string | undefined): Customer | undefined {
    return login === undefined ? [...this.#bank.customers.values()][0] : this.#bank.customers.get(login);
  }
}

function idIn(url: URL): string {
  return url.searchParams.get("id") ?? "";
}

function banksJson(country: string, { consentDays, requiredPsuHeaders }: EnableBankingSettings): Json {
  const terms = { maximum_consent_validity: consentDays * 86_400, required_psu_headers: requiredPsuHeaders };
  return { aspsps: BANK_NAMES.map((name) => ({ name, country, psu_types: ["personal", "business"], ...terms })) };
}

function isPresent(headers: IncomingHttpHeaders, { requiredPsuHeaders }: EnableBankingSettings): boolean {
  if (!Object.keys(headers).some((name) => name.startsWith("psu-"))) return false;
  if (requiredPsuHeaders.every((name) => name.toLowerCase() in headers)) return true;
  throw new Refused(422, "PSU_HEADER_NOT_PROVIDED", "A required PSU header is missing");
}

function throwFault(fault: Fault | undefined, account: string | undefined): void {
  if (fault?.kind !== "enable-banking-error" || (fault.account && fault.account !== account)) return;
  throw new Refused(fault.status ?? 400, fault.error, fault.message ?? "Refused");
}

function orRefusal(answer: () => Reply): Reply {
  try {
    return answer();
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return jsonReply(error.status, error.body);
  }
}

function jsonReply(status: number, value: Json): Reply {
  return textReply(status, JSON.stringify(value), "application/json");
}
