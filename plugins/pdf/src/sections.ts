import { ZERO } from "@banking-tool/sdk";
import type { Direction } from "@banking-tool/table";
import { chosenAmounts, directionsIn, isFooting, isInOtherCurrency, isSure, signedBy } from "./amounts.ts";
import { BREAK, Descriptions, type Gap, isFurniture } from "./descriptions.ts";
import { isUnderBalanceLabels, kindBefore } from "./figures.ts";
import { type Column, type Header, holdsDates, layoutOf } from "./headers.ts";
import { indentedHeadings } from "./headings.ts";
import { gapBetween, heightOf, type Line } from "./lines.ts";
import { interestOn, paymentOn } from "./lone-rows.ts";
import { isNamedLike } from "./namesakes.ts";
import { bookingDayOn, hasBrokenDate } from "./row-dates.ts";
import type { Cell, PageTable, TableLine } from "./tables.ts";
import { hasLetters, type Money, type PageDate, type Token } from "./tokens.ts";
import { unitsOf } from "./units.ts";
import { headingDirection, isDirectionOnly, NOT_BOOKED, plain } from "./vocabulary.ts";

/** What may be a transaction. Without an amount, it is a balance between two of them. */
export interface Entry {
  line: Line;
  header?: Header;
  date?: PageDate;
  valueDate?: PageDate;
  /** Of two dates that no column's name tells apart. */
  secondDate?: PageDate;
  /** False where it has the date of the row before it. */
  dated: boolean;
  /** It has no date, and is booked when the period ends. */
  isAtClose?: boolean;
  amount?: Money;
  column?: Column;
  balance?: Money;
  /** Line by line. */
  texts: Token[][];
}

/** The rows under one heading, over however many pages. */
export interface Section {
  heading: string;
  header?: Header;
  entries: Entry[];
  /** It stands in the summary, and the tables may have it too. */
  isSummary?: boolean;
}

const HEADING_REACH = 4;

export function sectionsOf(tables: readonly PageTable[], lines: readonly Line[]): Section[] {
  const reader = new SectionReader(lines, indentedHeadings(tables));
  for (const [at, table] of tables.entries()) reader.read(table, tables[at + 1]);
  const startOf = ({ entries }: Section): number => entries[0]?.line.index ?? 0;
  return [...reader.sections, ...reader.apart]
    .filter(({ entries }) => entries.some((entry) => entry.amount))
    .sort((a, b) => startOf(a) - startOf(b));
}

class SectionReader {
  readonly sections: Section[] = [];
  /** Rows that stand outside the tables. */
  readonly apart: Section[] = [];
  private header: Header | undefined;
  private directions = new Map<TableLine, Direction>();
  /** The table names dates and balances, so a line with an amount and a balance is a row. */
  private isLedger = false;
  private bookingDay: PageDate | undefined;
  private lastRow: TableLine | undefined;
  /** The lines since the last entry. */
  private between: TableLine[] = [];
  private last: Entry | undefined;
  /** A total or a closing balance has come since. */
  private ended = true;
  private textStart = 0;
  private readonly descriptions = new Descriptions();

  constructor(
    private readonly lines: readonly Line[],
    private readonly indented: ReadonlySet<Line>,
  ) {}

  read({ header, lines }: PageTable, next: PageTable | undefined): void {
    this.header = header;
    this.textStart = textStartOf(lines);
    this.directions = directionsIn(lines, header);
    this.isLedger =
      header?.columns.some(({ kind }) => kind === "balance") === true &&
      (header.columns.some(holdsDates) || lines.some(({ dates }) => dates.length > 0));
    const hasDays = header?.columns.some(({ kind }) => kind === "date");
    if (hasDays) this.bookingDay = undefined;
    // Daily balances, several abreast, would pass for amounts with their balances.
    if (
      header &&
      header.columns.length > 2 &&
      header.columns.every(({ kind }) => kind === "date" || kind === "balance")
    )
      return;
    const overleaf = next && (!next.header || layoutOf(next.header) === layoutOf(header)) ? next.lines : [];
    for (const [at, row] of lines.entries()) {
      const bookingDay = hasDays ? undefined : bookingDayOn(row.line);
      const lone = this.last ? interestOn(row.line) : header ? undefined : paymentOn(row.line);
      // The first such label tells whether they head the rows, or are part of the letterhead or of a row's text.
      if (bookingDay && (this.bookingDay || (this.ended && lines[at + 1]?.amounts.some(isSure))))
        this.bookingDay = bookingDay;
      else if (lone) this.apart.push(lone);
      else if (!this.ended && isInOtherCurrency(row, this.lastRow))
        this.between.push({ ...row, amounts: [], texts: row.line.tokens });
      else if (!this.take(row, () => [...lines.slice(at + 1), ...overleaf])) this.between.push(row);
    }
    this.descriptions.share(this.gap(), undefined);
  }

