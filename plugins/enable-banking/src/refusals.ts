import {
  BankingError,
  type Day,
  decodeText,
  type ErrorCode,
  type HttpResponse,
  isFormatError,
  LoginError,
  NeedsPersonError,
  oneLine,
  PassingError,
  retryAfter,
  toDay,
  utcTime,
} from "@banking-tool/sdk";
import { parseReply, Refusal, type WireRefusal } from "./schemas.ts";

const LIMIT_WAIT_MS = 6 * 3_600_000;
const LONGEST_MESSAGE = 300;

const CONSENT_ENDED = ["EXPIRED_SESSION", "REVOKED_SESSION", "CLOSED_SESSION", "SESSION_DOES_NOT_EXIST"];
const NO_ACCOUNT = ["account-unavailable", "The bank does not give this account. Remove it if it is closed."] as const;
const START_AGAIN = ["consent-not-finished", "That address is used up or too old. Start the consent again."] as const;

/** Our code and advice for the refusals that fail one request and no more. */
const FAILURES = new Map<string, readonly [code: ErrorCode, advice: string]>([
  ["ASPSP_ACCOUNT_NOT_ACCESSIBLE", NO_ACCOUNT],
  ["ACCOUNT_DOES_NOT_EXIST", NO_ACCOUNT],
  ["WRONG_AUTHORIZATION_CODE", START_AGAIN],
  ["EXPIRED_AUTHORIZATION_CODE", START_AGAIN],
  ["ALREADY_AUTHORIZED", START_AGAIN],
  ["REDIRECT_URI_NOT_ALLOWED", ["bad-setting", "--redirect-url must be registered with the application."]],
  ["WRONG_ASPSP_PROVIDED", ["bad-setting", "Check --institution, --country and --customer-type."]],
  ["PSU_HEADER_NOT_PROVIDED", ["bad-setting", "The bank wants more than --public-ip tells it. Clear that setting."]],
]);

/** The bank does not go back as far as was asked. */
export class PeriodRefused extends BankingError {
  /** The first day that it has, if it says. */
  readonly earliest: Day | undefined;

  constructor(message: string, detail: unknown) {
    super("period-refused", message);
    this.earliest = toDay(String((detail as { date_from?: unknown } | null)?.date_from));
  }
}

export function consentNeeded(user: string, reason: string): NeedsPersonError {
  const message = `"${user}" needs a new consent at the bank: ${reason}`;
  return new NeedsPersonError("consent-needed", message, { remedy: { action: "authorize", user } });
}

/** The error for a reply that is no success. Its `error` decides, since HTTP 401 covers both a bad key and an ended consent. */
export function refusalOf(response: HttpResponse, context: { user: string; subject: string; now: Date }): BankingError {
  const { status } = response;
  const { user, subject, now } = context;
  const body = readRefusal(response);
  const name = body?.error ?? "";
  const words = oneLine([name, body?.message].filter(Boolean).join(": ")).slice(0, LONGEST_MESSAGE).replace(/\.$/, "");
  const said = `Enable Banking refused ${subject} of "${user}" (${words || `HTTP ${status}`}).`;
  const failure = FAILURES.get(name);
  if (failure) return new BankingError(failure[0], `${said} ${failure[1]}`);
  if (CONSENT_ENDED.includes(name)) return consentNeeded(user, `the last one has ended (${name}).`);
  if (name === "WRONG_TRANSACTIONS_PERIOD") return new PeriodRefused(said, body?.detail);
  if (name === "ASPSP_PSU_ACTION_REQUIRED") {
    const message = `${said} Log in at the bank: it wants something of you first.`;
    return new NeedsPersonError("action-at-bank", message, { remedy: { action: "sync", user } });
  }
  if (name === "ASPSP_RATE_LIMIT_EXCEEDED") {
    const retryAt = new Date(now.getTime() + LIMIT_WAIT_MS);
    const message = `${said} Many banks allow four fetches a day. The next try is after ${utcTime(retryAt)}.`;
    return new PassingError("daily-limit", message, { retryAt });
  }
  if (status >= 500 || status === 408 || status === 429 || name === "ASPSP_ERROR" || name === "ASPSP_TIMEOUT") {
    const code = status === 429 ? "rate-limited" : "bank-unavailable";
    return new PassingError(code, `${said} Try again later.`, { retryAt: retryAfter(response, now) });
  }
  const isAboutApplication = /^(UNAUTHORIZED_|AUTHORIZATION_NOT_PROVIDED|NO_ACCOUNTS_ADDED)/.test(name);
  // A refusal that is not in the service's own form comes from something in front of it.
  if (isAboutApplication || (body && (status === 401 || status === 403))) {
    const advice = "Check --application-id, --key-file and this machine's clock, and that the application is active.";
    return new LoginError("application-refused", `${said} ${advice}`);
  }
  return new BankingError(status === 400 || status === 422 ? "request-refused" : "http-status", said);
}

function readRefusal({ body }: HttpResponse): WireRefusal | undefined {
  try {
    return parseReply(Refusal, decodeText(body));
  } catch (error) {
    if (!isFormatError(error)) throw error;
    return undefined;
  }
}
