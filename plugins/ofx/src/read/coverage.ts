import { type OfxDateTime, type OfxElement, readOfxDateTime, readOfxDay } from "@banking-tool/ofx-wire";
import { addDays, type Coverage, type Day, type DayRange, type Transaction } from "@banking-tool/sdk";

// Converters write this or an earlier day when they do not know the period.
const START_OF_TIME = "1970-01-01";
// A period whose rows all lie further back than this is not theirs.
const LATE_DAYS = 10;

/** What a statement covers. `made` is the server's time. */
export function readCoverage(
  statement: OfxElement,
  rows: readonly Transaction[],
  made: OfxDateTime | undefined,
): Coverage {
  const span = bookedSpan(rows);
  const days = widen(claimedDays(statement, span, made?.day), span);
  return {
    days: days ? [days] : [],
    asOf: made?.time ? made.instant.toISOString() : made?.day,
    listsPending: statement.find("BANKTRANLISTP") ? true : undefined,
  };
}

/** A correction carries the date of the row that it corrects, and says nothing of the days between. */
function bookedSpan(rows: readonly Transaction[]): DayRange | undefined {
  let span: DayRange | undefined;
  for (const { status, date, corrects } of rows) {
    if (status !== "booked" || corrects) continue;
    span ??= { from: date, to: date };
    if (date < span.from) span.from = date;
    if (date > span.to) span.to = date;
  }
  return span;
}

function claimedDays(statement: OfxElement, span: DayRange | undefined, today: Day | undefined): DayRange | undefined {
  const from = readOfxDay(statement.findText("DTSTART") ?? "");
  const end = readOfxDateTime(statement.findText("DTEND") ?? "");
  if (!from || !end || from <= START_OF_TIME) return undefined;
  // Some banks put the time of the download in both fields.
  if (span && span.from < from && from === end.day) return undefined;
  if (span && (span.to < addDays(from, -LATE_DAYS) || span.from > end.day)) return undefined;
  let to = lastDay(statement, end);
  if (today && today < to && today >= (span?.to ?? from)) to = today;
  return from <= to ? { from, to } : undefined;
}

/** OFX excludes DTEND, but banks mean a bare date to be included, and midnight too if their balance has that day. */
function lastDay(statement: OfxElement, end: OfxDateTime): Day {
  if (end.time !== "00:00:00") return end.day;
  const balanceDay = readOfxDay(statement.find("LEDGERBAL")?.text("DTASOF") ?? "");
  return balanceDay === end.day ? end.day : addDays(end.day, -1);
}

/** Only the end moves: a row dated before the start was posted late, and the rest of its day is not in this file. */
function widen(claimed: DayRange | undefined, span: DayRange | undefined): DayRange | undefined {
  if (!claimed || !span) return claimed ?? span;
  return span.to > claimed.to ? { from: claimed.from, to: span.to } : claimed;
}
