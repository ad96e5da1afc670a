import type { NoticeRemedy } from "./attention.ts";
import type { AnyErrorCode } from "./error-codes.ts";
import type { OpenQuestion } from "./questions.ts";

/**
 * What an error means for the caller. The queue and the exit code follow from it:
 * `passing` is retried, `halt` stops a login and `person` a job until a person acts, the rest fail.
 */
export type ErrorKind = "usage" | "setup" | "format" | "passing" | "halt" | "person" | "failure";

// A registered symbol, so that errors from a plugin's own copy of this package are recognised.
const BRAND = Symbol.for("banking-tool.error");

/** An expected failure. Its message says what happened, where, and what to do next. */
export class BankingError extends Error {
  /** Stable, in kebab case: programs may switch on it. */
  readonly code: AnyErrorCode;
  readonly kind: ErrorKind = "failure";

  constructor(code: AnyErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.name = new.target.name;
    Object.defineProperty(this, BRAND, { value: true });
  }
}

/** The caller's arguments are wrong or incomplete. */
export class UsageError extends BankingError {
  override readonly kind: ErrorKind = "usage";
}

/** The data folder, database or settings cannot be opened. */
export class SetupError extends BankingError {
  override readonly kind: ErrorKind = "setup";
}

/** A fault that may be gone on the next try. Queries are retried; payments never are. */
export class PassingError extends BankingError {
  override readonly kind: ErrorKind = "passing";
  /** When the bank may be asked again. Until then the login's queries wait, for a day at most. */
  readonly retryAt: Date | undefined;

  constructor(code: AnyErrorCode, message: string, options?: { cause?: unknown; retryAt?: Date }) {
    super(code, message, options);
    this.retryAt = options?.retryAt;
  }
}

/** The job cannot go on without a person, as for a TAN or a new consent. It stays enqueued as `needs-person`. */
export class NeedsPersonError extends BankingError {
  override readonly kind: ErrorKind = "person";
  /** By default to run the job again with somebody there. */
  readonly remedy: NoticeRemedy | undefined;

  constructor(code: AnyErrorCode, message: string, options?: { cause?: unknown; remedy?: NoticeRemedy }) {
    super(code, message, options);
    this.remedy = options?.remedy;
  }
}

/** The bank refused the login. Nothing more is sent to it until a person acts. */
export class LoginError extends BankingError {
  override readonly kind: ErrorKind = "halt";
}

export interface Place {
  file?: string;
  line?: number;
}

/** Input that cannot be read. Importers give the line; the reader adds the file's name. */
export class FormatError extends BankingError {
  override readonly kind: ErrorKind = "format";
  /** The message without its place. */
  readonly reason: string;
  readonly file: string | undefined;
  readonly line: number | undefined;
  /** Present when a person's answer would make the file readable. */
  readonly question: OpenQuestion | undefined;

  constructor(code: AnyErrorCode, reason: string, place: Place = {}, question?: OpenQuestion) {
    const where = [place.file, place.line === undefined ? undefined : `line ${place.line}`].filter(Boolean).join(", ");
    super(code, where ? `${where}: ${reason}` : reason);
    this.reason = reason;
    this.file = place.file;
    this.line = place.line;
    this.question = question;
  }

  /** The same error with the missing parts of its place filled in. */
  at(place: Place): FormatError {
    const filled = { file: this.file ?? place.file, line: this.line ?? place.line };
    return new FormatError(this.code, this.reason, filled, this.question);
  }
}

export function isBankingError(error: unknown): error is BankingError {
  return error instanceof Error && BRAND in error;
}

export function isFormatError(error: unknown): error is FormatError {
  return isBankingError(error) && error.kind === "format";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Quotes a piece of input for a message, short enough to read. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
