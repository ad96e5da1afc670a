import { fieldReader, writeValue } from "@banking-tool/gwen-db";
import { type Amount, absoluteAmount, type Day, isNegative } from "@banking-tool/sdk";
import { type ConfColumn, type ConfLayout, titleOf } from "@banking-tool/table";
import type { Sheet, SheetColumn } from "./sheet.ts";

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const LITERAL = /^(date|valutadate|units)$|^(value(in|out)?|fees|unitpricevalue|units)(\/value)?$/i;

/** The layout of an AqBanking profile, for export. Unlike AqBanking, it goes on past a gap in the numbering. */
export function confSheet(layout: ConfLayout): Sheet {
  const fields = layout.columns.map(({ field }) => field.toLowerCase());
  return {
    columns: layout.columns.map((column) => sheetColumn(column, layout)),
    separator: layout.separator,
    quoteAll: layout.quote,
    header: layout.title,
    widths: layout.widths,
    marksPending: fields.includes("type") && layout.signs?.field !== "type",
  };
}

function sheetColumn({ field, parts, separator }: ConfColumn, layout: ConfLayout): SheetColumn {
  if (!parts) return { title: titleOf(field), literal: LITERAL.test(field), cell: cellOf(field, layout) };
  const inner = parts.map((part) => sheetColumn(part, layout));
  return {
    title: inner.map((part) => part.title).join(separator),
    literal: parts.every((part) => LITERAL.test(part.field) || /currency$/i.test(part.field)),
    cell: (row, account) => inner.map((part) => part.cell(row, account) ?? "").join(separator),
  };
}

function cellOf(field: string, layout: ConfLayout): SheetColumn["cell"] {
  const { signs, rational } = layout;
  const spell = (amount: Amount): string => (rational ? writeValue(amount) : amount);
  const name = field.toLowerCase();
  if (name === signs?.field) return (row) => (isNegative(row.amount) ? signs.negative[0] : signs.positive[0]);
  if (name === "valuein/value") return (row) => (isNegative(row.amount) ? "" : spell(row.amount));
  if (name === "valueout/value") return (row) => (isNegative(row.amount) ? spell(row.amount) : "");
  if (name === "value/value" && signs) return (row) => spell(absoluteAmount(row.amount));
  const day = (date: Day): string => formatDay(date, layout.dateFormat);
  const lacks = (other: string): boolean => layout.columns.every((column) => column.field.toLowerCase() !== other);
  // A layout with one column for the date, or for the account, must not lose it.
  if (name === "valutadate" && lacks("date")) return (row) => day(row.valueDate ?? row.date);
  if (name === "localaccountnumber" && lacks("localiban")) return (_, account) => account.accountNumber ?? account.iban;
  return fieldReader(field.replace(/^value(in|out)\//i, "value/"), { day, amount: spell });
}

function formatDay(day: Day, format: string): string {
  const parts: Record<string, string> = { Y: day.slice(0, 4), M: day.slice(5, 7), D: day.slice(8) };
  const weekday = new Date(day).getUTCDay();
  return format.replace(/\*[YMD]|Y+|M+|D+|W+|w+/g, (token) => {
    const digits = parts[token.at(-1) ?? ""];
    if (!digits) return token.startsWith("W") ? String(weekday) : (WEEKDAYS[weekday] ?? "");
    return token.length === 1 || token.startsWith("*") ? String(Number(digits)) : digits.slice(-token.length);
  });
}
