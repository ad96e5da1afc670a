import type { AccountSelector } from "@banking-tool/core";
import { addDays, compareDays, type Day, type DayRange, type Transaction } from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import type { Line, Register } from "../lines.ts";
import { loanPaymentOf } from "../loans.ts";
import { type Days, holdsSecurities, isWithin, type Store } from "../reader.ts";
import { type Anchor, placeOn, Timeline } from "./timeline.ts";

/** An account's money over time, for each of its currencies. */
export type Cash = Map<string | undefined, Timeline>;

type Row = Pick<Transaction, "date" | "amount" | "manual" | "currency">;

interface Stated {
  anchors: Map<string | undefined, Anchor[]>;
  covered: readonly DayRange[];
  gaps: readonly DayRange[];
}

/** Good for `days`, all of whose lines the registers must hold. Other rows are read only as far as the next balance. */
export async function readCash(
  store: Store,
  registers: readonly Register[],
  accounts: AccountSelector | undefined,
  days: Days = {},
): Promise<Map<Register, Cash>> {
  const balances = groupBy(await store.history.dayBalances(accounts), ({ accountId }): string | undefined => accountId);
  const coverage = groupBy(await store.history.coverage(accounts), ({ accountId }): string | undefined => accountId);
  const cash = new Map<Register, Cash>();
  for (const register of registers) {
    const { statement } = register;
    const [{ covered = [], gaps = [] } = {}] = coverage.get(statement.id) ?? [];
    const own: (Anchor & { currency?: string })[] = balances.get(statement.id) ?? brokersCash(register);
    const stated = { anchors: groupBy(own, ({ currency }) => currency), covered, gaps };
    cash.set(register, cashOf(register, await rowsFor(store, register, stated, days), stated));
  }
  return cash;
}

/** OFX gives a broker's cash as the available balance alone. */
function brokersCash({ statement }: Register): (Anchor & { currency?: string })[] {
  if (statement.type !== "investment") return [];
  return statement.balances.filter(({ type }) => type === "available").sort((a, b) => compareDays(a.date, b.date));
}

async function rowsFor({ history }: Store, register: Register, stated: Stated, days: Days): Promise<Row[]> {
  const { statement, lines } = register;
  const rowOf = ({ row }: Line): Row => row;
  if ((!days.from && !days.to) || holdsSecurities(statement)) return lines.map(rowOf);
  const { from, to } = reach(register, stated, days);
  const read = async (more: Days): Promise<Row[]> => {
    const [own] = (await history.context({ accounts: { id: statement.id }, ...more, moneyOnly: true })).accounts;
    return (own?.transactions ?? []).map((row) => {
      const payment = loanPaymentOf(row, statement);
      return payment ? { ...row, amount: payment.principal } : row;
    });
  };
  return [
    ...(days.from && from !== days.from ? await read({ from, to: addDays(days.from, -1) }) : []),
    ...lines.filter(({ row }) => isWithin(days, row.date)).map(rowOf),
    ...(days.to && to !== days.to ? await read({ from: addDays(days.to, 1), to }) : []),
  ];
}

/** The days, widened to the stated balances that theirs follow from. */
function reach({ opening, statement }: Register, { anchors, covered, gaps }: Stated, days: Days): Days {
  let { from, to } = days;
  for (const list of anchors.values()) {
    const before = days.from && list[placeOn(list, days.from)];
    const after = days.to && list[placeOn(list, days.to) + 1];
    if (before && from && before.date < from) from = addDays(before.date, 1);
    if (after && to && after.date > to && (!before || gaps.length > 0)) to = after.date;
  }
  const countsFromStart = opening && !anchors.has(statement.currency);
  // Before the first statement, only rows entered by hand tell where the account begins.
  const mayBeBeforeStart = !covered[0] || !from || from < covered[0].from;
  return { from: countsFromStart || mayBeBeforeStart ? undefined : from, to };
}

function cashOf({ statement, opening }: Register, rows: readonly Row[], { anchors, covered, gaps }: Stated): Cash {
  const byCurrency = groupBy(rows, ({ currency }) => currency);
  const currencies = new Set([...byCurrency.keys(), ...anchors.keys()]);
  if (currencies.size === 0) currencies.add(statement.currency);
  const isKeptByHand = statement.type === "cash" || (covered.length === 0 && rows.every(({ manual }) => manual));
  const [mainCurrency] = statement.currency ? [statement.currency] : currencies;
  return new Map(
    [...currencies].map((currency) => {
      const own = byCurrency.get(currency) ?? [];
      const stated = anchors.get(currency) ?? [];
      const firstDays = [covered[0]?.from, own[0]?.date].flatMap((day): Day[] => (day ? [addDays(day, -1)] : []));
      const [start] = [...firstDays, ...stated.slice(0, 1).map(({ date }) => date)].sort();
      const given = opening && currency === mainCurrency && stated.length === 0;
      const known = given ? [{ date: start ?? ("1900-01-01" as Day), amount: opening, isOpening: true }] : stated;
      return [currency, new Timeline({ anchors: known, rows: own, gaps, start, isKeptByHand })];
    }),
  );
}
