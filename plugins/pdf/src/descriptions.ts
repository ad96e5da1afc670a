import { isSure } from "./amounts.ts";
import type { Header } from "./headers.ts";
import { gapBetween, type Line } from "./lines.ts";
import type { Entry } from "./sections.ts";
import type { TableLine } from "./tables.ts";
import { hasLetters } from "./tokens.ts";

/** A gap of this many line heights ends a row's text, and twice that a table. */
export const BREAK = 1.6;

/** The lines since the last entry, and what is known of their table. */
export interface Gap {
  last: Entry | undefined;
  between: readonly TableLine[];
  header: Header | undefined;
  textStart: number;
  isHeading(row: TableLine): boolean;
}

export class Descriptions {
  /** A row's amount stands on its last line, as the date of some row has shown. */
  private amountsLast = false;
  /** The last entry has had the text below it. */
  private described = false;
  /** Its text began above its amount. */
  private beganAbove = false;

  /** Gives the lines between two entries to the one that they describe. */
  share(gap: Gap, next: Entry | undefined, isRow = false, opener?: TableLine): void {
    const { last, between, header, textStart, isHeading } = gap;
    if (opener && opener.texts.length > 0) this.amountsLast = true;
    const isText = (row: TableLine): boolean =>
      !isHeading(row) && !isFurniture(row) && !(row.amounts.some(isSure) || row.balance);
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
    const inTable = between.filter((row) => row.line.index > (header?.to ?? -1));
    const above = next ? chain(inTable.toReversed(), next.line, false).reverse() : [];
    const start = opener
      ? between.indexOf(opener)
      : between.length - (next && isRow ? this.linesAbove(gap, above, below, next) : 0);
    for (const row of below.slice(0, start)) {
      if (last && row.dates.length > 0 && row === below[0]) last.valueDate ??= row.dates[0]?.token.date;
      last?.texts.push(row.texts.filter((token) => token.right > textStart));
    }
    const before = between
      .slice(start)
      .filter((row) => row === opener || (isText(row) && (above.includes(row) || row.line.page === opener?.line.page)));
    next?.texts.unshift(...before.map((row) => row.texts.filter((token) => token.right > textStart)));
    this.described = !next;
    this.beganAbove = before.length > 0;
  }

  /** How many of the lines above an entry are its own: those below the widest gap, if one stands out. */
  private linesAbove(
    { last, between, header }: Gap,
    above: readonly TableLine[],
    below: readonly TableLine[],
    next: Entry,
  ): number {
    const lacksText = !next.texts[0]?.some(hasLetters);
    if (!last || below.length === 0 || above[0] !== below[0]) {
      const rest = above.filter((row) => !below.includes(row));
      // The label of a balance may wrap too.
      const figure = rest[0] && between[between.indexOf(rest[0]) - 1];
      if (
        !lacksText &&
        rest[0] &&
        (figure?.balance || figure?.amounts.length) &&
        gapBetween(figure.line, rest[0].line) < 0.2
      )
        return 0;
      return header &&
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

/** A page's own number. */
export function isFurniture({ line }: TableLine): boolean {
  return /\b(?:page|seite|p[aá]gina|blatt)\s*:? ?\d+|continued on/i.test(line.text);
}
