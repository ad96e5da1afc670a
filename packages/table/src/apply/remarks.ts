import { addAmounts, type Day, sumAmounts, ZERO } from "@banking-tool/sdk";
import { writtenAmount } from "../cells/amounts.ts";
import { dateInColumn, datesWithin } from "../cells/dates.ts";
import { cellAt, filledCells, firstCell, type Row } from "../grid/grid.ts";
import { hasOnlyWords, looksLikeTransaction } from "../infer/row-shapes.ts";
import { columnsOf, moneyColumns } from "../profiles/fields.ts";
import { figuresAround } from "../prove/figures.ts";
import { booked, isTotalOf, sumsOf } from "../prove/sums.ts";
import { isSummary, labelOf, mentionsSummary } from "../vocabulary/cell-words.ts";
import { repeatsBalance } from "./balance-rows.ts";
import type { Body } from "./body.ts";
import type { Layout } from "./reading.ts";

const CLOSING_ROWS = 4;
const SHORTEST_MESSAGE = 80;
const FOOTER_ROWS = 20;
// Each row that is called a total sums up so many at most.
const LONGEST_SECTION = 2000;
// A cheap test, since every text of the file takes it.
const MAY_NAME_TOTAL = /tota|sum|gesamt|razem|celkem|összesen|yhteensä|toplam|итого|合[计計]|합계/i;
const POINTS = /^[-+] ?[\d.,]{1,12} .{0,30}\b(punkte|points|meilen|miles)$/i;
const DOCUMENT = /^(monthly|quarterly|annual|tax)[ _](statement|certificate)$/i;
const SHOE_SHOP = /^new balance/i;
// An amount after a separator, within what should be one cell.
const RUN_TOGETHER = /[;,\t|]\W{0,3}\d+[.,]\d\d(?![\d.])/;

/** Tells totals, balances and remarks from transactions that are damaged. `body` is what has been read so far. */
export class Remarks {
  private readonly texts: number[];
  private readonly amounts: number[];
  /** The first entry below the last subtotal. */
  private sectionStart = 0;

  constructor(
    private readonly layout: Layout,
    private readonly rows: readonly Row[],
    private readonly body: Body,
    /** The line of the last row that has a date. */
    private readonly lastDated: number,
  ) {
    this.texts = columnsOf(layout.columns, "payee", "purpose");
    this.amounts = moneyColumns(layout.columns);
  }

  isAmongRows(row: Row): boolean {
    return this.body.entries.length > 0 && row.line < this.lastDated;
  }

  /** A dated total or balance is known from a purchase at "Total" or "New Balance" by its place and its sum. */
  isDatedTotal(row: Row, index: number, date: Day): boolean {
    const { entries, money } = this.body;
    if (index < this.rows.length - CLOSING_ROWS || entries.length === 0) return false;
    const hasBothSides = this.amounts.filter((column) => /[1-9]/.test(cellAt(row, column))).length > 1;
    if (hasBothSides && this.layout.columns.debit && row.cells.some((cell) => labelOf(cell) === "total")) return true;
    const texts = this.texts.map((column) => cellAt(row, column)).filter(Boolean);
    const text = texts.find(isSummary);
    if (!text || !money.hasAmount(row) || this.isPurchaseAt(text, row)) return false;
    const opening = figuresAround(this.layout, this.body.others).find(({ label }) => label === "opening")?.amount;
    if (labelOf(text) !== "current") return (entries.length > 1 || opening !== undefined) && this.sumsUpRows(row);
    const sum = sumAmounts(entries.map(({ transaction }) => transaction.amount));
    if (opening && addAmounts(opening, sum) === money.amountOf(row)) return true;
    const isLast = row.line === this.lastDated && entries.every(({ transaction }) => transaction.date <= date);
    return isLast && texts.length === 1 && !SHOE_SHOP.test(text);
  }

  /** A month's or a page's total is called one, and is the sum of the rows since the last. */
  isSubtotal(row: Row): boolean {
    const { entries, money } = this.body;
    const text = this.texts
      .map((column) => cellAt(row, column))
      .find((cell) => MAY_NAME_TOTAL.test(cell) && isSummary(cell));
    if (!text || !money.hasAmount(row) || entries.length - this.sectionStart > LONGEST_SECTION) return false;
    const section = entries.slice(this.sectionStart);
    const [before, after] = [section.at(-1)?.transaction.runningBalance, money.balanceOf(row)];
    // Two equal purchases at "Total" are no sum.
    const isTelling = section.length > 1 || (section.length === 1 && !/^total$/i.test(text));
    if (!isTelling || (before && after && before !== after)) return false;
    if (!isTotalOf(sumsOf(section), money.amountOf(row)) || money.amountOf(row) === ZERO) return false;
    this.sectionStart = entries.length;
    return true;
  }

