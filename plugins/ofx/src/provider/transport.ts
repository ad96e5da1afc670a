import { declaredCharset, writeOfx } from "@banking-tool/ofx-wire";
import { decodeText, encodeText, HttpError, type HttpRequest, type HttpResponse } from "@banking-tool/sdk";
import { CookieJar } from "./cookies.ts";
import type { Login } from "./login.ts";
import { envelope, type Message } from "./messages.ts";
import { unlessNone } from "./settings.ts";

export interface Post {
  url: string;
  messages: readonly Message[];
  fileUid: string | undefined;
  beforeSend?: HttpRequest["beforeSend"];
}

export interface RawReply {
  httpStatus: number;
  text: string;
  /** An empty reply that only sets a cookie: some banks do no work for a client without one. */
  wantsCookie: boolean;
}

const LINE_ENDS = { crlf: "\r\n", lf: "\n", none: "" } as const;
const LOGGED_LENGTH = 1_000_000;
const SECRET_LEAF =
  /(<(?:USERPASS|NEWUSERPASS|USERKEY|USERCRED[12]|AUTHTOKEN|ACCESSKEY|ACCESSTOKEN|MFAPHRASEA|SESSCOOKIE)>\s*)[^\r\n]*?(?=<\/?[A-Z][A-Z\d.]*>|$)/gim;

/** Posts OFX files in the dialect that the user's settings describe. It never repeats one. */
export class Transport {
  readonly #login: Login;
  readonly #cookies = new CookieJar();

  constructor(login: Login) {
    this.#login = login;
  }

  async post(post: Post): Promise<RawReply> {
    const { host, settings } = this.#login;
    const { url, beforeSend } = post;
    const file = writeFile(this.#login, post.messages, post.fileUid);
    const cookiesSent = this.#cookies.header(url);
    host.log.debug({ url, body: withoutSecrets(host.secrets.clean(file.text)) }, "OFX request");
    const response = await this.#send({
      url,
      method: "POST",
      headers: this.#headers(url),
      body: file.bytes,
      beforeSend,
    });
    const text = decodeText(response.body, { declared: declaredCharset(response.body) });
    const clean = host.secrets.clean(text);
    host.log.debug({ url, status: response.status, body: withoutSecrets(clean) }, "OFX reply");
    if (settings.cookies) this.#cookies.store(url, response);
    const isBlank = (response.status === 200 || response.status === 500) && !/\S/.test(text);
    const wantsCookie = isBlank && this.#cookies.header(url) !== cookiesSent;
    // An error page may repeat the request, and is quoted in part. A statement's text stays as the bank wrote it.
    return { httpStatus: response.status, text: /<SONRS\b/i.test(text) ? text : clean, wantsCookie };
  }

  async #send(request: HttpRequest): Promise<HttpResponse> {
    try {
      return await this.#login.host.http(request);
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      const message = `No reply for ${this.#login.label}: ${error.message}`;
      throw new HttpError(error.code, message, { sent: error.sent, passing: error.kind === "passing" });
    }
  }

  #headers(url: string): Record<string, string> {
    const { accept, userAgent } = this.#login.settings;
    // The host leaves out a header that is empty.
    return {
      "Content-Type": "application/x-ofx",
      Accept: unlessNone(accept) ?? "",
      "User-Agent": unlessNone(userAgent) ?? "",
      Cookie: this.#cookies.header(url) ?? "",
    };
  }
}

/** OFX 1.x goes in Windows-1252, unless that would change a character, as of a password. */
export function writeFile(
  login: Login,
  messages: readonly Message[],
  newFileUid?: string,
): { text: string; bytes: Uint8Array } {
  const { version, settings } = login;
  const style = {
    security: settings.securityHeader,
    closeLeaves: settings.endTags,
    lineEnd: LINE_ENDS[settings.lineEnds],
  };
  const write = (charset: string): { text: string; bytes: Uint8Array; lossless: boolean } => {
    const text = writeOfx(envelope(messages), { ...style, version, charset, newFileUid });
    return { text, ...encodeText(text, charset) };
  };
  const narrow = version < 200 ? write("windows-1252") : undefined;
  return narrow?.lossless ? narrow : write("utf-8");
}

function withoutSecrets(text: string): string {
  return text.slice(0, LOGGED_LENGTH).replace(SECRET_LEAF, "$1[removed]");
}
