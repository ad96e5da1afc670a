import {
  accountLabel,
  BankingError,
  type FormatError,
  isFormatError,
  LoginError,
  oneLine,
  PassingError,
  quote,
} from "@banking-tool/sdk";
import { type OfxResponse, readResponse } from "../read/response.ts";
import { correctSigns, signsOf } from "../read/signs.ts";
import { badReply, refusal, type Status, statusFrom, statusOf } from "./status.ts";
import type { RawReply } from "./transport.ts";

/** A whole OFX reply with a sign-on status, which may be a refusal. */
export interface Reply extends Omit<OfxResponse, "signOn"> {
  signOn: Status;
  warnings: string[];
}

/** What was asked. Nobody is ever advised to try an order again. */
export type RequestPurpose = "query" | "order";

type Fault = [fact: string, advice?: string];

const SIGN_ON_CODE = /<SONRS>\s*<STATUS>\s*<CODE>\s*(\d{1,6})[\s<]/i;

/** Throws unless the reply is whole, is OFX, and has a sign-on status that its HTTP status does not belie. */
export function readReply(raw: RawReply, subject: string, asked: RequestPurpose): Reply {
  const isSuccess = raw.httpStatus >= 200 && raw.httpStatus < 300;
  const warnings: string[] = [];
  let response: OfxResponse;
  try {
    response = readResponse(raw.text, { badRow: refuseRow, warn: (message) => void warnings.push(message) });
  } catch (error) {
    if (!isFormatError(error)) throw error;
    throw (
      refusedLogin(raw.text, subject) ??
      (isSuccess ? badReply(subject, withAdvice(faultOf(error, raw.text), asked)) : httpFailure(raw, subject, asked))
    );
  }
  const signOn = statusOf(response.root.find("SONRS"));
  const refusesLogin = signOn?.action === "halt" || signOn?.action === "authenticate";
  if (!isSuccess && !refusesLogin) throw httpFailure(raw, subject, asked, signOn);
  if (!signOn) throw badReply(subject, "it does not say whether the sign-on worked.");
  for (const { statement } of response.replies) {
    if (!statement) continue;
    const signs = signsOf(statement);
    if (signs === "flipped" || signs === "unsigned") correctSigns(statement, signs);
    if (signs === "open") {
      warnings.push(`Account ${accountLabel(statement)}: the signs contradict the transaction types. Check the signs.`);
    }
  }
  return { ...response, signOn, warnings };
}

/** One unreadable row costs its whole statement: nothing is stored by halves. */
function refuseRow(error: FormatError): never {
  throw error;
}

function withAdvice([fact, advice]: Fault, asked: RequestPurpose): string {
  return advice && asked === "query" ? `${fact} ${advice}` : fact;
}

function faultOf(error: FormatError, text: string): Fault {
  if (error.code === "cut-off") return ["it is cut off.", "Try again."];
  return error.code === "not-ofx" ? [notOfx(text), "Check --url, or try again later."] : [`${error.message}.`];
}

/** A broken reply may still show that the password was refused, and it must not be tried again. */
function refusedLogin(text: string, subject: string): BankingError | undefined {
  const code = SIGN_ON_CODE.exec(text)?.[1];
  const status = code === undefined ? undefined : statusFrom(Number(code));
  return status?.action === "halt" ? refusal(status, subject) : undefined;
}

function notOfx(text: string): string {
  if (!/\S/.test(text)) return "it is empty.";
  const what = /<(!doctype\s+html|html|body)\b/i.test(text) ? "an HTML page" : "text";
  return `it is ${what}${excerpt(text)}, not OFX.`;
}

/** A page's title, or how a plain text begins. */
function excerpt(text: string): string {
  const head = text.slice(0, 4096).trim();
  const words = head.startsWith("<") ? /<title>([^<]*)/i.exec(head)?.[1]?.trim() : head.split("\n", 1)[0];
  return words ? ` (${quote(oneLine(words))})` : "";
}

function httpFailure(
  { httpStatus, text }: RawReply,
  subject: string,
  asked: RequestPurpose,
  signOn?: Status,
): BankingError {
  const detail = signOn?.code ? `: ${signOn.description}` : signOn ? "" : excerpt(text);
  const answer = `The bank answered HTTP ${httpStatus} for ${subject}${detail}.`;
  if (httpStatus === 401) {
    return new LoginError(
      "http-unauthorized",
      `${answer} Store the right password with \`banking-tool user password\`.`,
    );
  }
  if (httpStatus >= 500 || httpStatus === 408 || httpStatus === 429) {
    return new PassingError(
      httpStatus === 504 ? "gateway-timeout" : "bank-unavailable",
      withAdvice([answer, "Try again later; if it lasts, check --org and --fid."], asked),
    );
  }
  const advice =
    httpStatus < 400
      ? "A redirect is never followed with a password: ask the bank for its OFX address and set --url."
      : "Check --url; the bank may also want another --ofx-version, --app-version or --user-agent.";
  return new BankingError(httpStatus === 403 ? "http-forbidden" : "http-status", withAdvice([answer, advice], asked));
}
