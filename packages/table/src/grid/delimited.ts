import { FormatError, LIMITS } from "@banking-tool/sdk";
import { type Grid, MAX_COLUMNS, type Row } from "./grid.ts";

/**
 * Splits text into rows. Banks break RFC 4180 in ways that make a general parser fail or merge
 * rows: bare quotes inside quoted cells, blanks around quotes, backslashes and `="0123"`.
 */
export function splitDelimited(text: string, separator: string, maxRows = Number.POSITIVE_INFINITY): Grid {
  const scanner = new Scanner(text, separator);
  const rows: Row[] = [];
  let last: Row | undefined;
  while (!scanner.done && rows.length < maxRows) {
    last = scanner.nextRow();
    if (last.cells.some(Boolean)) rows.push(last);
  }
  return { rows, separator, unfinished: text.endsWith("\n") ? undefined : last };
}

class Scanner {
  private readonly text: string;
  private readonly separator: string;
  private at = 0;
  private line = 1;
  private lineEnd = 0;
  /** Kept between cells, so that lines without a separator do not each search the rest of the file. */
  private nextSeparator = -1;

  constructor(text: string, separator: string) {
    this.text = text;
    this.separator = separator;
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  nextRow(): Row {
    const row: Row = { line: this.line, cells: [] };
    this.findLineEnd();
    while (this.at <= this.lineEnd) {
      const cell = this.quotedCell() ?? this.bareCell();
      if (cell.length > LIMITS.fieldLength) throw this.tooMuch(`a cell has more than ${LIMITS.fieldLength} characters`);
      if (row.cells.push(cell.trim()) > MAX_COLUMNS) throw this.tooMuch(`a row has more than ${MAX_COLUMNS} cells`);
    }
    this.line++;
    // A copy has no spare capacity, which would double the memory that a big file takes.
    row.cells = row.cells.slice();
    return row;
  }

  private findLineEnd(): void {
    this.lineEnd = this.find("\n", this.at);
    if (this.lineEnd - this.at > LIMITS.lineLength) {
      throw this.tooMuch(`the line has more than ${LIMITS.lineLength} characters`);
    }
  }

  private bareCell(): string {
    if (this.nextSeparator < this.at) this.nextSeparator = this.find(this.separator, this.at);
    const end = Math.min(this.nextSeparator, this.lineEnd);
    const cell = this.text.slice(this.at, end);
    this.at = end + 1;
    return cell;
  }

  private quotedCell(): string | undefined {
    let open = this.skipBlanks(this.at);
    if (this.text[open] === "=") open++;
    if (this.text[open] !== '"') return undefined;
    let close = this.find('"', open + 1);
    while (this.text[close + 1] === '"') close = this.find('"', close + 2);
    if (close < this.text.length && this.endsCell(close)) return this.take(open, close).replaceAll('""', '"');
    return this.goesOnAfterQuote(close) ? undefined : this.sloppyCell(open, close);
  }

  /** As in `"Family" Z100,"Water"`: the next quote opens another cell, so it cannot close this one. */
  private goesOnAfterQuote(close: number): boolean {
    const next = this.find('"', close + 1);
    if (next >= this.lineEnd || this.endsCell(next)) return false;
    return (
      this.text
        .slice(close + 1, next)
        .trimEnd()
        .endsWith(this.separator) || this.text[next - 1] === this.separator
    );
  }

  /** A cell with bare quotes inside must end on its own line, or it could swallow other rows. */
  private sloppyCell(open: number, strictClose: number): string | undefined {
    const first = this.find('"', open + 1);
    for (let close = first; close < this.lineEnd; close = this.find('"', close + 1)) {
      if (this.endsCell(close)) return this.take(open, close).replace(/["\\]"/g, '"');
    }
    if (strictClose < this.text.length) return undefined;
    const reason = "a quote opens here and never closes. The file may be cut off: download it again.";
    throw new FormatError("truncated", reason, { line: this.line });
  }

  private endsCell(quoteAt: number): boolean {
    const next = this.text[this.skipBlanks(quoteAt + 1)];
    return next === undefined || next === "\n" || next === this.separator;
  }

  private take(open: number, close: number): string {
    if (close - open > 2 * LIMITS.fieldLength) {
      throw this.tooMuch(`a cell has more than ${LIMITS.fieldLength} characters`);
    }
    while (this.lineEnd < close) {
      this.at = this.lineEnd + 1;
      this.line++;
      this.findLineEnd();
    }
    this.at = this.skipBlanks(close + 1) + 1;
    return this.text.slice(open + 1, close);
  }

  private skipBlanks(from: number): number {
    let at = from;
    while ((this.text[at] === " " || this.text[at] === "\t") && this.text[at] !== this.separator) at++;
    return at;
  }

  private find(character: string, from: number): number {
    const at = this.text.indexOf(character, from);
    return at === -1 ? this.text.length : at;
  }

  private tooMuch(reason: string): FormatError {
    return new FormatError("limit-exceeded", reason, { line: this.line });
  }
}
