import { addDays, type Day, type DayRange, dayOf, daysBetween, FormatError } from "@banking-tool/sdk";
import { ask, askDateOrder, type DateOrder, dayIn, monthOf, orderByEvidence } from "@banking-tool/table";
import type { Line } from "./lines.ts";
import type { Entry } from "./sections.ts";
import { hasLetters, type PageDate } from "./tokens.ts";
import { PERIOD_LINK, plain } from "./vocabulary.ts";

// Balances prove no date, so the order of day and month and a missing year come from the rest of the page.

export interface Calendar {
  dayOf(date: PageDate): Day | undefined;
  /** What the statement says that it covers, if its rows agree. */
  period?: DayRange;
  /** Set where the page proves it. */
  order?: DateOrder;
}

export interface DateHints {
  /** The user's word, which is obeyed. */
  order?: DateOrder;
  remembered?: DateOrder;
  year?: number;
}

type Span = readonly [from: PageDate, to: PageDate];

/** How long after its last row a statement may be dated, and how long before it. */
const [LATE_DAYS, EARLY_DAYS] = [92, 10];
/** A card's purchase may be older than the period in which it was booked. */
const OLDER_DAYS = 45;
const OVERRUN_DAYS = 21;
const TO = "(?: ?[-–—] ?| (?:to|through|bis|au|al?) )";
/** "March 1-31, 2024" and "1 to 31 March 2024". */
const WITHIN_MONTH = [
  String.raw`(?<month>\p{L}{3,10})\.? (?<from>\d\d?)${TO}(?<to>\d\d?),? (?<year>20\d\d)\b`,
  String.raw`(?<![\d/.-]|\p{L}{3}\.? (?<!from |vom |del |period ))(?<from>\d\d?)(?:\.|er|st)?${TO}(?<to>\d\d?)(?:\.|st|th)? (?:de )?(?<month>\p{L}{3,10})\.?,? (?:de )?(?<year>20\d\d)\b`,
].map((source) => new RegExp(source, "iu"));
const MONTH_AND_YEAR = /(\p{L}{3,10})\.?[ ,/-]{1,2}(?:de )?(20\d\d|19\d\d)(?!\d)|(20\d\d) ?[年년] ?(\d\d?) ?[月월]/gu;

/** `lines` are those around the rows, the nearest first. */
export function calendarOf(entries: readonly Entry[], lines: readonly Line[], hints: DateHints): Calendar {
  const dates = entries.flatMap(({ date }) => date ?? []);
  checkShortYears(dates);
  const spans = lines.flatMap(spansOn);
  const others = lines.flatMap(({ tokens }) => tokens.flatMap(({ date }) => (date?.hasYear ? date : [])));
  const inOrder = (order: DateOrder): Calendar | undefined =>
    calendarIn(order, dates, { spans, others, lines }, hints.year);
  const { orders, proved } = hints.order ? { orders: [hints.order], proved: false } : ordersOf(dates, others);
  const calendars = orders.flatMap((order) => inOrder(order) ?? []);
  const inPeriod = calendars.filter(({ period }) => period);
  const [calendar, rival] = inPeriod.length > 0 ? inPeriod : calendars;
  if (!calendar)
    throw orders.length > 0 && dates.some((date) => !date.hasYear) && !hints.year ? askYear() : mixedOrders();
  const open = rival && dates.find((date) => calendar.dayOf(date) !== rival.dayOf(date));
  if (!open)
    return {
      ...calendar,
      order: proved ? calendar.order : undefined,
      period: rival && rival.period?.to !== calendar.period?.to ? undefined : calendar.period,
    };
  const likely =
    calendars.find(({ order }) => order === hints.remembered) ??
    (orders.includes("ymd") ? undefined : bySigns(calendars, entries, lines));
  if (likely) return likely;
  throw askDateOrder(open.parts.slice(0, open.hasYear ? 3 : 2).join("/"));
}

/** Beside the name of a month, two digits may as well number the row or begin its text, as in "4 Mar 24 Hour Gym". */
function checkShortYears(dates: readonly PageDate[]): void {
  const short = dates.filter(({ hasYear, order, parts }) => hasYear && order === "ymd" && parts[0] < 100);
  const years = new Set(short.map(({ parts }) => parts[0]));
  const isStray = short.length > 0 && short.length < dates.filter(({ hasYear }) => !hasYear).length;
  if (isStray || (years.size > 2 && years.size * 2 > short.length))
    throw new FormatError(
      "bad-date",
      `${[...years].slice(0, 3).join(", ")} beside the rows' dates may not be their years.`,
    );
}

