import {
  type Amount,
  absoluteAmount,
  addAmounts,
  compareDays,
  negateAmount,
  subtractAmounts,
  ZERO,
} from "@banking-tool/sdk";
import type { Entry } from "../apply/reading.ts";

/** From one stated balance to the next. */
export interface Step {
  entry: Entry;
  /** By how much the balance moved. */
  change: Amount;
  /** The sum of the rows since the last balance, this one apart. */
  between: Amount;
}

const TRIAL_ROWS = 200;

export function stepsOf(entries: readonly Entry[], opening?: Amount): Step[] {
  const steps: Step[] = [];
  const chains = new Map<string | undefined, { balance: Amount; between: Amount }>();
  if (opening) chains.set(entries[0]?.transaction.currency, { balance: opening, between: ZERO });
  for (const entry of entries) {
    const { currency, runningBalance, amount, status } = entry.transaction;
    const chain = chains.get(currency);
    // Some banks count pending rows in the balance and some do not, so those prove nothing.
    if (chain && status === "booked") {
      if (!runningBalance) chain.between = addAmounts(chain.between, amount);
      else steps.push({ entry, change: subtractAmounts(runningBalance, chain.balance), between: chain.between });
    }
    if (runningBalance) chains.set(currency, { balance: runningBalance, between: ZERO });
  }
  return steps;
}

/** The sum of all rows of a step. */
export function movedIn({ entry, between }: Step): Amount {
  return between === ZERO ? entry.transaction.amount : addAmounts(between, entry.transaction.amount);
}

export function agrees(step: Step): boolean {
  return step.change === movedIn(step);
}

export function opposes(step: Step): boolean {
  return step.change !== ZERO && step.change === negateAmount(movedIn(step));
}

/** Whether the balance moves by the size of some row. */
export function followsBalance(entries: readonly Entry[]): boolean {
  return stepsOf(entries).some((step) => step.change !== ZERO && (agrees(step) || opposes(step)));
}

export function byDate(entries: readonly Entry[]): Entry[] {
  return entries.toSorted((a, b) => compareDays(a.transaction.date, b.transaction.date));
}

/** The rows in the order in which the bank booked them, as their dates and balances show it. */
export function inBookingOrder(entries: readonly Entry[]): readonly Entry[] {
  let trend = 0;
  entries.forEach(({ transaction }, index) => {
    trend += compareDays(transaction.date, entries[index - 1]?.transaction.date ?? transaction.date);
  });
  const likely = trend < 0 ? entries.toReversed() : entries;
  if (!entries.some((entry) => entry.transaction.runningBalance)) return likely;
  const orders = [likely, byDate(likely), byDate(likely.toReversed())];
  const scores = orders.map((order) => fitOf(order.slice(0, TRIAL_ROWS)));
  return orders[scores.indexOf(Math.max(...scores))] ?? likely;
}

function fitOf(entries: readonly Entry[]): number {
  const steps = stepsOf(entries);
  const sameSize = steps.filter((step) => absoluteAmount(step.change) === absoluteAmount(movedIn(step)));
  return sameSize.length + steps.filter((step) => !step.entry.unsigned && agrees(step)).length / (steps.length + 1);
}
