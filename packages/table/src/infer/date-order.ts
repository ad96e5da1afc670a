import { compareDays, type Day, daysBetween, FormatError, quote } from "@banking-tool/sdk";
import { type DateOrder, dateInColumn, datesWithin, dayIn, type WrittenDate } from "../cells/dates.ts";
import { monthOf } from "../cells/months.ts";
import { cellAt, type Row } from "../grid/grid.ts";
import { ask } from "../questions.ts";
import { wordsOf } from "../vocabulary/fold.ts";

interface DatedTable {
  body: readonly Row[];
  dateColumns: readonly number[];
  /** Titles, whose dates are spelled like those of the table. */
  above: readonly Row[];
  header?: Row;
}

interface OpenDate {
  date: WrittenDate;
  text: string;
  line: number;
}

const TELLING_DAYS = 5;
const CLOSE_DAYS = 3;
const DAY_FIRST_MONEY = /[€£₹]|R\$|\b(EUR|GBP|CHF|INR|AUD|NZD|BRL|DKK|NOK|PLN|CZK|in Rs)\b/;
// An IBAN, or an account's number in New Zealand.
const DAY_FIRST_ACCOUNT = /^[A-Z]{2}\d\d ?[A-Z\d]{4}[\d ]{7,}$|^\d\d-\d{4}-\d{7}-\d{2,3}$/;
const YEAR_FIRST = /^\d{4}[-/.]/;
// How many times closer together the dates must be with the year first. With dots, that order is rare.
const SPREAD = 2;
const DOTTED_SPREAD = 20;

/**
 * The order of day and month that the file proves, else the one that its profile expects.
 * Undefined where no date needs one.
 */
export function findDateOrder(tables: readonly DatedTable[], expected: DateOrder | undefined): DateOrder | undefined {
  const dates = openDates(tables);
  if (dates.length === 0 || expected === "ymd") return expected;
  if (dates.every(({ date }) => date.dotted)) {
    if (!expected && !areYearly(dates)) refuseIfYearMayLead(dates, dottedOrder(dates), DOTTED_SPREAD);
    return expected ?? dottedOrder(dates);
  }
  const proven =
    provenBy(dates.map(({ date }) => date)) ??
    expected ??
    provenBy(datesInTitles(tables)) ??
    sortedBy(tables) ??
    byCountry(tables, dates) ??
    byVariety(tables, dates);
  if (!expected) refuseIfYearMayLead(dates, proven, SPREAD);
  const doubtful = dates.find(({ date }) => dayIn(date, "dmy") !== dayIn(date, "mdy"));
  if (proven || !doubtful) return proven ?? "dmy";
  const [dayFirst, monthFirst] = [onlyReadable(dates, "dmy"), onlyReadable(dates, "mdy")];
  if (dayFirst && monthFirst) {
    const reason = `${quote(dayFirst.text)} has the day first and ${quote(monthFirst.text)} the month. Mend the wrong one, or give --date-order.`;
    throw new FormatError("ambiguous-date-order", reason, { line: Math.max(dayFirst.line, monthFirst.line) });
  }
  throw askDateOrder(doubtful.text, doubtful.line);
}

export function askDateOrder(text: string, line?: number, yearMayLead = false): FormatError {
  return ask("ambiguous-date-order", {
    reason: `in ${quote(text)} and the other dates, ${yearMayLead ? "the year" : "the day or the month"} could come first.`,
    text: `Which comes first in ${text}?`,
    choices: [
      ...(yearMayLead ? [["the year", { dateOrder: "ymd" }] as const] : []),
      ["the day", { dateOrder: "dmy" }],
      ["the month", { dateOrder: "mdy" }],
    ],
    line,
  });
}

/** Whether some dates exist in one order alone, and none in the other alone. */
export function provesDateOrder(tables: readonly DatedTable[]): boolean {
  const dates = openDates(tables);
  return !onlyReadable(dates, "dmy") !== !onlyReadable(dates, "mdy");
}

/** Dots mean day first, unless several dates prove otherwise and none objects. One could be a slip. */
function dottedOrder(dates: readonly OpenDate[]): DateOrder {
  const proofs = dates.filter(({ date }) => !dayIn(date, "dmy"));
  return proofs.length > 1 && dates.every(({ date }) => dayIn(date, "mdy")) ? "mdy" : "dmy";
}

/** As a savings account's interest is. With the year first, they would be consecutive days. */
function areYearly(dates: readonly OpenDate[]): boolean {
  const years = new Set(dates.map(({ date }) => date.parts[2]));
  return Math.max(...years) - Math.min(...years) === years.size - 1;
}

function onlyReadable(dates: readonly OpenDate[], order: "dmy" | "mdy"): OpenDate | undefined {
  return dates.find(({ date }) => dayIn(date, order) && !dayIn(date, order === "dmy" ? "mdy" : "dmy"));
}