/** A page has the signs that a table has, and may name the rows' months too. */
function bySigns(
  calendars: readonly Calendar[],
  entries: readonly Entry[],
  lines: readonly Line[],
): Calendar | undefined {
  const inOrder = (order?: DateOrder): Calendar | undefined => calendars.find((each) => each.order === order);
  const daysIn = (order: DateOrder, which: 0 | 1): (Day | undefined)[] =>
    entries.map(({ date, valueDate, secondDate }) => {
      const written = [date, valueDate ?? secondDate][which];
      return written && inOrder(order)?.dayOf(written);
    });
  const months = new Set<string | undefined>(monthsOn(lines).map((day) => day.slice(0, 7)));
  const named = (["dmy", "mdy"] as const).filter((order) =>
    daysIn(order, 0).every((day) => months.has(day?.slice(0, 7))),
  );
  const evidence = {
    rows: entries.map(({ texts, line }) =>
      [...texts.flat().filter(hasLetters), ...line.tokens].map(({ text }) => text),
    ),
    names: entries[0]?.header?.columns.map(({ name }) => name) ?? [],
    titles: lines.flatMap(({ tokens }) => tokens.map(({ text }) => text)),
    dates: entries.flatMap(({ date }) => date ?? []),
    daysIn,
    isPrinted: true,
  };
  return inOrder(
    orderByEvidence(evidence, ["the month that it names", () => (named[1] ? undefined : named[0])])?.order,
  );
}

/** A day late in each month that the lines name with its year. */
function monthsOn(lines: readonly Line[]): Day[] {
  return lines
    .flatMap(({ text }) => [...text.matchAll(MONTH_AND_YEAR)])
    .flatMap(
      ([, name, year, early, month]) =>
        dayOf(Number(year ?? early), Number(month ?? monthOf(name ?? "") ?? 0), 28) ?? [],
    );
}

function ordersOf(dates: readonly PageDate[], others: readonly PageDate[]): { orders: DateOrder[]; proved: boolean } {
  const reads =
    (list: readonly PageDate[]) =>
    (order: DateOrder): boolean =>
      list.every((date) => dayIn(date, order));
  const open = dates.filter((date) => !date.order);
  const mayLead =
    open.length > 0 && open.every((date) => date.hasYear && date.parts[2] < 100) && isCloserWithYearFirst(open);
  const orders = (["dmy", "mdy", ...(mayLead ? (["ymd"] as const) : [])] as const).filter(reads(open));
  if (orders.length < 2 || mayLead) return { orders, proved: orders.length === 1 };
  if (open.length > 0 && open.every((date) => date.dotted)) return { orders: ["dmy"], proved: false };
  const byOthers = orders.filter(reads(others));
  return byOthers.length === 1 ? { orders: byOthers, proved: open.length > 0 } : { orders, proved: false };
}

/** `24-03-15` and `24-03-28` are rather two weeks apart than thirteen years. */
function isCloserWithYearFirst(dates: readonly PageDate[]): boolean {
  const spread = (part: 0 | 2): number => new Set(dates.map((date) => date.parts[part])).size;
  return spread(2) > spread(0) || dates.length === 1;
}

function spansOn({ tokens, text }: Line): Span[] {
  const { year, month = "", from, to } = WITHIN_MONTH.map((pattern) => pattern.exec(text)).find(Boolean)?.groups ?? {};
  const dayNumbered = (day?: string): PageDate => ({
    parts: [Number(year), monthOf(month) ?? 0, Number(day)],
    order: "ymd",
    hasYear: true,
  });
  if (year && monthOf(month)) return [[dayNumbered(from), dayNumbered(to)]];
  return tokens.flatMap(({ date }, at): Span[] => {
    const [link, end] = [tokens[at + 1], tokens[at + 2]?.date];
    const isLinked = link && PERIOD_LINK.test(plain(link.text) || link.text.replace(/[ :]/g, ""));
    if (date && end?.hasYear && isLinked) return [[date, end]];
    return date?.hasYear && link?.date?.hasYear && /period|zeitraum/i.test(text) ? [[date, link.date]] : [];
  });
}

