import { FormatError, quote } from "./errors.ts";

/** A calendar day as `YYYY-MM-DD`. Days sort and compare as strings; no time zone moves one. */
export type Day = string & { readonly __type: "Day" };

/** Both ends are included. */
export interface DayRange {
  from: Day;
  to: Day;
}

const DAY_MS = 86_400_000;
const WRITTEN_DAY = /^(\d{4})(-?)(\d\d)\2(\d\d)$/;

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** Undefined for a day that the calendar lacks, and for years outside 1900 to 2199. */
export function dayOf(year: number, month: number, day: number): Day | undefined {
  const exists = year >= 1900 && year < 2200 && month >= 1 && month <= 12 && day >= 1;
  if (!exists || day > daysInMonth(year, month)) return undefined;
  return `${year}-${month < 10 ? "0" : ""}${month}-${day < 10 ? "0" : ""}${day}` as Day;
}

/** Reads `YYYY-MM-DD` or `YYYYMMDD`; anything else gives undefined. */
export function toDay(text: string): Day | undefined {
  const match = WRITTEN_DAY.exec(text);
  return match ? dayOf(Number(match[1]), Number(match[3]), Number(match[4])) : undefined;
}

/** Like `toDay`, but throws a `FormatError` that names the text. */
export function parseDay(text: string): Day {
  const day = toDay(text);
  if (day === undefined) throw new FormatError("bad-date", `${quote(text)} is not a date`);
  return day;
}

/** The year that two digits stand for, as POSIX reads them: 69 to 99 are in the 1900s. */
export function fullYear(twoDigits: number): number {
  return twoDigits + (twoDigits >= 69 ? 1900 : 2000);
}

/** `YYYYMMDD`. */
export function compactDay(day: Day): string {
  return day.replaceAll("-", "");
}

export function addDays(day: Day, count: number): Day {
  const date = new Date(Date.parse(day) + count * DAY_MS);
  // Several times quicker than `toISOString`, which is left with the years beyond ours.
  const usual = dayOf(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
  return usual ?? (date.toISOString().slice(0, 10) as Day);
}

/** Negative when `to` is before `from`. */
export function daysBetween(from: Day, to: Day): number {
  return (Date.parse(to) - Date.parse(from)) / DAY_MS;
}

// Making one takes some forty times as long as using it.
const DAY_FORMATS = new Map<string, Intl.DateTimeFormat>();

/** The calendar day on which an instant falls in an IANA time zone. */
export function dayAt(instant: Date, timeZone = "UTC"): Day {
  if (timeZone === "UTC") return instant.toISOString().slice(0, 10) as Day;
  const format =
    DAY_FORMATS.get(timeZone) ??
    new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  DAY_FORMATS.set(timeZone, format);
  const [month, day, year] = format.format(instant).split("/");
  return `${year}-${month}-${day}` as Day;
}

/** The same days as the fewest ranges, in order. */
export function joinRanges(ranges: readonly DayRange[]): DayRange[] {
  const joined: DayRange[] = [];
  for (const range of ranges.toSorted((a, b) => compareDays(a.from, b.from))) {
    const last = joined.at(-1);
    if (!last || range.from > addDays(last.to, 1)) joined.push({ ...range });
    else if (range.to > last.to) last.to = range.to;
  }
  return joined;
}

export function compareDays(left: Day, right: Day): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
