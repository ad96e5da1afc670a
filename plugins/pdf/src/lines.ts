import type { Word } from "./pages.ts";
import type { Token } from "./tokens.ts";

export interface Line {
  /** Counted through the whole document, from 0. */
  index: number;
  page: number;
  top: number;
  bottom: number;
  tokens: Token[];
  text: string;
  /** It stands beside a table, and is no part of it. */
  isAside?: boolean;
}

export interface Span {
  left: number;
  right: number;
}

export function heightOf({ top, bottom }: Pick<Word, "top" | "bottom">): number {
  return bottom - top;
}

/** Its letters are taken to be equally wide. */
export function partOf<Run extends Pick<Word, "text" | "left" | "right">>(word: Run, from: number, to: number): Run {
  const at = (offset: number): number => word.left + ((word.right - word.left) * offset) / word.text.length;
  return { ...word, text: word.text.slice(from, to), left: at(from), right: at(to) };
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

/** The space between two lines in line heights; infinite across pages, and out of a sidebar. */
export function gapBetween(upper: Line, lower: Line): number {
  return upper.page === lower.page && upper.isAside === lower.isAside
    ? (lower.top - upper.bottom) / heightOf(lower)
    : Number.POSITIVE_INFINITY;
}
