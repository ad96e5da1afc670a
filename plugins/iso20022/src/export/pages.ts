import {
  type Amount,
  accountLabel,
  addAmounts,
  type Balance,
  BankingError,
  type Day,
  type DayRange,
  dayAt,
  type ExportOptions,
  latestBalance,
  quote,
  type Statement,
  subtractAmounts,
  sumAmounts,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { isCurrencyCode } from "./fields.ts";

/** What becomes one `Stmt`: an account's rows in one currency, between two balances that they add up to. */
export interface Page {
  account: Statement;
  currency: string;
  days: DayRange;
  opening: Amount;
  closing: Amount;
  available: Balance | undefined;
  rows: Transaction[];
}

const DEFAULT_CURRENCY = "EUR";

export function planPages(account: Statement, options: ExportOptions): Page[] {
  const warn = (message: string): void => options.warn(`Account ${accountLabel(account)}: ${message}`);
  const currencyOf = (item: { currency?: string }): string => item.currency ?? account.currency ?? DEFAULT_CURRENCY;
  const rows = account.transactions;
  const items = [...rows, ...account.balances];
  if (!account.currency && items.some((item) => !item.currency)) {
    warn(`no currency is known, so ${DEFAULT_CURRENCY} is written. Name another with --currency.`);
  }
  return [...new Set(items.length > 0 ? items.map(currencyOf) : [currencyOf({})])].map((currency) => {
    if (!isCurrencyCode(currency)) {
      throw new BankingError(
        "currency-unwritable",
        `CAMT cannot hold the currency ${quote(currency)}. Choose csv or json.`,
      );
    }
    const own = rows.filter((row) => currencyOf(row) === currency);
    const booked = own.filter((row) => row.status === "booked");
    const balances = account.balances.filter((balance) => currencyOf(balance) === currency);
    const known = openingBalance(booked, balances);
    if (!known) warn(`no balance in ${currency} is known, so the statement opens at zero. Give one with --balance.`);
    const opening = known ?? ZERO;
    const available = latestBalance(balances, "available");
    const stated = latestBalance(balances, "booked");
    const closing = addAmounts(opening, total(booked));
    if (stated && stated.amount !== closing) {
      warn(`rows follow the balance of ${stated.amount} on ${stated.date}, so the statement closes at ${closing}.`);
    }
    const days = period(account, booked, stated?.date, dayAt(options.now));
    return { account, currency, days, opening, closing, available, rows: own };
  });
}

/** Counts back from the latest balance that is known, so that it stands as the bank gave it. */
function openingBalance(booked: readonly Transaction[], balances: readonly Balance[]): Amount | undefined {
  const closing = latestBalance(balances, "booked");
  if (closing) return subtractAmounts(closing.amount, total(booked.filter((row) => row.date <= closing.date)));
  const opening = latestBalance(balances, "opening");
  if (opening) return subtractAmounts(opening.amount, total(booked.filter((row) => row.date < opening.date)));
  const running = booked.at(-1)?.runningBalance;
  return running && subtractAmounts(running, total(booked));
}

function period(account: Statement, booked: readonly Transaction[], closing: Day | undefined, today: Day): DayRange {
  const covered = account.coverage?.days ?? [];
  const ends = [booked[0]?.date, booked.at(-1)?.date, covered[0]?.from, closing ?? covered.at(-1)?.to];
  const days = ends.filter((day) => day !== undefined).sort();
  return { from: days[0] ?? today, to: days.at(-1) ?? today };
}

function total(rows: readonly Transaction[]): Amount {
  return sumAmounts(rows.map((row) => row.amount));
}
