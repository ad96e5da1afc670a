import { type AccountDetails, type Amount, type DayRange, FormatError, quote } from "@banking-tool/sdk";
import { CENTS } from "../cells/amounts.ts";
import { dateWithoutYear, writtenDate } from "../cells/dates.ts";
import { filledCells, type Grid, type Row, usualWidth } from "../grid/grid.ts";
import type { Profile } from "../profiles/profile.ts";
import { readColumnName } from "../vocabulary/column-names.ts";
import { keyOf } from "../vocabulary/fold.ts";
import { tradeActionIn } from "../vocabulary/row-texts.ts";
import { hasOnlyWords, isHeader, looksLikeTransaction } from "./row-shapes.ts";

/** A header with its rows. A file may have several, as when it holds an account and its card. */
export interface Table {
  /** The file or sheet that it stands in. */
  grid?: Grid;
  /** Titles and account lines. */
  above: Row[];
  header?: Row;
  /** Transactions, with whatever stands among and below them. */
  body: Row[];
  /** What is known from elsewhere, such as the rest of a page. The balances are as written. */
  known?: { account?: AccountDetails; period?: DayRange; opening?: Amount; closing?: Amount };
}

/** A header is looked for in this many rows at the top. */
export const TOP_ROWS = 100;

export function findTables(grid: Grid, profile: Profile = {}): Table[] {
  const { rows } = grid;
  dropSingleQuotes(rows);
  const top = rows.slice(0, TOP_ROWS);
  const header = profileHeader(top, profile) ?? top.find(isHeader) ?? unknownHeader(top);
  refuseForeignHeader(header, profile);
  if (!header) return [headless(grid)];
  const start = rows.indexOf(header);
  const tables: Table[] = [];
  let table: Table = { grid, above: rows.slice(0, start), header, body: [] };
  for (const row of rows.slice(start + 1)) {
    if (!isHeader(row) && !repeats(row, header)) {
      table.body.push(row);
      continue;
    }
    const end = endOfTable(table.body);
    // A header with nothing below it is part of the titles.
    const above = end === 0 ? table.above.concat(table.header ?? [], table.body) : table.body.splice(end);
    if (end > 0) tables.push(table);
    table = { grid, above: above.slice(-TOP_ROWS), header: row, body: [] };
  }
  return tables.length > 0 && endOfTable(table.body) === 0 ? tables : [...tables, table];
}

/** Some banks put apostrophes around every text, the columns' names too. */
function dropSingleQuotes(rows: readonly Row[]): void {
  const isQuoted = (cell: string): boolean => cell.startsWith("'") && cell.endsWith("'") && cell.length > 1;
  const names = rows
    .slice(0, TOP_ROWS)
    .some((row) => row.cells.filter((cell) => isQuoted(cell) && !/\d/.test(cell)).length > 2);
  if (!names) return;
  for (const row of rows) row.cells = row.cells.map((cell) => (isQuoted(cell) ? cell.slice(1, -1).trim() : cell));
}

/** A first line with a figure is a title if it begins with two dates in two spellings, or differs in its width and its date's place. */
function headless(grid: Grid): Table {
  const [first, ...others] = grid.rows.slice(0, TOP_ROWS);
  const dateAt = (row: Row): number => row.cells.findIndex((cell) => writtenDate(cell));
  const mixesDates = ({ cells }: Row): boolean => {
    const [one, other] = cells.slice(0, 2).map(writtenDate);
    return !!one && !!other && one.order !== other.order;
  };
  const differs = (row: Row): boolean =>
    first !== undefined &&
    dateAt(row) === 0 &&
    (dateAt(first) === 0 ? mixesDates(first) && !mixesDates(row) : row.cells.length !== first.cells.length);
  const transactions = others.filter(looksLikeTransaction);
  const titles = transactions.length > 0 && transactions.every(differs) ? 1 : 0;
  return { grid, above: grid.rows.slice(0, titles), body: grid.rows.slice(titles) };
}

/** Whether a row has all of these names. A short list could fit any bank, so it must be the whole row. */
export function hasNames(row: Row, names: readonly string[]): boolean {
  const keys = new Set(row.cells.map(keyOf).filter(Boolean));
  const wanted = new Set(names.map(keyOf).filter(Boolean));
  return wanted.size > 0 && [...wanted].every((key) => keys.has(key)) && (wanted.size > 4 || keys.size === wanted.size);
}

/** A profile that was chosen by mistake would flip signs or swap day and month in silence. */
function refuseForeignHeader(header: Row | undefined, { header: expected = [], name = "" }: Profile): void {
  const keys = new Set(header?.cells.map(keyOf));
  const missing = expected.filter((column) => !keys.has(keyOf(column)));
  if (missing.length * 2 <= expected.length) return;
  const reason = `the profile ${quote(name)} is for another layout: the header lacks ${missing.slice(0, 4).map(quote).join(", ")}. Try without it.`;
  throw new FormatError("wrong-profile", reason, { line: header?.line });
}

function profileHeader(top: readonly Row[], { header, columns = {} }: Profile): Row | undefined {
  const names = Object.values(columns)
    .flat()
    .map(({ name }) => keyOf(name))
    .filter((key) => !/^\d*$/.test(key));
  const hasColumns = (row: Row): boolean => names.every((name) => row.cells.some((cell) => keyOf(cell) === name));
  return (header && top.find((row) => hasNames(row, header))) ?? (names.length > 1 ? top.find(hasColumns) : undefined);
}

/** In a language that we lack: a row of words, about as wide as the transactions that follow it. */
function unknownHeader(top: readonly Row[]): Row | undefined {
  const whole = top.filter(looksLikeTransaction);
  const yearless = top.filter((row) => row.cells.some(dateWithoutYear) && row.cells.some((cell) => CENTS.test(cell)));
  const transactions = yearless.length > whole.length ? yearless : whole;
  const width = usualWidth(transactions);
  const first = transactions.find((row) => row.cells.length === width);
  if (!first) return top.find((row) => hasOnlyWords(row) && filledCells(row).length > 1);
  const needed = Math.max(2, filledCells(first).length - 1);
  return top.slice(0, top.indexOf(first)).findLast((row) => hasOnlyWords(row) && filledCells(row).length >= needed);
}

/** Whether a list of trades only gives the details of rows in the table above, which hold their cash. */
export function restatesTrades({ header, body }: Table, above: Table | undefined): boolean {
  const hasUnits = (row: Row | undefined): boolean =>
    !!row?.cells.some((name) => readColumnName(name).roles.has("quantity"));
  if (!above || !hasUnits(header) || hasUnits(above.header)) return false;
  const texts = new Set(above.body.flatMap((row) => row.cells));
  const namesTrade = (cell: string): boolean => texts.has(cell) && /\d/.test(cell) && !!tradeActionIn(cell);
  const trades = body.filter(looksLikeTransaction);
  return trades.length > 0 && trades.every((row) => row.cells.some(namesTrade));
}

function repeats(row: Row, header: Row): boolean {
  return header.cells.every((name, index) => name === (row.cells[index] ?? ""));
}

/** Where the titles of the next table begin: at the first empty line after the last transaction, if there is one. */
function endOfTable(body: readonly Row[]): number {
  const end = body.findLastIndex((row) => filledCells(row).length > 2 && looksLikeTransaction(row)) + 1;
  if (end === 0) return body.some(looksLikeTransaction) ? body.findLastIndex(looksLikeTransaction) + 1 : 0;
  const gap = body.findIndex((row, index) => index >= end && row.line > (body[index - 1]?.line ?? 0) + 1);
  return gap === -1 ? end : gap;
}
