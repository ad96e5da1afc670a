import type { OfxDateTime } from "@banking-tool/ofx-wire";
import { type FormatError, isFormatError } from "@banking-tool/sdk";
import type { Fields } from "./fields.ts";

export interface Problems {
  /** Takes a row, balance or position that cannot be read. It throws unless that may be left out. */
  badRow(error: FormatError): void;
  warn(message: string): void;
}

/** What the statements of one document share. */
export interface Source extends Problems {
  fields: Fields;
  made: OfxDateTime | undefined;
  bankName: string | undefined;
}

/** What `read` gives, or nothing once its failure has been reported. */
export function attempt<Value>(problems: Problems, read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (!isFormatError(error)) throw error;
    problems.badRow(error);
    return undefined;
  }
}
