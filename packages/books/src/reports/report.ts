import {
  type Amount,
  absoluteAmount,
  accountLabel,
  addAmounts,
  compareAmounts,
  type Day,
  sumAmounts,
  UsageError,
} from "@banking-tool/sdk";
import { addTo } from "../groups.ts";
import type { Line, Register } from "../lines.ts";
import { payeeKey } from "../payees.ts";
import { daysOf, type PeriodLength, periodOf, periodsBetween } from "../periods.ts";
import { readRates } from "../prices/prices.ts";
import type { Rates } from "../prices/rates.ts";
import { type BooksQuery, type Part, Picker } from "../query.ts";
import { isWithin, readAllLines, readLines, type Store } from "../reader.ts";

export type ReportGrouping = PeriodLength | "category" | "payee" | "tag" | "account";

export interface ReportQuery extends BooksQuery {
  /** Gives each row its `periods`. */
  columns?: PeriodLength;
  /** Adds each category into its parent at this level: with 2, `Expenses:Food:Snacks` into `Expenses:Food`. */
  depth?: number;
  /** Puts a row for each parent category before its children. */
  subtotals?: boolean;
  /** Converts to this currency at each row's day. */
  in?: string;
}

export interface ReportRow {
  /** The month as `YYYY-MM`, the year, category, payee, tag or account; null for rows without one. */
  key: string | null;
  currency: string | null;
  income: Amount;
  /** Negative, as all money out is. */
  spending: Amount;
  net: Amount;
  count: number;
  /** A search with this finds the rows behind the figures. */
  filter: BooksQuery;
  /** The same periods for every row, oldest first. */
  periods?: { period: string; net: Amount; filter: BooksQuery }[];
  /** It repeats the rows below it. */
  subtotal?: boolean;
}

interface Key {
  id: string;
  key: string | null;
  filter: BooksQuery;
  subtotal?: boolean;
}

interface Group extends Key {
  currency: string | null;
  income: Amount[];
  spending: Amount[];
  periods: Map<string, Amount[]>;
  count: number;
  lastLine?: Line;
}

export async function readReport(store: Store, by: ReportGrouping, query: ReportQuery): Promise<ReportRow[]> {
  if (query.depth !== undefined && !(Number.isInteger(query.depth) && query.depth > 0 && by === "category")) {
    throw new UsageError("bad-depth", "A depth is a whole number above 0, for a report by category.");
  }
  if (query.columns && (by === "month" || by === "year")) {
    throw new UsageError("bad-columns", "Periods can be a report's lines or its columns, but not both.");
  }
  let reading = await (query.in ? readAllLines(store, query) : readLines(store, query));
  // Whether a category without a root is income depends on all its rows.
  const needsAll = ({ lines }: Register): boolean => lines.some(({ kinds, row }) => kinds && isWithin(query, row.date));
  if (!query.in && (query.from || query.to) && reading.selected.some(needsAll)) {
    reading = await readAllLines(store, { ...query, warn: () => {} });
  }
  return report(
    reading.selected,
    by,
    query,
    query.in ? await readRates(store, reading.registers, query.in) : undefined,
  );
}

/** Income and spending per currency. Transfers, trades and rows that a rule skips are neither. */
export function report(
  registers: readonly Register[],
  by: ReportGrouping,
  query: ReportQuery,
  rates?: Rates,
): ReportRow[] {
  const picker = new Picker({ ...query, incomeAndSpending: true });
  const keysOf = keyFinder(by, query, picker);
  const groups = new Map<string | null, Map<string, Group>>();
  const days = new Set<Day>();
  for (const register of registers) {
    for (const line of register.lines) {
      const { date, currency: own } = line.row;
      const currency = query.in ?? own ?? null;
      for (const part of picker.pick(line) ?? []) {
        const amount = rates && query.in ? rates.exchange(part.amount, own, query.in, date) : part.amount;
        days.add(date);
        for (const key of keysOf(line, part, register)) {
          const group = groupFor(groups, key, currency);
          group[part.kind === "income" ? "income" : "spending"].push(amount);
          if (query.columns) addTo(group.periods, periodOf(date, query.columns), amount);
          if (group.lastLine !== line) group.count++;
          group.lastLine = line;
        }
      }
    }
  }
  const sorted = [...days].sort();
  const [first, last] = [sorted[0], sorted.at(-1)];
  const periods = query.columns && first && last ? periodsBetween(first, last, query.columns) : undefined;
  return [...groups]
    .sort(([a], [b]) => (a ?? "").localeCompare(b ?? ""))
    .flatMap(([, own]) =>
      inOrder(
        by,
        [...own.values()].map((group) => rowOf(group, query, periods)),
      ),
    );
}

