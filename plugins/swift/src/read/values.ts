import type { Amount, Day } from "@banking-tool/sdk";
import { dayOf, daysInMonth, FormatError, fullYear, negateAmount, parseAmount, quote } from "@banking-tool/sdk";
import { type Field, firstLine } from "./fields.ts";

export type Warn = (line: number, message: string) => void;

export interface BalanceField {
  amount: Amount;
  currency: string | undefined;
  /** Undefined where the bank wrote zeros, as some do before an account's first statement. */
  date: Day | undefined;
  /** The balance between two pages of a statement. */
  intermediate: boolean;
  line: number;
}

const BALANCE = /^([CD]) ?(\d{6}) ?([A-Z]{3})? {0,20}(\d+(?:[,.]\d*)?|,\d+)(?=$| ?[-}\p{Cc}])/iu;

export function swiftAmount(digits: string, isDebit: boolean): Amount {
  const amount = parseAmount(digits.replace(",", "."));
  return isDebit ? negateAmount(amount) : amount;
}

/** The two digits at an offset. */
export function pairAt(digits: string, offset: number): number {
  return (digits.charCodeAt(offset) - 48) * 10 + digits.charCodeAt(offset + 1) - 48;
}

// Rows come in order of date, so most have the same day as the last, and can share its string.
let recent: { digits: string; day: Day | undefined } | undefined;

/** Reads `YYMMDD`. */
export function swiftDay(digits: string): Day | undefined {
  if (recent?.digits !== digits) {
    recent = { digits, day: dayOf(fullYear(pairAt(digits, 0)), pairAt(digits, 2), pairAt(digits, 4)) };
  }
  return recent.day;
}

/** The last day of the month of a `YYMMDD`. */
export function monthEnd(digits: string): Day | undefined {
  const year = fullYear(pairAt(digits, 0));
  const month = pairAt(digits, 2);
  return dayOf(year, month, daysInMonth(year, month));
}

/** Reads :60:, :62:, :64: or :65:. */
export function readBalance(field: Field, warn: Warn): BalanceField {
  const { tag, line } = field;
  const text = firstLine(field.value);
  const [, mark, written = "", currency, digits] = BALANCE.exec(text) ?? [];
  if (!mark || !digits) throw new FormatError("bad-balance", `${quote(text)} is not a balance`, { line });
  let date = swiftDay(written);
  if (!date && written !== "000000") {
    date = pairAt(written, 4) >= 29 && pairAt(written, 4) <= 31 ? monthEnd(written) : undefined;
    if (!date) throw new FormatError("bad-date", `${quote(written)} is not a date`, { line });
    warn(line, `the balance is dated ${written}, which the calendar lacks; it is taken as of ${date}`);
  }
  const amount = swiftAmount(digits, mark.toUpperCase() === "D");
  return { amount, currency: currency?.toUpperCase(), date, intermediate: tag.endsWith("M"), line };
}
