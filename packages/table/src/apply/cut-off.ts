import { FormatError } from "@banking-tool/sdk";
import { CENTS } from "../cells/amounts.ts";
import { cellAt, type Row } from "../grid/grid.ts";
import { columnsOf, moneyColumns } from "../profiles/fields.ts";
import type { Layout, Reading } from "./reading.ts";

const COMPARED_ROWS = 50;
const START_OF_DATE = /^\d[\d/.-]*$|^\d\d?[- ]\p{L}{1,3}[- ]?\d?$/u;
const WITHOUT_CENTS = /^[^.,]*([.,]\d{3})*([.,]\d?)?$/;

/**
 * Judges a last row that has no line end. It is refused if it lacks what every transaction needs.
 * If it is only shorter than the others, it may well be whole, so it is read with a warning.
 */
export function checkLastRow(layout: Layout, dated: readonly Row[], width: number, reading: Reading): void {
  const last = layout.table.body.at(-1);
  if (!last || last !== layout.table.grid?.unfinished) return;
  const others = dated.slice(-COMPARED_ROWS).filter((row) => row !== last);
  const lacksCells = last.cells.length < Math.min(width, ...others.map((row) => row.cells.length));
  const isDated = dated.at(-1) === last;
  if (isDated ? lacksMoney(last, layout, lacksCells) : lacksCells && endsBeforeDate(last, others)) {
    const reason = "the file ends in the middle of this row. Download it again.";
    throw new FormatError("truncated", reason, { line: last.line });
  }
  if (!isDated || !((lacksCells && others.length > 0) || lacksCents(last, others, layout))) return;
  reading.warn("the last row is shorter than the others and has no line end: the file may be cut off.", last.line);
}

function endsBeforeDate(last: Row, others: readonly Row[]): boolean {
  const first = cellAt(last, 0);
  return START_OF_DATE.test(first) || (first !== "" && others.some((row) => cellAt(row, 0).startsWith(first)));
}

function lacksMoney(last: Row, { columns }: Layout, lacksCells: boolean): boolean {
  const money = moneyColumns(columns);
  const end = last.cells.length - 1;
  if (money.includes(end) && /\d[.,]$|^[-+(]$/.test(cellAt(last, end))) return true;
  const lacksDirection = columns.direction?.some((column) => column > end) && !cellAt(last, money[0]).includes("-");
  return lacksCells && (lacksDirection || !money.some((column) => cellAt(last, column)));
}

function lacksCents(last: Row, others: readonly Row[], { columns }: Layout): boolean {
  const end = last.cells.length - 1;
  if (!columnsOf(columns, "amount", "debit", "credit", "balance").includes(end) || !cellAt(last, end)) return false;
  const cells = others.map((row) => cellAt(row, end)).filter(Boolean);
  return cells.length > 0 && cells.every((cell) => CENTS.test(cell)) && WITHOUT_CENTS.test(cellAt(last, end));
}