function keyFinder(
  by: ReportGrouping,
  { depth, subtotals }: ReportQuery,
  picker: Picker,
): (line: Line, part: Part, register: Register) => Key[] {
  const once = <Name>(make: (name: Name) => Key[]): ((name: Name) => Key[]) => {
    const made = new Map<Name, Key[]>();
    return (name) => made.get(name) ?? made.set(name, make(name)).get(name) ?? [];
  };
  const plain = (key: string | null, filter: BooksQuery, id = key ?? ""): Key[] => [{ id, key, filter }];
  if (by === "month" || by === "year") {
    const of = once((period: string) => plain(period, daysOf(period)));
    return ({ row }) => of(periodOf(row.date, by));
  }
  if (by === "account") {
    const of = once(({ statement }: Register) =>
      plain(accountLabel(statement), { accounts: { id: statement.id } }, statement.id),
    );
    return (_line, _part, register) => of(register);
  }
  if (by === "tag") {
    const of = once((tag: string | null) => plain(tag, { tag }));
    return ({ row }) => (row.tags?.length ? [...new Set(row.tags)].flatMap(of) : of(null));
  }
  if (by === "payee") {
    const of = once((payee: string | null) => plain(payee, { payeeIs: payee }, payeeKey(payee ?? "")));
    return (line, part) => of(picker.payeeOf(line, part) ?? null);
  }
  const of = once((category: string | undefined) => categoryKeys(category, depth, subtotals));
  return (_line, { category }) => of(category);
}

function categoryKeys(category: string | undefined, depth: number | undefined, subtotals = false): Key[] {
  if (!category) return [{ id: "", key: null, filter: { categoryIs: null } }];
  const names = category.split(":").slice(0, depth);
  return names.flatMap((_, index): Key[] => {
    const key = names.slice(0, index + 1).join(":");
    const isLeaf = index === names.length - 1;
    const sum: Key[] = subtotals ? [{ id: `${key}:`, key, filter: { categoryBelow: key }, subtotal: true }] : [];
    const filter = names.length === depth ? { categoryBelow: key } : { categoryIs: key };
    return isLeaf ? [...sum, { id: key, key, filter }] : sum;
  });
}

function groupFor(groups: Map<string | null, Map<string, Group>>, key: Key, currency: string | null): Group {
  const own = groups.get(currency) ?? new Map<string, Group>();
  const group = own.get(key.id) ?? { ...key, currency, income: [], spending: [], periods: new Map(), count: 0 };
  if (group.count === 0) groups.set(currency, own.set(key.id, group));
  return group;
}

/** The narrower of two filters' days. */
function narrowed(outer: BooksQuery, inner: BooksQuery): BooksQuery {
  const days = (end: "from" | "to"): Day[] => [outer[end], inner[end]].flatMap((day) => day ?? []).sort();
  return { ...outer, ...inner, from: days("from").at(-1), to: days("to")[0] };
}

function rowOf(group: Group, query: ReportQuery, periods: readonly string[] | undefined): ReportRow {
  const { key, currency, count, subtotal } = group;
  const { columns, depth, subtotals, in: converted, warn, ...asked } = query;
  const ofCurrency = converted || !currency ? {} : { currency };
  const filter = narrowed(asked, { ...group.filter, ...ofCurrency, incomeAndSpending: true });
  const [income, spending] = [sumAmounts(group.income), sumAmounts(group.spending)];
  const row: ReportRow = { key, currency, income, spending, net: addAmounts(income, spending), count, filter };
  if (subtotal) row.subtotal = true;
  if (periods) {
    row.periods = periods.map((period) => ({
      period,
      net: sumAmounts(group.periods.get(period) ?? []),
      filter: narrowed(filter, daysOf(period)),
    }));
  }
  return row;
}

/** Periods by date, all else by size, and each parent before its children. */
function inOrder(by: ReportGrouping, rows: ReportRow[]): ReportRow[] {
  const bySize = (a: ReportRow, b: ReportRow): number =>
    by === "month" || by === "year" ? 0 : compareAmounts(absoluteAmount(b.net), absoluteAmount(a.net));
  rows.sort((a, b) => bySize(a, b) || (a.key ?? "").localeCompare(b.key ?? ""));
  if (!rows.some(({ subtotal }) => subtotal)) return rows;
  const own = new Map(rows.filter(({ subtotal }) => !subtotal).map((row) => [row.key, row]));
  const children = new Map<string, ReportRow[]>();
  for (const row of rows.filter(({ subtotal }) => subtotal))
    addTo(children, row.key?.replace(/(^|:)[^:]*$/, "") ?? "", row);
  const below = (parent: string): ReportRow[] =>
    (children.get(parent) ?? []).flatMap((sum) => {
      const [itself, others] = [own.get(sum.key), sum.key ? below(sum.key) : []];
      return [...(others.length > 0 ? [sum] : []), ...others, ...(itself ? [itself] : [])];
    });
  return [...below(""), ...rows.filter(({ key }) => key === null)];
}
