import { checkRange } from "@banking-tool/core";
import {
  type AccountDetails,
  type Amount,
  addAmounts,
  addDays,
  currencyDecimals,
  type Day,
  detailsOf,
  divideAmounts,
  multiplyAmounts,
  roundAmount,
  sumAmounts,
  ZERO,
} from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import { type SecurityHistory, securitiesOf, unitsMoved } from "../investments/positions.ts";
import type { Register } from "../lines.ts";
import { daysOf, type PeriodLength, periodsBetween } from "../periods.ts";
import { readRates } from "../prices/prices.ts";
import type { Rates } from "../prices/rates.ts";
import { holdsSecurities, readLines, readMoney, type Scope, type Store, today } from "../reader.ts";
import { type Cash, readCash } from "./cash.ts";
import type { DayBalance } from "./timeline.ts";

export interface BalanceQuery extends Omit<Scope, "to"> {
  /** By default, today. */
  date?: Day;
  /** The end of each such period up to `date`, starting with that of `from` or of the first row. */
  by?: PeriodLength;
  /** Converts to this currency at each day's rate. */
  in?: string;
}

/** What an account holds in one currency at the end of a day. */
export interface AccountBalance {
  account: AccountDetails;
  date: Day;
  currency: string | null;
  /** Securities included. Null where it is unknown. */
  amount: Amount | null;
  /** `derived` is a stated balance and the rows between, or holds securities at their last price. */
  basis: "bank" | "derived" | "unknown";
  /** The day of the stated balance that it follows from. */
  asOf?: Day;
  /** The securities' share of `amount`. */
  securities?: Amount;
  /** Why it is unknown. */
  reason?: string;
}

export interface NetWorth {
  date: Day;
  currency: string | null;
  /** Of the balances that are known. Null if none is. */
  amount: Amount | null;
  /** The accounts that it lacks. */
  unknown: AccountDetails[];
}

const UNIT_DECIMALS = 12;

/** By day, then by account. */
export async function readBalances(store: Store, query: BalanceQuery): Promise<AccountBalance[]> {
  const { from, to: last = today(store) } = checkRange({ from: query.from, to: query.date });
  const first = query.by ? from : last;
  const days = first && !query.in ? { from: first, to: last } : {};
  const scope = { accounts: query.accounts, rules: query.rules, warn: query.warn, ...days };
  const reading = (query.in ? undefined : await readMoney(store, scope)) ?? (await readLines(store, scope));
  const cash = await readCash(store, reading.selected, query.accounts, days);
  const rates = await readRates(store, reading.registers, query.in);
  const accounts = [...cash].map(([register, own]) => balancesOf(register, own, rates));
  const balances = (query.by ? periodEnds([...cash.values()], query.by, from, last) : [last]).flatMap((day) =>
    accounts.flatMap((balancesOn) => balancesOn(day)),
  );
  const currency = query.in;
  return currency ? balances.map((balance) => converted(balance, currency, rates)) : balances;
}

function periodEnds(cash: readonly Cash[], by: PeriodLength, from: Day | undefined, last: Day): Day[] {
  const [start] = cash.flatMap((own) => [...own.values()].flatMap(({ start }) => start ?? [])).sort();
  const first = from ?? (start && start < last ? addDays(start, 1) : last);
  return periodsBetween(first, last, by).map((period) => [daysOf(period).to, last].sort()[0] ?? last);
}

function converted(balance: AccountBalance, currency: string, rates: Rates): AccountBalance {
  const convert = (amount: Amount): Amount => rates.exchange(amount, balance.currency, currency, balance.date);
  const { amount, securities } = balance;
  return {
    ...balance,
    currency,
    amount: amount && convert(amount),
    ...(securities && { securities: convert(securities) }),
  };
}

/** Gives an account's balances for any day that its cash is good for. */
export function balancesOf(register: Register, cash: Cash, rates: Rates): (day: Day) => AccountBalance[] {
  const { statement, lines } = register;
  const account = detailsOf(statement);
  const securities = groupBy(holdsSecurities(statement) ? securitiesOf(register) : [], ({ currency }) => currency);
  return (date) =>
    [...new Set([...cash.keys(), ...securities.keys()])].map((currency): AccountBalance => {
      const place = { account, date, currency: currency ?? null };
      const held = securities.get(currency);
      const stated = cash.get(currency)?.on(date);
      if (!held && stated) return { ...place, ...stated };
      // A depot may have no cash of its own.
      const hasCash = lines.some(({ row }) => row.currency === currency && row.amount !== ZERO);
      const money: DayBalance =
        stated && (stated.amount || hasCash) ? stated : { basis: "derived", amount: ZERO, asOf: date };
      if (!money.amount) return { ...place, ...money };
      const values: Amount[] = [];
      for (const security of held ?? []) {
        const value = worthOf(security, rates, date);
        const reason = `there is no price of ${security.symbol} yet`;
        if (!value) return { ...place, basis: "unknown", amount: null, reason };
        values.push(roundAmount(value, currencyDecimals(currency)));
      }
      const amount = sumAmounts([money.amount, ...values]);
      return { ...place, ...money, basis: "derived", amount, securities: sumAmounts(values) };
    });
}

function worthOf(
  { symbol, currency = "", opening, lines }: SecurityHistory,
  rates: Rates,
  day: Day,
): Amount | undefined {
  const unitsAfter = (count: number): Amount => addAmounts(opening, unitsMoved(lines.slice(0, count), day));
  const priced = rates.pricedOn(symbol, currency, day) ?? day;
  let units = unitsAfter(lines.length);
  // A price from before a split is that of the old units.
  for (const [index, { row }] of lines.entries()) {
    if (row.trade?.action !== "split" || row.date <= priced || row.date > day) continue;
    const after = unitsAfter(index + 1);
    if (after !== ZERO) units = divideAmounts(multiplyAmounts(units, unitsAfter(index)), after, UNIT_DECIMALS);
  }
  return rates.worth(units, symbol, currency, day);
}

/** Null if none is known, since zero would be a claim. */
export function sumOfKnown(amounts: readonly (Amount | null)[]): Amount | null {
  const known = amounts.filter((amount) => amount !== null);
  return known.length > 0 ? sumAmounts(known) : null;
}

/** The balances added up, for each day and currency. */
export function netWorth(balances: readonly AccountBalance[]): NetWorth[] {
  return [...groupBy(balances, ({ date, currency }) => `${date} ${currency}`).values()].flatMap((group) =>
    group.slice(0, 1).map(({ date, currency }) => ({
      date,
      currency,
      amount: sumOfKnown(group.map(({ amount }) => amount)),
      unknown: group.flatMap(({ amount, account }) => (amount ? [] : account)),
    })),
  );
}
