import { type Day, FormatError } from "@banking-tool/sdk";
import type { Calendar } from "./dates.ts";
import type { Figure } from "./figures.ts";
import type { Line } from "./lines.ts";
import { CAUSE_UNKNOWN } from "./missing-pages.ts";
import { isWhole, type Proved } from "./proof.ts";
import { balanceOf, type Row, sumOf } from "./readings.ts";
import { exceedingTotal } from "./totals.ts";
import { unitsOf } from "./units.ts";

// Balances still fit when a row is lost at either end, or a day's heading between. Other figures may show the loss.

interface Step {
  row: Row;
  day: Day | undefined;
  /** The balance after the row. */
  balance: bigint;
}

/** `around` are the lines that are no rows. */
export function checkStatedBalances(
  reading: Proved,
  figures: readonly Figure[],
  around: readonly Line[],
  calendar: Calendar,
): void {
  const start = startOf(reading);
  if (start === undefined) return;
  let balance = start;
  const steps = reading.rows.map((row): Step => {
    balance += row.amount;
    return { row, balance, day: row.entry.date && calendar.dayOf(row.entry.date) };
  });
  const sure = figures.filter(({ money }) => money.sure);
  const passed = new Set([start, ...steps.map((step) => step.balance)]);
  const missed = atOpenEnds(reading, steps, sure, around, calendar).find(
    ({ money }) => !passed.has(balanceOf(money, reading.side)),
  );
  if (missed) throw unproved(missed.line, `the rows do not lead to the balance ${missed.money.size}.`);
  const total = isWhole(reading) ? undefined : exceedingTotal(reading, sure, start, passed);
  if (total) throw unproved(total.line, `the total ${total.money.size} is more than the rows that were found come to.`);
  const early = amidItsDay(reading, steps, sure);
  if (early)
    throw unproved(early.line, `the balance ${early.money.size} ends a day, but rows with no date go on from it.`);
  const unread = unreadRow(reading, start, around, figures);
  if (unread) throw unproved(unread, "a line with an amount leads to the first row's balance, but has no date.");
}

function startOf({ rows, side, running, opening }: Proved): bigint | undefined {
  if (opening) return balanceOf(opening.money, side);
  const at = rows.findIndex(({ entry }) => entry.balance);
  const first = rows[at]?.entry.balance;
  return running && first ? balanceOf(first, side) - sumOf(rows.slice(0, at + 1)) : undefined;
}

/** A balance that is called neither opening nor closing is one all the same, if it is carried, dated or printed at that end. */
function atOpenEnds(
  reading: Proved,
  steps: readonly Step[],
  figures: readonly Figure[],
  around: readonly Line[],
  calendar: Calendar,
): Figure[] {
  const { opening, closing, running } = reading;
  const days = steps.flatMap(({ day }) => day ?? []).sort();
  const [first, last] = [days[0], days.at(-1)];
  const [isOpened, isClosed] = [opening?.kind === "opening", closing?.kind === "closing"];
  if (!first || !last || isWhole(reading)) return [];
  const { from = first, to = last } = calendar.period ?? {};
  const isOpenEnd = (day: Day | undefined): boolean =>
    day !== undefined && ((!isOpened && day >= from && day <= first) || (!isClosed && day >= last && day <= to));
  const end = steps.reduce((most, { row }) => Math.max(most, row.entry.line.index), 0);
  const endsBelow = running && !closing && steps.at(-1)?.row.entry.line.index === end;
  const below = endsBelow ? figures.find(({ line }) => line.index > end) : undefined;
  // The balance of the day of printing need not be that of the period's end.
  const isPrintedLater = around.some(({ tokens }) =>
    tokens.some(({ date }) => date && (calendar.dayOf(date) ?? to) > to),
  );
  const isCurrent = ({ line }: Figure): boolean =>
    running && !isPrintedLater && (!closing || /\bcurrent\b/i.test(line.text));
  return figures.filter((figure) => {
    const { kind, date } = figure;
    if (kind !== "balance") return kind === "carried" && running;
    return date ? isOpenEnd(calendar.dayOf(date)) : figure === below || isCurrent(figure);
  });
}

/** Where each day has its balance, rows that go on from one belong to another day, whose heading is lost. */
function amidItsDay({ side }: Proved, steps: readonly Step[], figures: readonly Figure[]): Figure | undefined {
  const isDated = ({ row }: Step): boolean => row.entry.line.tokens[0]?.date !== undefined;
  const [ends, middles] = [new Set<bigint>(), new Set<bigint>()];
  for (const [at, step] of steps.entries()) {
    const next = steps[at + 1];
    if (!next || next.day !== step.day) ends.add(step.balance);
    else if (!isDated(step) || !isDated(next)) middles.add(step.balance);
  }
  const balances = figures.filter(({ kind }) => kind === "balance");
  const daily = balances.filter(({ money }) => ends.has(balanceOf(money, side)));
  const early = balances.filter((figure) => !daily.includes(figure) && middles.has(balanceOf(figure.money, side)));
  const count = new Set(daily.map(({ money }) => money.size)).size;
  return count > early.length && count * 2 > ends.size ? early[0] : undefined;
}

/** It has an amount and the balance that the rows start from, and no label makes it an opening balance. */
function unreadRow(
  { rows, side, opening }: Proved,
  start: bigint,
  around: readonly Line[],
  figures: readonly Figure[],
): Line | undefined {
  const first = rows[0]?.entry;
  if (opening || !first) return undefined;
  return around.find((line) => {
    const [amount, balance] = line.tokens.slice(-2).map(({ money }) => money);
    return (
      Math.abs(line.index - first.line.index) <= 2 &&
      amount?.sure &&
      balance?.sure &&
      balanceOf(balance, side) === start &&
      unitsOf(amount.size) !== 0n &&
      amount.size !== balance.size &&
      !figures.some((figure) => figure.line === line)
    );
  });
}

function unproved({ page }: Line, reason: string): FormatError {
  return new FormatError("unproved", `page ${page}: ${reason} ${CAUSE_UNKNOWN}`);
}
