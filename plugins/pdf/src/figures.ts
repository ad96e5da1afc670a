import type { Direction } from "@banking-tool/table";
import { SUMMARY_NAME } from "./headers.ts";
import { gapBetween, type Line, overlap } from "./lines.ts";
import type { Section } from "./sections.ts";
import { isText, type Money, type PageDate, type Token } from "./tokens.ts";
import { type FigureKind, figureKind, figureOrSumKind, saysOwed, totalNamed } from "./vocabulary.ts";

/** A balance or a total that the statement states. */
export interface Figure {
  kind: FigureKind;
  money: Money;
  line: Line;
  token: Token;
  date?: PageDate;
  /** Which way the rows of a total go, if its label says so. */
  direction?: Direction;
  /** It is the total of all rows that go that way. */
  isOfAll?: boolean;
}

/** How many lines above a figure its label may stand, as over a list of accounts. */
const LABEL_REACH = 5;

/** The figures on lines that are no rows, by the label before or above each. */
export function figuresOn(line: Line, lines: readonly Line[]): Figure[] {
  return line.tokens.flatMap((token, at): Figure | [] => {
    const { money } = token;
    if (!money) return [];
    const beside = kindBefore(line.tokens, at);
    const caption = beside ? undefined : captionOf(token, line, lines);
    const kind =
      beside ??
      (caption && figureKind(caption.text)) ??
      kindOnLineAbove(line, lines) ??
      kindAbove(token, line, lines, figureOrSumKind) ??
      kindBefore(line.tokens, at, figureOrSumKind);
    // A balance on a line of the table is in its last column.
    if (!kind || (beside && kind !== "total" && line.tokens[at + 1]?.money)) return [];
    const before = line.tokens.slice(0, at);
    // In a box, the amount due stands beside the day on which it is due.
    const isDue = !beside && /\bdue\b/i.test(lines[line.index - 1]?.text ?? "");
    const date = isDue ? undefined : before.findLast((each) => each.date)?.date;
    const isOwed = beside && money.sign === "none" && before.some(({ text }) => saysOwed(text));
    const label = caption ?? (line.tokens[at + 1]?.money ? undefined : before.at(-1));
    const total = kind === "total" ? totalNamed(label?.text ?? "") : {};
    return { kind, money: isOwed ? { ...money, sign: "debit" } : money, line, token, date, ...total };
  });
}

/** A label that stands below its figure, and closer to it than to any other. */
function captionOf(token: Token, line: Line, lines: readonly Line[]): Token | undefined {
  const [above, below, next] = [-1, 1, 2].map((step) => lines[line.index + step]);
  if (!below || !token.money?.sure || !token.apart || below.tokens.some(({ money }) => money)) return undefined;
  const gap = gapBetween(line, below) + 0.1;
  const isClosest = (!above || gap < gapBetween(above, line)) && (!next || gap < gapBetween(below, next));
  return gap < 0.6 && isClosest ? below.tokens.find((each) => overlap(each, token) > 0) : undefined;
}

/** A label that wraps, or is set higher in its box, leaves its figure alone on the next line. */
function kindOnLineAbove(line: Line, lines: readonly Line[]): FigureKind | undefined {
  const above = lines[line.index - 1];
  if (!above || line.tokens.length > 1 || !line.tokens[0]?.money?.sure || gapBetween(above, line) > 0.4)
    return undefined;
  return above.tokens.some(({ money }) => money) ? undefined : kindBefore(above.tokens, above.tokens.length);
}

/** Where balances stand under both Debit and Credit, their column is their sign. */
export function signedByColumn(figures: readonly Figure[], sections: readonly Section[]): Figure[] {
  const sides = figures.map(({ kind, line, token, money }) => {
    const { header, entries = [] } = sections.findLast((each) => each.header && each.header.to < line.index) ?? {};
    // An opening balance below the rows is the next account's.
    if (kind === "opening" && entries.some((entry) => entry.line.index < line.index)) return undefined;
    const column = header?.columns.find((each) => overlap(each, token) > 0);
    return (
      kind !== "total" &&
      money.sign !== "credit" &&
      money.sign !== "debit" &&
      !header?.columns.some((each) => each.kind === "balance") &&
      column?.kind
    );
  });
  const isSided = figures.some(
    ({ money }, at) => sides[at] === "in" || (sides[at] === "out" && money.sign === "minus"),
  );
  return figures.map((figure, at) =>
    sides[at] === "out" && isSided && figure.money.sign === "none"
      ? { ...figure, money: { ...figure.money, sign: "debit" } }
      : figure,
  );
}

/** Whether a line holds the figures of a summary box, though it may have a date as a row does. */
export function isUnderBalanceLabels(line: Line, lines: readonly Line[]): boolean {
  const isNamed = (label: string): FigureKind | undefined => (/\s/.test(label.trim()) ? figureKind(label) : undefined);
  const labels = lines[line.index - 1]?.tokens.filter(({ text }) => SUMMARY_NAME.test(text)) ?? [];
  return line.tokens.some((token) =>
    token.date
      ? token.apart && labels.length > 1 && labels.some((label) => overlap(label, token) > 0)
      : token.money?.sure && kindAbove(token, line, lines, isNamed),
  );
}

export function kindBefore(tokens: readonly Token[], at: number, kindOf = figureKind): FigureKind | undefined {
  const end = tokens.findLastIndex(
    (token, index) => index < at && isText(token) && /\p{L} ?\p{L}|\/[fFdD]/u.test(token.text),
  );
  const start = tokens.findLastIndex((token, index) => index <= end && token.apart);
  const label = (from: number): string =>
    tokens
      .slice(from, end + 1)
      .filter(isText)
      .map(({ text }) => text)
      .join(" ");
  const afterFigure =
    tokens.findLastIndex((token, index) => index < end && (token.money?.sure || (token.money && !token.apart))) + 1;
  return end === -1 ? undefined : (kindOf(label(Math.max(start, afterFigure))) ?? kindOf(label(afterFigure)));
}

function kindAbove(
  token: Token,
  line: Line,
  lines: readonly Line[],
  kindOf: typeof figureKind,
): FigureKind | undefined {
  if (!token.apart) return undefined;
  let label = "";
  let kind: FigureKind | undefined;
  let below = line;
  for (const above of lines.slice(Math.max(0, line.index - LABEL_REACH), line.index).reverse()) {
    if (gapBetween(above, below) > (label ? 0.8 : 4)) break;
    below = above;
    const over = above.tokens.filter((each) => overlap(each, token) > 0);
    if (over.some((each) => each.money) && label) break;
    // A date above a figure may end its label.
    const lead = over[0]?.date && !over[0].apart ? above.tokens[above.tokens.indexOf(over[0]) - 1] : undefined;
    const text = (lead ? [lead, ...over] : over)
      .filter(isText)
      .map((each) => each.text)
      .join(" ");
    if (!text) continue;
    // A text with a figure of its own beside it is that figure's label.
    if (above.tokens.some((each) => each.money?.sure && each.left > token.right)) break;
    label = `${text} ${label}`;
    const longer = kindOf(label);
    if (kind && !longer) return /average|available|minimum/i.test(text) ? undefined : kind;
    kind = longer;
  }
  return kind;
}
