import { type Amount, absoluteAmount } from "@banking-tool/sdk";
import {
  amountWith,
  type DecimalMark,
  dateWithoutYear,
  dayIn,
  isCurrencySign,
  monthOf,
  type WrittenDate,
  writtenAmount,
  writtenDate,
} from "@banking-tool/table";
import type { Word } from "./pages.ts";
import { plainAmount } from "./spellings.ts";
import { figureKind } from "./vocabulary.ts";

/** What is written of an amount's direction. What it means depends on the account and the column. */
export type Sign = "none" | "minus" | "plus" | "credit" | "debit";

export interface Money {
  /** Never negative. */
  size: Amount;
  sign: Sign;
  currency?: string;
  /** It has two decimals or a currency. Other numbers are amounts only where they stand among amounts. */
  sure: boolean;
}

export interface PageDate extends WrittenDate {
  hasYear: boolean;
}

/** A date, a number, or words that stand close together. */
export interface Token {
  text: string;
  left: number;
  right: number;
  /** Whether a wide gap, or the line's start, comes before it. */
  apart: boolean;
  date?: PageDate;
  money?: Money;
}

export interface Style {
  mark: DecimalMark;
  /** The gap between two words of one text, where it can be measured. */
  usualSpace?: number;
  /** Some amounts in the document have decimals. */
  hasCents: boolean;
}

// Gaps, in shares of the text's height.
const SPACE = 0.7;
const NEAR = 1.3;
const MARK_COLUMN = 3;
/** Gaps that differ by less are the same. */
const EVEN = 0.02;

