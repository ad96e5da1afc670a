import {
  type Amount,
  absoluteAmount,
  type Day,
  type DayRange,
  type FormatError,
  negateAmount,
} from "@banking-tool/sdk";
import { type Note, notesIn } from "../apply/notes.ts";
import type { Layout } from "../apply/reading.ts";
import { amountByOwnMark, writtenAmount } from "../cells/amounts.ts";
import { currencyCode } from "../cells/currencies.ts";
import { datesWithin, dayIn, writtenDate } from "../cells/dates.ts";
import { cellAt, firstCell, type Row } from "../grid/grid.ts";
import { columnsOf, moneyColumns } from "../profiles/fields.ts";
import { directionOf, type Label } from "../vocabulary/cell-words.ts";
import { isBroughtForward } from "../vocabulary/row-texts.ts";
import { withWholeFigures } from "./split-figures.ts";

/** A balance or a total that is stated around the rows. */
export interface Figure {
  /** Undefined where its words are not known. Arithmetic may still tell what it is. */
  label: Label | undefined;
  amount: Amount;
  day?: Day;
  currency?: string;
  line: number;
  /** Its row, if that is among or below the transactions. */
  row?: Row;
}

/** A row that has an amount and no date, or the reverse. It fails the file unless it proves to be a figure. */
export interface LooseRow {
  row: Row;
  error: FormatError;
}

const FIGURE_LABELS: readonly Label[] = ["opening", "closing", "current", "available", "total"];
// Every pair of them is tried.
const MOST_UNLABELLED = 200;
const FIGURE_AT_END = /[:：\s](\S*\d[.,]\d\d\S*)$/;

/** The figures in a table's titles, and in `rows`, those of its body that are no transactions. */
export function figuresAround(layout: Layout, rows: readonly Row[]): Figure[] {
  const { known = {}, header, grid } = layout.table;
  const width = header?.cells.length ?? layout.all.length;
  const whole = (row: Row): Row => (grid?.separator === "," ? withWholeFigures(row, width) : row);
  const [above, others] = [layout.table.above.map(whole), rows.map(whole)];
  // A running balance may be titled "Closing balance" too.
  const titles = layout.all.map(({ name, index }) => (layout.columns.balance?.includes(index) ? "" : name));
  const given = (["opening", "closing"] as const).flatMap((label): Figure | [] =>
    known[label] ? { label, amount: known[label], line: header?.line ?? 1 } : [],
  );
  const labelled = [
    ...notesIn(above).flatMap((note) => figuresOfNote(note, false, layout)),
    ...notesIn(others, titles).flatMap((note) => figuresOfNote(note, true, layout)),
  ].filter(({ label }) => !given.some((figure) => figure.label === label));
  const lines = new Set(labelled.map(({ line }) => line));
  const unlabelled = (rows: readonly Row[], inBody: boolean): Figure[] =>
    rows.flatMap((row) => (lines.has(row.line) ? [] : unlabelledFigures(row, inBody, layout)));
  const rest = [...unlabelled(above, false), ...unlabelled(atEnds(others), true)];
  return [...given, ...labelled, ...rest];
}

function atEnds(rows: readonly Row[]): readonly Row[] {
  const half = MOST_UNLABELLED / 2;
  return rows.length > MOST_UNLABELLED ? [...rows.slice(0, half), ...rows.slice(-half)] : rows;
}

function figuresOfNote({ label, text, values, row }: Note, inBody: boolean, layout: Layout): Figure[] {
  if (!FIGURE_LABELS.includes(label)) return [];
  const { columns } = layout;
  const own = label === "total" ? moneyColumns(columns) : [...(columns.balance ?? []), ...moneyColumns(columns)];
  const inColumns = inBody ? own.map((column) => cellAt(row, column)).filter(isFigure) : [];
  const cells = inColumns.length > 0 ? inColumns : values.filter(isFigure).slice(0, 1);
  const day = daysIn([text, ...row.cells], layout)[0];
  // A total may stand under both debits and credits.
  return cells
    .slice(0, label === "total" ? 2 : 1)
    .flatMap((cell) => figureIn(cell, row, inBody, layout, { label, day }));
}

function unlabelledFigures(row: Row, inBody: boolean, layout: Layout): Figure[] {
  const own = inBody ? columnsOf(layout.columns, "balance", "amount", "debit", "credit") : [];
  const inColumns = own.map((column) => cellAt(row, column)).filter(isFigure);
  const anywhere = (): string[] =>
    row.cells.map((cell) => FIGURE_AT_END.exec(cell.slice(-40))?.[1] ?? cell).filter(isFigure);
  const day = daysIn(row.cells, layout)[0];
  const label = inBody && row.cells.some(isBroughtForward) ? "opening" : undefined;
  const cells = inColumns.length > 0 ? inColumns : anywhere().slice(0, 4);
  return cells.flatMap((cell) => figureIn(cell, row, inBody, layout, { label, day }));
}

function isFigure(cell: string): boolean {
  return cell.length <= 36 && !writtenDate(cell) && writtenAmount(cell) !== undefined;
}

function figureIn(
  cell: string,
  row: Row,
  inBody: boolean,
  { columns, marks, inCents }: Layout,
  known: Pick<Figure, "label" | "day">,
): Figure | [] {
  const written = writtenAmount(cell);
  const scaled = written && inCents && !/[.,]/.test(cell) ? { ...written, exponent: -2 } : written;
  const amount = scaled && amountByOwnMark(scaled, [...marks.values()][0]);
  if (!amount) return [];
  if (!inBody) return { ...known, amount, currency: written?.currency, line: row.line };
  const isMarked = directionOf(firstCell(row, columns.direction)) === "out";
  const isDebit = firstCell(row, columns.debit) === cell && firstCell(row, columns.balance) !== cell;
  return {
    ...known,
    amount: isMarked || isDebit ? negateAmount(absoluteAmount(amount)) : amount,
    currency: currencyCode(firstCell(row, columns.currency)) ?? written?.currency,
    line: row.line,
    row,
  };
}

/** The period that the file claims, if its rows end within it. One that is dated earlier was posted late. */
export function periodAround(rows: DayRange | undefined, layout: Layout, others: readonly Row[]): DayRange | undefined {
  const { above, known } = layout.table;
  const note = notesIn([...above, ...atEnds(others)]).find(({ label }) => label === "period");
  const [from, to] = known?.period
    ? [known.period.from, known.period.to]
    : daysIn([note?.text ?? "", ...(note?.values ?? [])], layout);
  return from && to && from <= (rows?.to ?? to) && to >= (rows?.to ?? from) ? { from, to } : undefined;
}

/** The dates in these cells, but none that could be read in two ways. */
export function daysIn(cells: readonly string[], { dateOrder }: Layout): Day[] {
  return cells.flatMap(datesWithin).flatMap((date) => {
    if (date.order || dateOrder) return dayIn(date, date.dotted && dateOrder === "mdy" ? "dmy" : dateOrder) ?? [];
    const readings = new Set([dayIn(date, "dmy"), date.dotted ? undefined : dayIn(date, "mdy")]);
    const days = [...readings].flatMap((day) => day ?? []);
    return days.length === 1 ? days : [];
  });
}
