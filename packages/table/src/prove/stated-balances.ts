import {
  type Amount,
  absoluteAmount,
  addAmounts,
  type Balance,
  type Day,
  type DayRange,
  isNegative,
  negateAmount,
  subtractAmounts,
  sumAmounts,
  type Transaction,
} from "@banking-tool/sdk";
import { type Note, notesIn } from "../apply/notes.ts";
import type { Layout, Reading } from "../apply/reading.ts";
import { amountByOwnMark, writtenAmount } from "../cells/amounts.ts";
import { datesWithin, dayIn, writtenDate } from "../cells/dates.ts";
import { firstCell, type Row } from "../grid/grid.ts";
import { moneyColumns } from "../profiles/fields.ts";
import { directionOf } from "../vocabulary/cell-words.ts";

/** The balances, totals and period that are stated around one account's rows. */
export class StatedFigures {
  private readonly layout: Layout;
  private readonly notes: Note[];
  private readonly inBody: ReadonlySet<Row>;

  /** `others` are the rows of the body that are no transactions. */
  constructor(layout: Layout, others: readonly Row[]) {
    this.layout = layout;
    this.inBody = new Set(others);
    // A running balance may be titled "Closing balance" too.
    const titles = layout.all.map(({ name, index }) => (layout.columns.balance?.includes(index) ? "" : name));
    this.notes = [...notesIn(layout.table.above), ...notesIn(others, titles)];
  }

  get opening(): Amount | undefined {
    return this.figures("opening")[0]?.amount;
  }

  /** The period that the file claims, if its rows end within it. One that is dated earlier was posted late. */
  periodAround(rows: DayRange | undefined): DayRange | undefined {
    const note = this.notes.find(({ label }) => label === "period");
    const [from, to] = note ? this.daysIn([note.text, ...note.values]) : [];
    return from && to && from <= (rows?.to ?? to) && to >= (rows?.to ?? from) ? { from, to } : undefined;
  }

  /** `running` is the balance after the last row, where the table has one. */
  balances(rows: DayRange | undefined, running: Amount | undefined): Balance[] {
    const covered = this.periodAround(rows) ?? rows;
    // A balance without a day is that of the moment of the download: the latest day that the file speaks of.
    const titles = this.layout.table.above.flatMap((row) => row.cells);
    const latest = [...this.daysIn(titles), ...(covered ? [covered.to] : [])].sort().at(-1);
    const dated = (type: Balance["type"], label: Note["label"], fallback: Day | undefined): Balance[] =>
      this.figures(label).flatMap(({ amount, day }) => {
        const date = type === "opening" ? (fallback ?? day) : (day ?? fallback);
        return date ? [{ type, amount, date }] : [];
      });
    // Of several for one day, as with subtotals that bear no date, the last one closes it.
    const closing = [...new Map(dated("booked", "closing", covered?.to).map((one) => [one.date, one])).values()];
    // One that is not the balance after the last row is from a later day, which the file does not name.
    const current = dated("booked", "current", latest).filter(
      ({ date, amount }) => !running || date !== rows?.to || absoluteAmount(amount) === absoluteAmount(running),
    );
    return [
      ...dated("opening", "opening", covered?.from).slice(0, 1),
      ...(closing.length > 0 ? closing : current.slice(0, 1)),
      ...dated("available", "available", latest).slice(0, 1),
    ];
  }

  /** Whether the balances add up only if they are what the user owes. */
  areDebts(transactions: readonly Transaction[]): boolean {
    const [opening, closing] = [this.opening, this.closing()?.amount];
    if (!opening || !closing || opening === closing) return false;
    return subtractAmounts(opening, sumOfBooked(transactions)) === closing;
  }

  /** Warns where the stated closing balance or total is not what the rows add up to. */
  check(transactions: readonly Transaction[], owed: boolean, reading: Reading): void {
    const [opening, closing] = [this.opening, this.closing()];
    if (opening && closing) {
      const sum = sumOfBooked(transactions);
      const expected = addAmounts(opening, owed ? negateAmount(sum) : sum);
      const message = `the closing balance is ${closing.amount}, but the opening balance and the rows add up to ${expected}.`;
      if (expected !== closing.amount) reading.warn(message, closing.line);
    }
    const [total, ...subtotals] = this.figures("total");
    if (!total || subtotals.length > 0 || isTotalOf(transactions, total.amount)) return;
    reading.warn(`the total is ${total.amount}, but the rows add up to ${sumOfBooked(transactions)}.`, total.line);
  }

  private closing(): Figure | undefined {
    const dayOf = (figure: Figure): string => figure.day ?? "";
    return this.figures("closing")
      .sort((a, b) => dayOf(a).localeCompare(dayOf(b)))
      .at(-1);
  }

  private figures(label: Note["label"]): Figure[] {
    return this.notes.flatMap((note) => {
      const amount = note.label === label && this.amountIn(note);
      return amount ? [{ amount, day: this.daysIn([note.text, ...note.row.cells])[0], line: note.row.line }] : [];
    });
  }

  private amountIn({ label, values, row }: Note): Amount | undefined {
    const { columns, marks } = this.layout;
    const isFigure = (cell: string): boolean => cell.length <= 40 && !writtenDate(cell) && !!writtenAmount(cell);
    const own = label === "total" ? moneyColumns(columns) : [...(columns.balance ?? []), ...moneyColumns(columns)];
    const cells = this.inBody.has(row) ? own.map((column) => row.cells[column] ?? "") : [];
    const cell = [...cells, ...values].find(isFigure);
    const written = cell && writtenAmount(cell);
    if (!written) return undefined;
    const amount = amountByOwnMark(written, [...marks.values()][0]);
    const marked = this.inBody.has(row) && directionOf(firstCell(row, columns.direction)) === "out";
    const debited =
      this.inBody.has(row) && firstCell(row, columns.debit) === cell && firstCell(row, columns.balance) !== cell;
    return amount && (marked || debited) ? negateAmount(absoluteAmount(amount)) : amount;
  }

  /** The dates in these cells, but none that could be read in two ways. */
  private daysIn(cells: readonly string[]): Day[] {
    const { dateOrder } = this.layout;
    return cells.flatMap(datesWithin).flatMap((date) => {
      if (date.order || dateOrder) return dayIn(date, date.dotted && dateOrder === "mdy" ? "dmy" : dateOrder) ?? [];
      const readings = new Set([dayIn(date, "dmy"), date.dotted ? undefined : dayIn(date, "mdy")]);
      const days = [...readings].flatMap((day) => day ?? []);
      return days.length === 1 ? days : [];
    });
  }
}

interface Figure {
  amount: Amount;
  day: Day | undefined;
  line: number;
}

/** Whether a figure is the sum of the rows, or of one side of them, whatever its sign. */
export function isTotalOf(transactions: readonly Transaction[], figure: Amount): boolean {
  const amounts = transactions.map(({ amount }) => amount);
  const sides = [amounts.filter(isNegative), amounts.filter((amount) => !isNegative(amount))];
  const sums = [...[amounts, ...sides, amounts.map(absoluteAmount)].map(sumAmounts), sumOfBooked(transactions)];
  return sums.map(absoluteAmount).includes(absoluteAmount(figure));
}

function sumOfBooked(transactions: readonly Transaction[]): Amount {
  return sumAmounts(transactions.filter(({ status }) => status === "booked").map(({ amount }) => amount));
}
