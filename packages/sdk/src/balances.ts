import { latestBalance } from "./context.ts";
import { addDays, compareDays, type Day } from "./dates.ts";
import { type Amount, addAmounts, subtractAmounts, sumAmounts, ZERO } from "./money.ts";
import type { Balance, Transaction } from "./transactions.ts";

/** A balance at the end of its day. */
type DayEnd = Pick<Balance, "date" | "amount" | "currency">;

interface DayBalances {
  date: Day;
  before: Amount;
  after: Amount;
}

/** The balance on the day before the first row and at the end of each day, from the balances beside booked rows. */
export function runningBalances(rows: readonly Transaction[]): DayEnd[] {
  if (!rows.some((row) => row.runningBalance)) return [];
  return [...new Set(rows.map(({ currency }) => currency))].flatMap((currency) => {
    const own = rows.filter((row) => row.currency === currency);
    const days = byDay(own).flatMap(([date, dayRows]) => balancesOfDay(date, dayRows) ?? []);
    const [first] = days;
    if (!first || !mostlyLinked(days)) return [];
    const ends = [{ date: addDays(first.date, -1), after: first.before }, ...days];
    return ends.map(({ date, after }) => ({ date, amount: after, currency }));
  });
}

/**
 * The balances before and after an account's booked rows in one currency, counted from the latest that
 * the bank gave. `gap` is by how much its earliest ones differ from that, as when a statement is missing.
 */
export function balancesAround(
  rows: readonly Transaction[],
  stated: readonly Balance[],
): { opening: Amount; closing: Amount; gap: Amount } | undefined {
  const ends = stated.flatMap(({ type, date, amount }) =>
    type === "booked" ? { date, amount } : type === "opening" ? { date: addDays(date, -1), amount } : [],
  );
  const known = (ends.length > 0 ? ends : runningBalances(rows)).sort((a, b) => compareDays(a.date, b.date));
  const total = (until: string): Amount => sumAmounts(rows.filter((row) => row.date <= until).map((row) => row.amount));
  const openingBy = ({ date, amount }: DayEnd): Amount => subtractAmounts(amount, total(date));
  const last = latestBalance(stated, "booked") ?? known.at(-1);
  if (!last) return undefined;
  const opening = openingBy(last);
  // One balance may have been fetched before its day was over.
  const gaps = known
    .filter(({ date }) => date < last.date)
    .slice(0, 2)
    .map((end) => subtractAmounts(opening, openingBy(end)));
  return { opening, closing: addAmounts(opening, total("9999")), gap: gaps.includes(ZERO) ? ZERO : (gaps[0] ?? ZERO) };
}

function byDay(rows: readonly Transaction[]): [Day, Transaction[]][] {
  const days = new Map<Day, Transaction[]>();
  for (const row of rows) {
    const same = days.get(row.date);
    if (same) same.push(row);
    else days.set(row.date, [row]);
  }
  return [...days].sort(([a], [b]) => compareDays(a, b));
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
