import { type Draft, draft, encodeBody, escapeText, type Signer, writeMessage } from "@banking-tool/fints-wire";
import {
  BankingError,
  HttpError,
  type HttpResponse,
  isBankingError,
  PassingError,
  retryAfter,
} from "@banking-tool/sdk";
import { bankText } from "./bank-text.ts";
import type { Login } from "./login.ts";
import { NO_TAN, type TanMethod } from "./parameters/tan-methods.ts";
import { type Place, Reply, reading } from "./reply.ts";
import { errorFor, explain, meaningOf } from "./return-codes.ts";

export interface Credentials {
  pin: string;
  /** Absent when the PIN alone is used. */
  method?: TanMethod;
  medium?: string;
}

export interface Sending {
  /** What the message is for, to begin an error's text. */
  subject: string;
  tan?: string;
  beforeSend?(): Promise<void>;
}

/** A numbered series of messages. It never repeats one, and is over once a reply is missing. */
export class Dialogue {
  readonly login: Login;
  /** Absent in an anonymous dialogue. */
  readonly credentials: Credentials | undefined;
  #id = "0";
  #sent = 0;
  #isOver = false;

  constructor(login: Login, credentials: Credentials | undefined) {
    this.login = login;
    this.credentials = credentials;
    if (credentials) login.host.secrets.conceal(escapeText(credentials.pin));
  }

  get isOver(): boolean {
    return this.#isOver || this.login.halt !== undefined;
  }

  /** Where the next message will have its segment at this index. */
  nextPlace(index: number): Place {
    return { dialogueId: this.#id, message: this.#sent + 1, segment: (this.credentials ? 3 : 2) + index };
  }

  /** Throws unless a readable reply came. The bank's errors are in the reply. */
  async send(segments: readonly Draft[], { subject, tan, beforeSend }: Sending): Promise<Reply> {
    const { host, settings, halt } = this.login;
    if (halt) throw halt;
    if (this.#isOver) throw new BankingError("dialogue-ended", `${subject}: the bank broke off the dialogue.`);
    const numbered = new Map(segments.map((segment, index) => [this.nextPlace(index).segment, segment]));
    const message = writeMessage({ dialogueId: this.#id, number: this.#sent + 1, segments, signer: this.#signer(tan) });
    this.#sent++;
    this.#isOver = true;
    // Every message holds the PIN, so only the names of its segments are logged.
    host.log.debug({ url: settings.url, segments: segments.map(nameOf) }, "FinTS request");
    const request = {
      url: settings.url,
      headers: { "Content-Type": "text/plain" },
      body: encodeBody(message),
      beforeSend,
    };
    const response = await host.http({ ...request, method: "POST" }).catch((error: unknown) => {
      if (!(error instanceof HttpError)) throw error;
      throw new HttpError(error.code, `${subject}: ${error.message}`, {
        sent: error.sent,
        passing: error.kind === "passing",
      });
    });
    const reply = await reading(subject, () => new Reply(response.body, numbered)).catch((error: unknown) => {
      throw response.status === 200 ? error : this.#httpFailure(response, subject);
    });
    const codes = reply.codes.map(({ code, about, text }) => `${code} ${about ?? "message"}: ${text}`);
    host.log.debug({ codes, segments: [...new Set(reply.segments.map(nameOf))] }, "FinTS reply");
    if (this.#sent === 1) this.#id = reply.dialogueId;
    this.#isOver = reply.has("9800", "0100") || (this.#sent === 1 && reply.error !== undefined);
    this.#takeNotice(reply, subject);
    return reply;
  }

  /** Says goodbye if it can. All that mattered has been answered by then. */
  async end(): Promise<void> {
    if (this.isOver || this.#sent === 0) return;
    await this.send([draft("HKEND", 1, this.#id)], { subject: `The logout of ${this.login.label}` }).catch(
      (error: unknown) => {
        if (!isBankingError(error) && !this.login.host.signal.aborted) throw error;
      },
    );
    this.#isOver = true;
  }

  #signer(tan: string | undefined): Signer | undefined {
    if (!this.credentials) return undefined;
    const { settings, known, host } = this.login;
    const { pin, method } = this.credentials;
    const { bankCode, login } = settings;
    return {
      bankCode,
      login,
      systemId: known.systemId ?? "0",
      method: method?.code ?? NO_TAN,
      now: host.now(),
      pin,
      tan,
    };
  }

  /** The body is left out: an error page may repeat the request. */
  #httpFailure(response: HttpResponse, subject: string): BankingError {
    const { status } = response;
    const message = `${subject}: the bank answered with HTTP ${status}.`;
    if (status >= 500 || status === 408 || status === 429) {
      return new PassingError("bank-unavailable", message, { retryAt: retryAfter(response, this.login.host.now()) });
    }
    const redirect = status >= 300 && status < 400 ? " The PIN is not sent on to another address." : "";
    return new BankingError(
      "http-status",
      `${message}${redirect} Check that --url is the bank's present FinTS address.`,
    );
  }

  #takeNotice(reply: Reply, subject: string): void {
    const { login } = this;
    if (reply.error && meaningOf(reply.error).action === "halt" && this.credentials)
      login.halt = errorFor(reply.error, subject);
    for (const said of reply.error ? [] : reply.codes) {
      if (meaningOf(said).action === "tell") login.warnings.add(`${subject}: ${explain(said)}`);
    }
    for (const notice of reply.all("HIKIM")) {
      const message = { subject: bankText(notice.text(1)), text: bankText(notice.text(2)) };
      login.messages.set(JSON.stringify(message), message);
    }
  }
}

function nameOf({ type, version }: { type: string; version: number }): string {
  return `${type}:${version}`;
}
