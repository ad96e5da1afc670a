import { writtenAmount } from "../cells/amounts.ts";
import { knownCurrency } from "../cells/currencies.ts";
import { dateInColumn } from "../cells/dates.ts";
import { cellAt, type Row } from "../grid/grid.ts";
import { GUESSED, readColumnName } from "../vocabulary/column-names.ts";
import { DATE_ROLES, looksLikeTransaction, MONEY_ROLES } from "./row-shapes.ts";
import { type Table, TOP_ROWS } from "./tables.ts";

/** Moves names that stand beside their columns, as merged cells leave them. The dates show whether they do. */
export function alignHeader(table: Table): void {
  const { header } = table;
  const rows = table.body.slice(0, TOP_ROWS).filter(looksLikeTransaction);
  if (header) table.header = { ...header, cells: overFigures(header, rows) };
  const dateAt = header?.cells.findIndex(namesDate) ?? -1;
  const hasDates = (column: number): boolean => rows.some((row) => dateInColumn(cellAt(row, column)));
  if (!header || dateAt === -1 || hasDates(dateAt)) return;
  const shift = [-1, 1].find((by) => hasDates(dateAt + by) && !namesDate(cellAt(header, dateAt + by)));
  if (!shift) return;
  const isShifted = rows.every((row) => row.cells.length === header.cells.length + shift);
  const whole = shift > 0 ? ["", ...header.cells] : header.cells.slice(1);
  table.header = { ...header, cells: isShifted ? whole : besideEmptyColumns(header, rows, shift) };
}

/** One name may span a currency and the figure after it. */
function overFigures({ cells }: Row, rows: readonly Row[]): string[] {
  const holds = (column: number, test: (cell: string) => unknown): boolean =>
    rows.some((row) => cellAt(row, column)) && rows.every((row) => !cellAt(row, column) || test(cellAt(row, column)));
  const names = [...cells];
  cells.forEach((name, column) => {
    const isFigure = [...MONEY_ROLES, "balance" as const].some((role) => readColumnName(name).roles.has(role));
    if (!isFigure || cells[column + 1] || !holds(column, knownCurrency) || !holds(column + 1, writtenAmount)) return;
    [names[column], names[column + 1]] = ["", name];
  });
  return names;
}

function namesDate(name: string): boolean {
  const { roles } = readColumnName(name);
  return DATE_ROLES.some((role) => (roles.get(role) ?? GUESSED) < GUESSED);
}

function besideEmptyColumns({ cells }: Row, rows: readonly Row[], shift: number): string[] {
  const isFilled = (column: number): boolean => rows.some((row) => cellAt(row, column));
  const names = [...cells];
  cells.forEach((name, column) => {
    if (!name || isFilled(column) || cells[column + shift] || !isFilled(column + shift)) return;
    names[column] = "";
    names[column + shift] = name;
  });
  return names;
}
