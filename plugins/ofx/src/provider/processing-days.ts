import { type OfxElement, readOfxDateTime } from "@banking-tool/ofx-wire";
import { addDays, compactDay, type Day } from "@banking-tool/sdk";

/** What a profile says about when the bank works on orders. */
export type ProcessingTerms = {
  /** In processing days. */
  daysToPay: number;
  /** Sunday is 0. */
  daysOff?: number[];
  /** PROCENDTM: an order that comes later counts for the next day. */
  cutOff?: string;
};

const WEEKDAYS = ["SUNDAY", "MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY"];

export function readProcessingTerms(element: OfxElement): ProcessingTerms {
  const days = element.text("DFLTDAYSTOPAY") ?? "";
  const named = element.findAll("PROCDAYSOFF").map(({ value }) => value.toUpperCase());
  const daysOff = WEEKDAYS.flatMap((name, weekday) => (named.includes(name) ? weekday : []));
  return {
    daysToPay: /^\d{1,2}$/.test(days) ? Number(days) : 0,
    daysOff: daysOff.length < WEEKDAYS.length ? daysOff : [],
    cutOff: element.text("PROCENDTM"),
  };
}

/** The first day for which an order that is sent now can be due. */
export function firstDueDay({ daysToPay, daysOff = [], cutOff = "" }: ProcessingTerms, today: Day, now: Date): Day {
  const processingDayFrom = (day: Day): Day =>
    daysOff.includes(new Date(day).getUTCDay()) ? processingDayFrom(addDays(day, 1)) : day;
  const end = readOfxDateTime(compactDay(today) + cutOff);
  // A bank that has no cut-off writes midnight.
  const isLate = end?.time !== undefined && end.time !== "00:00:00" && now > end.instant;
  let due = processingDayFrom(isLate ? addDays(today, 1) : today);
  for (let left = daysToPay; left > 0; left--) due = processingDayFrom(addDays(due, 1));
  return due;
}
