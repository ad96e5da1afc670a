import type { ErrorCode } from "@banking-tool/sdk";

/**
 * What a client does about a status code:
 * - `proceed`: the request was carried out, perhaps with a remark.
 * - `fail`: this request was refused; others may still work.
 * - `retry`: the same query may work later.
 * - `synchronise`: the bank knows more about the payment than we do, so this is no refusal.
 * - `authenticate`: the password was not refused, but the bank wants more.
 * - `halt`: nothing more may be sent for this login until a person acts.
 */
type Action = "proceed" | "fail" | "retry" | "synchronise" | "authenticate" | "halt";

export interface StatusRule {
  action: Action;
  /** The `code` of the error that it becomes. */
  errorCode: ErrorCode;
  advice?: string;
}

interface StatusGroup extends StatusRule {
  meanings: Record<number, string>;
}

const NEW_PASSWORD = "`banking-tool user password`";
const RESUME = "`banking-tool user resume`";

const GROUPS: readonly StatusGroup[] = [
  {
    action: "proceed",
    errorCode: "bank-remark",
    meanings: {
      0: "success",
      1: "nothing has changed",
      2028: "part of the request was not understood and was ignored",
      10000: "the check is already being stopped",
      12250: "investment transactions cannot be downloaded",
      12251: "positions cannot be downloaded",
      12252: "positions are not available for that date",
      12253: "open orders cannot be downloaded",
      12254: "investment balances cannot be downloaded",
      13000: "the login will be sent separately",
    },
  },
  {
    action: "fail",
    errorCode: "bank-error",
    advice: "If it lasts, ask the bank whether it still offers Direct Connect.",
    meanings: { 2000: "general error" },
  },
  {
    action: "fail",
    errorCode: "account-refused",
    advice: "Check the account's number, bank code and type with `banking-tool listaccs`, or ask the bank.",
    meanings: {
      2001: "invalid account",
      2002: "general account error",
      2003: "account not found",
      2004: "account closed",
      2005: "account not authorized for this",
      2006: "source account not found",
      2007: "source account closed",
      2008: "source account not authorized for this",
      2025: "the account's branch id is missing",
      12255: "not a 401(k) account",
    },
  },
  {
    action: "fail",
    errorCode: "recipient-refused",
    advice: "Check the recipient's details.",
    meanings: {
      2009: "destination account not found",
      2010: "destination account closed",
      2011: "destination account not authorized for this",
      2026: "the bank's name does not match its code",
      10501: "invalid payee",
      10502: "invalid payee address",
      10503: "invalid account number with the payee",
      10510: "unknown payee id",
      10511: "invalid payee city",
      10512: "invalid payee state",
      10513: "invalid payee postal code",
      10516: "invalid wire beneficiary",
      10517: "invalid payee name",
      10519: "unknown payee list id",
    },
  },
  {
    action: "fail",
    errorCode: "amount-refused",
    advice: "Ask the bank for the account's limits.",
    meanings: { 2012: "invalid amount" },
  },
  { action: "fail", errorCode: "insufficient-funds", meanings: { 10504: "insufficient funds" } },
  {
    action: "fail",
    errorCode: "date-refused",
    advice: "Choose other dates.",
    meanings: {
      2014: "date too soon",
      2015: "date too far ahead",
      2020: "invalid date",
      2027: "invalid date range",
    },
  },
  {
    action: "fail",
    errorCode: "version-refused",
    advice: "Choose another with `banking-tool user edit --ofx-version`.",
    meanings: { 2021: "unsupported version" },
  },
  {
    action: "fail",
    errorCode: "request-refused",
    meanings: {
      2022: "invalid TAN",
      2023: "unknown transaction id",
      6500: "REJECTIFMISSING needs a token",
      10500: "too many checks",
      10505: "that value cannot be changed",
      10506: "the source account cannot be changed",
      10507: "the destination account cannot be changed",
      10508: "that frequency is not offered",
      10515: "the payee cannot be changed",
      10600: "unknown table type",
      12500: "some securities were not found",
      13500: "enrolment failed",
      13501: "already enrolled",
      13502: "that service is not offered",
      13503: "the user's details cannot be changed",
      14500: "1099 forms are not available for that year",
      14501: "this user has no 1099 forms",
      14600: "W-2 forms are not available for that year",
      14601: "this user has no W-2 forms",
      14700: "1098 forms are not available for that year",
      14701: "this user has no 1098 forms",
      15503: "the password could not be changed",
      15504: "no random data for a challenge",
      15505: "that country is not supported",
      15506: "a sign-on needs a request with it",
      15508: "this user may not do that",
      16500: "HTML is not allowed in mail",
      16501: "unknown mail recipient",
      16502: "invalid URL",
      16503: "the URL could not be fetched",
    },
  },
  {
    action: "synchronise",
    errorCode: "out-of-step",
    meanings: {
      2016: "too late: the payment is already being processed",
      2017: "already cancelled",
      2018: "unknown payment id",
      2019: "this request was already processed",
      6501: "the synchronisation token is out of date",
      6502: "not processed, because the synchronisation token is out of date",
      10509: "the standing order is already cancelled",
      10514: "the payment was already processed",
      10518: "unknown standing order id",
    },
  },
  {
    action: "retry",
    errorCode: "login-in-use",
    advice: "Try again when the other session has ended.",
    meanings: { 15501: "the login is in use" },
  },
  {
    action: "authenticate",
    errorCode: "challenge-required",
    advice: "They can be answered only on a terminal, with nothing piped into the command.",
    meanings: { 3000: "security questions must be answered" },
  },
  {
    action: "authenticate",
    errorCode: "auth-token-required",
    advice: "Get one from the bank, then run the command on a terminal.",
    meanings: { 15512: "a one-time authentication token is needed" },
  },
  {
    action: "halt",
    errorCode: "challenge-failed",
    advice: "Try again on a terminal.",
    meanings: { 3001: "wrong answer to a security question", 15513: "wrong authentication token" },
  },
  {
    action: "halt",
    errorCode: "institution-refused",
    advice: "Correct --org and --fid.",
    meanings: { 13504: "the institution's ORG or FID is missing or wrong" },
  },
  {
    action: "halt",
    errorCode: "password-change-required",
    advice: `Change it with \`banking-tool user password --at-bank\`, or on the bank's website and then store it with ${NEW_PASSWORD}.`,
    meanings: { 15000: "the password must be changed", 15507: "the password must be changed first" },
  },
  {
    action: "halt",
    errorCode: "login-rejected",
    advice: `Direct Connect often needs enrolment and a password of its own. A stored one is replaced with ${NEW_PASSWORD}.`,
    meanings: { 15500: "wrong login or password" },
  },
  {
    action: "halt",
    errorCode: "login-locked",
    advice: `Ask the bank to unlock it, then run ${RESUME}.`,
    meanings: { 15502: "the login is locked after too many failed attempts" },
  },
  {
    action: "halt",
    errorCode: "client-not-approved",
    advice: "Approve this client on the bank's website or by phone, then try again.",
    meanings: { 15510: "this client (CLIENTUID) is not registered", 15511: "the bank asks you to contact it" },
  },
  {
    action: "halt",
    errorCode: "access-token-refused",
    advice: `Get one from the bank, set --sign-on token, and store it with ${NEW_PASSWORD}.`,
    meanings: {
      15514: "an access token is needed",
      15515: "the access token is not recognised",
      15516: "the access token has expired",
    },
  },
];

/** A code's meaning and action. One that OFX does not define goes by the severity that came with it. */
export function explainStatus(code: number, severity: string | undefined): StatusRule & { meaning: string } {
  for (const { meanings, ...rule } of GROUPS) {
    const meaning = meanings[code];
    if (meaning) return { ...rule, meaning };
  }
  const harmless = severity === "INFO" || severity === "WARN";
  return { action: harmless ? "proceed" : "fail", errorCode: "bank-error", meaning: "a code of the bank's own" };
}
