import { addDays, type Day, type DayRange, dayAt } from "@banking-tool/sdk";

/** The Bridge warns of a range of 45 days, and cuts one of over 90. */
export const WINDOW_DAYS = 44;

const HOUR = 3600;
const WINDOW_SECONDS = WINDOW_DAYS * 24 * HOUR;

/** Seconds since 1970, with the end left out. */
export interface Span {
  start: number;
  end: number;
}

export function spanOf({ from, to }: DayRange, timeZone: string): Span {
  return { start: startOfDay(from, timeZone), end: startOfDay(addDays(to, 1), timeZone) };
}

/** Zones lie at most 14 hours ahead of UTC, in steps of a quarter of an hour. */
function startOfDay(day: Day, timeZone: string): number {
  let time = Date.parse(day) / 1000 - 14 * HOUR;
  while (dayAt(new Date(time * 1000), timeZone) < day) time += HOUR / 4;
  return time;
}

export function overlap(left: Span, right: Span): boolean {
  return left.start < right.end && right.start < left.end;
}

/**
 * The requests that cover the spans, newest first. The first has the full width, which costs
 * nothing and brings the holds that were placed before the days asked for.
 */
export function windowsOver(spans: readonly Span[]): Span[] {
  const windows: Span[] = [];
  let open = spans.filter((span) => span.end > 0);
  while (open.length > 0) {
    const end = Math.min(Math.max(...open.map((span) => span.end)), windows.at(-1)?.start ?? Number.POSITIVE_INFINITY);
    const earliest = windows.length === 0 ? 0 : Math.min(...open.map((span) => span.start));
    const start = Math.max(end - WINDOW_SECONDS, earliest, 0);
    windows.push({ start, end });
    open = open.filter((span) => Math.max(span.start, 0) < start);
  }
  return windows;
}
