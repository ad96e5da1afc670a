import { randomUUID } from "node:crypto";
import type { Bank } from "../bank.ts";
import type { Customer } from "../customer.ts";
import type { SandboxAccount } from "../ledger/model.ts";
import { EUROPEAN_INSTITUTION } from "../settings.ts";
import { Refused } from "./refused.ts";
import type { EnableBankingSettings } from "./settings.ts";

const CODE_LIFE_MS = 10 * 60_000;
const TIME_WITH_OFFSET = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

export const BANK_NAMES = [
  EUROPEAN_INSTITUTION.name,
  `${EUROPEAN_INSTITUTION.name} Business`,
  "Caisse d'Épargne du Bac",
];

/** The body of `POST /auth`. */
export interface ConsentRequest {
  aspsp?: { name?: string; country?: string };
  access?: { valid_until?: string };
  state?: string;
  redirect_url?: string;
}

export interface Session {
  id: string;
  customer: Customer;
  createdAt: number;
  validUntil: string;
  status: "AUTHORIZED" | "REVOKED" | "CLOSED";
  /** By `uid`. */
  accounts: Map<string, SandboxAccount>;
}

interface Started {
  state: string;
  redirectUrl: string;
  validUntil: string;
}

/** Consents, from their start to the end of their session. */
export class Consents {
  readonly sessions = new Map<string, Session>();
  readonly #bank: Bank;
  readonly #started = new Map<string, Started>();
  readonly #codes = new Map<string, { customer: Customer; validUntil: string; madeAt: number; isUsed?: boolean }>();

  constructor(bank: Bank) {
    this.#bank = bank;
  }

  /** Returns the id under which the bank's page knows it. */
  start({ aspsp, access, state, redirect_url = "" }: ConsentRequest, settings: EnableBankingSettings): string {
    const validUntil = access?.valid_until ?? "";
    const latest = this.#bank.now().getTime() + settings.consentDays * 86_400_000;
    if (!aspsp?.country || !BANK_NAMES.includes(aspsp.name ?? ""))
      throw new Refused(422, "WRONG_ASPSP_PROVIDED", "No such bank");
    if (
      !URL.canParse(redirect_url) ||
      (settings.redirectUrls.length > 0 && !settings.redirectUrls.includes(redirect_url))
    ) {
      throw new Refused(400, "REDIRECT_URI_NOT_ALLOWED", "The redirect address is not registered");
    }
    if (!state || !TIME_WITH_OFFSET.test(validUntil) || Date.parse(validUntil) > latest) {
      throw new Refused(422, "WRONG_REQUEST_PARAMETERS", "state or valid_until is missing or wrong");
    }
    const id = randomUUID();
    this.#started.set(id, { state, redirectUrl: redirect_url, validUntil });
    return id;
  }

  /** The customer consents or, if there is none, declines. Returns the address at which the browser ends. */
  decide(id: string, customer: Customer | undefined): string {
    const started = this.#started.get(id);
    if (!started) throw new Refused(404, "WRONG_REQUEST_PARAMETERS", "No such consent is under way");
    const code = randomUUID();
    if (customer)
      this.#codes.set(code, { customer, validUntil: started.validUntil, madeAt: this.#bank.now().getTime() });
    const answer = customer ? { code } : { error: "access_denied", error_description: "Cancelled by user" };
    const url = new URL(started.redirectUrl);
    for (const [name, value] of Object.entries({ state: started.state, ...answer })) url.searchParams.set(name, value);
    return url.href;
  }

  redeem(code: string, { unlinkedAccounts }: EnableBankingSettings): Session {
    const granted = this.#codes.get(code);
    const createdAt = this.#bank.now().getTime();
    if (!granted) throw new Refused(422, "WRONG_AUTHORIZATION_CODE", "No such code");
    if (granted.isUsed) throw new Refused(422, "ALREADY_AUTHORIZED", "The code has been used");
    if (createdAt - granted.madeAt > CODE_LIFE_MS)
      throw new Refused(422, "EXPIRED_AUTHORIZATION_CODE", "The code is too old");
    granted.isUsed = true;
    const { customer, validUntil } = granted;
    const shown = customer.accounts.filter(
      ({ type, number }) => type !== "investment" && !unlinkedAccounts.includes(number),
    );
    const accounts = new Map<string, SandboxAccount>(shown.map((account) => [randomUUID(), account]));
    const session: Session = { id: randomUUID(), customer, createdAt, validUntil, status: "AUTHORIZED", accounts };
    this.sessions.set(session.id, session);
    return session;
  }

  withAccount(uid: string): Session | undefined {
    return [...this.sessions.values()].find(({ accounts }) => accounts.has(uid));
  }

  statusOf({ status, validUntil }: Session): Session["status"] | "EXPIRED" {
    return status === "AUTHORIZED" && Date.parse(validUntil) <= this.#bank.now().getTime() ? "EXPIRED" : status;
  }

  /** Throws unless the session can be used. */
  require(session: Session | undefined): Session {
    if (!session) throw new Refused(404, "SESSION_DOES_NOT_EXIST", "No such session");
    const status = this.statusOf(session);
    if (status !== "AUTHORIZED") throw new Refused(401, `${status}_SESSION`, "The session has ended");
    return session;
  }
}
