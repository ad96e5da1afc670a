/** A row that is not blank, with its cells trimmed. */
export interface Row {
  line: number;
  cells: string[];
}

/** The rows of a text file or of one worksheet. */
export interface Grid {
  rows: Row[];
  separator?: string;
  /** The last row, if no line end follows it: the file may have been cut off there. */
  unfinished?: Row;
}

/** One sheet of a workbook. */
export interface Sheet extends Grid {
  name: string;
  hidden?: boolean;
}

/** Far above any statement; it also bounds the work that one line can cause. */
export const MAX_COLUMNS = 1024;

export function cellAt(row: Row, column: number | undefined): string {
  return column === undefined ? "" : (row.cells[column] ?? "");
}

/** The first of these columns that holds something. */
export function firstCell(row: Row, columns: readonly number[] | undefined): string {
  if (!columns) return "";
  for (const column of columns) {
    const cell = row.cells[column];
    if (cell) return cell;
  }
  return "";
}

export function filledCells(row: Row): string[] {
  return row.cells.filter(Boolean);
}

/** The number of cells that most rows have. */
export function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? 0;
}
