import { addDays, compareDays, type Day, type DayRange } from "@banking-tool/sdk";

export const ALL_DAYS = { from: "0000-01-01", to: "9999-12-31" } as DayRange;

export const DAY_MS = 86_400_000;

const dayNumbers = new Map<Day, number>();

/** Days since 1970, for code that measures many distances. */
export function dayNumber(day: Day): number {
  const known = dayNumbers.get(day);
  if (known !== undefined) return known;
  const number = Date.parse(day) / DAY_MS;
  dayNumbers.set(day, number);
  return number;
}

export function onlyDay(day: Day): DayRange {
  return { from: day, to: day };
}

export function widen(range: DayRange, days: number): DayRange {
  return { from: addDays(range.from, -days), to: addDays(range.to, days) };
}

export function includesDay(ranges: readonly DayRange[], day: Day): boolean {
  return ranges.some((range) => range.from <= day && day <= range.to);
}

export function overlap(left: DayRange, right: DayRange): boolean {
  return left.from <= right.to && right.from <= left.to;
}

export function earlierDay(left: Day, right: Day): Day {
  return compareDays(left, right) < 0 ? left : right;
}

export function laterDay(left: Day, right: Day): Day {
  return compareDays(left, right) > 0 ? left : right;
}

/** The days that all the ranges have, if any. */
export function intersect(ranges: readonly DayRange[]): DayRange | undefined {
  const common = ranges.reduce((a, b) => ({ from: laterDay(a.from, b.from), to: earlierDay(a.to, b.to) }));
  return common.from <= common.to ? common : undefined;
}

/** From the earliest of the days to the latest. */
export function spanOf(days: readonly [Day, ...Day[]]): DayRange;
export function spanOf(days: Iterable<Day>): DayRange | undefined;
export function spanOf(days: Iterable<Day>): DayRange | undefined {
  let span: DayRange | undefined;
  for (const day of days) {
    span ??= onlyDay(day);
    if (day < span.from) span.from = day;
    if (day > span.to) span.to = day;
  }
  return span;
}
