import { type Amount, type Day, FormatError, isFormatError, quote } from "@banking-tool/sdk";
import { findDateOrder } from "./date-order.ts";
import { type DateOrder, readDay } from "./dates.ts";
import { type DecimalMark, markOf, readNumber } from "./numbers.ts";
import { type Field, fieldOf, type QifRecord, readRecords } from "./records.ts";

/** How one file writes dates and numbers. QIF leaves both to the country, and says neither. */
export interface Notation {
  order: DateOrder;
  mark: DecimalMark;
}

const DECLARATIONS = new Map<string, DateOrder>([
  ["option:mdy", "mdy"],
  ["option:dmy", "dmy"],
]);

/** Decides from the whole file. `chosen` settles only what the file leaves open. */
export function findNotation(text: string, chosen: DateOrder | undefined): Notation {
  const dates = new Map<string, Field>();
  const marks: Record<DecimalMark, number> = { ".": 0, ",": 0 };
  let declared: DateOrder | undefined;
  for (const item of readRecords(text)) {
    if (item.kind === "heading") {
      declared = DECLARATIONS.get(item.name) ?? declared;
    } else if (item.section !== "securities" && item.section !== "other") {
      const date = fieldOf(item, item.section === "accounts" ? "/" : "D");
      if (date && !dates.has(date.value)) dates.set(date.value, date);
      const mark = markOf(amountField(item)?.value ?? "");
      if (mark) marks[mark]++;
    }
  }
  return { order: findDateOrder([...dates.values()], declared ?? chosen), mark: marks[","] > marks["."] ? "," : "." };
}

/** Newer Quicken versions repeat T as U. */
export function amountField(record: QifRecord): Field | undefined {
  return fieldOf(record, "T") ?? fieldOf(record, "U");
}

export function dayIn(field: Field, { order }: Notation): Day {
  const day = readDay(field.value, order);
  if (day) return day;
  const fitsOtherOrder = readDay(field.value, order === "dmy" ? "mdy" : "dmy");
  const hint = fitsOtherOrder ? ` in a file whose dates have the ${order === "dmy" ? "day" : "month"} first` : "";
  throw new FormatError("bad-date", `${quote(field.value)} is not a date${hint}`, { line: field.line });
}

export function amountIn(field: Field, { mark }: Notation): Amount {
  try {
    const amount = readNumber(field.value, mark);
    if (amount) return amount;
  } catch (error) {
    throw isFormatError(error) ? error.at({ line: field.line }) : error;
  }
  throw new FormatError("bad-amount", `${quote(field.value)} is not an amount`, { line: field.line });
}
