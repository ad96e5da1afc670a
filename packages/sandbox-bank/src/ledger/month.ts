import { type Day, dayAt, daysInMonth } from "@banking-tool/sdk";

/** Months counted from January of the year 0, so that they can be added and compared. */
export type Month = number;

export function monthOf(day: Day): Month {
  return Number(day.slice(0, 4)) * 12 + Number(day.slice(5, 7)) - 1;
}

export function lengthOf(month: Month): number {
  return daysInMonth(Math.floor(month / 12), (month % 12) + 1);
}

export function dayIn(month: Month, day: number): Day {
  return dayAt(new Date(Date.UTC(Math.floor(month / 12), month % 12, day)));
}
