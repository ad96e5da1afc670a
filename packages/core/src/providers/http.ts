import { readFileSync } from "node:fs";
import type { Socket } from "node:net";
import { createSecureContext, rootCertificates } from "node:tls";
import {
  type ErrorCode,
  HttpError,
  type HttpRequest,
  type HttpResponse,
  LIMITS,
  messageOf,
  type Settings,
  type SettingValue,
  SetupError,
} from "@banking-tool/sdk";
// The command has only those parts of undici that `build/src/command.mjs` names.
import { buildConnector, Client, type Dispatcher, EnvHttpProxyAgent, ProxyAgent } from "undici";
import { isLoopback, isSafeForCredentials } from "../users/addresses.ts";
import { readBody } from "./reply-body.ts";
import { unlessAborted } from "./unless-aborted.ts";

const CONNECT_TIMEOUT_MS = 20_000;
const CERTIFICATE_FAULT = /CERT|SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|ERR_SSL_/;
// Left to itself, undici makes an error with a stack for each connection that it closes. Writing one out is slow.
const ENDED = Object.assign(new Error("the exchange has ended"), { stack: "" });

/** One exchange on a connection of its own, so that a failure before sending is known for what it is. */
export async function exchange(
  request: HttpRequest,
  settings: Settings,
  interrupt: AbortSignal,
): Promise<HttpResponse> {
  const url = new URL(request.url);
  if (!isSafeForCredentials(url)) {
    const message = `${url.origin} is refused: credentials go over HTTPS only, or plain HTTP on this machine.`;
    throw new HttpError("insecure-url", message, { sent: false, passing: false });
  }
  const timeoutMs = Number(settings.timeout ?? 120) * 1000;
  const stop = new AbortController();
  const { signal } = stop;
  const gate = new Gate(request, signal);
  const agent = createAgent(
    url,
    settings,
    clientIdentity(request, settings),
    gate,
    Math.min(timeoutMs, CONNECT_TIMEOUT_MS),
  );
  const abort = (): void => stop.abort();
  const deadline = setTimeout(abort, timeoutMs);
  interrupt.addEventListener("abort", abort);
  try {
    interrupt.throwIfAborted();
    const send = async (): Promise<HttpResponse> => {
      const reply = await agent.request({
        origin: url.origin,
        path: url.pathname + url.search,
        method: request.method ?? "GET",
        headers: { ...withUserAgent(request.headers), ...authorizationIn(url) },
        body: request.body,
        signal,
      });
      const body = await readBody(reply, Number(settings.maxReplySize ?? LIMITS.replyBytes), url);
      return { status: reply.statusCode, headers: reply.headers, body };
    };
    // undici does not end a stalled handshake on a signal.
    return await unlessAborted(signal, send());
  } catch (error) {
    if (error instanceof HttpError) throw error;
    if (gate.refusal) throw gate.refusal;
    const { sent } = gate;
    if (interrupt.aborted) throw new HttpError("interrupted", messageOf(interrupt.reason), { sent, passing: true });
    if (!signal.aborted) throw describe(error, url, sent);
    const message = `${url.host} gave no whole reply within ${timeoutMs / 1000} seconds.`;
    throw new HttpError("timeout", message, { sent, passing: true });
  } finally {
    clearTimeout(deadline);
    interrupt.removeEventListener("abort", abort);
    stop.abort(ENDED);
    void agent.destroy(ENDED).catch(() => {});
  }
}

/** Holds the one connection back from undici until `beforeSend` has succeeded. Until then nothing is sent. */
class Gate {
  sent = false;
  refusal: unknown;
  readonly #request: HttpRequest;
  readonly #signal: AbortSignal;

  constructor(request: HttpRequest, signal: AbortSignal) {
    this.#request = request;
    this.#signal = signal;
  }

  readonly factory = (origin: string | URL, options: Client.Options): Dispatcher => {
    const { connect } = options;
    const connector = typeof connect === "function" ? connect : buildConnector(connect as buildConnector.BuildOptions);
    return new Client(origin, {
      ...options,
      connect: (target, done) =>
        connector(target, (error, socket) => {
          if (error) return done(error, null);
          this.#open(socket).then(
            () => done(null, socket),
            (refusal: Error) => {
              socket.destroy();
              done(refusal, null);
            },
          );
        }),
    });
  };

  async #open(socket: Socket): Promise<void> {
    if (this.sent) throw new Error("closed by the other side");
    this.#signal.throwIfAborted();
    await this.#request.beforeSend?.().catch((error: unknown) => {
      this.refusal = error;
      throw error;
    });
    this.#signal.throwIfAborted();
    if (socket.destroyed) throw new Error("closed by the other side");
    this.sent = true;
  }
}