  private take(row: TableLine, following: () => TableLine[]): boolean {
    const { line, dates, amounts, balance } = row;
    const figure = amounts[0]?.token ?? balance;
    if (!figure || (!this.header && isUnderBalanceLabels(line, this.lines))) return false;
    const moved = amounts.filter(({ token }) => token.money?.size !== ZERO);
    const kind = kindBefore(
      line.tokens,
      line.tokens.findIndex(({ left }) => left === figure.left),
    );
    const isFigure = kind && !isNamedLike(kind, row, following, () => this.isSum(moved, 1));
    if (isFigure || (dates.length === 0 && this.isSum(moved, 3))) {
      // Under a header that is printed again, an opening balance may be the page's own.
      const isSummary = kind === "opening" && this.header === this.last?.header;
      if (kind === "closing") this.bookingDay = undefined;
      if (kind === "closing" || kind === "total" || !kind || isSummary) this.ended = true;
      return false;
    }
    const opener = dates.length === 0 ? this.openerOf(row) : undefined;
    const isUndated = dates.length === 0 && !opener;
    // A row whose date is misprinted must neither be passed over nor take the date above it.
    const inherits = isUndated && this.mayInherit(row);
    const lacksDate =
      isUndated &&
      moved.some(isSure) &&
      (hasBrokenDate(row, this.between, this.header) || (!inherits && this.isFirstOfLedger(row)));
    if (isUndated && !lacksDate && !inherits) {
      this.ended ||= kind === "total";
      return false;
    }
    const own = opener?.dates ?? dates;
    const entry: Entry = {
      line,
      header: this.header,
      ...(lacksDate ? {} : this.datesOf(own)),
      dated: own.length > 0 || lacksDate,
      balance: balance?.money,
      texts: [row.texts],
    };
    const entries = chosenAmounts(row, moved).map(
      (cell, index, all): Entry => ({
        ...entry,
        amount: signedBy(this.directions.get(row), cell.token.money),
        column: cell.column,
        balance: index === all.length - 1 ? entry.balance : undefined,
      }),
    );
    const section = this.sectionFor(entry);
    this.descriptions.share(this.gap(), entry, entries.length > 0, opener);
    section.entries.push(...(entries.length > 0 ? entries : [entry]));
    this.last = section.entries.at(-1);
    this.lastRow = row;
    this.between = [];
    this.ended = false;
    return true;
  }

  private datesOf([first, ...others]: readonly Cell[]): Pick<Entry, "date" | "valueDate" | "secondDate"> {
    if (this.bookingDay && !first?.column.roles.has("bookingDate"))
      return { date: this.bookingDay, valueDate: first?.token.date };
    const second = others.find(({ column }) => column.kind === "date");
    return {
      date: first?.token.date ?? this.last?.date,
      valueDate: others.find(({ column }) => column.kind === "valueDate")?.token.date,
      secondDate: first?.column.roles.has("bookingDate") ? undefined : second?.token.date,
    };
  }

  /** Passed over for want of a date, it would be missed by no balance. */
  private isFirstOfLedger({ amounts, balance, texts }: TableLine): boolean {
    const isOpening = amounts.some(({ token }) => token.money?.size === balance?.money?.size);
    return (
      this.isLedger &&
      this.last?.header !== this.header &&
      balance !== undefined &&
      !isOpening &&
      texts.some(hasLetters)
    );
  }

  /** The dated line without an amount that begins this row, or heads the rows of its day. */
  private openerOf({ line }: TableLine): TableLine | undefined {
    const openers = this.between.filter(
      ({ dates, amounts, balance }) => dates.length > 0 && amounts.length === 0 && !balance,
    );
    const opener = openers.findLast(
      (each) => !isFurniture(each) && !isPeriod(each) && !isLabelled(each) && !this.isInText(each),
    );
    // Above the header, a date with a label is the statement's own.
    const isAbove = opener?.line.page === line.page && opener.line.index < (this.header?.from ?? 0);
    if (!opener || (isAbove && opener.line.tokens.length > 2)) return undefined;
    const since = this.between.slice(this.between.indexOf(opener) + 1);
    const sameTable =
      opener.line.page !== line.page
        ? !this.ended
        : since.length < 8 && gapBetween(since.at(-1)?.line ?? opener.line, line) < 2 * BREAK;
    return sameTable &&
      !since.some((each) => each.line.page === line.page && opener.line.page === line.page && this.isHeading(each))
      ? opener
      : undefined;
  }

  /** A description may wrap so that its date begins a line. */
  private isInText({ dates: [date] }: TableLine): boolean {
    return date !== undefined && Math.abs(date.token.left - this.textStart) < 2;
  }

