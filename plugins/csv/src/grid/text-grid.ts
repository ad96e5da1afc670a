import { isUtf8 } from "node:buffer";
import {
  countIn,
  decodeText,
  FormatError,
  heapGuard,
  type ImportInput,
  isFormatError,
  replaceInFile,
} from "@banking-tool/sdk";
import {
  filledCells,
  type Grid,
  isHeader,
  likelyCharset,
  looksLikeTransaction,
  type Row,
  splitDelimited,
} from "@banking-tool/table";

const SEPARATORS = [";", "\t", ",", "|"];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*(?=\n)/i;
const ONE_CELL = /^(?:"(?:[^"]|"")*"[;,\t]*|[^"]*)$/;
const HEAD_LENGTH = 65_536;
const HEAD_ROWS = 120;
const MOST_LINES = 5_000_000;
// What reading takes of the heap.
const LINE_BYTES = 450;
const CELL_BYTES = 60;

/** The file's text. Where it is not Unicode, the language of its column names tells the code page. */
export function decodeTable(input: ImportInput, declared: string | undefined): string {
  const text = input.text(declared ?? (isUtf8(input.bytes) ? undefined : charsetOfHeader(input.bytes)));
  checkSize(text);
  return replaceInFile(text, "\0", "");
}

/** All rows are held at once, so they are counted before the first is made. */
function checkSize(text: string): void {
  const lines = countIn(text, "\n");
  if (lines > MOST_LINES) {
    throw new FormatError("limit-exceeded", `the file has more than ${MOST_LINES} lines. Download a shorter period.`);
  }
  const cells = Math.max(...SEPARATORS.map((separator) => countIn(text, separator)));
  heapGuard()(lines * LINE_BYTES + cells * CELL_BYTES);
}

/** Surer than the detector, which takes short Western files for Polish or Russian ones. */
function charsetOfHeader(bytes: Uint8Array): string {
  return likelyCharset((charset) => decodeText(bytes.subarray(0, 8192), { declared: charset }).split(/[\n;,\t|]/));
}

export function textGrid(text: string, separator: string | undefined): Grid {
  const hint = SEPARATOR_LINE.exec(text);
  const body = hint ? text.slice(hint[0].length) : text;
  if (separator) return splitDelimited(body, separator);
  const candidates = hint?.[1] ? [hint[1], ...SEPARATORS] : SEPARATORS;
  return unwrapped(body) ?? splitDelimited(body, bestSeparator(body, candidates) ?? commonest(body, candidates));
}

/** The separator under which the top of the file looks most like a statement. */
function bestSeparator(text: string, candidates: readonly string[]): string | undefined {
  const scores = candidates.map((separator) => likeness(headRows(text, separator)));
  const top = Math.max(...scores);
  return top > 0 ? candidates[scores.indexOf(top)] : undefined;
}

function likeness(rows: readonly Row[]): number {
  const transactions = rows.filter(looksLikeTransaction);
  const width = transactions[0]?.cells.length ?? 0;
  return (rows.some(isHeader) ? HEAD_ROWS : 0) + transactions.length + width / (width + 1);
}

function headRows(text: string, separator: string): Row[] {
  try {
    return splitDelimited(text, separator, HEAD_ROWS).rows;
  } catch (error) {
    // The error is raised again, if this separator is chosen after all.
    if (!isFormatError(error)) throw error;
    const above = text.slice(0, HEAD_LENGTH).split("\n", Math.min((error.line ?? 1) - 1, HEAD_ROWS));
    return above.map((line, index) => ({ line: index + 1, cells: line.replaceAll('"', "").split(separator) }));
  }
}

/** A spreadsheet that did not know the separator saves each line as one quoted cell. */
function unwrapped(text: string): Grid | undefined {
  const lines = text.slice(0, 8192).split("\n", HEAD_ROWS).slice(0, -1);
  if (!lines.some((line) => line.includes('"')) || !lines.every((line) => ONE_CELL.test(line))) return undefined;
  const outer = SEPARATORS.find((separator) => {
    const rows = headRows(text, separator);
    return rows.every((row) => filledCells(row).length === 1) && bestSeparator(joinLines(rows), SEPARATORS);
  });
  if (!outer) return undefined;
  const inner = joinLines(splitDelimited(text, outer).rows, outer);
  return splitDelimited(inner, bestSeparator(inner, SEPARATORS) ?? outer);
}

function joinLines(rows: readonly Row[], separator = ""): string {
  const gapBefore = (index: number): number => (rows[index]?.line ?? 0) - (rows[index - 1]?.line ?? 1);
  return `${rows.map((row, index) => "\n".repeat(gapBefore(index)) + filledCells(row).join(separator)).join("")}\n`;
}

function commonest(text: string, candidates: readonly string[]): string {
  const counts = candidates.map((separator) => text.slice(0, HEAD_LENGTH).split(separator).length);
  return candidates[counts.indexOf(Math.max(...counts))] ?? ",";
}