/** Each distinct date whose spelling leaves the order open. */
function openDates(tables: readonly DatedTable[]): OpenDate[] {
  const seen = new Set<string>();
  const dates: OpenDate[] = [];
  for (const { body, dateColumns } of tables) {
    for (const row of body) {
      for (const column of dateColumns) {
        const text = cellAt(row, column);
        if (YEAR_FIRST.test(text) || seen.has(text)) continue;
        seen.add(text);
        const date = dateInColumn(text);
        if (date && !date.order) dates.push({ date, text, line: row.line });
      }
    }
  }
  return dates;
}

function datesInTitles(tables: readonly DatedTable[]): WrittenDate[] {
  const cells = tables.flatMap(({ above }) => above).flatMap((row) => row.cells);
  return cells.flatMap(datesWithin).filter((date) => !date.order && !date.dotted);
}

/** Statements list their rows by date, so an order in which they would jump back and forth is not theirs. */
function sortedBy(tables: readonly DatedTable[]): DateOrder | undefined {
  const dates = openDates(
    tables.slice(0, 1).map((table) => ({ ...table, dateColumns: table.dateColumns.slice(0, 1) })),
  );
  const [sorted, alsoSorted] = (["dmy", "mdy"] as const).filter((order) => {
    const days = dates.flatMap(({ date }) => dayIn(date, order) ?? []);
    const steps = days.slice(1).map((day, index) => compareDays(day, days[index] ?? day));
    return new Set(days).size >= TELLING_DAYS && !(steps.includes(1) && steps.includes(-1));
  });
  return alsoSorted ? undefined : sorted;
}

/**
 * Two signs that prove nothing alone: the account is in a country that writes the day first, and the dates are then
 * days of one month, where the other order would put every row on the same day of different months.
 */
function byCountry(tables: readonly DatedTable[], dates: readonly OpenDate[]): DateOrder | undefined {
  const months = new Set(dates.map(({ date }) => date.parts.slice(1).join()));
  if (months.size > 1 || new Set(dates.map(({ date }) => date.parts[0])).size < CLOSE_DAYS) return undefined;
  const rows = tables.flatMap(({ above, header, body }) => [
    ...above,
    ...(header ? [header] : []),
    ...body.slice(0, 20),
  ]);
  const cells = rows.flatMap((row) => row.cells).filter((cell) => cell.length < 40);
  const showsCountry = (cell: string): boolean => DAY_FIRST_MONEY.test(cell) || DAY_FIRST_ACCOUNT.test(cell);
  const isDayFirst = cells.some(showsCountry) && !cells.some((cell) => /\$|USD/.test(cell));
  return isDayFirst ? "dmy" : undefined;
}

/**
 * One order makes the dates days of one month, and the other the same day of many months. What falls on the same day
 * each month repeats its words, so rows whose texts differ throughout are of one month.
 */
function byVariety(tables: readonly DatedTable[], dates: readonly OpenDate[]): DateOrder | undefined {
  const count = (part: number): number => new Set(dates.map(({ date }) => date.parts[part])).size;
  if (count(2) > 1 || Math.min(count(0), count(1)) > 1 || Math.max(count(0), count(1)) < TELLING_DAYS) return undefined;
  const rows = tables.flatMap(({ body }) => body.slice(0, 200));
  const varies = (_: string, column: number): boolean => {
    const texts = rows.map(
      (row) => new Set(wordsOf(cellAt(row, column)).filter((word) => !/\d/.test(word) && !monthOf(word))),
    );
    const uses = new Map<string, number>();
    for (const word of texts.flatMap((words) => [...words])) uses.set(word, (uses.get(word) ?? 0) + 1);
    const different = new Set(texts.map((words) => [...words].join())).size;
    return different * 5 >= rows.length * 4 && [...uses.values()].every((times) => times * 2 <= rows.length);
  };
  return rows.some((row, index) => index < 3 && row.cells.some(varies)) ? (count(1) === 1 ? "dmy" : "mdy") : undefined;
}

/** Where both orders have their proofs, the fewer are bad rows. */
function provenBy(dates: readonly WrittenDate[]): DateOrder | undefined {
  const readable = (order: DateOrder): number => dates.filter((date) => dayIn(date, order)).length;
  const lead = readable("dmy") - readable("mdy");
  return lead === 0 ? undefined : lead > 0 ? "dmy" : "mdy";
}

/** `24-03-15` and `24-03-28` are rather two weeks apart than thirteen years. */
function refuseIfYearMayLead(dates: readonly OpenDate[], order: DateOrder | undefined, spread: number): void {
  const [first] = dates;
  if (!first || !dates.every(({ date }) => date.parts[2] < 100 && dayIn(date, "ymd"))) return;
  const span = (reading: DateOrder | undefined): number => {
    const days = dates.flatMap(({ date }): Day | [] => dayIn(date, reading) ?? []).sort();
    const [from, to] = [days[0], days.at(-1)];
    return from && to ? daysBetween(from, to) : 0;
  };
  if (span(order) <= spread * span("ymd")) return;
  throw askDateOrder(first.text, first.line, true);
}