  /** A statement may print a day's date once. */
  private mayInherit(row: TableLine): boolean {
    const { line, amounts, balance, texts } = row;
    const { last } = this;
    // The number of a page or an account, or a lone zero in the unused column.
    const isBare = !amounts.some(isSure) && !balance?.money?.sure && (last?.amount?.sure || !texts.some(hasLetters));
    // A summary's sums lead from one balance to the other as rows do, and a due date may stand beside the first.
    const isSummary = !this.header && !balance && texts.some(({ text }) => isDirectionOnly(text));
    if (!last || this.ended || isBare || isSummary || isFooting(row)) return false;
    if ((texts.find(hasLetters)?.left ?? Number.POSITIVE_INFINITY) < this.textStart - heightOf(line)) return false;
    if (last.line.page !== line.page)
      return amounts.length > 0 && this.header !== undefined && layoutOf(last.header) === layoutOf(this.header);
    const previous = this.between.at(-1)?.line ?? last.line;
    return (
      last.header === this.header &&
      // A row with its own balance may stand any way below the last.
      (gapBetween(previous, line) < 2 * BREAK || (this.isLedger && balance !== undefined && amounts.length > 0)) &&
      !this.between.some((each) => this.isHeading(each))
    );
  }

  /** A total shows by its amount, whatever it is called. */
  private isSum(moved: readonly Cell[], fewest: number): boolean {
    const entries = this.ended ? [] : (this.sections.at(-1)?.entries ?? []);
    return (
      moved.length > 0 &&
      entries.length >= fewest &&
      entries.length < 5000 &&
      moved.every(({ token, column }) => {
        const above = entries.flatMap((entry) => (entry.column?.name === column.name && entry.amount) || []);
        const sum = above.reduce((total, { size, sign }) => total + (sign === "minus" ? -1n : 1n) * unitsOf(size), 0n);
        return (
          (above.length >= fewest || moved.length > 1) && (sum < 0n ? -sum : sum) === unitsOf(token.money?.size ?? ZERO)
        );
      })
    );
  }

  private isHeading({ texts, dates, line }: TableLine): boolean {
    if (this.indented.has(line)) return true;
    const first = texts.find(hasLetters);
    const above = this.lines[line.index - 1];
    const rowStart = this.last?.line.tokens[0]?.left ?? 0;
    // Where spaces stand for columns, a row's further text is indented by less than its dates take.
    const hangs =
      above &&
      above === this.last?.line &&
      gapBetween(above, line) < 0.6 &&
      (first?.left ?? 0) > rowStart + heightOf(line);
    return (
      dates.length === 0 &&
      first !== undefined &&
      !(hangs && !headingDirection(first.text)?.match(/in|out/)) &&
      first.left < this.textStart - heightOf(line) &&
      !/^[AP]M\b|^\d\d?:\d\d/i.test(first.text)
    );
  }

  private sectionFor({ line }: Entry): Section {
    const current = this.sections.at(-1);
    const above = this.between
      .filter((each) => each.line.page === line.page || each.line.page === this.last?.line.page)
      .slice(-HEADING_REACH);
    const headings = above.filter(
      (each) =>
        !each.line.tokens.some((token) => token.money?.sure) &&
        (this.isHeading(each) ||
          this.last?.header !== this.header ||
          this.ended ||
          each.line.page !== this.last?.line.page),
    );
    const titles = headings.map((each) => each.line.tokens.filter(hasLetters)[0]?.text ?? "");
    const telling = titles.findLast(
      (title) => headingDirection(title) || (title.length < 60 && NOT_BOOKED.test(plain(title))),
    );
    const turnedPage = this.last?.line.page !== line.page;
    const sameTitle = !telling || withoutContinued(telling) === withoutContinued(current?.heading ?? "");
    const sameHeader = layoutOf(current?.header) === layoutOf(this.header);
    const goesOn = turnedPage ? sameTitle : this.last?.header === this.header && headings.length === 0;
    if (current && sameHeader && goesOn && !this.ended) return current;
    // A subtotal or a remark within one section does not end its heading's say.
    const inherited =
      current && sameHeader && (turnedPage || this.last?.header === this.header) && headings.length === 0
        ? current.heading
        : "";
    const section: Section = { heading: telling ?? inherited, header: this.header, entries: [] };
    this.sections.push(section);
    return section;
  }

  private gap(): Gap {
    const { last, between, header, textStart } = this;
    return { last, between, header, textStart, isHeading: (row) => this.isHeading(row) };
  }
}

/** As in "Printed on: 4 March", which is no row's day. */
function isLabelled({ line: { tokens }, dates: [date] }: TableLine): boolean {
  const label = date && tokens[tokens.indexOf(date.token) - 1];
  return label !== undefined && hasLetters(label) && (label.text.endsWith(":") || date?.column.name === "");
}

function isPeriod({ line: { tokens } }: TableLine): boolean {
  return tokens.length === 3 && tokens.every((token, at) => (at === 1 ? !token.apart : token.date));
}

/** Where the rows' descriptions begin. */
function textStartOf(lines: readonly TableLine[]): number {
  const starts = lines.flatMap(
    ({ dates, texts, amounts }) => (dates.length > 0 && amounts.length > 0 && texts.find(hasLetters)?.left) || [],
  );
  const dateEnds = lines.flatMap(({ dates, amounts }) => (amounts.length > 0 && dates[0]?.token.right) || []);
  const sorted = (starts.length > 0 ? starts : dateEnds).sort((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 10)] ?? 0;
}

function withoutContinued(heading: string): string {
  return plain(heading).replace(/ ?\b(?:continud|cont d?|fortsetzung|suite)$/, "");
}
