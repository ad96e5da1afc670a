import { compareDays, type Day, daysBetween, FormatError, quote } from "@banking-tool/sdk";
import { type DateOrder, readDay } from "./dates.ts";
import type { Field } from "./records.ts";

// A statement read with its days for years is spread some 365 times too wide.
const TELLING_SPREAD = 10;
const TELLING_COUNT = 3;

/**
 * The order of a file's dates, given each different one once. `stated` is the user's or the file's word,
 * and settles only what the dates leave open.
 */
export function findDateOrder(dates: readonly Field[], stated: DateOrder | undefined): DateOrder {
  const readable = (order: DateOrder): number => dates.filter(({ value }) => readDay(value, order)).length;
  const lead = readable("dmy") - readable("mdy");
  const order = lead > 0 ? "dmy" : lead < 0 ? "mdy" : stated;
  if (!stated && hasYearFirst(dates, order ?? "dmy")) return "ymd";
  if (order) return order;
  const doubtful = dates.find(({ value }) => isDoubtful(value));
  if (!doubtful) return "mdy";
  const reason = `the date ${quote(doubtful.value)} may have its day or its month first, and the other dates do not settle it. Say which with --date-order dmy or --date-order mdy.`;
  throw new FormatError("ambiguous-date-order", reason, { line: doubtful.line });
}

function isDoubtful(text: string): boolean {
  const [dayFirst, monthFirst] = [readDay(text, "dmy"), readDay(text, "mdy")];
  return dayFirst !== undefined && monthFirst !== undefined && dayFirst !== monthFirst;
}

/** `24-01-15` is a date either way, but only one way are a statement's dates close together. */
function hasYearFirst(dates: readonly Field[], rival: DateOrder): boolean {
  const days = (order: DateOrder): Day[] => dates.flatMap(({ value }) => readDay(value, order) ?? []);
  const [yearFirst, yearLast] = [days("ymd"), days(rival)];
  if (yearFirst.length < Math.max(dates.length, TELLING_COUNT) || !isInOrder(yearFirst)) return false;
  // Interest on the same day of each year would otherwise pass for consecutive days.
  const isYearly = spread(yearFirst) === dates.length - 1;
  return yearLast.length === 0 || (!isYearly && spread(yearLast) > TELLING_SPREAD * spread(yearFirst));
}

function isInOrder(days: readonly Day[]): boolean {
  return new Set(days.slice(1).map((day, index) => compareDays(day, days[index] ?? day))).size <= 1;
}

function spread(days: readonly Day[]): number {
  const sorted = days.toSorted();
  const [first, last] = [sorted[0], sorted.at(-1)];
  return first && last ? daysBetween(first, last) : 0;
}
