import {
  BankingError,
  decodeText,
  FormatError,
  type Host,
  type HttpResponse,
  isFormatError,
  PassingError,
  type ProviderUser,
  retryAfter,
  SetupError,
  utcTime,
} from "@banking-tool/sdk";
import { ACCESS_URL, paymentRequired } from "./access.ts";
import type { Budget } from "./budget.ts";
import { firewallRefusal, isFromFirewall } from "./firewall.ts";
import { identityOf } from "./identity.ts";
import { parseExactJson } from "./json.ts";
import { type Reply, readReply } from "./reply.ts";
import { accessRefused, type NamedAccount } from "./server-errors.ts";
import type { Span } from "./windows.ts";

const LONGEST_WAIT_MS = 60_000;
const MOST_WAITS = 2;

/** A login's SimpleFIN server. */
export class Server {
  readonly #host: Host;
  readonly #budget: Budget;
  readonly #user: string;
  readonly #known: NamedAccount[];

  constructor(host: Host, budget: Budget, user: ProviderUser) {
    this.#host = host;
    this.#budget = budget;
    this.#user = user.name;
    this.#known = user.accounts.map((account) => ({
      ...identityOf(account),
      name: account.name,
      bankName: account.bankName,
    }));
  }

  /** All accounts in one request: with the rows of a window, or else with balances alone. */
  async accounts(window?: Span): Promise<Reply> {
    const url = await this.#accessUrl();
    const query = window
      ? `start-date=${window.start}&end-date=${window.end}&pending=1&version=2`
      : "balances-only=1&version=2";
    url.pathname = url.pathname.replace(/\/*$/, "/accounts");
    url.search = url.search ? `${url.search}&${query}` : query;
    const response = await this.#get(url);
    this.#host.log.debug({ query, status: response.status, bytes: response.body.length }, "SimpleFIN replied");
    if (response.status !== 200) throw this.#refusal(response, url.host);
    try {
      return readReply(readJson(response), this.#known);
    } catch (error) {
      if (!isFormatError(error)) throw error;
      const message = `The reply of ${url.host} to "${this.#user}" cannot be read: ${error.reason}. Try again later.`;
      throw new BankingError(error.code, message);
    }
  }

  /** Asks again after a short wait that the server names. */
  async #get(url: URL): Promise<HttpResponse> {
    for (let waits = 0; ; waits++) {
      const response = await this.#host.http({
        url: url.href,
        method: "GET",
        headers: { accept: "application/json" },
        beforeSend: () => this.#budget.spend(),
      });
      const now = this.#host.now();
      const retryAt = response.status === 429 ? retryAfter(response, now) : undefined;
      const waitMs = retryAt ? Math.max(retryAt.getTime() - now.getTime(), 0) : Number.POSITIVE_INFINITY;
      if (waitMs > LONGEST_WAIT_MS || waits === MOST_WAITS) return response;
      this.#host.progress(`${this.#user}: waiting ${Math.ceil(waitMs / 1000)} s, as SimpleFIN asks`);
      await this.#host.sleep(waitMs);
    }
  }

  async #accessUrl(): Promise<URL> {
    const stored = await this.#host.secrets.find(ACCESS_URL);
    if (stored) return new URL(stored);
    const advice = `Create a set-up token and give it to \`banking-tool user password ${this.#user}\`.`;
    throw new SetupError("secret-unavailable", `No SimpleFIN access is stored for "${this.#user}". ${advice}`);
  }

  #refusal(response: HttpResponse, server: string): BankingError {
    const { status } = response;
    if (isFromFirewall(response)) return firewallRefusal(server, "The access itself was not refused.");
    if (status === 402) return paymentRequired(server);
    if (status === 401 || status === 403) return accessRefused(this.#user, `it is revoked or wrong (HTTP ${status}).`);
    const answered = `${server} answered "${this.#user}" with HTTP ${status}`;
    const retryAt = retryAfter(response, this.#host.now());
    const advice = retryAt ? `Try again after ${utcTime(retryAt)}.` : "Try again later.";
    if (status >= 500 || status === 408) return new PassingError("server-error", `${answered}. ${advice}`, { retryAt });
    if (status === 429) {
      const message = `${answered}: too many requests. ${advice}`;
      // With no time named, asking again by ourselves could get the token disabled.
      return retryAt
        ? new PassingError("rate-limited", message, { retryAt })
        : new BankingError("rate-limited", message);
    }
    if (status >= 300 && status < 400) {
      return new BankingError(
        "redirected",
        `${answered}, a redirect. Credentials follow none: get a new set-up token.`,
      );
    }
    return new BankingError("http-status", `${answered}. Check the access on the server's website.`);
  }
}

function readJson({ body }: HttpResponse): unknown {
  const text = decodeText(body);
  const json = parseExactJson(text);
  if (json !== undefined) return json;
  const reason = /^\s*</.test(text) ? "it is an HTML page, not JSON" : "it is not JSON, or is cut off";
  throw new FormatError("not-json", reason);
}