const NUMERIC_DATE = /^\d{1,4}([-/.])\d\d?(?:\1(?:\d\d?|(?:19|20)\d\d)|[.-])?$|^(?:19|20)\d\d[01]\d[0-3]\d$/;
const SPACED_DATE = /^\d\d?[./]? \d\d?[./]? (?:19|20)\d\d$|^(?:\d{4}[年년] ?)?\d\d?[月월] ?\d\d?[日일]$/;
const DAY = String.raw`\d\d?(?:st|nd|rd|th|er)?`;
const YEAR = String.raw`(?:[-/., ]{0,2}(?:de )?(?:(?:19|20)\d\d|['’]?\d\d)|-)?`;
const NAMED_DATE = new RegExp(
  String.raw`^(?:${DAY}[-/. ]{0,2}(?:de |of )?(\p{L}{3,12})\.?|(\p{L}{3,12})[-/. ]{0,2}${DAY}(?!\d))${YEAR}$`,
  "iu",
);
const DAY_DOT_MONTH = /^[0-3]\d\.(?:0\d|1[0-2])$/;
const NUMBER = /^[^\d]{0,5}\d[\d.,'’]*[^\d%]{0,5}$/;
const AFTER_AMOUNT = /^(?:[-+]?[\d,.]*|[CD]R|credit|debit)$/i;
const FOOTNOTE = /[*†‡#]+$|[,;]$/;
const DIRECTION_MARK = /^\(?(?:[CD]R|DB|OD|Cr|Dr|cr|dr|[CDSH]|Af|Bij)\.?\)?$/;

const months = new Map<string, boolean>();

/** The mark that most numbers with two decimals have. */
export function decimalMarkOf(words: readonly Word[]): DecimalMark {
  const count = (pattern: RegExp): number =>
    words.filter(({ text }) => pattern.test(text) && !DAY_DOT_MONTH.test(text)).length;
  const [commas, points] = [
    count(/^[^\d]{0,4}[\d.']*\d,\d\d[^\d.,%]{0,4}$/),
    count(/^[^\d]{0,4}[\d,']*\d\.\d\d[^\d.,%]{0,4}$/),
  ];
  // Where a currency has no cents, only the thousands are marked.
  const [byPoint, byComma] = [count(/^\D{0,4}\d{1,3}(\.\d{3})+\D{0,4}$/), count(/^\D{0,4}\d{1,3}(,\d{3})+\D{0,4}$/)];
  if (Math.max(byPoint, byComma) > 3 * Math.max(commas, points)) {
    const hasFils = words.some(({ text }) => /\b(?:BHD|JOD|KWD|OMR|TND)\b|\d,\d{3}\.\d{3}\b/.test(text));
    return byPoint > byComma !== hasFils ? "," : ".";
  }
  return commas > points ? "," : ".";
}

export function tokensOf(printed: readonly Word[], { mark, usualSpace = SPACE, hasCents }: Style): Token[] {
  const tokens: Token[] = [];
  // In a summary that is set as a sum, plus and minus are no signs.
  const words = printed.some(({ text }) => text === "=")
    ? printed.filter(({ text }) => !/^[-−–+=]$/.test(text))
    : printed;
  // The names of narrow columns stand closer together than their figures.
  const isNames =
    words.every(({ text }) => !/\d/.test(text)) && words.some((_, at) => at > 0 && gapBefore(words, at) > SPACE);
  const isSpaced = words.every((_, at) => at === 0 || gapBefore(words, at) <= SPACE);
  const space = isNames ? Math.min(SPACE, Math.max(SPACE / 2, usualSpace * 1.8)) : SPACE;
  for (let at = 0; at < words.length; ) {
    const { length = 1, ...found } = dateAt(words, at, mark) ?? moneyAt(words, at, mark) ?? {};
    const own = words.slice(at, at + length);
    const span = { left: own[0]?.left ?? 0, right: own.at(-1)?.right ?? 0 };
    const token: Token = { text: textOf(own), ...span, apart: gapBefore(words, at) > space, ...found };
    at += length;
    const last = tokens.at(-1);
    // A bare number within a sentence is part of it.
    const endsRow =
      !hasCents && isSpaced && tokens[0]?.date && words.slice(at).every(({ text }) => AFTER_AMOUNT.test(text));
    const isAlone = endsRow || (token.apart && gapBefore(words, at) > SPACE);
    if (token.money && !token.money.sure && !isAlone && !isStated(token, last, words[at])) token.money = undefined;
    if (last && isText(last) && isText(token) && !token.apart)
      Object.assign(last, { text: `${last.text} ${token.text}`, right: token.right });
    else tokens.push(token);
  }
  return tokens;
}

/** As in "Closing balance: 4500". */
function isStated({ text }: Token, label: Token | undefined, next: Word | undefined): boolean {
  const isLabel = label && (/[:=]$/.test(label.text) || (!next && !/^(?:19|20)\d\d$/.test(text)));
  return isLabel === true && !/^\p{Ll}/u.test(next?.text ?? "") && figureKind(label.text) !== undefined;
}

export function isText(token: Token): boolean {
  return !token.date && !token.money;
}

export function hasLetters(token: Token): boolean {
  return isText(token) && /\p{L}{2}/u.test(token.text);
}

/** An amount's currency, or else a sign such as `$` that several share. Empty without either. */
export function currencySignOf({ money, text }: Token): string {
  return money?.currency ?? /\p{Sc}/u.exec(text)?.[0] ?? "";
}

function textOf(words: readonly Word[]): string {
  return words.map((word) => word.text).join(" ");
}

function gapBefore(words: readonly Word[], at: number): number {
  const [previous, word] = [words[at - 1], words[at]];
  return previous && word ? (word.left - previous.right) / (word.bottom - word.top) : Number.POSITIVE_INFINITY;
}

function dateAt(words: readonly Word[], at: number, mark: DecimalMark): { length: number; date: PageDate } | undefined {
  if (!/\d/.test(textOf(words.slice(at, at + 2)))) return undefined;
  // A British bank's number has the shape of a date.
  if (/sort ?code:?$/i.test(textOf(words.slice(Math.max(0, at - 2), at)))) return undefined;
  let most = 1;
  while (most < 5 && gapBefore(words, at + most) < (most === 1 ? NEAR : SPACE)) most++;
  for (let length = most; length > 0; length--) {
    const text = textOf(words.slice(at, at + length)).replace(/^[([]|[,:)\]*]+$|(?<=\d{4})\.$|T\d\d:[\d:.]+Z?$/g, "");
    // In "5 Jan 06 Jan", 06 is no year.
    if (length > 2 && /^\d.* \d\d$/.test(text) && isMonth(words[at + length]?.text ?? "")) continue;
    const date = dateIn(text, mark);
    if (!date) continue;
    const end = at + length + timeAt(words, at + length);
    // As in "Mar 04 10:22:01 UTC 2025".
    const [, year] = (end > at + length && /^[A-Z]{3,4} (20\d\d)$/.exec(textOf(words.slice(end, end + 2)))) || [];
    const whole = year && !date.hasYear && dateIn(`${text} ${year}`, mark);
    return whole ? { length: end + 2 - at, date: whole } : { length: end - at, date };
  }
  return undefined;
}

/** How many words a time of day takes that follows a date closely. */
function timeAt(words: readonly Word[], at: number): number {
  const isNext = (pattern: RegExp, index: number): boolean =>
    pattern.test(words[index]?.text ?? "") && gapBefore(words, index) < SPACE;
  return isNext(/^\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?:[AP]M)?\]?$/i, at) ? (isNext(/^[AP]M$/i, at + 1) ? 2 : 1) : 0;
}

export function dateIn(written: string, mark: DecimalMark): PageDate | undefined {
  const [, after, before] = NAMED_DATE.exec(written) ?? [];
  const month = after ?? before;
  if (!(month ? isMonth(month) : NUMERIC_DATE.test(written) || SPACED_DATE.test(written))) return undefined;
  // KES is a currency before it is the Finnish June.
  if (before && (isCurrencySign(before) || /\s\d+\.\d\d$/.test(written))) return undefined;
  const mayLackDot = DAY_DOT_MONTH.test(written) && (mark === "," || written.startsWith("0"));
  const text = mayLackDot ? `${written}.` : written.replace(/-$/, "").replace("’", "'");
  // The digits of "Jan 15" are not day and year.
  const lacksYear = month !== undefined && /^\D*\d\d?\D*$/.test(text);
  const full = lacksYear ? undefined : writtenDate(text);
  const date = full ?? (lacksYear ? writtenDate(`${text} 2000`) : dateWithoutYear(text));
  return date && (dayIn(date, "dmy") || dayIn(date, "mdy")) ? { ...date, hasYear: full !== undefined } : undefined;
}

/** Also true of a day that does not exist, and of one whose digits a scan turned into letters. */
export function looksLikeDate(text: string): boolean {
  const words = text.split(/[-/., ]+/).slice(0, 2);
  return (
    /^[\dOIlSB]{1,4}([-/.])[\dOIlSB]{1,2}(?:\1| |$)/.test(text) ||
    (words.some(isMonth) && words.some((word) => /^\d\d?\D{0,2}$/.test(word)))
  );
}

export function isMonth(word: string): boolean {
  if (!months.has(word)) months.set(word, /^\p{L}{3,}\.?$/u.test(word) && monthOf(word) !== undefined);
  return months.get(word) === true;
}

/** An amount's sign, currency and thousands may each be a word of their own. */
function moneyAt(words: readonly Word[], at: number, mark: DecimalMark): { length: number; money: Money } | undefined {
  const textAt = (index: number): string => plainAmount(words[index]?.text ?? "", words[index + 1]?.text ?? "", mark);
  if (/^[-–]$/.test(textAt(at)) && isMonth(textAt(at + 2)) && dateAt(words, at + 1, mark)) return undefined;
  let end = at;
  for (; end < at + 2; end++) {
    const text = textAt(end);
    const reach = /^[-−–+(]$/.test(text) ? NEAR : /^[-−+(]?\p{Sc}[-−]?$/u.test(text) ? 2 * MARK_COLUMN : SPACE;
    if (!(reach > SPACE || isCurrencySign(text.replace(/^[-−+(]/, ""))) || gapBefore(words, end + 1) > reach) break;
    // A dash after a text belongs to the text.
    if (reach === NEAR && end === at && gapBefore(words, at) < gapBefore(words, at + 1) + EVEN) break;
  }
  if (!NUMBER.test(textAt(end).replace(FOOTNOTE, ""))) return undefined;
  const startsThousands = end > at || gapBefore(words, at) > SPACE || !/^\d/.test(textAt(at)) || mark === ",";
  const continues = (): boolean => /^\D*\d{1,3}$/.test(textAt(end)) && /^\d{3}(?!\d)/.test(textAt(end + 1));
  while (startsThousands && continues() && gapBefore(words, end + 1) < SPACE) end++;
  const read = (last: number): Money | undefined =>
    moneyIn(
      Array.from({ length: last + 1 - at }, (_, more) => textAt(at + more))
        .join(" ")
        .replace(FOOTNOTE, ""),
      mark,
    );
  const digitsEnd = end;
  // A line may begin with its day and a code for its kind.
  const isDay = end === 0 && /^\d\d?$/.test(textAt(0));
  while (!isDay && end < digitsEnd + 2 && trails(words, end + 1)) end++;
  for (; end >= digitsEnd; end--) {
    const money = read(end);
    if (money) return { length: end + 1 - at, money };
  }
  return undefined;
}

function trails(words: readonly Word[], at: number): boolean {
  const text = words[at]?.text ?? "";
  const [before, after] = [gapBefore(words, at), gapBefore(words, at + 1)];
  if (DIRECTION_MARK.test(text)) return before < MARK_COLUMN && (after > SPACE || /\d/.test(words[at + 1]?.text ?? ""));
  return before < (/^[-−+)]$|^\([-+]\)$/.test(text) ? 1 : isCurrencySign(text) ? NEAR : 0) && before + EVEN < after;
}

function moneyIn(text: string, mark: DecimalMark): Money | undefined {
  const written = text.length < 40 && !/^0\d/.test(text) ? writtenAmount(text) : undefined;
  const amount = written && written.exponent === undefined ? amountWith(written, mark) : undefined;
  if (!written || !amount || written.digits.length > 20) return undefined;
  const { direction, negative, currency, digits } = written;
  const bare = negative ? "minus" : text.includes("+") ? "plus" : "none";
  const sign = direction ? (direction === "in" ? "credit" : "debit") : bare;
  const sure = digits.at(-3) === mark || /\p{Sc}|\bRs/u.test(text) || (currency !== undefined && /\D/.test(digits));
  return { size: absoluteAmount(amount), sign, currency, sure };
}
