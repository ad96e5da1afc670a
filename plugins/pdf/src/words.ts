import { type DecimalMark, directionOf } from "@banking-tool/table";
import { signedBy } from "./amounts.ts";
import { isKnown } from "./headers.ts";
import { gapBetween, heightOf, type Line, overlap, partOf } from "./lines.ts";
import type { Page, Word } from "./pages.ts";
import { withSidebarApart } from "./sidebars.ts";
import { dateIn, decimalMarkOf, isMonth, type Token, tokensOf } from "./tokens.ts";
import { withBars, withBarsAsColumns, withRecordsAsRows } from "./typesetting.ts";

/** A date that fills its column touches the next one. */
const AFTER_DATE = /(?<=^\d\d?[-/.](?:\d\d?|\p{L}{3})[-/.](?:\d{4}|\d\d))(?=\p{L}{2})/u;
/** A description that is too long for its column runs into the amount. */
const BEFORE_AMOUNT = /(?<=\p{L}{5}[*)]?)(?=\d{1,3}(?:[.,]\d{2,3})*[.,]\d\d$)/u;
/** Wide amounts in narrow columns touch each other. */
const BETWEEN_AMOUNTS = /(?<=^-?\p{Sc}?[\d.,]*\d[.,]\d\d)(?=-?\p{Sc}[\d.,]*\d[.,]\d\d$)/u;
const BETWEEN_DATES = /(?<=^\d\d?[/.]\d\d?[/.]\d{2,4})[-–](?=\d\d?[/.]\d\d?[/.]\d{2,4}$)/;
/** The dots that lead the eye from a label to its figure. */
const LEADER = /\.{3,}|_{3,}|-{4,}|…+/;
const SEAMS = [LEADER, AFTER_DATE, BEFORE_AMOUNT, BETWEEN_AMOUNTS];

/** The words of all pages in reading order, as dates, amounts and runs of text. */
export function linesOf(pages: readonly Page[]): Line[] {
  const printed = withBarsAsColumns(withBars(pages.map(({ words }) => rowsOf(words.flatMap(takenApart)))));
  const all = printed.flat(2);
  const [mark, hasCents] = [decimalMarkOf(all), all.some(({ text }) => /\d[.,]\d\d(?![\d.,])/.test(text))];
  const lines = withRecordsAsRows(printed).flatMap((rows, index) => {
    const space = pages[index]?.scanned ? undefined : usualSpace(rows);
    const own = rows.map((words) => ({
      index: 0,
      page: index + 1,
      top: median(words.map((word) => word.top)),
      bottom: median(words.map((word) => word.bottom)),
      tokens: tokensOf(words, { mark, usualSpace: space, hasCents }),
      text: words.map((word) => word.text).join(" "),
    }));
    joinWrappedDates(own, mark);
    joinWrappedMarks(own);
    joinWrappedSigns(own);
    for (const line of own) joinBalanceLabel(line);
    return withSidebarApart(own.filter(({ tokens }) => tokens.length > 0));
  });
  return lines.map((line, index) => ({ ...line, index }));
}

/** Between two words of one text, in shares of its height. */
function usualSpace(rows: readonly Word[][]): number {
  const gaps = rows.flatMap((row) =>
    row.slice(1).map((word, at) => (word.left - (row[at]?.right ?? 0)) / heightOf(word)),
  );
  return median(gaps.filter((gap) => gap < 0.7));
}

/** In a narrow column, the day, the month and the year may each have a line. */
function joinWrappedDates(lines: readonly Line[], mark: DecimalMark): void {
  const pieceOf = ({ tokens: [first, next] }: Line): Token | undefined =>
    first && !first.date?.hasYear && !first.money?.sure && first.text.length < 14 && (next?.apart ?? true)
      ? first
      : undefined;
  lines.forEach((line, at) => {
    const upper = pieceOf(line);
    const below =
      upper && lines.slice(at + 1, at + 3).find(({ tokens: [first] }) => first && overlap(first, upper) > 0);
    const lower = below && gapBetween(line, below) < 0.6 && pieceOf(below);
    // Below a day, the month is followed by its year.
    const [day] = lines[at - 1]?.tokens ?? [];
    if (
      !upper ||
      !lower ||
      lower.date ||
      (upper.date && !/^20\d\d$/.test(lower.text)) ||
      (isMonth(upper.text) && day && !day.date && /^\d\d?\b/.test(day.text) && overlap(day, upper) > 0)
    )
      return;
    const text = `${upper.text}${/[-/]$/.test(upper.text) ? "" : " "}${lower.text}`;
    const date = dateIn(text, mark);
    if (!date) return;
    line.tokens[0] = { ...upper, text, date, money: undefined };
    below.tokens.shift();
  });
}

