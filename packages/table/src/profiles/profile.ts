import { type AccountDetails, type Answers, FormatError, quote, UsageError } from "@banking-tool/sdk";
import type { DecimalMark } from "../cells/amounts.ts";
import type { DateOrder } from "../cells/dates.ts";
import type { Table } from "../infer/tables.ts";
import type { ConfLayout } from "./conf-table.ts";
import { FIELDS, type Field } from "./fields.ts";

/** A column by its name in the header, or by its number from 1. */
export interface ColumnRef {
  name: string;
  /** Where the profile says so. */
  line?: number;
}

export interface Filter {
  column: ColumnRef;
  /** Whole cells, with the wildcards `*` and `?`. */
  patterns: string[];
}

/** Values for what a file does not say. */
export interface FixedValues extends AccountDetails {
  payee?: string;
  category?: string;
}

/** What is known of a layout beforehand. Whatever it leaves out is detected. */
export interface Profile {
  name?: string;
  description?: string;
  file?: string;
  /** A file whose header has these names is read with this profile. */
  header?: string[];
  separator?: string;
  encoding?: string;
  sheet?: string;
  columns?: Partial<Record<Field, ColumnRef[]>>;
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  invert?: boolean;
  /** Whole numbers count cents. */
  cents?: boolean;
  /** What a word in a cell means: `in`, `out`, `cashless`, `booked`, `pending`, `opening`, `skip` or a currency's code. */
  words?: Record<string, string>;
  /** `invert` and `decimal` hold only where a file leaves them open, since other banks may use this header. */
  ifOpen?: boolean;
  /** What the `direction` column says for each way. */
  moneyIn?: string[];
  moneyOut?: string[];
  fixed?: FixedValues;
  /** Lines of the file. A negative `to` counts rows from the end. */
  rows?: { from?: number; to?: number };
  skip?: Filter[];
  only?: Filter[];
  /** `columns` is all there is to read. */
  complete?: boolean;
  /** A layout that we write: every row is a transaction, and its texts and signs mean what they say. */
  literal?: boolean;
  /** For AqBanking's profiles, which lay the table out themselves. */
  readTable?(text: string): Table;
  /** The layout of an AqBanking profile, which its export follows. */
  conf?: ConfLayout;
}

/** A mistake in a profile, placed in the profile's file rather than in the statement. */
export function profileError(reason: string, file: string | undefined, line?: number): FormatError {
  return new FormatError("bad-profile", reason, { file, line });
}

/** The profile with a person's answers laid over it. Those on signs and dates are weighed where they are needed. */
export function answered(profile: Profile, { columns, decimal, cents, words, sheet }: Answers): Profile {
  const refs = Object.entries(columns ?? {}).map(([field, name]) => {
    if (FIELDS.some((known) => known === field)) return [field, name ? [{ name }] : []];
    throw new UsageError("unknown-field", `There is no field ${quote(field)}. Choose one of: ${FIELDS.join(", ")}.`);
  });
  for (const meaning of Object.values(words ?? {})) {
    if (!isMeaning(meaning)) throw new UsageError("bad-word", `A word cannot mean ${quote(meaning)}. ${MEANINGS}`);
  }
  // An answer on the fee replaces what the profile says of it.
  const { fee, includedFee, ...others } = profile.columns ?? {};
  const kept = columns?.fee || columns?.includedFee ? others : profile.columns;
  return {
    ...profile,
    ...(columns && { columns: { ...kept, ...Object.fromEntries(refs) } }),
    ...(decimal && { decimal: decimal === "comma" ? "," : "." }),
    ...(cents !== undefined && { cents }),
    ...(words && { words: { ...profile.words, ...words } }),
    ...(sheet && { sheet }),
  };
}

export const MEANINGS = "Choose one of: in, out, cashless, booked, pending, opening, skip, or a currency's code.";

export function isMeaning(text: string): boolean {
  return /^(in|out|cashless|booked|pending|opening|skip|[A-Z]{3})$/.test(text);
}
