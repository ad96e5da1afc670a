import { addDays, type Day, type DayRange, daysInMonth } from "@banking-tool/sdk";

export type PeriodLength = "month" | "year";

/** `2024-03` or `2024`. */
export function periodOf(day: Day, length: PeriodLength): string {
  return day.slice(0, length === "month" ? 7 : 4);
}

export function daysOf(period: string): DayRange {
  const [year = 0, month] = period.split("-").map(Number);
  if (month === undefined) return { from: `${period}-01-01` as Day, to: `${period}-12-31` as Day };
  return { from: `${period}-01` as Day, to: `${period}-${daysInMonth(year, month)}` as Day };
}

/** From the period of one day to that of another, with none left out. */
export function periodsBetween(from: Day, to: Day, length: PeriodLength): string[] {
  const periods: string[] = [];
  for (let day = from; day <= to; day = addDays(daysOf(periodOf(day, length)).to, 1))
    periods.push(periodOf(day, length));
  return periods;
}
