import { FormatError } from "@banking-tool/sdk";
import { CENTS, writtenAmount } from "../cells/amounts.ts";
import { writtenDate } from "../cells/dates.ts";
import { cellAt, type Row, usualWidth } from "../grid/grid.ts";
import { columnsOf, moneyColumns } from "../profiles/fields.ts";
import type { Layout } from "./reading.ts";

/** Finds rows whose cells have slipped into other columns, where they would be misread in silence. */
export class RowChecks {
  private readonly layout: Layout;
  private readonly dated: readonly Row[];
  private readonly usual: number;
  /** How many columns the table has. */
  readonly named: number;
  private readonly figures: number[];
  private readonly texts: number[];

  constructor(layout: Layout, dated: readonly Row[]) {
    this.layout = layout;
    this.dated = dated;
    this.usual = usualWidth(dated);
    const lastUsed = Math.max(...Object.values(layout.columns).flat());
    const lastNamed = layout.table.header?.cells.findLastIndex(Boolean) ?? this.usual - 1;
    this.named = Math.max(lastNamed, lastUsed) + 1;
    this.figures = [...moneyColumns(layout.columns), ...columnsOf(layout.columns, "balance")];
    this.texts = columnsOf(layout.columns, "payee", "purpose");
  }

  /** Throws if cells have slipped. Text that has spilled past the last column is put back into it. */
  mend(row: Row): void {
    const separator = this.layout.table.grid?.separator;
    if (!separator) return;
    if (this.texts.some((column) => this.holdsRow(cellAt(row, column), separator))) {
      throw new FormatError("bad-row", "a stray quote runs this row together with the next. Remove or double it.");
    }
    if (row.cells.length < this.usual) this.checkShort(row);
    else if (separator === ",") this.joinBalance(row);
    if (row.cells.length > this.usual) this.joinText(row, separator);
    if (row.cells.length === this.usual + 1 && separator !== ",") this.joinMessage(row, separator);
    const spilled = row.cells.length > this.named && row.cells.slice(this.named).some(Boolean);
    if (!spilled && row.cells.length <= this.usual) return;
    const endsInText = this.texts.includes(this.named - 1);
    const habitual =
      row.cells.length === this.usual && (this.dated.length > 1 || this.layout.all.length === this.usual);
    if (this.hasSplitNumber(row) || (spilled && !endsInText && !habitual)) {
      const reason = `the row has ${row.cells.length} cells, but the table has ${this.named} columns. A cell with a "${separator}" in it needs quotes.`;
      throw new FormatError("bad-row", reason);
    }
    if (spilled && endsInText)
      row.cells.push(
        row.cells
          .splice(this.named - 1)
          .filter(Boolean)
          .join(`${separator} `),
      );
  }

  /** Whether a text runs from one row's amount, over a line end, to the next row's date. */
  private holdsRow(text: string, separator: string): boolean {
    if (!text.includes("\n")) return false;
    const [before = [], after = []] = text.split("\n", 2).map((line) => line.split(separator));
    const [dateColumn = 0] = this.layout.columns.date ?? [];
    return before.length + after.length > this.named && writtenDate(after[dateColumn] ?? "") !== undefined;
  }

  private checkShort(row: Row): void {
    const slipped = (column: number): boolean =>
      CENTS.test(cellAt(row, column)) && !!writtenAmount(cellAt(row, column));
    if (!this.texts.some(slipped)) return;
    throw new FormatError("bad-row", `the row has ${row.cells.length} cells, but the others have ${this.usual}.`);
  }

  /** A balance of `1,234.56` without quotes. The amounts stand before it, and will show if it was joined wrongly. */
  private joinBalance({ cells }: Row): void {
    const [at = -1] = this.layout.columns.balance ?? [];
    if (cells.length !== this.named + 1 || this.figures.some((column) => column > at)) return;
    const joined = `${cells[at]},${cells[at + 1]}`;
    const isWhole = (column: number): boolean => column === at || !cells[column] || CENTS.test(cells[column]);
    if (/^-?[1-9]\d{0,2},\d{3}\.\d\d$/.test(joined) && this.figures.every(isWhole)) cells.splice(at, 2, joined);
  }

  /** A text with a separator in it and no quotes. The balance will show if it was joined wrongly. */
  private joinText({ cells }: Row, separator: string): void {
    const { balance = [], date = [] } = this.layout.columns;
    const [at = -1, other] = this.texts;
    const extra = cells.length - this.usual;
    const isBefore = date.every((column) => column < at) && this.figures.every((column) => column > at);
    if (at === -1 || other !== undefined || !isBefore || !cells[(balance[0] ?? cells.length) + extra]) return;
    const parts = cells.slice(at, at + extra + 1);
    const isFigure = (column: number): boolean => !cells[column + extra] || CENTS.test(cells[column + extra] ?? "");
    if (parts.every((part) => /\p{L}{2}/u.test(part) && !writtenAmount(part)) && this.figures.every(isFigure)) {
      cells.splice(at, extra + 1, parts.join(separator));
    }
  }

  /** One cell too many is part of the message, where all that counts stands before the texts and only an id after. */
  private joinMessage({ cells }: Row, separator: string): void {
    const { columns } = this.layout;
    const at = Math.max(...this.texts);
    const counting = [...this.figures, ...columnsOf(columns, "date", "valueDate", "currency", "direction", "status")];
    const isSafe = counting.every((column) => column < Math.min(...this.texts)) && columns.id?.[0] === at + 1;
    if (isSafe && at + 3 === cells.length && cells.at(-1)) cells.splice(at, 2, cells.slice(at, at + 2).join(separator));
  }

  /** As when `-12,50` or `1,234.56` stands unquoted among commas. */
  private hasSplitNumber(row: Row): boolean {
    return this.figures.some(
      (column) => /^[^.,]*\d$/.test(cellAt(row, column)) && /^-?\d+([.,]\d+)?$/.test(cellAt(row, column + 1)),
    );
  }
}
