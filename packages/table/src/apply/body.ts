import {
  absoluteAmount,
  type Day,
  FormatError,
  isFormatError,
  quote,
  sumAmounts,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { cellAt, filledCells, firstCell, type Row } from "../grid/grid.ts";
import { columnsOf } from "../profiles/fields.ts";
import type { LooseRow } from "../prove/figures.ts";
import { askWord } from "../questions.ts";
import { isNeutral } from "../vocabulary/cell-words.ts";
import { type RowStatus, statusOf } from "../vocabulary/statuses.ts";
import { carriesBalance, isBalanceRow } from "./balance-rows.ts";
import { checkLastRow } from "./cut-off.ts";
import { writesDatesOnce } from "./dates-once.ts";
import { textIn } from "./details.ts";
import { MoneyReader } from "./money-reader.ts";
import { type Entry, isLoanTable, type Layout, type Reading } from "./reading.ts";
import { Remarks } from "./remarks.ts";
import { reservationIn } from "./reservations.ts";
import { RowChecks } from "./row-checks.ts";
import { RowDates } from "./row-dates.ts";
import { statusReader } from "./row-status.ts";
import { ownMoneyReader } from "./wallets.ts";

export interface Body {
  entries: Entry[];
  /** Totals, balances and remarks. */
  others: Row[];
  loose: LooseRow[];
  /** The one unknown word in the status column, if no known word there says that a row is booked. */
  bookedWord?: string;
  /** Whether its rows say if they are booked, so that a pending one would have shown. */
  statesStatus: boolean;
  money: MoneyReader;
}

/** What is said once of all the rows that it is true of. */
const NOTICES = {
  voided: "declined, cancelled, reverted or memo rows moved no money and are left out",
  undated: "pending rows have no date yet and are listed under the file's last day",
  ditto: "rows have no date and take that of the row above",
  unpriced: "pending rows have no amount yet and are left out",
  neutral: "rows are neither income nor spending and are left out (--word WORD=in or =out takes them)",
  message: "rows are messages with no amount and are left out",
  cashless: "rows move securities but no money and have the amount 0.00",
};
const LISTED_LINES = 20;
const COMPARED_ROWS = 100;

/** Sorts a table's rows into transactions and the rest. A row that is neither is reported. */
export function readBody(layout: Layout, rows: readonly Row[], reading: Reading): Body {
  return new BodyReader(layout, rows, reading).read();
}

class BodyReader {
  private readonly body: Body;
  private readonly checks: RowChecks;
  private readonly dates: RowDates;
  private readonly dated: readonly Row[];
  private readonly remarks: Remarks;
  private readonly textColumns: number[];
  private readonly statusOf: ReturnType<typeof statusReader>;
  private readonly ownMoneyOf: ReturnType<typeof ownMoneyReader>;
  private readonly noticed = new Map<string, number[]>();
  private latestDay: Day | undefined;
  private datesOnce: boolean | undefined;
  /** Set by a heading such as "Pending transactions". */
  private section: RowStatus | undefined;
  /** The line on which the last transaction's text may go on. */
  private sequelLine = 0;

  constructor(
    private readonly layout: Layout,
    private readonly rows: readonly Row[],
    private readonly reading: Reading,
  ) {
    this.dates = new RowDates(layout);
    this.textColumns = columnsOf(layout.columns, "payee", "purpose");
    this.statusOf = statusReader(layout, reading);
    this.ownMoneyOf = ownMoneyReader(layout);
    this.dated = rows.filter((row) => this.dates.dayOf(row));
    this.checks = new RowChecks(layout, this.dated);
    const money = new MoneyReader(layout, this.dated, reading);
    this.body = { entries: [], others: [], loose: [], statesStatus: false, money };
    this.remarks = new Remarks(layout, rows, this.body, this.dated.at(-1)?.line ?? 0);
    for (const row of layout.table.above.slice(-2)) this.takeHeading(row);
  }

  read(): Body {
    checkLastRow(this.layout, this.dated, this.checks.named, this.reading);
    this.rows.forEach((row, index) => {
      try {
        this.readRow(row, index);
      } catch (error) {
        if (!isFormatError(error)) throw error;
        this.reading.input.badRow(error.at({ line: row.line }));
      }
    });
    this.body.bookedWord = this.soleUnknownStatus();
    for (const [notice, lines] of this.noticed) {
      const list = `${lines.slice(0, LISTED_LINES).join(", ")}${lines.length > LISTED_LINES ? ", ..." : ""}`;
      this.reading.warn(`${notice}: line ${list}.`);
    }
    return this.body;
  }

  private soleUnknownStatus(): string | undefined {
    const booked = this.layout.columns.status
      ? this.body.entries.filter((one) => one.transaction.status === "booked")
      : [];
    const [word, other] = new Set(booked.map((entry) => entry.unknownStatus));
    return booked.every((entry) => entry.unknownStatus) && !other ? word : undefined;
  }

  private readRow(row: Row, index: number): void {
    const stated = this.statusOf(row);
    if (stated && stated !== "unknown") this.body.statesStatus = true;
    const pending = (stated ?? this.section) === "pending" || (!stated && this.dates.awaitsBooking(row));
    const date = this.dates.dayOf(row);
    const isVoid = stated === "void" && !carriesBalance(this.rows, index, this.layout, this.body.money);
    if (this.reading.meaningIn(row) === "skip") this.reading.hasLeftOut = true;
    else if (isVoid) this.notice(NOTICES.voided, row);
    else if (date && this.isNeutral(row)) this.leaveNeutralOut(row);
    else if (this.isPart(row)) this.addPart(row);
    else if (date) this.readDated(row, index, date, pending);
    else this.readUndated(row, index, pending);
  }

  /** A running balance tells the way that such a row went. */
  private isNeutral(row: Row): boolean {
    const { direction, balance } = this.layout.columns;
    return !!direction && !balance && isNeutral(firstCell(row, direction)) && this.body.money.lacksSign(row);
  }

  private leaveNeutralOut(row: Row): void {
    const word = firstCell(row, this.layout.columns.direction);
    const reason = `${quote(word)} is neither money in nor money out.`;
    if (this.reading.input.options.canAsk)
      throw askWord("bad-direction", reason, word, ["skip", "out", "in"], row.line);
    this.notice(NOTICES.neutral, row);
  }

  private readDated(row: Row, index: number, date: Day, pending: boolean): void {
    const { money, others } = this.body;
    const mayBeTotal = !this.reading.profile.literal;
    if (isBalanceRow(row, this.layout, money, this.reading)) others.push(row);
    else if (mayBeTotal && (this.remarks.isSubtotal(row) || this.remarks.isDatedTotal(row, index, date)))
      this.leaveOut(row);
    else if (this.remarks.isBareBalance(row, index)) this.leaveOut(row);
    else if (money.hasAmount(row) || this.isFeeAlone(row)) this.addTransaction(row, date, pending);
    else if (this.isCashMove(row)) this.addTransaction(row, date, false).lacksAmount = true;
    else if (this.repeatsId(row)) this.addSequel(row);
    else if (this.remarks.isDatedRemark(row, index)) others.push(row);
    else if (pending) this.addReservation(row, date);
    else if (this.hasQuantity(row)) {
      this.addTransaction(row, date, false);
      this.notice(NOTICES.cashless, row);
    } else if (this.remarks.isMessage(row)) this.notice(NOTICES.message, row);
    else if (this.isLoanRow(row)) this.addTransaction(row, date, false);
    else this.doubt(row, new FormatError("missing-amount", "the row has a date but no amount."));
  }

  private addReservation(row: Row, date: Day): void {
    const reserved = reservationIn(row, this.dated.slice(0, COMPARED_ROWS), this.layout, this.body.money);
    if (reserved) Object.assign(this.addTransaction(row, date, true).transaction, reserved);
    else this.notice(NOTICES.unpriced, row);
  }

  /** A row with a figure may yet prove to be a balance or a total. */
  private doubt(row: Row, error: FormatError): void {
    if (!this.body.money.hasAmount(row) && !firstCell(row, this.layout.columns.balance)) throw error;
    this.body.loose.push({ row, error });
  }

  private readUndated(row: Row, index: number, pending: boolean): void {
    const dateCell = this.dates.cellOf(row);
    if (this.remarks.isUndatedSummary(row, index, dateCell) || this.takeHeading(row)) this.body.others.push(row);
    else if (this.continues(row)) this.addSequel(row);
    else if (this.remarks.mayBeTransaction(row, dateCell)) {
      if (/\d/.test(dateCell) || !this.body.money.hasAmount(row)) throw this.dates.whyUndated(row);
      if (dateCell) this.doubt(row, this.dates.whyUndated(row));
      else if (pending || statusOf(firstCell(row, this.layout.columns.type)) === "pending") this.addUndatedPending(row);
      else this.addUnderDateAbove(row, index);
    } else if (this.remarks.isAmongRows(row)) this.leaveOut(row);
    else this.body.others.push(row);
  }

  /** It is pending as of the download. Its day counts in no sum, and the booked row will bring the real one. */
  private addUndatedPending(row: Row): void {
    this.latestDay ??= this.dated
      .flatMap((other) => this.dates.dayOf(other) ?? [])
      .sort()
      .at(-1);
    if (!this.latestDay) throw this.dates.whyUndated(row);
    this.addTransaction(row, this.latestDay, true);
    this.notice(NOTICES.undated, row);
  }

  private addUnderDateAbove(row: Row, index: number): void {
    const { entries, money } = this.body;
    this.datesOnce ??= writesDatesOnce(this.rows, this.dates, money);
    const date = entries.at(-1)?.transaction.date;
    if (this.datesOnce && date && !this.remarks.isSumBelowRows(row, index)) {
      this.addTransaction(row, date, false);
      this.notice(NOTICES.ditto, row);
    } else this.doubt(row, this.dates.whyUndated(row));
  }

  private addTransaction(row: Row, date: Day, pending: boolean): Entry {
    const { money, entries } = this.body;
    const { columns } = this.layout;
    this.checks.mend(row);
    const transaction: Transaction = { status: pending ? "pending" : "booked", date, amount: money.amountOf(row) };
    const currency = money.currencyOf(row);
    if (currency) transaction.currency = currency;
    if (columns.valueDate) this.addValueDate(transaction, row);
    const balance = columns.balance && money.balanceOf(row);
    if (balance) transaction.runningBalance = balance;
    // Read now, so that a bad fee fails its row like any bad cell.
    if (columns.fee) money.figureIn(row, columns.fee);
    if (columns.includedFee) this.addIncludedFee(transaction, row, columns.includedFee);
    const ownMoney = this.ownMoneyOf?.(row);
    if (ownMoney) transaction.ownMoney = ownMoney;
    const entry: Entry = { row, transaction, unsigned: money.lacksSign(row) };
    if (columns.status && this.statusOf(row) === "unknown") entry.unknownStatus = firstCell(row, columns.status);
    entries.push(entry);
    this.sequelLine = row.line + 1;
    return entry;
  }

  private addIncludedFee(transaction: Transaction, row: Row, columns: readonly number[]): void {
    const fee = sumAmounts(columns.map((column) => absoluteAmount(this.body.money.figureIn(row, [column]) ?? ZERO)));
    if (fee !== ZERO) transaction.fee = fee;
  }

  /** Banks do write 30 February here, for interest. */
  private addValueDate(transaction: Transaction, row: Row): void {
    const cell = firstCell(row, this.layout.columns.valueDate);
    const valueDate = this.dates.dayIn(cell);
    if (valueDate) transaction.valueDate = valueDate;
    else if (/[1-9]/.test(cell))
      this.reading.warn(`the value date ${quote(cell)} is no date and is left out.`, row.line);
  }

  /** Whether a row lists one payment of the collective booking above it. */
  private isPart(row: Row): boolean {
    const { entries, money } = this.body;
    return firstCell(row, this.layout.columns.partAmount) !== "" && entries.length > 0 && !money.hasAmount(row);
  }

  private addPart(row: Row): void {
    const entry = this.body.entries.at(-1);
    if (!entry) return;
    entry.parts ??= [];
    entry.parts.push({ row, amount: this.body.money.figureIn(row, this.layout.columns.partAmount) ?? ZERO });
  }

  /** Whether a row has nothing but more text for the transaction just above it. */
  private continues(row: Row): boolean {
    const onlyText = row.cells.every((cell, column) => !cell || (column > 0 && this.textColumns.includes(column)));
    return row.line === this.sequelLine && onlyText;
  }

  /** Some banks list a booking's details as dated rows with its id and no figure. */
  private repeatsId(row: Row): boolean {
    const { id, balance } = this.layout.columns;
    const [own, above] = [firstCell(row, id), this.body.entries.at(-1)?.row];
    return /[1-9]/.test(own) && !!above && own === firstCell(above, id) && !firstCell(row, balance);
  }

  private addSequel(row: Row): void {
    const previous = this.body.entries.at(-1)?.transaction;
    const text = textIn(row, this.textColumns, "\n");
    if (previous) previous.purpose = previous.purpose ? `${previous.purpose}\n${text}` : text;
    this.sequelLine++;
  }

  private takeHeading(row: Row): boolean {
    const [text = "", ...more] = filledCells(row);
    const status = more.length === 0 && !this.continues(row) ? statusOf(text) : undefined;
    if (status === "pending" || status === "booked") this.section = status;
    return status !== undefined;
  }

  /** Without a balance to check it, the amount may as well have been lost. */
  private isFeeAlone(row: Row): boolean {
    const { fee, balance } = this.layout.columns;
    return /[1-9]/.test(firstCell(row, fee)) && firstCell(row, balance) !== "";
  }

  /** Some brokers give a move between their cash accounts a balance and no amount. */
  private isCashMove(row: Row): boolean {
    const { all, columns } = this.layout;
    return !columns.units && /\d/.test(firstCell(row, columns.balance)) && all.some(({ roles }) => roles.has("symbol"));
  }

  private hasQuantity(row: Row): boolean {
    return this.layout.all.some(({ roles, index }) => roles.has("quantity") && /[1-9]/.test(cellAt(row, index)));
  }

  /** Such as a payment from escrow, which leaves the principal alone. */
  private isLoanRow(row: Row): boolean {
    const isFigure = ({ index }: { index: number }): boolean => /^\D{0,3}[\d,.]+\)?$/.test(cellAt(row, index));
    return isLoanTable(this.layout) && this.layout.spare.some(isFigure);
  }

  private leaveOut(row: Row): void {
    this.body.others.push(row);
    this.reading.warn(`${quote(filledCells(row).join(" "))} is not a transaction and is left out.`, row.line);
  }

  private notice(notice: string, row: Row): void {
    const lines = this.noticed.get(notice) ?? [];
    lines.push(row.line);
    this.reading.hasLeftOut = true;
    this.noticed.set(notice, lines);
  }
}
