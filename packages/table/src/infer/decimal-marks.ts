import { currencyDecimals, quote } from "@banking-tool/sdk";
import { type DecimalMark, markShownBy, writtenAmount } from "../cells/amounts.ts";
import { cellAt, type Row } from "../grid/grid.ts";
import { ask } from "../questions.ts";

interface OpenCell {
  row: Row;
  text: string;
}

interface Evidence {
  /** How many more cells prove a point than a comma. */
  lead: number;
  /** The first cell that fits both, such as `1.234`. */
  open?: OpenCell;
  /** Some cell, such as `950`, has no mark: the column does not keep to three decimals. */
  hasWhole?: boolean;
}

const TWO_DECIMALS = /^-?\d+([.,])\d\d$/;

/**
 * The decimal mark of each column: as its own cells prove, else as the other columns do.
 * `currencyOf` helps where nothing else does, since a yen has no decimals and a dinar three.
 * `shown` is the one mark that the file proves, if there is one.
 */
export function findDecimalMarks(
  rows: readonly Row[],
  columns: readonly number[],
  currencyOf: (row: Row) => string | undefined,
  fallback: () => DecimalMark | undefined,
): { marks: Map<number, DecimalMark>; shown: DecimalMark | undefined } {
  const evidence = columns.map((column) => evidenceIn(rows, column));
  const overall = evidence.reduce((sum, { lead }) => sum + lead, 0);
  const marks = new Map<number, DecimalMark>(
    columns.map((column, index) => {
      const { lead = 0, open, hasWhole } = evidence[index] ?? {};
      const decisive = lead || overall;
      if (decisive === 0 && open) return [column, fallback() ?? markByCurrency(open, currencyOf(open.row), hasWhole)];
      return [column, decisive < 0 ? "," : "."];
    }),
  );
  const isOneWay = overall !== 0 && evidence.every(({ lead }) => lead * overall >= 0);
  return { marks, shown: isOneWay ? (overall < 0 ? "," : ".") : undefined };
}

/** The mark that all figures with two decimals show, in titles such as the account's balance. */
export function markInTitles(rows: readonly Row[]): DecimalMark | undefined {
  const figures = rows.flatMap((row) => row.cells).filter((cell) => cell.length < 30 && /[.,]\d\d(?!\d)/.test(cell));
  const [mark, other] = new Set(figures.flatMap((cell) => markIn(cell) ?? []));
  return other || mark === "open" ? undefined : mark;
}

function evidenceIn(rows: readonly Row[], column: number): Evidence {
  const evidence: Evidence = { lead: 0 };
  for (const row of rows) {
    const text = cellAt(row, column);
    const mark = TWO_DECIMALS.exec(text)?.[1] ?? markIn(text);
    if (mark === "open") evidence.open ??= { row, text };
    else if (mark) evidence.lead += mark === "." ? 1 : -1;
    else evidence.hasWhole ||= /[1-9]/.test(text);
  }
  return evidence;
}

function markIn(text: string): DecimalMark | "open" | undefined {
  const written = text ? writtenAmount(text) : undefined;
  return written && markShownBy(written);
}

function markByCurrency({ text, row }: OpenCell, currency: string | undefined, hasWhole = false): DecimalMark {
  const written = writtenAmount(text);
  const [seen, other]: DecimalMark[] = written?.digits.includes(".") ? [".", ","] : [",", "."];
  const decimals = currencyDecimals(written?.currency ?? currency);
  const mark = decimals === 3 ? seen : decimals === 0 || hasWhole ? other : undefined;
  if (mark) return mark;
  throw ask("ambiguous-decimal-mark", {
    reason: `nothing tells whether the mark in ${quote(text)} is a decimal mark or one between thousands.`,
    text: `What is the mark in ${text}?`,
    choices: [
      ["between thousands", { decimal: other === "," ? "comma" : "point" }],
      ["a decimal mark", { decimal: seen === "," ? "comma" : "point" }],
    ],
    line: row.line,
  });
}