/** In a narrow column, CR or DR stands below its amount. */
function joinWrappedMarks(lines: readonly Line[]): void {
  lines.forEach((line, at) => {
    const [above, below] = [lines[at - 1], lines[at + 1]];
    const marks = line.tokens.filter(({ text, apart }) => apart && /^[CD]R\.?$/i.test(text));
    if (!above || marks.length === 0 || gapBetween(above, line) > 0.6) return;
    const rest = line.tokens.filter((token) => !marks.includes(token));
    // They may as well name columns, or belong to an amount on their own line or the next.
    if (rest.some(({ text, money }) => money?.sure || isKnown(text))) return;
    if (below && gapBetween(line, below) + 0.1 < gapBetween(above, line)) return;
    for (const mark of marks) {
      const amount = above.tokens.find((token) => token.money?.sure && overlap(token, mark) > 0);
      if (amount?.money?.sign !== "none") continue;
      amount.money = signedBy(directionOf(mark.text), amount.money);
      line.tokens.splice(line.tokens.indexOf(mark), 1);
    }
  });
}

/** A browser breaks a narrow cell between the minus and the currency's sign. */
function joinWrappedSigns(lines: readonly Line[]): void {
  const amountsOn = ({ tokens }: Line): Token[] => tokens.filter(({ money, apart }) => apart && money?.sure);
  const isDash = ({ text, apart }: Token): boolean => apart && text === "-";
  lines.forEach((line, at) => {
    const dash = line.tokens.find(isDash);
    if (!dash) return;
    const near = lines.slice(at + 1, at + 3).filter((each) => gapBetween(line, each) < 0.6);
    const below = near.find(({ tokens }) => tokens.some((token) => overlap(token, dash) > 0));
    const [amount, other] = below ? amountsOn(below) : [];
    if (!below || !amount?.money || other || !/^\p{Sc}\d/u.test(amount.text) || overlap(amount, dash) <= 0) return;
    // Below the dash of an empty cell stands the next row.
    if (amountsOn(line).length > 1 || below.tokens.some((token) => token.date || isDash(token))) return;
    const row = near.find((each) => each !== below && amountsOn(each).length > 0) ?? line;
    line.tokens.splice(line.tokens.indexOf(dash), 1);
    below.tokens.splice(below.tokens.indexOf(amount), 1);
    row.tokens.push({ ...amount, text: `-${amount.text}`, money: { ...amount.money, sign: "minus" } });
    row.tokens.sort((a, b) => a.left - b.left);
  });
}

/** In "4 March Debit: 5.00, Balance: 90.00", the label only stands for a column's name. */
function joinBalanceLabel({ tokens }: Line): void {
  const [amount, label, balance] = tokens.slice(-3);
  const isRow = tokens.slice(0, 2).some(({ date }) => date) && amount?.money && balance?.money;
  if (
    isRow &&
    label &&
    /^\W*(?:(?:new|running|available|avl) )?(?:balance|bal|saldo|solde)(?: after)?:$/i.test(label.text)
  )
    tokens.splice(-2, 2, { ...balance, left: label.left, apart: label.apart });
}

function takenApart(word: Word): Word[] {
  const range = BETWEEN_DATES.exec(word.text);
  const match = range ?? SEAMS.find((seam) => seam.test(word.text))?.exec(word.text);
  if (!match) return [word];
  const end = match.index + match[0].length;
  const link = range ? [partOf(word, match.index, end)] : [];
  return [partOf(word, 0, match.index), ...link, partOf(word, end, word.text.length)].filter(({ text }) => text);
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

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;
}
