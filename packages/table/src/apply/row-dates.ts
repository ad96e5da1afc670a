import { type Day, FormatError, quote } from "@banking-tool/sdk";
import { isBlankAmount } from "../cells/amounts.ts";
import { dateInColumn, dateWithoutYear, dayIn } from "../cells/dates.ts";
import { cellAt, type Row } from "../grid/grid.ts";
import { columnsOf } from "../profiles/fields.ts";
import { statusOf } from "../vocabulary/statuses.ts";
import { type Layout, remembering } from "./reading.ts";

const ZEROS = /^0[0/.-]+$/;

/** Reads the dates of one table. */
export class RowDates {
  readonly dayIn: (cell: string) => Day | undefined;
  private readonly layout: Layout;
  private readonly columns: number[];
  private readonly saysPending = remembering((cell) => statusOf(cell.replace(/[\d/.-]+$/, "")) === "pending");

  constructor(layout: Layout) {
    this.layout = layout;
    this.columns = columnsOf(layout.columns, "date", "valueDate");
    this.dayIn = remembering((cell) => {
      const date = dateInColumn(cell);
      return date && dayIn(date, layout.dateOrder);
    });
  }

  /** The first date column that has more than a dash, zeros or a word such as "Pending". */
  cellOf(row: Row): string {
    for (const column of this.columns) {
      const cell = cellAt(row, column);
      if (cell && (this.dayIn(cell) || !(isBlankAmount(cell) || ZEROS.test(cell) || this.saysPending(cell))))
        return cell;
    }
    return "";
  }

  dayOf(row: Row): Day | undefined {
    return this.dayIn(this.cellOf(row));
  }

  /** The booking date says "Pending", or is still empty beside the day of the purchase. */
  awaitsBooking(row: Row): boolean {
    const [booking, purchase] = this.layout.columns.date ?? [];
    const cell = cellAt(row, booking);
    if (cell) return this.saysPending(cell);
    return cellAt(row, purchase) !== "" && this.layout.all[booking ?? -1]?.filled.length !== 0;
  }

  whyUndated(row: Row): FormatError {
    const cell = this.cellOf(row);
    if (!cell) return new FormatError("missing-date", "the row has no date.");
    const written = dateInColumn(cell);
    if (dateWithoutYear(cell))
      return new FormatError("bad-date", `${quote(cell)} has no year, unlike the other dates.`);
    const [order, first] = this.layout.dateOrder === "mdy" ? (["dmy", "day"] as const) : (["mdy", "month"] as const);
    const fitsOther = written && !written.order && dayIn(written, order);
    const hint = fitsOther ? ` If the ${first} comes first, give --date-order ${order}.` : "";
    return new FormatError("bad-date", `${quote(cell)} is not a date.${hint}`);
  }
}
