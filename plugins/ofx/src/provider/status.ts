import type { OfxElement } from "@banking-tool/ofx-wire";
import { BankingError, isBankingError, LoginError, NeedsPersonError, oneLine, PassingError } from "@banking-tool/sdk";
import { explainStatus, type StatusRule } from "./status-codes.ts";

export interface Status extends StatusRule {
  code: number;
  /** The meaning, the code and the bank's own words. */
  description: string;
}

const MESSAGE_LENGTH = 300;

export function statusFrom(code: number, severity?: string, message?: string): Status {
  const { meaning, ...rule } = explainStatus(code, severity?.toUpperCase());
  const words = message ? `, "${oneLine(message).slice(0, MESSAGE_LENGTH)}"` : "";
  return { ...rule, code, description: `${meaning} (OFX status ${code}${words})` };
}

/** The STATUS of a sign-on or wrapper. Undefined when it has none that can be read. */
export function statusOf(element: OfxElement | undefined): Status | undefined {
  const status = element?.child("STATUS");
  const code = status?.text("CODE") ?? "";
  if (!/^\d{1,6}$/.test(code)) return undefined;
  return statusFrom(Number(code), status?.text("SEVERITY"), status?.text("MESSAGE"));
}

/** The error of the class that the status calls for. `subject` is what the bank refused. */
export function refusal(status: Status, subject: string): BankingError {
  const message = [`The bank refused ${subject}: ${status.description}.`, status.advice].filter(Boolean).join(" ");
  if (status.action === "retry") return new PassingError(status.errorCode, message);
  if (status.action === "authenticate") return new NeedsPersonError(status.errorCode, message);
  if (status.action === "halt") return new LoginError(status.errorCode, message);
  return new BankingError(status.errorCode, message);
}

/** A reply that is OFX, but not the answer to what was asked. */
export function badReply(subject: string, fault: string): BankingError {
  return new BankingError("bad-reply", `The bank's reply for ${subject} cannot be used: ${fault}`);
}

/** Lets the bank's and the network's faults through as values. Any other error is a bug, and is thrown. */
export function asBankingError(error: unknown): BankingError {
  if (isBankingError(error)) return error;
  throw error;
}
