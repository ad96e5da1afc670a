import {
  type Amount,
  addAmounts,
  type Balance,
  type Day,
  type DayRange,
  negateAmount,
  type Proof,
  subtractAmounts,
  ZERO,
} from "@banking-tool/sdk";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { daysIn, type Figure } from "./figures.ts";
import { agrees, movedIn, type Step, stepsOf } from "./running-balance.ts";
import { openingOf } from "./signs.ts";
import type { Ledger } from "./summary-rows.ts";
import { booked, isTotalOf, type Sums, sameSize, sumsOf } from "./sums.ts";

type Warning = Pick<Reading, "warn">;

/** A figure before the oldest row is the opening balance, whatever it is called, if that row's balance follows from it. */
export function findOpening(ledger: Ledger): void {
  const { amount, runningBalance } = ledger.entries[0]?.transaction ?? {};
  if (!amount || !runningBalance || amount === ZERO || openingOf(ledger)) return;
  const [from, to] = linesOf(ledger.entries);
  const fits = (figure: Figure): boolean =>
    !figure.label &&
    (figure.line < from || figure.line > to) &&
    sameSize(subtractAmounts(runningBalance, figure.amount), amount);
  // The balance after the next row is as far away, if the two amounts are of one size.
  const isLater = (figure: Figure): boolean => figure.amount === ledger.entries.at(-1)?.transaction.runningBalance;
  const opening = ledger.figures.find(
    (figure) => fits(figure) && !isLater(figure) && (figure.row || figure.amount !== ZERO),
  );
  if (opening) opening.label = "opening";
}

function linesOf(entries: readonly Entry[]): [number, number] {
  let [from, to] = [Number.POSITIVE_INFINITY, 0];
  for (const { row } of entries) [from, to] = [Math.min(from, row.line), Math.max(to, row.line)];
  return [from, to];
}

/** Checks the rows, whose signs are settled, against all that the file states, and says what proves them. */
export function prove(ledger: Ledger, owed: boolean, reading: Warning): Proof {
  const { entries, figures } = ledger;
  dateBalancesAmongRows(ledger);
  const stated = figures.length > 0 ? sumsOf(booked(entries)) : undefined;
  if (stated) labelByArithmetic(ledger, stated);
  const [opening, closing] = [figures.find(({ label }) => label === "opening"), closingOf(ledger)];
  const lead = (sum: Amount): boolean => !!opening && addAmounts(opening.amount, sum) === closing?.amount;
  const areDebts = stated && stated.net !== ZERO && (owed ? !lead(stated.net) : lead(negateAmount(stated.net)));
  if (areDebts ?? owed) {
    for (const figure of figures) if (figure.label !== "available") figure.amount = negateAmount(figure.amount);
  }
  const steps = stepsOf(entries, openingOf(ledger));
  let balancesFit = checkSteps(steps, reading);
  if (stated && opening && closing && !lead(stated.net)) {
    balancesFit = false;
    const expected = addAmounts(opening.amount, stated.net);
    const message = `the closing balance is ${closing.amount}, but the opening balance and the rows add up to ${expected}.`;
    reading.warn(message, closing.line);
  }
  const totalsFit = stated !== undefined && checkTotals(ledger, stated, reading);
  if (!balancesFit) return "none";
  const isFollowed = steps.length > 0 && booked(entries).at(-1)?.transaction.runningBalance !== undefined;
  if (isFollowed || (opening && closing) || (stated && hasUnlabelledBalances(figures, stated))) return "balances";
  return totalsFit ? "totals" : "none";
}

/** A day's balance that has no date of its own is that after the row before it. */
function dateBalancesAmongRows({ entries, figures }: Ledger): void {
  const undated = new Map(
    figures.flatMap((one) => (one.label === "closing" && one.row && !one.day ? [[one.line, one]] : [])),
  );
  if (undated.size === 0) return;
  const step = (entries[0]?.row.line ?? 0) > (entries.at(-1)?.row.line ?? 0) ? -1 : 1;
  for (const { row, transaction } of entries.slice(0, -1)) {
    const figure = undated.get(row.line + step);
    if (figure) figure.day = transaction.date;
  }
}

/** The latest closing balance, unless rows follow it on later days. */
function closingOf({ entries, figures }: Ledger): Figure | undefined {
  const [from, to] = linesOf(entries);
  const last = entries.at(-1)?.transaction.date ?? "";
  const isInterim = ({ line, day }: Figure): boolean => line > from && line < to && day !== undefined && day < last;
  const closing = figures.filter((figure) => figure.label === "closing" && !isInterim(figure));
  return closing.sort((a, b) => (a.day ?? "").localeCompare(b.day ?? "")).at(-1);
}

