import {
  type AccountDetails,
  type Amount,
  addAmounts,
  addDays,
  type Day,
  type DayRange,
  detailsOf,
  negateAmount,
  subtractAmounts,
  sumAmounts,
  UsageError,
  ZERO,
} from "@banking-tool/sdk";
import { type AccountBalance, balancesOf, sumOfKnown } from "../balances/balances.ts";
import { readCash } from "../balances/cash.ts";
import { addTo, groupBy } from "../groups.ts";
import type { Line, Register } from "../lines.ts";
import { daysOf } from "../periods.ts";
import { isIncomeOrSpending, type Posting } from "../postings.ts";
import { readRates } from "../prices/prices.ts";
import { partsOf } from "../query.ts";
import { isWithin, readAllLines, type Store } from "../reader.ts";
import { type ReportQuery, type ReportRow, report } from "./report.ts";

export type YearEndOptions = Pick<ReportQuery, "accounts" | "rules" | "warn" | "depth" | "subtotals" | "in">;

/** What changed the balances without being income or spending. */
export interface Movement {
  /**
   * `transfers` went to or came from accounts that are not listed, or another currency. A `category` is on the
   * balance sheet. `value` is a change in what securities or other currencies are worth. `unknown-balance` takes
   * out the rows of accounts whose balance is unknown, and `unexplained` is what no row accounts for.
   */
  kind: "transfers" | "category" | "skipped" | "value" | "unknown-balance" | "unexplained";
  name: string;
  amount: Amount;
}

export interface YearEndAccount {
  account: AccountDetails;
  /** Both are null if either is unknown. */
  opening: Amount | null;
  closing: Amount | null;
  /** The first day of the year, or of what is known of the account. */
  from: Day;
}

/** A year in one currency: `opening` + `income` + `spending` + all `movements` = `closing`. */
export interface YearEnd {
  year: number;
  currency: string | null;
  /** Of the accounts whose balances are known. Like `closing`, it is null if there is none. */
  opening: Amount | null;
  income: Amount;
  spending: Amount;
  closing: Amount | null;
  accounts: YearEndAccount[];
  categories: ReportRow[];
  movements: Movement[];
}

const NAMES: Record<Exclude<Movement["kind"], "category">, string> = {
  transfers: "Transfers and conversions",
  skipped: "Rows that a rule skips",
  value: "Change in value",
  "unknown-balance": "Less accounts whose balance is unknown",
  unexplained: "Not explained by any row",
};

/** One account in one currency. */
interface AccountYear extends YearEndAccount {
  currency: string | null;
  movements: Movement[];
}

type Convert = (amount: Amount, currency: string | null | undefined, day: Day) => Amount;

export async function readYearEnd(store: Store, year: number, options: YearEndOptions): Promise<YearEnd[]> {
  if (!Number.isInteger(year) || year < 1900 || year > 2199) {
    throw new UsageError("bad-year", `${year} is no year. Write it like 2024.`);
  }
  const days = daysOf(String(year));
  const { registers, selected } = await readAllLines(store, options);
  const rates = await readRates(store, registers, options.in);
  const convert: Convert = (amount, currency, day) =>
    options.in ? rates.exchange(amount, currency, options.in, day) : amount;
  const years = [...(await readCash(store, selected, options.accounts))].flatMap(([register, cash]) => {
    const on = balancesOf(register, cash, rates);
    return on(days.to).flatMap((closing): AccountYear[] => {
      const start = cash.get(closing.currency ?? undefined)?.start;
      if (start && start >= days.to) return [];
      const eve = [addDays(days.from, -1), ...(start ? [start] : [])].sort().at(-1) ?? days.from;
      const opening = on(eve).find(({ currency }) => currency === closing.currency) ?? closing;
      return [{ ...accountYear(register, opening, closing, days, convert), currency: options.in ?? closing.currency }];
    });
  });
  const categories = groupBy(report(selected, "category", { ...options, ...days }, rates), ({ currency }) => currency);
  return [...groupBy(years, ({ currency }) => currency)]
    .sort(([a], [b]) => (a ?? "").localeCompare(b ?? ""))
    .map(([currency, own]) => {
      const rows = categories.get(currency) ?? [];
      const counted = rows.filter(({ subtotal }) => !subtotal);
      return {
        year,
        currency,
        opening: sumOfKnown(own.map(({ opening }) => opening)),
        income: sumAmounts(counted.map(({ income }) => income)),
        spending: sumAmounts(counted.map(({ spending }) => spending)),
        closing: sumOfKnown(own.map(({ closing }) => closing)),
        accounts: own.map(({ account, opening, closing, from }) => ({ account, opening, closing, from })),
        categories: rows,
        movements: added(own.flatMap(({ movements }) => movements)),
      };
    });
}

function accountYear(
  register: Register,
  opening: AccountBalance,
  closing: AccountBalance,
  days: DayRange,
  convert: Convert,
): Omit<AccountYear, "currency"> {
  const { currency } = closing;
  const lines = register.lines.filter(({ row }) => (row.currency ?? null) === currency && isWithin(days, row.date));
  const movements: Movement[] = [];
  const counted: Amount[] = [];
  for (const line of lines) {
    const { date } = line.row;
    for (const posting of partsOf(line)) {
      // Cash that went into securities is still in the account.
      if (posting.kind === "securities" && !line.skip && closing.securities) continue;
      const amount = convert(posting.amount, currency, date);
      counted.push(amount);
      if (line.skip || !isIncomeOrSpending(posting)) movements.push({ ...movementOf(line, posting), amount });
    }
  }
  const known = { account: detailsOf(register.statement), from: addDays(opening.date, 1), movements };
  if (!opening.amount || !closing.amount) {
    movements.push(movement("unknown-balance", negateAmount(sumAmounts(counted))));
    return { ...known, opening: null, closing: null };
  }
  const cashOf = ({ amount, securities = ZERO }: AccountBalance): Amount => subtractAmounts(amount ?? ZERO, securities);
  const byRows = addAmounts(cashOf(opening), sumAmounts(lines.map(({ row }) => row.amount)));
  // A feed may give a depot's market value as its balance.
  const isMarketValue = register.statement.type === "investment" && !closing.securities;
  const unexplained = isMarketValue ? ZERO : convert(subtractAmounts(cashOf(closing), byRows), currency, days.to);
  const [first, last] = [convert(opening.amount, currency, opening.date), convert(closing.amount, currency, days.to)];
  movements.push(
    movement("unexplained", unexplained),
    movement("value", subtractAmounts(last, sumAmounts([first, unexplained, ...counted]))),
  );
  return { ...known, opening: first, closing: last };
}

function movement(kind: keyof typeof NAMES, amount: Amount): Movement {
  return { kind, name: NAMES[kind], amount };
}

function movementOf({ skip }: Line, { kind, category }: Posting): Movement {
  if (skip) return movement("skipped", ZERO);
  return kind === "own" && category ? { kind: "category", name: category, amount: ZERO } : movement("transfers", ZERO);
}

function added(movements: readonly Movement[]): Movement[] {
  const groups = new Map<string, Movement[]>();
  for (const each of movements) addTo(groups, each.name, each);
  return [...groups.values()]
    .flatMap((group) =>
      group.slice(0, 1).map((first) => ({ ...first, amount: sumAmounts(group.map(({ amount }) => amount)) })),
    )
    .filter(({ amount }) => amount !== ZERO);
}
