import { compareDays, type Day, daysBetween } from "@banking-tool/sdk";
import { dateInColumn, dayIn, type WrittenDate } from "../cells/dates.ts";
import { monthOf } from "../cells/months.ts";
import { cellAt, type Row } from "../grid/grid.ts";
import { isForeignName, readColumnName } from "../vocabulary/column-names.ts";
import { type CountryMarks, DAY_FIRST, DAY_FIRST_MONEY, DOLLARS, MONTH_FIRST } from "../vocabulary/countries.ts";
import { isEastAsian, keyOf, keysOf, wordsOf } from "../vocabulary/fold.ts";
import { AMEX_COLUMN } from "../vocabulary/row-texts.ts";

type Order = "dmy" | "mdy";

export interface DatedTable {
  body: readonly Row[];
  dateColumns: readonly number[];
  /** Titles, whose dates are spelled like those of the table. */
  above: readonly Row[];
  header?: Row;
}

/** What the signs are read from, in a table or on a printed page. */
export interface DateEvidence {
  rows: readonly (readonly string[])[];
  names: readonly string[];
  titles: readonly string[];
  dates: readonly WrittenDate[];
  /** For each row, its first date or its second. */
  daysIn(order: Order, which: 0 | 1): (Day | undefined)[];
  /** No spreadsheet can have turned the dates round, so the country may object however close they lie. */
  isPrinted?: boolean;
}

/** `closer` is the order in which the dates lie closer together. */
type Sample = DateEvidence & { closer: Order | undefined };

type Sign = readonly [by: string, sign: (sample: Sample) => Order | undefined];