/** Tells by the rows what the figures with unknown words are. */
function labelByArithmetic(ledger: Ledger, sums: Sums): void {
  const { entries, figures } = ledger;
  const unknown = figures.filter(({ label, row }) => !label && row);
  const [from, to] = linesOf(entries);
  const isNewestFirst = (entries[0]?.row.line ?? 0) > (entries.at(-1)?.row.line ?? 0);
  const isAtStart = ({ line }: Figure): boolean => (isNewestFirst ? line > to : line < from);
  const isAtEnd = ({ line }: Figure): boolean => (isNewestFirst ? line < from : line > to);
  const openings = figures.filter(
    (figure) => figure.label === "opening" || (unknown.includes(figure) && isAtStart(figure)),
  );
  const closings = figures.filter(
    (figure) => figure.label === "closing" || (unknown.includes(figure) && isAtEnd(figure)),
  );
  for (const opening of sums.net === ZERO ? [] : openings) {
    const closing = closings.find(({ amount }) => sameSize(subtractAmounts(amount, opening.amount), sums.net));
    if (!closing) continue;
    [opening.label, closing.label] = ["opening", "closing"];
    break;
  }
  const last = entries.at(-1)?.transaction.runningBalance;
  let start = 0;
  for (const figure of unknown.filter(({ label }) => !label)) {
    const section = figure.line > from ? entries.filter(({ row }) => row.line > start && row.line < figure.line) : [];
    const isSum = (rows: readonly Entry[], its: Sums): boolean => rows.length > 1 && isTotalOf(its, figure.amount);
    if (isSum(entries, sums) || isSum(section, sumsOf(section))) figure.label = "total";
    else if (last && isAtEnd(figure) && sameSize(last, figure.amount)) figure.label = "closing";
    if (unknown.every(({ line }, at) => line !== figure.line || unknown.indexOf(figure) >= at)) start = figure.line;
  }
}

/** Two figures in the titles that lie as far apart as the rows add up to, whichever is which. */
function hasUnlabelledBalances(figures: readonly Figure[], { net }: Sums): boolean {
  const amounts = new Set(figures.filter(({ label }) => label !== "total").map(({ amount }) => amount));
  amounts.delete(ZERO);
  return !/\.00$/.test(net) && [...amounts].some((amount) => amounts.has(addAmounts(amount, net)));
}

function checkSteps(steps: readonly Step[], reading: Warning): boolean {
  const gaps = steps.filter((step) => !agrees(step));
  const [first] = gaps;
  if (!first) return true;
  const missing = subtractAmounts(first.change, movedIn(first));
  const more =
    gaps.length > 1 ? ` It also jumps in ${gaps.length - 1} other ${gaps.length > 2 ? "places" : "place"}.` : "";
  const message = `the running balance differs by ${missing} from what the rows add up to: rows may be missing.${more}`;
  reading.warn(message, first.entry.row.line);
  return false;
}

/** Whether stated totals cover every row: by their sum, or by that of each side. */
function checkTotals({ entries, figures }: Ledger, sums: Sums, reading: Warning): boolean {
  const totals = figures.filter(({ label }) => label === "total");
  const [total] = totals;
  const withPending = booked(entries) === entries ? sums : sumsOf(entries);
  const fits = ({ amount }: Figure): boolean => isTotalOf(sums, amount) || isTotalOf(withPending, amount);
  if (total && totals.every(({ line }) => line === total.line) && !totals.every(fits)) {
    const wrong = totals.find((figure) => !fits(figure)) ?? total;
    reading.warn(`the total is ${wrong.amount}, but the rows add up to ${sums.net}.`, total.line);
    return false;
  }
  const stated = figures.filter(({ label }) => label === "total" || (!label && entries.length > 1));
  const isStated = (sum: Amount): boolean => stated.some(({ amount }) => sameSize(amount, sum));
  const sides = [sums.out, sums.in].filter((sum) => sum !== ZERO);
  return sides.length > 0 && ((sums.net !== ZERO && isStated(sums.net)) || sides.every(isStated));
}

/** The stated balances, each with its day. `covered` is the stated period, or else the days of the rows. */
export function balancesOf({ entries, figures }: Ledger, covered: DayRange | undefined, layout: Layout): Balance[] {
  const last = entries.at(-1)?.transaction;
  // A balance without a day is that of the moment of the download: the latest day that the file speaks of.
  const titles = layout.table.above.flatMap((row) => row.cells);
  const latest = [...daysIn(titles, layout), ...(covered ? [covered.to] : [])].sort().at(-1);
  const dated = (type: Balance["type"], wanted: Figure["label"], fallback: Day | undefined): Balance[] =>
    figures.flatMap(({ label, amount, day }) => {
      const date = type === "opening" ? (fallback ?? day) : (day ?? fallback);
      return label === wanted && date ? [{ type, amount, date }] : [];
    });
  // Of several for one day, as with subtotals that bear no date, the last one closes it.
  const closing = [...new Map(dated("booked", "closing", covered?.to).map((one) => [one.date, one])).values()];
  // One that is not the balance after the last row is from a later day, which the file does not name.
  const current = dated("booked", "current", latest).filter(
    ({ date, amount }) => !last?.runningBalance || date !== last.date || sameSize(amount, last.runningBalance),
  );
  return [
    ...dated("opening", "opening", covered?.from).slice(0, 1),
    ...(closing.length > 0 ? closing : current.slice(0, 1)),
    ...dated("available", "available", latest).slice(0, 1),
  ];
}
