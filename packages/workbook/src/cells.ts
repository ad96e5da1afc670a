import { FormatError, LIMITS } from "@banking-tool/sdk";
import { dayOfSerial, MAX_COLUMNS, type Row } from "@banking-tool/table";

/** Only its format tells a date from a number. Workbooks from old Macs count their days from 1904. */
export type StoredCell = string | number | { value: number; format: string; dayOffset: number };

export interface StoredSheet {
  name: string;
  hidden: boolean;
  rows: { line: number; cells: StoredCell[] }[];
}

const LAST_SERIAL = 100_000;
const SIGNIFICANT_DIGITS = 15;
const MOST_DECIMALS = 10;
const ROW_BYTES = 450;
const CELL_BYTES = 60;

/** What reading these as a table takes of the heap. */
export function bytesToRead(sheets: readonly StoredSheet[]): number {
  let bytes = 0;
  for (const { rows } of sheets) {
    for (const { cells } of rows) {
      const filled = cells.findLastIndex((cell) => cell !== "") + 1;
      if (filled > 0) bytes += ROW_BYTES + Math.min(filled, MAX_COLUMNS) * CELL_BYTES;
    }
  }
  return bytes;
}

/** The rows that hold something, as text: dates as `YYYY-MM-DD`, numbers as plain decimals. */
export function rowsOf(sheet: StoredSheet): Row[] {
  return sheet.rows.flatMap(({ line, cells: stored }) => {
    const cells = stored.map(textOf);
    while (cells.at(-1) === "") cells.pop();
    const beyond = (reason: string): FormatError => new FormatError("limit-exceeded", reason, { line });
    if (cells.length > MAX_COLUMNS) throw beyond(`a row has more than ${MAX_COLUMNS} cells`);
    if (cells.some((cell) => cell.length > LIMITS.fieldLength)) {
      throw beyond(`a cell has more than ${LIMITS.fieldLength} characters`);
    }
    return cells.length > 0 ? { line, cells } : [];
  });
}

function textOf(cell: StoredCell): string {
  if (typeof cell === "string") return cell.replace(/\r\n?/g, "\n").replaceAll("\0", "").trim();
  if (typeof cell === "number") return plainNumber(cell);
  const isDay = cell.value >= 1 && cell.value < LAST_SERIAL && showsDate(cell.format);
  return isDay ? dayOfSerial(Math.floor(cell.value) + cell.dayOffset) : plainNumber(cell.value);
}

function showsDate(format: string): boolean {
  const code = format.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  return /[dy]/i.test(code) && !/[#?]|0[.,]0|standard/i.test(code);
}

/** A spreadsheet stores floats, and shows them to 15 digits: 12.300000000000001 is 12.3. */
function plainNumber(value: number): string {
  if (!Number.isFinite(value)) return "#NUM!";
  const room = SIGNIFICANT_DIGITS - Math.abs(value).toFixed(0).length;
  const [whole = "", decimals = ""] = value.toFixed(Math.max(0, Math.min(room, MOST_DECIMALS))).split(".");
  const shown = decimals.replace(/0+$/, "");
  if (shown === "") return whole === "-0" ? "0" : whole;
  // A fourth decimal keeps 1.234 from being taken for a thousand.
  return `${whole}.${shown.length === 3 ? `${shown}0` : shown}`;
}