const ORDERS = ["dmy", "mdy"] as const;
const BANK_ROLES = ["balance", "debit", "direction", "counterpartyAccount"] as const;
// Elsewhere it is a cheque.
const AMERICAN_CHECK = /^check ?(number|num|no\.?|#|\/.*)?$/i;
const AMEX_PLACES = { dmy: /Town\/City,Postcode/, mdy: /City\/State,Zip Code/ };
const SAMPLE_ROWS = 200;
const TELLING_DAYS = 5;
const VARIED_DAYS = 4;
const LONGEST_POSTING = 7;

const SIGNS: readonly Sign[] = [
  ["the order of the rows", bySorting],
  ["the days between each row's two dates", byPosting],
  ["differing rows within one month", byVariety],
  ["the bank's country", byBank],
  ["the currency or language", byLocale],
];

export function orderBySigns(
  tables: readonly DatedTable[],
  dates: readonly WrittenDate[],
): ReturnType<typeof orderByEvidence> {
  const [table] = tables;
  return orderByEvidence({
    rows: tables.flatMap(({ body }) => body.slice(0, SAMPLE_ROWS).map(({ cells }) => cells)),
    names: tables.flatMap(({ header }) => header?.cells ?? []),
    titles: tables.flatMap(({ above }) => above.flatMap((row) => row.cells)),
    dates,
    daysIn: (order, which) => table?.body.map((row) => dayAt(row, table.dateColumns[which], order)) ?? [],
  });
}

/** The order of dates that all fit both, if something settles it and nothing else that would settle it objects. */
export function orderByEvidence(evidence: DateEvidence, ...more: Sign[]): { order: Order; by: string } | undefined {
  const lead = spanOf(evidence.dates, "mdy") - spanOf(evidence.dates, "dmy");
  const closer = lead === 0 ? undefined : lead > 0 ? "dmy" : "mdy";
  const [first, ...others] = [...SIGNS, ...more].flatMap(([by, sign]) => {
    const order = sign({ ...evidence, closer });
    return order ? { order, by } : [];
  });
  const rival = first?.order === "dmy" ? "mdy" : "dmy";
  const isDoubted = evidence.isPrinted && [byBank, byLocale].some((sign) => sign({ ...evidence, closer: rival }));
  return !isDoubted && others.every(({ order }) => order === first?.order) ? first : undefined;
}

/** The days from the first date to the last. */
export function spanOf(dates: readonly WrittenDate[], order: WrittenDate["order"]): number {
  const days = dates.flatMap((date): Day | [] => dayIn(date, order) ?? []).sort();
  const [from, to] = [days[0], days.at(-1)];
  return from && to ? daysBetween(from, to) : 0;
}

function only(fits: (order: Order) => boolean): Order | undefined {
  const [order, other] = ORDERS.filter(fits);
  return other ? undefined : order;
}

function dayAt(row: Row, column: number | undefined, order: Order): Day | undefined {
  const date = dateInColumn(cellAt(row, column));
  return date && !date.order ? dayIn(date, order) : undefined;
}

/** Statements list their rows by date, so an order in which they would jump back and forth is not theirs. */
function bySorting({ daysIn }: Sample): Order | undefined {
  return only((order) => {
    const days = [...new Set(daysIn(order, 0).flatMap((day) => day ?? []))];
    const steps = days.slice(1).map((day, index) => compareDays(day, days[index] ?? day));
    return days.length >= TELLING_DAYS && !(steps.includes(1) && steps.includes(-1));
  });
}

/** A payment is booked days after it is made, not months. */
function byPosting({ daysIn }: Sample): Order | undefined {
  return only((order) => {
    const seconds = daysIn(order, 1).slice(0, SAMPLE_ROWS);
    const gaps = daysIn(order, 0).flatMap((one, index) => {
      const other = seconds[index];
      return one && other && one !== other ? Math.abs(daysBetween(one, other)) : [];
    });
    return gaps.length > 1 && gaps.every((gap) => gap <= LONGEST_POSTING);
  });
}

/**
 * One order makes the dates days of one month, and the other the same day of many months. What falls on the same day
 * each month repeats its words.
 */
function byVariety({ rows, dates, closer }: Sample): Order | undefined {
  const count = (part: number): number => new Set(dates.map(({ parts }) => parts[part])).size;
  const days = Math.max(count(0), count(1));
  if (count(2) > 1 || Math.min(count(0), count(1)) > 1 || days < VARIED_DAYS) return undefined;
  const varies = (_: string, column: number): boolean => {
    const cells = rows.map((row) => row[column] ?? "");
    const texts = cells.map((cell) => new Set(wordsOf(cell).filter((word) => !/\d/.test(word) && !monthOf(word))));
    const uses = new Map<string, number>();
    for (const word of texts.flatMap((words) => [...words])) uses.set(word, (uses.get(word) ?? 0) + 1);
    const different = new Set(texts.map((words) => [...words].join())).size;
    return different * 5 >= rows.length * 4 && [...uses.values()].every((n) => n * 2 <= rows.length);
  };
  return rows.slice(0, 3).some((row) => row.some(varies)) ? closer : undefined;
}

/** A spreadsheet may have turned the dates round on saving, so they must not look closer the other way. */
function byBank({ rows, names, titles, closer }: Sample): Order | undefined {
  const cells = [...titles, ...rows.flat()].filter((cell) => cell.length < 200);
  // Other parties' accounts may be anywhere. The user's own is in the titles or in every row.
  const own = [...titles, ...(rows[0] ?? []).filter((cell) => rows[1] && rows.every((row) => row.includes(cell)))];
  const shows = ({ headers, columns, payments, accounts, letterhead }: CountryMarks): boolean =>
    headers.some((header) => keysOf(header).every((key, column) => key === keyOf(names[column] ?? ""))) ||
    names.some((name) => columns.test(name)) ||
    cells.some((cell) => payments.test(cell)) ||
    titles.some((title) => letterhead.test(title)) ||
    own.some((cell) => accounts?.test(cell));
  const order = only((one) =>
    isAmex(names) ? AMEX_PLACES[one].test(names.join()) : shows(one === "dmy" ? DAY_FIRST : MONTH_FIRST),
  );
  return (closer ?? order) === order ? order : undefined;
}

/** It settles nothing alone, so the dates must lie closer together too. Many countries have dollars. */
function byLocale({ rows, names, titles, closer }: Sample): Order | undefined {
  const cells = [...titles, ...names, ...rows.flat()].filter((cell) => cell.length < 40);
  const isForeign = names.filter(isForeignName).length > 1 && !isEastAsian(names.join());
  const isDayFirst = isForeign || cells.some((cell) => DAY_FIRST_MONEY.test(cell));
  const namesMoney = names.some((name) => DAY_FIRST_MONEY.test(name));
  const isOpen = (!namesMoney && cells.some((cell) => DOLLARS.test(cell))) || isAmex(names);
  if (!isDayFirst && closer === "mdy" && names.some((name) => AMERICAN_CHECK.test(name))) return "mdy";
  // With one date nothing is closer. A column that only a bank has then shows that this is no international card's list.
  const isLocal = isForeign && names.some((name) => BANK_ROLES.some((role) => readColumnName(name).roles.has(role)));
  return isDayFirst && !isOpen && (closer ? closer === "dmy" : isLocal) ? "dmy" : undefined;
}

/** It writes the month first in several countries whose banks do not. */
function isAmex(names: readonly string[]): boolean {
  return names.some((name) => AMEX_COLUMN.test(name));
}
