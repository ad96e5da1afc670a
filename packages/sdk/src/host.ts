import type { Notices } from "./attention.ts";
import type { Approval, Challenge, Prompt } from "./challenges.ts";
import type { Context } from "./context.ts";
import type { Day } from "./dates.ts";
import type { AnyErrorCode } from "./error-codes.ts";
import { BankingError, type ErrorKind } from "./errors.ts";
import type { ReadForAccount, ReadOptions, ReadResult, SourceFile, WriteOptions } from "./formats.ts";

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json | undefined };

export interface HttpRequest {
  /** HTTPS, or plain HTTP on loopback. Credentials in it are sent as an Authorization header. */
  url: string;
  method: "GET" | "HEAD" | "POST" | "PUT" | "PATCH" | "DELETE";
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /** In PEM. By default the files in the settings `clientCert` and `clientKey`. */
  clientCertificate?: { cert: string; key: string; passphrase?: string };
  /** Runs once the connection stands, before the first byte is written. If it throws, nothing is sent. */
  beforeSend?(): Promise<void>;
}

/** A whole reply, whatever its status. Redirects are not followed. */
export interface HttpResponse {
  status: number;
  /** Names are in lower case. */
  headers: Record<string, string | string[] | undefined>;
  body: Uint8Array;
}

/** The time that a reply's `Retry-After` header names, in seconds or as a date. */
export function retryAfter({ headers }: Pick<HttpResponse, "headers">, now: Date): Date | undefined {
  const value = [headers["retry-after"] ?? ""].flat()[0]?.trim() ?? "";
  if (/^\d{1,9}$/.test(value)) return new Date(now.getTime() + Number(value) * 1000);
  return value.endsWith("GMT") && !Number.isNaN(Date.parse(value)) ? new Date(value) : undefined;
}

/** A time as messages give it. */
export function utcTime(time: Date): string {
  return `${time.toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

/** No whole reply came. */
export class HttpError extends BankingError {
  override readonly kind: ErrorKind;
  /** False only when it is certain that no byte of the request left. */
  readonly sent: boolean;

  constructor(code: AnyErrorCode, message: string, options: { sent: boolean; passing: boolean }) {
    super(code, message);
    this.sent = options.sent;
    this.kind = options.passing ? "passing" : "failure";
  }
}

export type LogMethod = (fields: object, message: string) => void;

/** The part of pino's interface that is used. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

/** One user's secrets. Values that pass through here are removed from logs and errors. */
export interface Secrets {
  /** Tries every source, a prompt last, and throws advice when none has it. */
  get(name: string, question?: string): Promise<string>;
  /** Tries every source but the prompt. */
  find(name: string): Promise<string | undefined>;
  /** Stores at once, encrypted or in the keyring, or throws advice. */
  set(name: string, value: string): Promise<void>;
  /** Throws the same advice unless `set` would work. */
  ensureStorable(): Promise<void>;
  /** Keeps a value that is not stored, such as an answer to a challenge, out of logs and errors. */
  conceal(value: string): void;
  /** Takes every known secret out of a text. Do so before you shorten or change it, or half a secret may stay. */
  clean(text: string): string;
}

/** What a provider keeps for one user between runs. Not for secrets. */
export interface ProviderData {
  get(key: string): Promise<Json | undefined>;
  /** Durable when it returns. `Results.remember` instead commits a value with the results. */
  set(key: string, value: Json): Promise<void>;
}

/** All that a provider gets from the core, for one login and run. */
export interface Host {
  secrets: Secrets;
  /** Throws an `HttpError` unless a whole reply came. */
  http(request: HttpRequest): Promise<HttpResponse>;
  prompt?: Prompt;
  /** Whether somebody is there to answer that kind. Ask before you make the bank send a TAN. */
  canAsk(kind: Challenge["kind"]): boolean;
  /** Throws a `NeedsPersonError` when nobody is there, time runs out or the person cancels. */
  challenge(challenge: Challenge): Promise<string>;
  /**
   * Tells the person to agree elsewhere, while `poll` asks the bank whether they have. Its signal aborts
   * when time runs out or the person cancels; if `poll` then throws, this throws as `challenge` does.
   */
  awaitApproval<Result>(approval: Approval, poll: (signal: AbortSignal) => Promise<Result>): Promise<Result>;
  /** Waits without counting as hung. Throws when the run is interrupted or `signal` aborts. */
  sleep(milliseconds: number, signal?: AbortSignal): Promise<void>;
  progress(message: string, counts?: { job?: { id: string }; done?: number; total?: number }): void;
  log: Logger;
  now(): Date;
  /** In the user's time zone. */
  today(): Day;
  /** Aborted when the run is interrupted. HTTP requests already follow it. */
  signal: AbortSignal;
  read: ReadForAccount;
  /** Reads a bank's reply with the installed importers, and with none of the options that an account remembers. */
  parse(file: SourceFile, options?: ReadOptions): Promise<ReadResult>;
  /** The formats and layouts in which the account's rows have come so far, as in `Statement.source`. */
  layoutsOf(account: { id: string }): Promise<string[]>;
  /** Whether the user has imported the file with this SHA-256 by hand. */
  wasImported(hash: string): Promise<boolean>;
  write(format: string, context: Context, options?: WriteOptions): Promise<string>;
  data: ProviderData;
  /** The list of what needs a person. Changes are durable when they return. */
  attention: Notices;
  /**
   * Durably records that a payment is about to leave, with `state` for later runs. Call it before
   * the first byte is written, and send nothing if it throws. It throws unless the mode is `send`.
   */
  markSending(job: { id: string }, state?: Json): Promise<void>;
}
