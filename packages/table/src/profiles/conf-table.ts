import { parseValue } from "@banking-tool/gwen-db";
import { FormatError, isFormatError, wildcard } from "@banking-tool/sdk";
import type { DecimalMark } from "../cells/amounts.ts";
import { splitDelimited } from "../grid/delimited.ts";
import type { Grid, Row } from "../grid/grid.ts";
import { looksLikeTransaction } from "../infer/row-shapes.ts";
import type { Table } from "../infer/tables.ts";

/** A column of an AqBanking profile: one field, or parts with a separator of their own. */
export interface ConfColumn {
  field: string;
  separator?: string;
  parts?: ConfColumn[];
}

interface ConfSigns {
  field: string;
  positive: string[];
  negative: string[];
  positiveByDefault: boolean;
}

export interface ConfLayout {
  columns: ConfColumn[];
  separator: string;
  quote: boolean;
  title: boolean;
  skippedLines: number;
  widths: number[] | undefined;
  dateFormat: string;
  rational: boolean;
  decimal: DecimalMark | undefined;
  signs: ConfSigns | undefined;
}

type Respell = (cell: string) => string;

const DATE_TOKEN = /\*[YMD]|Y+|M+|D+|./g;

export function leavesOf(columns: readonly ConfColumn[]): ConfColumn[] {
  return columns.flatMap((column) => (column.parts ? leavesOf(column.parts) : [column]));
}

/** A field's title in an exported file: `purpose1` for `purpose[1]`. */
export function titleOf(field: string): string {
  return field
    .replace("/", "_")
    .replace(/\[0\]$/, "")
    .replace(/\[(\d+)\]$/, "$1");
}

/** The file as a table with a cell for each field, spelled so that the common reader understands it. */
export function confTable(text: string, layout: ConfLayout): Table {
  const grid = layout.widths ? splitFixed(text, layout.widths) : splitDelimited(text, layout.separator);
  const leaves = leavesOf(layout.columns);
  const respellers = leaves.map(({ field }) => respellerFor(field.toLowerCase(), layout));
  // A file that was exported with this profile has its titles, but none of the bank's lines above them.
  const isExported = layout.columns
    .slice(0, 3)
    .every(({ field }, index) => titleOf(field) === grid.rows[0]?.cells[index]);
  const skipped = isExported ? (grid.rows[0]?.line ?? 0) : layout.skippedLines;
  const body = grid.rows.filter((row) => row.line > skipped);
  for (const row of grid.rows) {
    const cells = splitParts(row.cells, layout.columns);
    // Profiles often name only the first columns, so the cells after those are no fault.
    row.cells = cells.slice(0, leaves.length).map((cell, index) => respellers[index]?.(cell) ?? cell);
  }
  const above = grid.rows.filter((row) => row.line <= skipped);
  if (body.length === 0 && above.some(looksLikeTransaction)) {
    const reason = `the profile skips the first ${skipped} lines, and no row is left. Try without it.`;
    throw new FormatError("wrong-profile", reason);
  }
  return { grid, above, header: { line: skipped, cells: leaves.map(({ field }) => field) }, body };
}

function splitFixed(text: string, widths: readonly number[]): Grid {
  const rows = text.split("\n").map((line, index): Row => {
    let end = 0;
    const cells = widths.map((width) => {
      end += width;
      return line.slice(end - width, end).trim();
    });
    return { line: index + 1, cells };
  });
  return { rows: rows.filter((row) => row.cells.some(Boolean)) };
}

function splitParts(cells: readonly string[], columns: readonly ConfColumn[]): string[] {
  return cells.flatMap((cell, index) => {
    const { parts, separator = "" } = columns[index] ?? {};
    if (!parts) return [cell];
    const pieces = cell.split(separator).map((piece) => piece.trim());
    return splitParts(
      parts.map((_, at) => pieces[at] ?? ""),
      parts,
    );
  });
}

function respellerFor(field: string, layout: ConfLayout): Respell | undefined {
  if (field === layout.signs?.field) return signRespeller(layout.signs);
  if (field === "date" || field === "valutadate") return dateRespeller(layout.dateFormat);
  if (/^value(in|out)?(\/value)?$/.test(field)) return (cell) => fromExported(cell, layout.decimal);
  return field === "type" ? (cell) => (/^notedStatement$/i.test(cell) ? "pending" : "") : undefined;
}

function signRespeller({ positive, negative, positiveByDefault }: ConfSigns): Respell {
  const [ins, outs] = [positive.map(wildcard), negative.map(wildcard)];
  return (cell) => {
    if (ins.some((pattern) => pattern.test(cell))) return "in";
    return outs.some((pattern) => pattern.test(cell)) || !positiveByDefault ? "out" : "in";
  };
}

/** Each letter of the format is a digit, `*D` is any number of them, and all else is any one character. */
function dateRespeller(format: string): Respell {
  const tokens = format.match(DATE_TOKEN) ?? [];
  const source = tokens.map((token) =>
    /^\*[YMD]/.test(token) ? "(\\d{1,4})" : /[YMD]/.test(token) ? `(\\d{${token.length}})` : "\\D",
  );
  const pattern = new RegExp(`^${source.join("")}(?!\\d)`);
  const letters = tokens.flatMap((token) => /[YMD]/.exec(token)?.[0] ?? []);
  return (cell) => {
    const match = pattern.exec(cell);
    const [year, month, day] = ["Y", "M", "D"].map(
      (letter) => letters.includes(letter) && match?.[letters.indexOf(letter) + 1],
    );
    return year && month && day ? `${year.length === 2 ? "20" : ""}${year}-${month}-${day}` : cell;
  };
}

/** AqBanking exports `-34.51` or `-3451/100`, whatever decimal mark the profile gives for import. */
function fromExported(cell: string, mark: DecimalMark = "."): string {
  if (!/^[-+]?\d+(\/\d+|\.\d\d)$/.test(cell)) return cell;
  try {
    // A fourth decimal keeps 1.234 from being taken for a thousand.
    return parseValue(cell)
      .amount.replace(/\.\d{3}$/, "$&0")
      .replace(".", mark);
  } catch (error) {
    // The common reader refuses it, with its line.
    if (isFormatError(error)) return cell;
    throw error;
  }
}
