import { readColumnName } from "@banking-tool/table";
import { type Header, holdsDates } from "./headers.ts";
import { gapBetween, type Line, overlap } from "./lines.ts";
import type { TableLine } from "./tables.ts";
import { isMonth, isText, looksLikeDate, type PageDate } from "./tokens.ts";

// Dates that do not stand in their row's line, or cannot be read there.

/** Where each row has its date on a line below its amount, it must not go to the next row. */
export function withDatesFromBelow(lines: readonly TableLine[]): readonly TableLine[] {
  const isRow = ({ amounts }: TableLine): boolean => amounts.some(({ token }) => token.money?.sure);
  const marked = lines.filter((line) => isRow(line) || line.dates.length > 0);
  const sources = new Map<TableLine, TableLine>();
  for (let at = 0; at < marked.length; at++) {
    const [row, below, next] = marked.slice(at, at + 3);
    if (row && !isRow(row) && sources.size === 0) return lines;
    if (!row || !isRow(row) || row.dates.length > 0) continue;
    if (!below || isRow(below)) return lines;
    // A date that heads the next row is nearer to that.
    if (gapBetween(row.line, below.line) >= (next ? gapBetween(below.line, next.line) : 1)) return lines;
    sources.set(row, below);
    at++;
  }
  if (sources.size * 2 <= marked.filter(isRow).length) return lines;
  const given = new Set(sources.values());
  return lines.map((line) => ({ ...line, dates: given.has(line) ? [] : (sources.get(line) ?? line).dates }));
}

/** A line such as "Booking date: 4 March" heads that day's rows, whose own dates are then their value dates. */
export function bookingDayOn({ tokens: [label, value, more] }: Line): PageDate | undefined {
  const isLabel = label && value?.date && !more && isText(label) && readColumnName(label.text).roles.has("bookingDate");
  return isLabel ? value.date : undefined;
}

/** Something stands in the column of dates, on the row's line or on one since the last row, and is no whole date. */
export function hasBrokenDate(row: TableLine, above: readonly TableLine[], header: Header | undefined): boolean {
  const pieceOf = ({ texts: [first] }: TableLine): string =>
    first && header?.columns.some((column) => holdsDates(column) && overlap(column, first) > 0) ? first.text : "";
  const own = pieceOf(row);
  return (
    looksLikeDate(own) ||
    (row.balance !== undefined && /^\d\d?\W?$/.test(own)) ||
    [...above.slice(-2), row].map(pieceOf).some(isMonth)
  );
}
