import type { AccountDetails, Balance, ImportInput, Transaction } from "@banking-tool/sdk";
import { addAmounts, FormatError, heapGuard, isFormatError, isNegative, sumAmounts } from "@banking-tool/sdk";
import { readAccount } from "./account.ts";
import { readEntry } from "./entry.ts";
import { type Field, firstLine } from "./fields.ts";
import { cutOff, type Message } from "./messages.ts";
import { type BalanceField, readBalance, swiftAmount, swiftDay, type Warn } from "./values.ts";

/** What one message says. */
export interface Page {
  account: AccountDetails;
  /** An MT942, which lists some rows and no balances. */
  interim: boolean;
  /** The statement and page number, and the time of a report: what tells pages apart whose figures are equal. */
  label: string;
  opening: BalanceField | undefined;
  closing: BalanceField | undefined;
  otherBalances: Balance[];
  rows: Transaction[];
  asOf: string | undefined;
}

const TOTAL = /^(\d{1,9})[A-Z]{3}(\d{0,20},\d{0,9})$/i;

export function readPage(message: Message, input: ImportInput, warn: Warn): Page {
  const text = (tag: string): string => firstLine(message.fields.get(tag)?.value ?? "");
  const [opening, closing] = ["60", "62"].map((tag) => {
    const field = message.fields.get(tag);
    return field && readBalance(field, warn);
  });
  if (closing && !closing.date) throw new FormatError("bad-date", "the balance has no date", { line: closing.line });
  const interim = !opening && !closing;
  if (!closing) checkEnd(message, input);
  if (opening && !closing) warn(message.line, "the statement has no closing balance, so its rows cannot be checked");
  const floorCurrency = /^[A-Z]{3}/i.exec(text("34"))?.[0].toUpperCase();
  const account = readAccount(text("25"), closing?.currency ?? opening?.currency ?? floorCurrency);
  const rows = readRows(message, account.currency, input, warn);
  if (opening && closing) checkBalances(opening, closing, rows, warn);
  checkTotal(message.fields.get("90D"), rows, warn);
  checkTotal(message.fields.get("90C"), rows, warn);
  const label = ["20", "28", "13"].map(text).join("\n");
  const otherBalances = readOtherBalances(message, warn);
  return { account, interim, label, opening, closing, otherBalances, rows, asOf: reportTime(text("13")) };
}

/** Without a closing balance, something else must show that the message is whole. */
function checkEnd(message: Message, input: ImportInput): void {
  const { fields, end, entries } = message;
  const lastRow = entries.at(-1)?.entry.line ?? 0;
  const hasTrailer = ["64", "90C", "90D"].some((tag) => (fields.get(tag)?.line ?? 0) > lastRow);
  if (end === "mark" || hasTrailer) return;
  const isReport = !fields.has("60") && (fields.has("34") || fields.has("13"));
  if (!isReport) throw cutOff(lastLine(message));
  if (end === "next message") return;
  // An MT942 need not have totals, and claims no day to be complete, so the user may take it as it is.
  const reason =
    "the report has neither totals nor an end mark, so it may be cut off. If your bank writes none, use --skip-bad-rows.";
  input.badRow(new FormatError("truncated", reason, { line: lastLine(message) }));
}

function lastLine({ entries, fields, line }: Message): number {
  return Math.max(line, entries.at(-1)?.entry.line ?? 0, ...Array.from(fields.values(), (field) => field.line));
}

function readRows(message: Message, currency: string | undefined, input: ImportInput, warn: Warn): Transaction[] {
  const rows: Transaction[] = [];
  const checkHeap = heapGuard();
  for (const fields of message.entries) {
    checkHeap();
    try {
      rows.push(readEntry(fields, currency, warn));
    } catch (error) {
      if (!isFormatError(error)) throw error;
      input.badRow(error.at({ line: fields.entry.line }));
    }
  }
  return rows;
}

function checkBalances(opening: BalanceField, closing: BalanceField, rows: Transaction[], warn: Warn): void {
  const booked = rows.filter((row) => row.status === "booked");
  const expected = addAmounts(opening.amount, sumAmounts(booked.map((row) => row.amount)));
  if (expected === closing.amount) return;
  const sum = `the opening balance and the rows give ${expected}`;
  warn(closing.line, `the balances do not add up: ${sum}, but the closing balance is ${closing.amount}`);
}

/** Compares :90D: or :90C: with the rows on its side. */
function checkTotal(field: Field | undefined, rows: Transaction[], warn: Warn): void {
  const digits = field && TOTAL.exec(firstLine(field.value))?.[2];
  if (!field || !digits || digits === ",") return;
  const isDebit = field.tag === "90D";
  const stated = swiftAmount(digits, isDebit);
  const found = sumAmounts(rows.map((row) => row.amount).filter((amount) => isNegative(amount) === isDebit));
  if (found === stated) return;
  warn(
    field.line,
    `the ${isDebit ? "debits" : "credits"} do not add up: they give ${found}, but the total is ${stated}`,
  );
}

function readOtherBalances({ fields, forwardBalances }: Message, warn: Warn): Balance[] {
  const available = fields.get("64");
  return [...(available ? [available] : []), ...forwardBalances].flatMap((field): Balance[] => {
    try {
      const { amount, currency, date } = readBalance(field, warn);
      return date ? [{ type: field === available ? "available" : "forward", amount, currency, date }] : [];
    } catch (error) {
      if (!isFormatError(error) || error.code === "limit-exceeded") throw error;
      warn(field.line, `an available balance is left out: ${error.reason}`);
      return [];
    }
  });
}

/** :13D: is `YYMMDDhhmm+hhmm`; the older :13: has no zone, and so gives just the day. */
function reportTime(text: string): string | undefined {
  const [, date, hour, minute, zoneHour, zoneMinute] =
    /^(\d{6})(?:([01]\d|2[0-3])([0-5]\d)([+-][01]\d)([0-5]\d))?/.exec(text) ?? [];
  const day = date && swiftDay(date);
  return day && hour ? `${day}T${hour}:${minute}:00${zoneHour}:${zoneMinute}` : day;
}
