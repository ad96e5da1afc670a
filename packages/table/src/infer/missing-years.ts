import { addDays, type Day, type DayRange, dayOf, daysBetween, type FormatError, quote } from "@banking-tool/sdk";
import { type DateOrder, datesWithin, dateWithoutYear, dayIn, type WrittenDate } from "../cells/dates.ts";
import { monthOf } from "../cells/months.ts";
import { cellAt, type Row } from "../grid/grid.ts";
import { ask } from "../questions.ts";
import { isEastAsian } from "../vocabulary/fold.ts";
import { askDateOrder } from "./date-order.ts";
import { looksLikeTransaction } from "./row-shapes.ts";
import { type Table, TOP_ROWS } from "./tables.ts";

interface Found {
  row: Row;
  column: number;
  date: WrittenDate;
}

/** How long after its last row a statement may be dated, and how long before it. */
const [LATE_DAYS, EARLY_DAYS] = [92, 10];
const LONG_GAP = 120;
const YEAR_AND_MONTH =
  /((?:19|20)\d\d) ?[年년/.-] ?(\d\d?)(?![\d/.-])|(\p{L}{3,10})\.? (?:de )?((?:19|20)\d\d)(?![\d年년/-])/gu;

/** Writes the year into dates that lack it: that which the user gives, or the one that the titles lead to. */
export function addYears(table: Table, year: number | undefined, expected: DateOrder | undefined): void {
  const columns = yearlessColumns(table);
  const found = table.body.flatMap((row) =>
    columns.flatMap((column): Found | [] => {
      const date = dateWithoutYear(cellAt(row, column));
      return date ? { row, column, date } : [];
    }),
  );
  const [first] = found;
  if (!first) return;
  const stated = table.known?.period ?? statedDays(table, expected);
  const orders = likelyOrders(found, table, expected);
  const readings = orders.map((order) => withYears(found, order, year, stated)).filter((days) => days !== undefined);
  const [days, other] = readings;
  if (!days) throw whichYear(first);
  if (other?.some((day, index) => day !== days[index])) throw askDateOrder(textOf(first), first.row.line);
  found.forEach(({ row, column }, index) => {
    row.cells[column] = days[index] ?? cellAt(row, column);
  });
}

function textOf({ row, column }: Found): string {
  return cellAt(row, column);
}

function yearlessColumns({ body }: Table): number[] {
  const rows = body.slice(0, TOP_ROWS);
  const dated = rows.filter(looksLikeTransaction).length;
  const width = dated * 2 > rows.length ? 0 : Math.max(0, ...rows.map((row) => row.cells.length));
  return Array.from({ length: width }, (_, column) => column).filter((column) => {
    // A line such as "Closing balance: 12.00" has its label in the dates' column.
    const cells = rows.map((row) => cellAt(row, column)).filter((cell) => /\d/.test(cell) && !/\p{L} ?:/u.test(cell));
    const dates = cells.filter(dateWithoutYear).length;
    return dates * 2 > cells.length && dates >= dated;
  });
}

function likelyOrders(found: readonly Found[], { header }: Table, expected: DateOrder | undefined): DateOrder[] {
  const readable = (order: DateOrder): number => found.filter(({ date }) => dayIn(date, order)).length;
  const lead = readable("dmy") - readable("mdy");
  if (lead !== 0) return [lead > 0 ? "dmy" : "mdy"];
  if (expected) return [expected === "dmy" ? "dmy" : "mdy"];
  if (isEastAsian(header?.cells.join() ?? "")) return ["mdy"];
  return found.every(({ date }) => date.dotted) ? ["dmy"] : ["dmy", "mdy"];
}

/** The days that the titles speak of: their dates, or else their months. */
function statedDays({ above }: Table, order: DateOrder | undefined): DayRange | undefined {
  const titles = above.flatMap((row) => row.cells);
  const dates = titles.flatMap(datesWithin);
  const fitting = (["dmy", "mdy"] as const).filter((one) => dates.every((date) => dayIn(date, one)));
  const isOpen = !order && fitting.length > 1 && dates.some((date) => !date.order && !date.dotted);
  const days = isOpen ? [] : dates.flatMap((date) => dayIn(date, order ?? fitting[0]) ?? []);
  const months = [...titles.join("\n").matchAll(YEAR_AND_MONTH)].flatMap(([, year, month, name = "", later]) => {
    const start = dayOf(Number(year ?? later), Number(month ?? monthOf(name) ?? 0), 1);
    return start ? [start, addDays(start, 30)] : [];
  });
  const all = (days.length > 0 ? days : months).sort();
  const [from, to] = [all[0], all.at(-1)];
  return from && to ? { from, to } : undefined;
}

/** Undefined where the rows do not end about when the titles say. */
function withYears(
  found: readonly Found[],
  order: DateOrder,
  year: number | undefined,
  stated: DayRange | undefined,
): (Day | undefined)[] | undefined {
  const days = found.map(({ date }) => dayIn(date, order));
  const turns = yearsTurned(days);
  const lastTurn = turns.reduce((latest, turn) => Math.max(latest, turn));
  const ending = (lastYear: number): (Day | undefined)[] =>
    days.map((day, index) => day && inYear(day, lastYear + (turns[index] ?? 0) - lastTurn));
  if (year) return ending(year);
  if (!stated) return undefined;
  const endsInTime = (reading: (Day | undefined)[]): boolean => {
    const last = reading.reduce((latest, day) => (day && (!latest || day > latest) ? day : latest));
    if (!last || daysBetween(stated.to, last) > EARLY_DAYS) return false;
    return stated.from === stated.to ? daysBetween(last, stated.to) <= LATE_DAYS : daysBetween(last, stated.from) <= 31;
  };
  const fitting = [-1, 0, 1].map((offset) => ending(Number(stated.to.slice(0, 4)) + offset)).filter(endsInTime);
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** For each day, how many new years lie between the first and it. Each is as near as can be to the one before. */
function yearsTurned(days: readonly (Day | undefined)[]): number[] {
  let [turns, previous, longestGap] = [0, undefined as Day | undefined, 0];
  const all = days.map((day) => {
    const gap = day && previous ? daysBetween(previous, day) : 0;
    if (Math.abs(gap) > 183) {
      turns -= Math.sign(gap);
      longestGap = Math.max(longestGap, 366 - Math.abs(gap));
    }
    previous = day ?? previous;
    return turns;
  });
  // January and September are rather of one year than four months apart.
  return longestGap > LONG_GAP ? all.fill(0) : all;
}

function inYear(day: Day, year: number): Day | undefined {
  return dayOf(year, Number(day.slice(5, 7)), Number(day.slice(8)));
}

function whichYear(first: Found): FormatError {
  return ask("missing-year", {
    reason: `${quote(textOf(first))} has no year, and the file does not state one.`,
    advice: "Give the year of the last row with --year YYYY.",
    text: "In which year is the last row?",
    choices: [],
    typed: { kind: "year" },
    line: first.row.line,
  });
}
