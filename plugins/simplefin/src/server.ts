import {
  BankingError,
  decodeText,
  FormatError,
  type Host,
  type HttpResponse,
  isFormatError,
  PassingError,
  SetupError,
} from "@banking-tool/sdk";
import { ACCESS_URL, paymentRequired } from "./access.ts";
import type { Budget } from "./budget.ts";
import { parseExactJson } from "./json.ts";
import { accessRefused } from "./problems.ts";
import { type Reply, readReply } from "./reply.ts";
import type { Span } from "./windows.ts";

/** A login's SimpleFIN server. */
export class Server {
  readonly #host: Host;
  readonly #budget: Budget;
  readonly #user: string;

  constructor(host: Host, budget: Budget, user: string) {
    this.#host = host;
    this.#budget = budget;
    this.#user = user;
  }

  /** All accounts in one request: with the rows of a window, or else with balances alone. */
  async accounts(window?: Span): Promise<Reply> {
    const url = await this.#accessUrl();
    const query = window
      ? `start-date=${window.start}&end-date=${window.end}&pending=1&version=2`
      : "balances-only=1&version=2";
    url.pathname = url.pathname.replace(/\/*$/, "/accounts");
    url.search = url.search ? `${url.search}&${query}` : query;
    const response = await this.#host.http({
      url: url.href,
      method: "GET",
      headers: { accept: "application/json" },
      beforeSend: () => this.#budget.spend(),
    });
    this.#host.log.debug({ query, status: response.status, bytes: response.body.length }, "SimpleFIN replied");
    if (response.status !== 200) throw this.#refusal(response, url.host);
    try {
      return readReply(readJson(response));
    } catch (error) {
      if (!isFormatError(error)) throw error;
      const message = `The reply of ${url.host} to "${this.#user}" cannot be read: ${error.reason}. Try again later.`;
      throw new BankingError(error.code, message);
    }
  }

  async #accessUrl(): Promise<URL> {
    const stored = await this.#host.secrets.find(ACCESS_URL);
    if (stored) return new URL(stored);
    const advice = `Create a set-up token and give it to \`banking-tool user password ${this.#user}\`.`;
    throw new SetupError("secret-unavailable", `No SimpleFIN access is stored for "${this.#user}". ${advice}`);
  }

  #refusal({ status }: HttpResponse, server: string): BankingError {
    if (status === 402) return paymentRequired(server);
    if (status === 401 || status === 403) return accessRefused(this.#user, `it is revoked or wrong (HTTP ${status}).`);
    const answered = `${server} answered "${this.#user}" with HTTP ${status}`;
    if (status >= 500 || status === 408) return new PassingError("server-error", `${answered}. Try again later.`);
    if (status === 429) return new BankingError("rate-limited", `${answered}: too many requests. Try again tomorrow.`);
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
