import { ZERO } from "@banking-tool/sdk";
import { directionOf } from "@banking-tool/table";
import { isUnderBalanceLabels, kindBefore } from "./figures.ts";
import { type Column, type Header, holdsDates, layoutOf } from "./headers.ts";
import { gapBetween, heightOf, type Line, overlap } from "./lines.ts";
import type { Cell, PageTable, TableLine } from "./tables.ts";
import { hasLetters, looksLikeDate, type Money, type PageDate, type Token } from "./tokens.ts";
import { unitsOf } from "./units.ts";
import { type FigureKind, headingDirection, isShopsName, isTotalsName, NOT_BOOKED, plain } from "./vocabulary.ts";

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
}

/** A gap of this many line heights ends a row's text, and twice that a table. */
const BREAK = 1.6;
const HEADING_REACH = 4;

export function sectionsOf(tables: readonly PageTable[], lines: readonly Line[]): Section[] {
  const reader = new SectionReader(lines);
  for (const table of tables) reader.read(table);
  return reader.sections.filter(({ entries }) => entries.some((entry) => entry.amount));
}

class SectionReader {
  readonly sections: Section[] = [];
  private header: Header | undefined;
  /** The lines since the last entry. */
  private between: TableLine[] = [];
  private last: Entry | undefined;
  /** A total or a closing balance has come since. */
  private ended = true;
  /** A row's amount stands on its last line, as the date of some row has shown. */
  private amountsLast = false;
  private textStart = 0;
  /** The last entry has had the text below it. */
  private described = false;
  /** Its text began above its amount. */
  private beganAbove = false;

  constructor(private readonly lines: readonly Line[]) {}

  read({ header, lines }: PageTable): void {
    this.header = header;
    this.textStart = textStartOf(lines);
    for (const line of lines) {
      if (!this.take(line)) this.between.push(line);
    }
    this.shareTexts(undefined);
  }

  private take(row: TableLine): boolean {
    const { line, dates, amounts, balance } = row;
    const figure = amounts[0]?.token ?? balance;
    if (!figure || (!this.header && isUnderBalanceLabels(line, this.lines))) return false;
    const moved = amounts.filter(({ token }) => token.money?.size !== ZERO);
    const kind = kindBefore(line.tokens, line.tokens.indexOf(figure));
    if ((kind && !this.isNamedLike(kind, row, moved)) || (dates.length === 0 && this.isSum(moved, 3))) {
      // Under a header that is printed again, an opening balance may be the page's own.
      const isSummary = kind === "opening" && this.header === this.last?.header;
      if (kind === "closing" || kind === "total" || !kind || isSummary) this.ended = true;
      return false;
    }
    const opener = dates.length === 0 ? this.openerOf(row) : undefined;
    const isUndated = dates.length === 0 && !opener;
    // A row whose date is misprinted must neither be passed over nor take the date above it.
    const lacksDate = isUndated && moved.some(isSure) && hasBrokenDate(row, this.header);
    if (isUndated && !lacksDate && !this.mayInherit(row)) {
      this.ended ||= kind === "total";
      return false;
    }
    const own = opener?.dates ?? dates;
    const entry: Entry = {
      line,
      header: this.header,
      date: lacksDate ? undefined : (own[0]?.token.date ?? this.last?.date),
      valueDate: own.slice(1).find(({ column }) => column.kind === "valueDate")?.token.date,
      secondDate: own.every(({ column }) => column.roles.size === 0) ? own[1]?.token.date : undefined,
      dated: own.length > 0 || lacksDate,
      balance: balance?.money,
      texts: [row.texts],
    };
    if (opener && opener.texts.length > 0) this.amountsLast = true;
    const entries = chosenAmounts(row, moved).map(
      (cell, index, all): Entry => ({
        ...entry,
        amount: withDirectionWord(cell.token.money, row.texts),
        column: cell.column,
        balance: index === all.length - 1 ? entry.balance : undefined,
      }),
    );
    const section = this.sectionFor(entry);
    this.shareTexts(entry, entries.length > 0, opener);
    section.entries.push(...(entries.length > 0 ? entries : [entry]));
    this.last = section.entries.at(-1);
    this.between = [];
    this.ended = false;
    return true;
  }

  /** A shop may be called Total or New Balance, and a fee a balance inquiry. */
  private isNamedLike(kind: FigureKind, { dates, texts, balance }: TableLine, moved: readonly Cell[]): boolean {
    if (moved.length !== 1) return false;
    if (kind === "total")
      return dates.length > 0 || !(texts.some(({ text }) => isTotalsName(text)) || this.isSum(moved, 1));
    return (
      dates.length > 0 && ((kind === "balance" && balance !== undefined) || texts.some(({ text }) => isShopsName(text)))
    );
  }

