import {
  type Amount,
  absoluteAmount,
  addAmounts,
  addDays,
  compareAmounts,
  compareDays,
  type Day,
  daysBetween,
  daysInMonth,
  isNegative,
  ZERO,
} from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import type { Register } from "../lines.ts";
import { Payees, payeeKey } from "../payees.ts";
import type { BooksQuery } from "../query.ts";
import { type Days, isWithin } from "../reader.ts";

/** Money that goes out or comes in at even intervals, such as a subscription. */
export interface Recurring {
  payee: string;
  /** The last one's. Money out is negative. */
  amount: Amount;
  currency: string | null;
  every: "week" | "month" | "quarter" | "year";
  last: Day;
  next: Day;
  count: number;
  /** The amount before its last change, and the day of the first row at the new one. */
  previousAmount?: Amount;
  changedOn?: Day;
  /** Its account has rows well past `next`, and it is not among them. */
  ended: boolean;
  /** A search with this finds its payee's rows. */
  filter: BooksQuery;
}

interface Payment {
  payee: string;
  date: Day;
  amount: Amount;
  currency?: string;
  /** The day of its account's last row. */
  knownUntil: Day;
}

interface Rhythm {
  every: Recurring["every"];
  months: number;
  days: number;
  /** Weekends and holidays move a payment by so many days. */
  slack: number;
}

const RHYTHMS: readonly Rhythm[] = [
  { every: "week", months: 0, days: 7, slack: 2 },
  { every: "month", months: 1, days: 30.4, slack: 5.5 },
  { every: "quarter", months: 3, days: 91.3, slack: 8 },
  { every: "year", months: 12, days: 365.2, slack: 12 },
];

/** By their next day. */
export function findRecurring(registers: readonly Register[], days: Days): Recurring[] {
  const payees = new Payees();
  const payments = registers.flatMap(({ lines }) => {
    const own = lines.filter(({ row }) => isWithin(days, row.date));
    const knownUntil = own.at(-1)?.row.date;
    return own.flatMap((line): Payment[] => {
      const { date, amount, currency, trade } = line.row;
      const payee = line.skip || line.transfer || trade || amount === ZERO ? undefined : payees.of(line);
      return payee && knownUntil ? [{ payee, date, amount, currency, knownUntil }] : [];
    });
  });
  payments.sort((a, b) => compareDays(a.date, b.date));
  const groups = groupBy(
    payments,
    ({ payee, currency, amount }) => `${isNegative(amount)} ${currency} ${payeeKey(payee)}`,
  );
  return [...groups.values()]
    .flatMap(seriesIn)
    .sort((a, b) => compareDays(a.next, b.next) || a.payee.localeCompare(b.payee));
}

/** All of a payee's rows may be one series. Failing that, those of one amount may, beside other purchases. */
function seriesIn(payments: readonly Payment[]): Recurring[] {
  const whole = rhythmOf(payments, true);
  if (whole && hasSteadyPrice(payments)) return describe(payments, whole);
  const runs = [...groupBy(payments, ({ amount }) => amount).values()];
  const taken = new Set<readonly Payment[]>();
  return runs.flatMap((run) => {
    const rhythm = taken.has(run) ? undefined : rhythmOf(run, false);
    if (!rhythm) return [];
    const series = [...run];
    for (let next = successor(series, runs, rhythm); next; next = successor(series, runs, rhythm)) {
      series.push(...next);
      taken.add(next);
    }
    return describe(series, rhythm);
  });
}

function gapsOf(payments: readonly Payment[]): number[] {
  return payments.slice(1).map(({ date }, index) => daysBetween(payments[index]?.date ?? date, date));
}

function fits({ days, slack }: Rhythm, gap: number): boolean {
  return Math.abs(gap - days) <= slack;
}

/** Two rows a year apart are enough only if the payee has no others. A long series may have skipped a turn. */
function rhythmOf(payments: readonly Payment[], isAll: boolean): Rhythm | undefined {
  if (payments.length < (isAll ? 2 : 3)) return undefined;
  const gaps = gapsOf(payments);
  return RHYTHMS.find((rhythm) => {
    const misfits = gaps.filter((gap) => !fits(rhythm, gap));
    const isEnough = gaps.length > 1 || rhythm.every === "year";
    return isEnough && misfits.length <= gaps.length / 5 && misfits.every((gap) => gap > rhythm.days);
  });
}

/** A weekly shop is regular too, but never costs the same. */
function hasSteadyPrice(payments: readonly Payment[]): boolean {
  const changes = payments.filter(({ amount }, index) => index > 0 && amount !== payments[index - 1]?.amount);
  return changes.length <= (payments.length - 1) / 2;
}

/** The rows that go on from a series at a new price. */
function successor(series: readonly Payment[], runs: readonly Payment[][], rhythm: Rhythm): Payment[] | undefined {
  const last = series.at(-1);
  const isNear = (a: Amount, b: Amount): boolean =>
    compareAmounts(absoluteAmount(a), absoluteAmount(addAmounts(b, b))) < 0;
  const found = runs.filter((run) => {
    const [first] = run;
    if (!first || !last || !fits(rhythm, daysBetween(last.date, first.date))) return false;
    return (
      isNear(first.amount, last.amount) &&
      isNear(last.amount, first.amount) &&
      gapsOf(run).every((gap) => fits(rhythm, gap))
    );
  });
  const long = found.filter((run) => run.length > 1);
  if (long.length > 0) return long.length === 1 ? long[0] : undefined;
  // One row alone may be any purchase, unless it comes on the very day.
  return found.find(([first]) => first?.date === nextDay(series, rhythm));
}

function describe(series: readonly Payment[], rhythm: Rhythm): Recurring[] {
  const last = series.at(-1);
  if (!last) return [];
  const { payee, amount, currency, date, knownUntil } = last;
  const next = nextDay(series, rhythm);
  const before = series.findLastIndex((payment) => payment.amount !== amount);
  return [
    {
      payee,
      amount,
      currency: currency ?? null,
      every: rhythm.every,
      last: date,
      next,
      count: series.length,
      ...(before >= 0 && { previousAmount: series[before]?.amount, changedOn: series[before + 1]?.date }),
      ended: daysBetween(next, knownUntil) > 2 * rhythm.slack,
      filter: { payeeIs: payee, currency },
    },
  ];
}

/** On its usual day of the month, which the last one may have missed for a weekend. */
function nextDay(series: readonly Payment[], { months, days }: Rhythm): Day {
  const recent = series.slice(-6).map(({ date }) => date);
  const about = addDays(recent.at(-1) ?? ("1900-01-01" as Day), Math.round(days));
  if (months === 0) return about;
  const dayIn = (year: number, month: number, day: number): Day =>
    new Date(Date.UTC(year, month - 1, Math.min(day, daysInMonth(year, month)))).toISOString().slice(0, 10) as Day;
  const onDay = (near: Day, day: number): Day => dayIn(Number(near.slice(0, 4)), Number(near.slice(5, 7)), day);
  const fitting = (day: number): number => recent.filter((date) => date === onDay(date, day)).length;
  const usual = recent.map((date) => Number(date.slice(8))).reduce((a, b) => (fitting(b) >= fitting(a) ? b : a));
  const distance = (day: Day): number => Math.abs(daysBetween(about, day));
  return [-15, 0, 15]
    .map((shift) => onDay(addDays(about, shift), usual))
    .reduce((a, b) => (distance(b) < distance(a) ? b : a));
}