  /** The same name stands among the transactions, or the running balance moves. */
  private isPurchaseAt(name: string, row: Row): boolean {
    const { entries, money } = this.body;
    if (entries.some((entry) => entry.row.cells.includes(name))) return true;
    const above = entries.at(-1);
    const [before, after] = [above?.transaction.runningBalance, money.balanceOf(row)];
    return Boolean(before && after && before !== after);
  }

  /** Some files without a header end with the day's balance: a row with no words and fewer cells than any other. */
  isBareBalance(row: Row, index: number): boolean {
    const { entries } = this.body;
    if (this.layout.table.header || index < this.rows.length - 1 || entries.length === 0) return false;
    const hasWords = ({ cells }: Row): boolean => cells.some((cell) => /\p{L}{3}/u.test(cell));
    if (hasWords(row) || row === this.layout.table.grid?.unfinished) return false;
    return entries.every((entry) => entry.row.cells.length > row.cells.length && hasWords(entry.row));
  }

  /** For a row with a date and no amount. Among the rows, "Total" is more likely a petrol station. */
  isDatedRemark(row: Row, index: number): boolean {
    if (repeatsBalance(this.rows, index, this.layout)) return true;
    const atEnd = index === 0 || row.line >= this.lastDated;
    const hasBalance = firstCell(row, this.layout.columns.balance) !== "";
    return filledCells(row).some(
      (cell) => (isSummary(cell) && (atEnd || labelOf(cell) !== "total")) || (hasBalance && /^saldo /i.test(cell)),
    );
  }

  /** Some banks list their letters among the rows: a date and a long text, with no payee and no figure. Cards list bonus points. */
  isMessage({ cells }: Row): boolean {
    const isFigure = (cell: string): boolean => /[.,-]/.test(cell) && cell.length < 30 && !!writtenAmount(cell);
    if (cells.some((cell) => POINTS.test(cell)) && !cells.some(isFigure)) return true;
    if (cells.some((cell) => DOCUMENT.test(cell)) && !cells.some((cell) => writtenAmount(cell))) return true;
    const namesNobody = !cells[this.layout.columns.payee?.[0] ?? -1];
    return namesNobody && cells.some((cell) => cell.length > SHORTEST_MESSAGE) && !cells.some(isFigure);
  }

  isUndatedSummary(row: Row, index: number, dateCell: string): boolean {
    if (mentionsSummary(dateCell) || (!dateInColumn(dateCell) && row.cells.some(isSummary))) return true;
    const isRule = !row.cells.some((cell) => /[\p{L}\d]/u.test(cell));
    return isRule || (row.line > this.lastDated && !dateInColumn(dateCell) && this.isFooter(row, index));
  }

  mayBeTransaction(row: Row, dateCell: string): boolean {
    const cells = filledCells(row);
    const amounts = this.amounts.map((column) => cellAt(row, column));
    if (dateInColumn(dateCell)) return true;
    if (this.isAmongRows(row) && (/^\d/.test(dateCell) || amounts.some(Boolean))) return true;
    // A line such as "Account, 12345678" may put its value in the amount's column.
    if (labelOf(cells[0] ?? "") || /\p{L} ?:( |$)/u.test(dateCell)) return false;
    const width = this.layout.all.length;
    const isWhole = dateCell !== "" && amounts.some(Boolean) && row.cells.length === width;
    const runTogether = datesWithin(cells[0] ?? "").length > 0 && RUN_TOGETHER.test(cells.join(";"));
    const shifted = cells.length > (row.cells.length >= width ? 2 : 4) && looksLikeTransaction(row);
    return shifted || amounts.some(writtenAmount) || (isWhole && this.body.entries.length > 0) || runTogether;
  }

  isSumBelowRows(row: Row, index: number): boolean {
    return row.line > this.lastDated && this.isJustBelowRows(index) && this.sumsUpRows(row);
  }

  /** Each sum takes all rows, so only the first few rows below them may ask for one. */
  private isJustBelowRows(index: number): boolean {
    return (this.rows[index - FOOTER_ROWS]?.line ?? 0) <= this.lastDated;
  }

  /** Figures below the rows: their sum under whatever name, or the values for a row of labels. */
  private isFooter(row: Row, index: number): boolean {
    const above = this.rows[index - 1];
    if (!above || !this.isJustBelowRows(index)) return false;
    const words = filledCells(row).filter((cell) => !writtenAmount(cell));
    if (words.length === 0 && above.line !== this.lastDated) return hasOnlyWords(above) && above.cells.some(isSummary);
    const mayBePayee = this.texts.some((at) => row.cells[at] && !mentionsSummary(cellAt(row, at)));
    const isCaption = words.length === 1 && words[0] === filledCells(row)[0] && !mayBePayee;
    return (words.length === 0 || isCaption) && this.sumsUpRows(row);
  }

  private sumsUpRows(row: Row): boolean {
    if (!this.amounts.some((column) => writtenAmount(cellAt(row, column)))) return false;
    const total = this.body.money.figureIn(row, this.amounts);
    const { entries } = this.body;
    return total !== undefined && [entries, booked(entries)].some((rows) => isTotalOf(sumsOf(rows), total));
  }
}
