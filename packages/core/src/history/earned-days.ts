import { addDays, type Day, type DayRange, daysBetween, joinRanges } from "@banking-tool/sdk";
import { earlierDay, spanOf } from "./days.ts";
import { isUnlikelyPause, rhythmOf } from "./pauses.ts";

export interface Claim {
  /** The days that the statement names, if it names any. */
  stated?: readonly DayRange[];
  /** The days of its booked rows, each once and in order. */
  rowDays: readonly Day[];
  /** Its balances account for all its rows, and so for its quiet days. */
  balanced: boolean;
  /** The day on which it was delivered. */
  delivered: Day;
  /** The day of the bank's own as-of time. */
  asOf?: Day;
}

// So many days at either end of a file may be those of stray rows.
const MOST_STRAY_DAYS = 3;

/** The days for which a statement is complete: none in its future, and none for the sake of a stray row. */
export function earnedDays({ stated, rowDays, balanced, delivered, asOf }: Claim): DayRange[] {
  // The bank's time may be in another zone than its dates.
  const bankDay = asOf && (rowDays.includes(addDays(asOf, 1)) ? addDays(asOf, 1) : asOf);
  const limit = earlierDay(delivered, bankDay ?? delivered);
  const past = rowDays.filter((day) => day <= limit);
  const body = spanOf(balanced ? past : withoutStrays(past));
  // Some files state just the days from their first row to their last.
  const isRowSpan = stated?.length === 1 && stated[0]?.from === rowDays[0] && stated[0]?.to === rowDays.at(-1);
  const claimed = !stated || isRowSpan ? [body ?? []].flat() : stated;
  const possible = claimed.map(({ from, to }) => ({ from, to: earlierDay(to, limit) }));
  return joinRanges(possible.filter(({ from, to }) => from <= to));
}

/** Leaves out a few days at either end that a long pause sets off from the rest, as a refund's or a scheduled payment's. */
export function withoutStrays(days: readonly Day[]): readonly Day[] {
  const isSetOff = (
    stray: Day | undefined,
    neighbour: Day | undefined,
    body: readonly Day[],
    count: number,
  ): boolean => {
    if (!stray || !neighbour || body.length < 2 * count + 1) return false;
    const [pause, rhythm] = [Math.abs(daysBetween(stray, neighbour)) - 1, rhythmOf([body])];
    return pause > 7 && pause > 2 * rhythm.longestPause && (isUnlikelyPause(pause, rhythm) || pause > 20);
  };
  const counts = Array.from({ length: MOST_STRAY_DAYS + 1 }, (_, count) => MOST_STRAY_DAYS - count);
  for (const early of counts) {
    for (const late of counts) {
      const body = days.slice(early, Math.max(early, days.length - late));
      const startsLater = early === 0 || isSetOff(days[early - 1], body[0], body, early);
      if (startsLater && (late === 0 || isSetOff(days.at(-late), body.at(-1), body, late))) return body;
    }
  }
  return days;
}