function calendarIn(
  order: DateOrder,
  dates: readonly PageDate[],
  page: { spans: Span[]; others: PageDate[]; lines: readonly Line[] },
  year: number | undefined,
): Calendar | undefined {
  const until =
    (end: Day | undefined) =>
    (date: PageDate): Day | undefined =>
      date.hasYear ? dayIn(date, order) : end && latestBy(dayIn(date, order), end);
  const daysUntil = (end: Day | undefined): Day[] | undefined => {
    const days = dates.flatMap((date) => until(end)(date) ?? []).sort();
    return days.length === dates.length ? days : undefined;
  };
  const periods = page.spans.flatMap(([start, end]): DayRange | [] => {
    const to = dayIn(end, order);
    const from = until(to)(start);
    return from && to && from <= to ? { from, to } : [];
  });
  const endOf = ({ from, to }: DayRange): Day => (daysBetween(from, to) > 300 ? to : addDays(to, EARLY_DAYS));
  const hasYears = dates.every((date) => date.hasYear);
  const period = periods.find((range) => {
    const days = daysUntil(endOf(range));
    // One that has no row in it may be a notice's, and of another year.
    const isTheirs = hasYears || days?.some((day) => day >= range.from);
    return isTheirs && days?.every((day) => day <= endOf(range) && daysBetween(day, range.from) <= OLDER_DAYS);
  });
  if (period && (hasYears || !year)) return { dayOf: until(endOf(period)), period, order };
  const ends = hasYears ? [undefined] : year ? [lastOfYear(dates, order, year)] : likelyEnds(page, order, daysUntil);
  const readings = new Set(ends.map((end) => daysUntil(end)?.join()));
  return readings.size === 1 && !readings.has(undefined) ? { dayOf: until(ends[0]), order } : undefined;
}

/** The days about which the rows may end, by the page's other dates or else by its months. */
function likelyEnds(
  { others, lines }: { others: PageDate[]; lines: readonly Line[] },
  order: DateOrder,
  daysUntil: (end: Day) => Day[] | undefined,
): Day[] {
  const fitting = (days: readonly Day[]): Day[] =>
    [...new Set(days)]
      .map((day) => addDays(day, EARLY_DAYS))
      .filter((end) => {
        const all = daysUntil(end);
        const [first, last] = [all?.[0], all?.at(-1)];
        return first && last && daysBetween(last, end) <= LATE_DAYS + EARLY_DAYS && daysBetween(first, last) < 335;
      });
  const days = others.flatMap((date) => dayIn(date, order) ?? []);
  // Rows may run on for some weeks after the last date that the page gives in full.
  const later = days.map((day) => addDays(day, OVERRUN_DAYS));
  return [days, monthsOn(lines), later].map(fitting).find((ends) => ends.length > 0) ?? [];
}

/** The last row is the one before the longest stretch of the year without rows. */
function lastOfYear(dates: readonly PageDate[], order: DateOrder, year: number): Day | undefined {
  const days = dates.flatMap((date) => (date.hasYear ? [] : (dayIn(date, order) ?? []))).sort();
  const gapAfter = (day: Day, at: number): number => daysBetween(day, days[at + 1] ?? addDays(days[0] ?? day, 366));
  const [last] = days.map((day, at) => ({ day, gap: gapAfter(day, at) })).sort((a, b) => b.gap - a.gap);
  const day = last && last.gap > 183 ? last.day : days.at(-1);
  return day && dayOf(year, Number(day.slice(5, 7)), Number(day.slice(8)));
}

/** That day of the year, in the twelve months up to `end`. */
function latestBy(day: Day | undefined, end: Day): Day | undefined {
  if (!day) return undefined;
  const year = Number(end.slice(0, 4)) - (day.slice(5) > end.slice(5) ? 1 : 0);
  return dayOf(year, Number(day.slice(5, 7)), Number(day.slice(8)));
}

function askYear(): FormatError {
  return ask("missing-year", {
    reason: "the rows have no year, and the statement's dates do not tell it.",
    advice: "Give the year of the last row with --year YYYY.",
    text: "In which year is the last row?",
    choices: [],
    typed: { kind: "year" },
  });
}

function mixedOrders(): FormatError {
  return new FormatError("bad-date", "the rows' dates fit neither the day first nor the month first.");
}
