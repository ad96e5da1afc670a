import type { Page, Word } from "./pages.ts";
import { decimalMarkOf, type Token, tokensOf } from "./tokens.ts";

export interface Line {
  /** Counted through the whole document, from 0. */
  index: number;
  page: number;
  top: number;
  bottom: number;
  tokens: Token[];
  text: string;
}

export interface Span {
  left: number;
  right: number;
}

/** A date that fills its column touches the next one. */
const AFTER_DATE = /(?<=^\d\d?[-/.](?:\d\d?|\p{L}{3})[-/.](?:\d{4}|\d\d))(?=\p{L}{2})/u;
/** The dots that lead the eye from a label to its figure. */
const LEADER = /\.{3,}|_{3,}|-{4,}|…+/;

/** The words of all pages in reading order, as dates, amounts and runs of text. */
export function linesOf(pages: readonly Page[]): Line[] {
  const mark = decimalMarkOf(pages.flatMap((page) => page.words));
  const lines = pages.flatMap((page, index) =>
    rowsOf(page.words.flatMap(takenApart)).map((words) => ({
      page: index + 1,
      top: median(words.map((word) => word.top)),
      bottom: median(words.map((word) => word.bottom)),
      tokens: tokensOf(words, mark),
      text: words.map((word) => word.text).join(" "),
    })),
  );
  return lines.map((line, index) => ({ ...line, index }));
}

function takenApart(word: Word): Word[] {
  const match = LEADER.exec(word.text) ?? AFTER_DATE.exec(word.text);
  if (!match) return [word];
  const piece = (from: number, to: number): Word => {
    const at = (offset: number): number => word.left + ((word.right - word.left) * offset) / word.text.length;
    return { ...word, text: word.text.slice(from, to), left: at(from), right: at(to) };
  };
  return [piece(0, match.index), piece(match.index + match[0].length, word.text.length)].filter(({ text }) => text);
}

function rowsOf(words: readonly Word[]): Word[][] {
  const middle = (word: Word): number => (word.top + word.bottom) / 2;
  const usual = median(words.map(heightOf));
  const rows: Word[][] = [];
  // Tiny print holds marks for the bank's own machines.
  for (const word of words.filter((each) => heightOf(each) > usual * 0.3).sort((a, b) => middle(a) - middle(b))) {
    const row = rows.at(-1);
    const first = row?.[0];
    const joins = first && middle(word) - middle(first) < 0.42 * Math.min(heightOf(word), heightOf(first), usual * 1.5);
    if (joins) row.push(word);
    else rows.push([word]);
  }
  return rows.map((row) => row.sort((a, b) => a.left - b.left).filter((word, at) => !isOverprint(word, row[at - 1])));
}

/** Bold type may be the same word printed twice. */
function isOverprint(word: Word, previous: Word | undefined): boolean {
  return previous?.text === word.text && word.left - previous.left < (word.right - word.left) * 0.3;
}

export function heightOf({ top, bottom }: Pick<Word, "top" | "bottom">): number {
  return bottom - top;
}

/** Negative by the gap where they do not overlap. */
export function overlap(one: Span, other: Span): number {
  return Math.min(one.right, other.right) - Math.max(one.left, other.left);
}

/** The span that overlaps it most, or else is nearest. */
export function nearest<Candidate extends Span>(span: Span, candidates: readonly Candidate[]): Candidate | undefined {
  let best: Candidate | undefined;
  for (const candidate of candidates) if (!best || overlap(span, candidate) > overlap(span, best)) best = candidate;
  return best;
}

/** The space between two lines in line heights; infinite across pages. */
export function gapBetween(upper: Line, lower: Line): number {
  return upper.page === lower.page ? (lower.top - upper.bottom) / heightOf(lower) : Number.POSITIVE_INFINITY;
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;
}
