import { FormatError, quote } from "@banking-tool/sdk";
import { type DateOrder, dateInColumn, datesWithin, dayIn, type WrittenDate } from "../cells/dates.ts";
import { cellAt } from "../grid/grid.ts";
import { ask } from "../questions.ts";
import { type DatedTable, orderBySigns, spanOf } from "./date-signs.ts";

interface OpenDate {
  date: WrittenDate;
  text: string;
  line: number;
}

const YEAR_FIRST = /^\d{4}[-/.]/;
// How many times closer together the dates must be with the year first. With dots, that order is rare.
const SPREAD = 2;
const DOTTED_SPREAD = 20;
const QUARTER = 92;
const DECADE = 3652;

export interface Settled {
  order: DateOrder;
  /** What settles it, for the user. */
  by?: string;
  /** It is only what files with this header have, and not known of this account. */
  isOfLayout?: boolean;
}

/**
 * The order of day and month that the file proves, else the one that is expected, else the one that its signs settle.
 * Undefined where no date needs one.
 */
export function findDateOrder(tables: readonly DatedTable[], expected: Settled | undefined): Settled | undefined {
  const dates = openDates(tables);
  if (dates.length === 0 || expected?.order === "ymd") return expected;
  if (dates.every(({ date }) => date.dotted)) {
    if (!expected && !areYearly(dates)) refuseIfYearMayLead(dates, dottedOrder(dates), DOTTED_SPREAD);
    return expected ?? { order: dottedOrder(dates) };
  }
  const written = dates.map(({ date }) => date);
  if (!expected && leadWithYear(written)) return { order: "ymd", by: "dates that would otherwise lie years apart" };
  const proved = provenBy(written, "dates that fit no other order");
  const shown = proved ?? provenBy(datesInTitles(tables), "the dates in the titles") ?? orderBySigns(tables, written);
  // A bank may have one header in several countries.
  const isContested = expected?.isOfLayout && shown && shown.order !== expected.order;
  const settled = proved ?? (isContested ? undefined : (expected ?? shown));
  if (!expected) refuseIfYearMayLead(dates, settled?.order, SPREAD);
  const doubtful = dates.find(({ date }) => dayIn(date, "dmy") !== dayIn(date, "mdy"));
  if (settled || !doubtful) return settled ?? { order: "dmy" };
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

/** Where both orders have their proofs, the fewer are bad rows. */
function provenBy(dates: readonly WrittenDate[], by: string): Settled | undefined {
  const readable = (order: DateOrder): number => dates.filter((date) => dayIn(date, order)).length;
  const lead = readable("dmy") - readable("mdy");
  return lead === 0 ? undefined : { order: lead > 0 ? "dmy" : "mdy", by };
}

/** Several days of one quarter, which any other order would scatter over a decade, and on no one day of the year. */
function leadWithYear(dates: readonly WrittenDate[]): boolean {
  if (!dates.every((date) => date.parts[2] < 100 && dayIn(date, "ymd"))) return false;
  const count = (...parts: number[]): number =>
    new Set(dates.map((date) => parts.map((at) => date.parts[at]).join())).size;
  const isScattered = (["dmy", "mdy"] as const).every(
    (order) => dates.some((date) => !dayIn(date, order)) || spanOf(dates, order) > DECADE,
  );
  return count(0, 1, 2) > 2 && count(0, 1) > 1 && spanOf(dates, "ymd") <= QUARTER && isScattered;
}

/** `24-03-15` and `24-03-28` are rather two weeks apart than thirteen years. */
function refuseIfYearMayLead(dates: readonly OpenDate[], order: DateOrder | undefined, spread: number): void {
  const [first] = dates;
  if (!first || !dates.every(({ date }) => date.parts[2] < 100 && dayIn(date, "ymd"))) return;
  const written = dates.map(({ date }) => date);
  if (spanOf(written, order) <= spread * spanOf(written, "ymd")) return;
  throw askDateOrder(first.text, first.line, true);
}
