import { writtenDate } from "../cells/dates.ts";
import type { Row } from "../grid/grid.ts";
import { isSummary, labelOf } from "../vocabulary/cell-words.ts";

// Begins with its cell or after its label's words, and ends with its cell.
const SPLIT_FIGURE =
  /(?<=^|[\s:(+\p{Sc}-])(?<!\d[- ])(?:[1-9]\d{0,2}(?:\t\d{3})+(?:\.\d\d)?|\d+(?:\.\d{3})*\t\d\d)(?=\)?(?: ?(?:\p{Sc}|[A-Z]{2,3}))?(?:\t|$))/gu;

/**
 * Puts together a figure that stands unquoted among commas, as in `Closing balance,1,234.56`. A line that names a
 * balance has one figure. Any other may have two, so it must be wider than the table.
 */
export function withWholeFigures(row: Row, width: number): Row {
  const { cells } = row;
  const namesBalance = cells.some((cell) => isSummary(cell) && (labelOf(cell) ?? "total") !== "total");
  if (cells.length <= width && (!namesBalance || cells.some((cell) => writtenDate(cell)))) return row;
  const line = cells.map((cell) => cell.replaceAll("\t", " ")).join("\t");
  const mended = line.replace(SPLIT_FIGURE, (figure) => figure.replaceAll("\t", ","));
  return mended === line ? row : { ...row, cells: mended.split("\t") };
}
