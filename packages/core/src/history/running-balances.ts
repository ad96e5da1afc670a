import { type Amount, addDays, compareDays, type Day, subtractAmounts, type Transaction } from "@banking-tool/sdk";
import type { BalanceEvidence } from "../store/history/balances.ts";
import { groupBy } from "./group.ts";

interface DayBalances {
  date: Day;
  before: Amount;
  after: Amount;
}

/** The balance before the first row and at the end of each day, from the balances beside the rows. */
export function runningBalances(rows: readonly Transaction[]): BalanceEvidence[] {
  if (!rows.some((row) => row.runningBalance)) return [];
  return [...groupBy(rows, (row) => row.currency ?? "")].flatMap(([currency, ownRows]) => {
    const byDay = [...groupBy(ownRows, (row) => row.date)].sort(([a], [b]) => compareDays(a, b));
    const days = byDay.flatMap(([date, dayRows]) => balancesOfDay(date, dayRows) ?? []);
    const [first] = days;
    if (!first || !mostlyLinked(days)) return [];
    return [{ date: addDays(first.date, -1), after: first.before }, ...days].map(
      ({ date, after }): BalanceEvidence => ({ type: "running", date, amount: after, currency: currency || undefined }),
    );
  });
}

/** The rows may stand in any order: the day ends at the balance that no row starts from. */
function balancesOfDay(date: Day, rows: readonly Transaction[]): DayBalances | undefined {
  const stated = rows.flatMap(({ runningBalance, amount }) =>
    runningBalance ? { before: subtractAmounts(runningBalance, amount), after: runningBalance } : [],
  );
  const last = stated.at(-1);
  if (!last) return undefined;
  // Some banks give a balance only once a day.
  if (stated.length === 1 || stated.every(({ after }) => after === last.after)) {
    if (!rows.at(-1)?.runningBalance) return undefined;
    return { date, before: rows.reduce((sum, row) => subtractAmounts(sum, row.amount), last.after), after: last.after };
  }
  const surplus = new Map<Amount, number>();
  for (const { before, after } of stated) {
    surplus.set(after, (surplus.get(after) ?? 0) + 1);
    surplus.set(before, (surplus.get(before) ?? 0) - 1);
  }
  const after = stated.findLast((step) => (surplus.get(step.after) ?? 0) > 0)?.after ?? last.after;
  const before = stated.find((step) => (surplus.get(step.before) ?? 0) < 0)?.before ?? after;
  return { date, before, after };
}

/** A column that hardly ever follows from the amounts is something else, such as the credit left. */
function mostlyLinked(days: readonly DayBalances[]): boolean {
  const links = days.filter((day, index) => day.before === days[index - 1]?.after).length;
  return days.length <= 2 || links * 2 >= days.length - 1;
}
