import { aggregate, leaf, type OfxNode } from "@banking-tool/ofx-wire";

export interface Status {
  code: number;
  /** In place of the code's usual words. */
  message?: string;
}

export const SUCCESS: Status = { code: 0 };

const MESSAGES: Record<number, string> = {
  1: "Client is up to date",
  2000: "General error",
  2003: "Account not found",
  2006: "Source account not found",
  2008: "Source account not authorized",
  2009: "Destination account not found",
  2012: "Invalid amount",
  2014: "Date too soon",
  2016: "Transaction already committed",
  2017: "Already canceled",
  2018: "Unknown server ID",
  2019: "Duplicate request",
  2020: "Invalid date",
  2027: "Invalid date range",
  3000: "Further authentication required",
  3001: "Wrong answer to a challenge",
  6500: "REJECTIFMISSING needs a TOKEN",
  6502: "The TOKEN is out of date",
  10501: "Invalid payee",
  10504: "Insufficient funds",
  10508: "Invalid frequency",
  12500: "Security not found",
  13504: "FI missing or invalid",
  15500: "Signon invalid",
  15502: "Password locked out",
  15503: "Could not change USERPASS",
  15510: "CLIENTUID required",
  15512: "AUTHTOKEN required",
  15513: "AUTHTOKEN invalid",
};

/** Thrown while a request is read or served; becomes the status of its wrapper. */
export class Refused extends Error {
  readonly status: Status;

  constructor(code: number, message?: string) {
    super(message ?? MESSAGES[code]);
    this.status = { code, message };
  }
}

export function statusNode({ code, message }: Status): OfxNode {
  return aggregate("STATUS", [
    leaf("CODE", code),
    leaf("SEVERITY", code <= 1 ? "INFO" : "ERROR"),
    leaf("MESSAGE", message ?? MESSAGES[code]),
  ]);
}
