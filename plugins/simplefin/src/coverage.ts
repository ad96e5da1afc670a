import {
  addDays,
  compareDays,
  type Day,
  type DayRange,
  daysBetween,
  joinRanges,
  type Transaction,
} from "@banking-tool/sdk";

/** Every server is trusted to reach this far back. */
const SURE_DAYS = 30;
/** The Bridge looks once a day; this leaves room for a long weekend and a bad day or two. */
const FRESH_DAYS = 7;

function earliest(first: Day, ...others: (Day | undefined)[]): Day {
  return others.reduce<Day>((found, day) => (day && compareDays(day, found) < 0 ? day : found), first);
}

function latest(first: Day, other: Day | undefined): Day {
  return other && compareDays(other, first) > 0 ? other : first;
}

/** Whether the server's last look at the bank, which is the balance's day, is too long ago. */
export function isStale(asOf: Day, today: Day): boolean {
  return daysBetween(asOf, today) > FRESH_DAYS;
}

/**
 * The days of which the server is known to have all rows. It does not say how far back its history
 * goes, so an empty window before the first row ever seen proves nothing. Nor does one after its
 * last look at the bank.
 */
export function knownDays(evidence: { booked: Transaction[]; asOf: Day; today: Day; knownStart?: Day }): DayRange {
  const { booked, asOf, today, knownStart } = evidence;
  return { from: earliest(addDays(today, -SURE_DAYS), booked[0]?.date, knownStart, asOf), to: asOf };
}

export function clipRanges(ranges: readonly DayRange[], bounds: DayRange): DayRange[] {
  const clipped = ranges.map(({ from, to }) => ({ from: latest(from, bounds.from), to: earliest(to, bounds.to) }));
  return joinRanges(clipped.filter(({ from, to }) => from <= to));
}
