import {
  type AccountDetails,
  addDays,
  type Balance,
  type Day,
  type DayRange,
  latestBalance,
  type Transaction,
} from "@banking-tool/sdk";
import { codeAt, type Element, find, textAt } from "../xml/element.ts";
import { type CodedBalance, readBalances } from "./balances.ts";
import { type Moment, momentIn, toInstant } from "./values.ts";

/** One `Stmt` (camt.053), `Rpt` (camt.052) or `Ntfctn` (camt.054), or one page of it. */
export interface Section {
  kind: string;
  id: string | undefined;
  line: number;
  account: AccountDetails;
  rows: Transaction[];
  balances: Balance[];
  opening: Balance | undefined;
  closing: Balance | undefined;
  days: DayRange | undefined;
  /** It lists only some of the rows of its days, even with all its pages. */
  incremental: boolean;
  asOf: string | undefined;
  page: number;
  isLastPage: boolean;
}

/** The evidence of which days a section covers. */
interface Dates {
  start: Moment | undefined;
  end: Moment | undefined;
  closing: Day | undefined;
  /** Of the booked rows, in order. */
  booked: Day[];
}

export function readSection(element: Element, account: AccountDetails, listed: Transaction[]): Section {
  const header = find(element.parent, "GrpHdr");
  const paging = element.children.find((child) => child.name.endsWith("pgntn")) ?? find(header, "MsgPgntn");
  const rows = isNewestFirst(listed) ? listed.reverse() : listed;
  const coded = readBalances(element);
  const closing = latestBalance(
    coded.map(({ balance }) => balance),
    "booked",
  );
  const dates: Dates = {
    start: momentIn(find(element, "FrToDt/FrDtTm")),
    end: momentIn(find(element, "FrToDt/ToDtTm")),
    closing: closing?.date,
    booked: rows.flatMap((row) => (row.status === "booked" ? row.date : [])).sort(),
  };
  const opening = chooseOpening(coded, dates);
  const days = coveredDays(opening, dates);
  const asOf = toInstant(textAt(element, "CreDtTm") ?? textAt(header, "CreDtTm"));
  const others = coded.flatMap(({ balance }) => (balance.type === "opening" ? [] : balance));
  return {
    kind: element.name,
    id: textAt(element, "Id"),
    line: element.line,
    account: { ...account, currency: account.currency ?? closing?.currency ?? opening?.currency },
    rows,
    balances: opening ? [opening, ...others] : others,
    opening,
    closing,
    days,
    incremental: element.name === "ntfctn" || (element.name === "rpt" && isIntraday(dates, days, asOf)),
    asOf,
    page: Number(textAt(paging, "PgNb")) || 1,
    isLastPage: !/^(FALSE|0|NO)$/.test(codeAt(paging, "LastPgInd") ?? ""),
  };
}

function isNewestFirst(rows: readonly Transaction[]): boolean {
  const days = rows.flatMap((row) => (row.status === "booked" ? row.date : []));
  return days[0] !== days.at(-1) && days.every((day, index) => day <= (days[index - 1] ?? day));
}

/**
 * The opening balance, dated the day at whose start it holds. PRCD is the previous closing balance and
 * bears that day's date, but some banks give it the statement's own, and some date OPBD like PRCD.
 */
function chooseOpening(coded: readonly CodedBalance[], dates: Dates): Balance | undefined {
  const openings = coded.filter(({ balance }) => balance.type === "opening");
  const chosen = openings.find(({ code }) => code === "OPBD") ?? openings[0];
  if (!chosen) return undefined;
  const { date } = chosen.balance;
  const isDayBefore = canSkip(date, dates) && (chosen.code === "PRCD" || looksLikeLastClosing(date, dates));
  return isDayBefore ? { ...chosen.balance, date: addDays(date, 1), time: undefined } : chosen.balance;
}

function looksLikeLastClosing(day: Day, { start, closing, booked }: Dates): boolean {
  if (start) return start.day > day || isWithinDay(start);
  const isMonthEnd = addDays(day, 1).endsWith("-01");
  return isMonthEnd || (booked.length > 0 && booked[0] === closing);
}

/** Whether the section may begin after this day: it books nothing on it, and does not end on it. */
function canSkip(day: Day, { end, closing, booked }: Dates): boolean {
  const last = closing ?? end?.day;
  return !booked.includes(day) && (last === undefined || last > day);
}

function coveredDays(opening: Balance | undefined, dates: Dates): DayRange | undefined {
  const { end, closing, booked } = dates;
  const from = opening?.date ?? periodStart(dates) ?? booked[0];
  const last = booked.at(-1) ?? from;
  if (!from || !last) return undefined;
  // The earlier claim is the safer: a period may end at the next midnight, and a balance may be today's.
  const claims = [closing, end?.day].filter((day) => day !== undefined).sort();
  const to = claims.find((day) => day >= last && day >= from) ?? last;
  return from <= to ? { from, to } : undefined;
}

function periodStart(dates: Dates): Day | undefined {
  const { start } = dates;
  return start && isWithinDay(start) && canSkip(start.day, dates) ? addDays(start.day, 1) : start?.day;
}

function isWithinDay({ time }: Moment): boolean {
  return time !== undefined && time > "00:01";
}

/** Banks also use camt.052 for downloads of whole past days, which are as complete as a statement. */
function isIntraday({ start, closing }: Dates, days: DayRange | undefined, asOf: string | undefined): boolean {
  const spansWholeDays = closing !== undefined || (start !== undefined && !isWithinDay(start));
  return !spansWholeDays || !days || (asOf !== undefined && days.from >= asOf.slice(0, 10));
}