function createAgent(
  url: URL,
  settings: Settings,
  identity: ClientIdentity,
  gate: Gate,
  connectTimeoutMs: number,
): Dispatcher {
  const connect = {
    timeout: connectTimeoutMs,
    ca:
      settings.caFile === undefined
        ? undefined
        : [...rootCertificates, readPem(settings.caFile, "bad-ca-file", "certificate authority")],
    ciphers: settings.tlsCiphers === undefined ? undefined : String(settings.tlsCiphers),
    // Spelled out, so that NODE_TLS_REJECT_UNAUTHORIZED cannot switch it off.
    rejectUnauthorized: true,
  };
  // The deadline covers the whole exchange.
  const options = { connect: { ...connect, ...identity }, headersTimeout: 0, bodyTimeout: 0 };
  // The client certificate is for the bank, and never shown to a proxy.
  const tunnelled = {
    ...options,
    factory: gate.factory,
    proxyTunnel: true,
    requestTls: options.connect,
    proxyTls: connect,
  };
  // Plain HTTP is for this machine alone, and a proxy may be elsewhere.
  const proxy = settings.proxy === undefined ? undefined : new URL(String(settings.proxy));
  if (proxy && (url.protocol === "https:" || isLoopback(proxy)))
    return new ProxyAgent({ ...tunnelled, uri: proxy.href });
  const { HTTPS_PROXY, https_proxy, HTTP_PROXY, http_proxy } = process.env;
  const proxied = (HTTPS_PROXY || https_proxy || HTTP_PROXY || http_proxy) && !isLoopback(url);
  return proxied ? new EnvHttpProxyAgent(tunnelled) : gate.factory(url.origin, options);
}

type ClientIdentity = HttpRequest["clientCertificate"];

function clientIdentity(request: HttpRequest, { clientCert, clientKey = clientCert }: Settings): ClientIdentity {
  const read = (file: SettingValue): string => readPem(file, "bad-client-certificate", "client certificate");
  const identity =
    request.clientCertificate ??
    (clientCert && clientKey ? { cert: read(clientCert), key: read(clientKey) } : undefined);
  try {
    if (identity) createSecureContext(identity);
    return identity;
  } catch (error) {
    const reason = `It needs a certificate and its unlocked key, both in PEM (${messageOf(error)}).`;
    throw new SetupError("bad-client-certificate", `The client certificate cannot be used. ${reason}`);
  }
}

function readPem(file: SettingValue, code: ErrorCode, what: string): string {
  try {
    return readFileSync(String(file), "utf8");
  } catch (error) {
    throw new SetupError(code, `The ${what} file cannot be read: ${messageOf(error)}`);
  }
}

function authorizationIn(url: URL): Record<string, string> {
  if (!url.username && !url.password) return {};
  const credentials = `${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`;
  return { authorization: `Basic ${Buffer.from(credentials).toString("base64")}` };
}

/** Firewalls refuse a request that names no program. A header that is given empty is left out. */
function withUserAgent(headers: Record<string, string> = {}): Record<string, string> {
  const isGiven = Object.keys(headers).some((name) => name.toLowerCase() === "user-agent");
  const all = isGiven ? headers : { ...headers, "User-Agent": "banking-tool" };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== ""));
}

function describe(error: unknown, url: URL, sent: boolean): HttpError {
  const code = (error as NodeJS.ErrnoException).code ?? "";
  const reason = messageOf(error) || code;
  if (!sent && CERTIFICATE_FAULT.test(code)) {
    const advice = "For a private certificate authority, give --ca-file.";
    const message = `No trusted connection to ${url.host} could be made (${reason}). ${advice}`;
    return new HttpError("untrusted-certificate", message, { sent, passing: false });
  }
  return sent
    ? new HttpError("connection-lost", `The connection to ${url.host} broke off (${reason}).`, { sent, passing: true })
    : new HttpError("unreachable", `${url.host} cannot be reached (${reason}).`, { sent, passing: true });
}
