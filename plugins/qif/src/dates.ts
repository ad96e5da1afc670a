import { type Day, dayOf, fullYear, toDay } from "@banking-tool/sdk";

export type DateOrder = "dmy" | "mdy" | "ymd";

// How each month's name starts in English, German, French, Spanish, Italian, Portuguese and Dutch.
const MONTHS = [
  /^(j[aä]n|ene|gen)/,
  /^f[eé][bv]/,
  /^(m[aä]r|mrz|mrt|maa)/,
  /^a[pvb]r/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^a(ug|o[uû]|go)/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^d[eéi][cz]/,
];

const TIME = /[T ]\d\d?:\d\d(:\d\d)?( ?[AP]M)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)$/;
const SHORT_YEAR_FIRST = /^(\d\d)[-/.]?(\d\d)[-/.]?(\d\d)$/;
const YEAR_LAST = /^(\d\d?|\p{L}{3,10})[-/., ]{1,3}(\d\d?|\p{L}{3,10})([-/.,'’ ]{1,3})(\d{1,5})$/u;
const UNDIVIDED = /^(\d\d)(\d\d(?=\d{4})|\p{L}{3})()(\d\d|\d{4})$/u;

/** The day that a date means in this order, if any. A month's name or a full year in front needs no order. */
export function readDay(written: string, order: DateOrder): Day | undefined {
  const text = written.replace(TIME, "");
  const iso = YEAR_FIRST.exec(text);
  if (iso) return dayOf(Number(iso[1]), Number(iso[2]), Number(iso[3]));
  return toDay(text) ?? (order === "ymd" ? readYearFirst(text) : readYearLast(text, order));
}

function readYearFirst(text: string): Day | undefined {
  const [, year = 0, month = 0, day = 0] = SHORT_YEAR_FIRST.exec(text)?.map(Number) ?? [];
  return dayOf(fullYear(year), month, day);
}

function readYearLast(text: string, order: DateOrder): Day | undefined {
  const match = YEAR_LAST.exec(text) ?? UNDIVIDED.exec(text);
  if (!match) return undefined;
  const [, first = "", second = "", separator = "", year = ""] = match;
  const isMonthFirst = isName(first) || (order === "mdy" && !isName(second));
  const [month, day] = isMonthFirst ? [first, second] : [second, first];
  if (isName(day)) return undefined;
  const monthNumber = isName(month) ? MONTHS.findIndex((name) => name.test(month.toLowerCase())) + 1 : Number(month);
  return dayOf(yearOf(year, separator), monthNumber, Number(day));
}

function isName(part: string): boolean {
  return !/^\d/.test(part);
}

/** Quicken puts an apostrophe before the years from 2000 on. Programs from before then write `101` or `19101`. */
function yearOf(digits: string, separator: string): number {
  if (digits.length === 4) return Number(digits);
  if (digits.length > 2) return /^(?:19)?(?:09|1\d)\d$/.test(digits) ? 1900 + Number(digits.slice(-3)) : 0;
  return /['’]/.test(separator) ? 2000 + Number(digits) : fullYear(Number(digits));
}
