import type { Day, Transaction } from "@banking-tool/sdk";
import { dayOf, FormatError, quote } from "@banking-tool/sdk";
import { reference } from "../codes.ts";
import { addDetails } from "../details/details.ts";
import { addSourceField } from "../details/source-fields.ts";
import { firstLine } from "./fields.ts";
import type { EntryFields } from "./messages.ts";
import { monthEnd, pairAt, swiftAmount, swiftDay, type Warn } from "./values.ts";

// Value date, entry date, mark, funds code, amount and type. A type that does not start with N, F or S
// counts only after two decimals, so that a stray letter inside an amount cannot cut it short. Some banks give none.
const STATEMENT_LINE = new RegExp(
  String.raw`^ ?(\d{6})(\d{4})? {0,4}([RE]?[CD])[A-Z]?\s?(\d+(?:[,.]\d*)?|,\d+) {0,15}` +
    String.raw`((?=NONREF)|(?:[NFS]|(?<=[,.]\d\d)[A-Z])(?:[A-Z\d ]{3}|[A-Z\d]{0,2}(?=\n|$|//))|(?=\n|$|//))`,
  "i",
);
const FEBRUARY_IN_INTEREST_CALENDAR = /^\d\d02(?:29|30)$/;
const REFERENCE_WIDTH = 16;

/** Reads a :61: field and its text. The bank's reference is put into `externalId`, unchecked. */
export function readEntry(fields: EntryFields, currency: string | undefined, warn: Warn): Transaction {
  const { value, line } = fields.entry;
  const match = STATEMENT_LINE.exec(value);
  if (!match) {
    throw new FormatError("bad-row", `${quote(firstLine(value))} is not a date, C or D, an amount and a type`);
  }
  const mark = match[3]?.toUpperCase() ?? "";
  const valueDigits = match[1] ?? "";
  const entryDigits = match[2];
  const hasOwnDay = entryDigits !== undefined && entryDigits !== "0000" && !valueDigits.endsWith(entryDigits);
  const exactDay = swiftDay(valueDigits);
  const valueDate = exactDay ?? lateFebruary(valueDigits);
  if (!exactDay && !hasOwnDay)
    warn(line, `the row is dated ${valueDigits}, the end of February: taken as ${valueDate}`);
  const row: Transaction = {
    externalId: undefined,
    status: mark[0] === "E" ? "pending" : "booked",
    date: hasOwnDay ? entryDay(entryDigits, valueDate) : valueDate,
    valueDate,
    amount: swiftAmount(match[4] ?? "", mark === "D" || mark === "RC" || mark === "ED"),
    currency,
    payee: undefined,
    purpose: undefined,
    type: undefined,
  };
  if (mark[0] === "R") row.reversal = true;
  const lineEnd = value.indexOf("\n", match[0].length);
  addReferences(row, value.slice(match[0].length, lineEnd === -1 ? undefined : lineEnd));
  addDetails(row, fields, lineEnd === -1 ? "" : value.slice(lineEnd + 1).trim());
  addType(row, match[5]?.slice(1).trim().toUpperCase() ?? "");
  return row;
}

/** German banks reckon interest in months of 30 days, February too. */
function lateFebruary(written: string): Day {
  const day = FEBRUARY_IN_INTEREST_CALENDAR.test(written) ? monthEnd(written) : undefined;
  if (!day) throw new FormatError("bad-date", `${quote(written)} is not a date`);
  return day;
}

/** The entry date has no year: it is the one that brings it nearest to the value date. */
function entryDay(digits: string, valueDate: Day): Day {
  const month = pairAt(digits, 0);
  const year = Number(valueDate.slice(0, 4));
  const monthsAhead = month - pairAt(valueDate, 5);
  const day = dayOf(year + (monthsAhead > 6 ? -1 : monthsAhead < -6 ? 1 : 0), month, pairAt(digits, 2));
  if (!day) throw new FormatError("bad-date", `the entry date ${quote(digits)} is not a month and a day`);
  return day;
}

function addReferences(row: Transaction, text: string): void {
  const slashes = text.indexOf("//");
  let customer = slashes === -1 ? text : text.slice(0, slashes);
  if (slashes !== -1) row.externalId = reference(text.slice(slashes + 2));
  else if (text.startsWith("  ", REFERENCE_WIDTH - 2)) {
    // Older Dutch files pad the reference, and go on with the other party's name.
    customer = text.slice(0, REFERENCE_WIDTH);
    row.payee = text.slice(REFERENCE_WIDTH).trim() || undefined;
  }
  const customerReference = reference(customer);
  if (customerReference) row.customerReference = customerReference;
}

function addType(row: Transaction, code: string): void {
  addSourceField(row, "transactionKey", code);
  if (code && code !== "MSC") row.type ??= code;
  if (code === "RTI") row.returnReason ??= row.type;
  if (code === "CHK" && /^\d+$/.test(row.customerReference ?? "")) row.checkNumber = row.customerReference;
}
