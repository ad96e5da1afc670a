import { oneLine } from "@banking-tool/client";
import stringWidth from "fast-string-width";
import { type Style, styled } from "./messages.ts";

export interface Column<Row> {
  title: string;
  cell(row: Row): string | number | null | undefined;
  right?: boolean;
  /** May be cut short to fit a terminal. */
  shrinks?: boolean;
  style?(row: Row): Style | undefined;
}

const GAP = "  ";
const NARROWEST = 12;
const FORMULA = /^["\s]*[=+\-@＝＋－＠]./;
const AMOUNT = /^[+-][\d.,]+( ?%| [A-Z]{3,10})?$/;

function cellsOf<Row>(row: Row, columns: readonly Column<Row>[]): string[] {
  return columns.map((column) => oneLine(String(column.cell(row) ?? "")));
}

/** A listing may end in a spreadsheet, where a text that starts like a formula must stay text. Amounts stay numbers. */
function inert(cell: string): string {
  return FORMULA.test(cell) && !AMOUNT.test(cell) ? `'${cell}` : cell;
}

/** For a pipe: tab-separated, without a heading. */
export function* plainLines<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): Iterable<string> {
  for (const row of rows) yield `${cellsOf(row, columns).map(inert).join("\t")}\n`;
}

/** For a terminal: aligned under a heading, without the columns that are empty throughout. */
export function* tableLines<Row>(rows: readonly Row[], all: readonly Column<Row>[]): Iterable<string> {
  if (rows.length === 0) return;
  const columns = all.filter((column) => rows.some((row) => (column.cell(row) ?? "") !== ""));
  const cells = rows.map((row) => cellsOf(row, columns));
  const widths = columns.map((column, index) =>
    cells.reduce((widest, line) => Math.max(widest, stringWidth(line[index] ?? "")), column.title.length),
  );
  shrinkToFit(widths, columns, process.stdout.columns || 120);
  const line = (texts: readonly string[], styleOf: (column: Column<Row>) => Style | undefined): string => {
    const padded = columns.map((column, index) => {
      const text = cut(texts[index] ?? "", widths[index] ?? 0);
      const padding = " ".repeat(Math.max(0, (widths[index] ?? 0) - stringWidth(text)));
      const style = styleOf(column);
      const shown = style ? styled(process.stdout, style, text) : text;
      return column.right ? padding + shown : shown + padding;
    });
    return `${padded.join(GAP).trimEnd()}\n`;
  };
  yield line(
    columns.map((column) => column.title),
    () => "bold",
  );
  for (const [index, row] of rows.entries()) yield line(cells[index] ?? [], (column) => column.style?.(row));
}

function shrinkToFit<Row>(widths: number[], columns: readonly Column<Row>[], available: number): void {
  for (
    let excess = widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) - available;
    excess > 0;
    excess--
  ) {
    const candidates = widths.map((width, index) => (columns[index]?.shrinks ? width : 0));
    const widest = Math.max(...candidates);
    if (widest <= NARROWEST) return;
    widths[candidates.indexOf(widest)] = widest - 1;
  }
}

function cut(text: string, width: number): string {
  if (stringWidth(text) <= width) return text;
  const characters = [...text].slice(0, width - 1);
  while (stringWidth(characters.join("")) >= width) characters.pop();
  return `${characters.join("")}…`;
}

/** Names and values, one pair to a line, leaving out those without a value. */
export function* fieldLines(fields: Record<string, string | number | boolean | null | undefined>): Iterable<string> {
  const given = Object.entries(fields).filter(([, value]) => (value ?? "") !== "");
  const width = Math.max(...given.map(([name]) => name.length));
  for (const [name, value] of given)
    yield `${styled(process.stdout, "bold", oneLine(name).padEnd(width))}${GAP}${oneLine(String(value))}\n`;
}
