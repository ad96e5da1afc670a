import type { Balance, Day, DayRange } from "@banking-tool/sdk";
import { addDays } from "@banking-tool/sdk";
import type { Page } from "./page.ts";

/** Pages of which each opens with the balance that the one before closed with: nothing is missing between them. */
export type Run = Page[];

export function follows(page: Page, previous: Page): boolean {
  return page.opening !== undefined && page.opening.amount === previous.closing?.amount;
}

/** The days whose rows all stand in the run. */
export function coveredDays(run: Run): DayRange | undefined {
  const rows = rowDays(run);
  const from = firstDay(run, rows);
  const to = lastDay(run, rows);
  if (from && to && from <= to) return { from, to };
  // The balances' dates are no help here, as when a bank dates both by the day of the download.
  return isPartial(run) ? undefined : rows;
}

function isPartial(run: Run): boolean {
  return Boolean(run[0]?.opening?.intermediate || run.at(-1)?.closing?.intermediate);
}

/** An opening balance mostly bears the previous statement's closing day. With rows on that day, it is this one's first. */
function firstDay([page]: Run, rows: DayRange | undefined): Day | undefined {
  const opening = page?.opening;
  if (opening?.intermediate) return rows && addDays(rows.from, 1);
  if (!page || !opening?.date) return rows?.from;
  if (page.rows.some((row) => row.date === opening.date)) return opening.date;
  return addDays(opening.date, 1);
}

function lastDay(run: Run, rows: DayRange | undefined): Day | undefined {
  const closing = run.at(-1)?.closing;
  if (closing?.intermediate) return rows && addDays(rows.to, -1);
  return closing?.date ?? rows?.to;
}

function rowDays(run: Run): DayRange | undefined {
  let range: DayRange | undefined;
  for (const { rows } of run) {
    for (const { date } of rows) {
      range ??= { from: date, to: date };
      if (date < range.from) range.from = date;
      if (date > range.to) range.to = date;
    }
  }
  return range;
}

/** The run's opening balance, and each closing balance that really holds at the end of its day. */
export function runBalances(run: Run): Balance[] {
  const later = run.flatMap((page, index) => {
    const next = run[index + 1];
    return next && continuesDay(next, page) ? [] : [...closingBalance(page, next), ...page.otherBalances];
  });
  return [...openingBalance(run), ...later];
}

function openingBalance(run: Run): Balance[] {
  const opening = run[0]?.opening;
  if (!opening || opening.intermediate) return [];
  const rows = rowDays(run);
  const start = firstDay(run, rows);
  const date = rows && (!start || rows.from < start) ? rows.from : start;
  if (!date || (!rows && date > (lastDay(run, rows) ?? date))) return [];
  return [{ type: "opening", amount: opening.amount, currency: opening.currency, date }];
}

function continuesDay(next: Page, page: Page): boolean {
  const day = page.closing?.date;
  if (!day || !next.closing) return false;
  return next.closing.date === day || next.rows.some((row) => row.date <= day);
}

function closingBalance({ closing }: Page, next: Page | undefined): Balance[] {
  if (!closing?.date || (closing.intermediate && next)) return [];
  const { amount, currency, date } = closing;
  return [{ type: closing.intermediate ? "interim" : "booked", amount, currency, date }];
}