  /** The dated line without an amount that begins this row, or heads the rows of its day. */
  private openerOf({ line }: TableLine): TableLine | undefined {
    const openers = this.between.filter(
      ({ dates, amounts, balance }) => dates.length > 0 && amounts.length === 0 && !balance,
    );
    const opener = openers.findLast((each) => !isFurniture(each) && !isPeriod(each) && !this.isInText(each));
    if (!opener) return undefined;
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
  private mayInherit({ line, amounts, balance, texts }: TableLine): boolean {
    const { last } = this;
    // The number of a page or an account, or a lone zero in the unused column.
    const isBare = !amounts.some(isSure) && !balance?.money?.sure && (last?.amount?.sure || !texts.some(hasLetters));
    if (!last || this.ended || isBare) return false;
    if ((texts.find(hasLetters)?.left ?? Number.POSITIVE_INFINITY) < this.textStart - heightOf(line)) return false;
    if (last.line.page !== line.page)
      return amounts.length > 0 && this.header !== undefined && layoutOf(last.header) === layoutOf(this.header);
    const previous = this.between.at(-1)?.line ?? last.line;
    return (
      last.header === this.header &&
      gapBetween(previous, line) < 2 * BREAK &&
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

  /** Gives the lines between two entries to the one that they describe. */
  private shareTexts(next: Entry | undefined, isRow = false, opener?: TableLine): void {
    const { last, between } = this;
    const isText = (row: TableLine): boolean =>
      !this.isHeading(row) && !isFurniture(row) && !(row.amounts.some(isSure) || row.balance);
    const chain = (rows: readonly TableLine[], from: Line | undefined, down: boolean): TableLine[] => {
      const end = rows.findIndex((row, at) => {
        const previous = rows[at - 1]?.line ?? from;
        return (
          !previous || !isText(row) || (down ? gapBetween(previous, row.line) : gapBetween(row.line, previous)) > BREAK
        );
      });
      return end === -1 ? [...rows] : rows.slice(0, end);
    };
    const below = this.described ? [] : chain(between, last?.line, true);
    const inTable = between.filter((row) => row.line.index > (this.header?.to ?? -1));
    const above = next ? chain(inTable.toReversed(), next.line, false).reverse() : [];
    const start = opener
      ? between.indexOf(opener)
      : between.length - (next && isRow ? this.linesAbove(above, below, next) : 0);
    for (const row of below.slice(0, start)) {
      if (last && row.dates.length > 0 && row === below[0]) last.valueDate ??= row.dates[0]?.token.date;
      last?.texts.push(row.texts.filter((token) => token.right > this.textStart));
    }
    const before = between
      .slice(start)
      .filter((row) => row === opener || (isText(row) && (above.includes(row) || row.line.page === opener?.line.page)));
    next?.texts.unshift(...before.map((row) => row.texts.filter((token) => token.right > this.textStart)));
    this.described = !next;
    this.beganAbove = before.length > 0;
  }

  /** How many of the lines above an entry are its own: those below the widest gap, if one stands out. */
  private linesAbove(above: readonly TableLine[], below: readonly TableLine[], next: Entry): number {
    const { last } = this;
    const lacksText = !next.texts[0]?.some(hasLetters);
    if (!last || below.length === 0 || above[0] !== below[0]) {
      const rest = above.filter((row) => !below.includes(row));
      return this.header &&
        (lacksText || this.amountsLast || this.beganAbove || rest.every((row) => gapBetween(row.line, next.line) < 0.2))
        ? rest.length
        : 0;
    }
    const lines = [last.line, ...above.map((row) => row.line), next.line];
    const gaps = lines.slice(1).map((line, at) => gapBetween(lines[at] ?? line, line));
    const [widest = 0, second = 0] = gaps.toSorted((a, b) => b - a);
    if (widest > second + 0.15) return above.length - gaps.indexOf(widest);
    return this.amountsLast && !next.dated ? above.length : 0;
  }
}

function isSure({ token }: Cell): boolean {
  return token.money?.sure === true;
}

function hasBrokenDate({ texts: [first] }: TableLine, header: Header | undefined): boolean {
  const isUnderDates = first && header?.columns.some((column) => holdsDates(column) && overlap(column, first) > 0);
  return isUnderDates === true && looksLikeDate(first?.text ?? "");
}

/** A page's own number. */
function isFurniture({ line }: TableLine): boolean {
  return /\b(?:page|seite|p[aá]gina|blatt)\s*:? ?\d+|continued on/i.test(line.text);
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

/** Of several amounts in unnamed columns, the last is in the account's currency. */
function chosenAmounts({ amounts, balance, dates }: TableLine, moved: readonly Cell[]): Cell[] {
  if (moved.length === 0) return balance && dates.length === 0 ? [] : amounts.filter(isSure).slice(0, 1);
  const sided = moved.filter(({ column }) => column.kind === "in" || column.kind === "out");
  const plainest = moved.filter(({ column }) => column.kind !== "fee");
  const main =
    sided.length > 0
      ? sided
      : [
          plainest.findLast(({ column }) => column.roles.has("billed")) ??
            plainest.findLast(({ column }) => column.roles.size > 0) ??
            plainest.at(-1) ??
            [],
        ].flat();
  return [...main, ...moved.filter(({ column }) => column.kind === "fee")];
}

/** The direction may have a column of its own. */
function withDirectionWord(money: Money | undefined, texts: readonly Token[]): Money | undefined {
  if (money?.sign !== "none") return money;
  // "Deposit" may as well be all of a description.
  const isDescribed = texts.filter(hasLetters).length > 1;
  const says = ({ text }: Token): boolean =>
    /^(?:[cd]r?|db|credit|debit|af|bij)\.?$/i.test(text) || (isDescribed && /^(?:deposit|withdrawal)$/i.test(text));
  const word = texts.find((token, at) => token.apart && (texts[at + 1]?.apart ?? true) && says(token));
  const direction = word && directionOf(word.text);
  return direction ? { ...money, sign: direction === "in" ? "credit" : "debit" } : money;
}
