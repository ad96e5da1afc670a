import {
  type Amount,
  accountLabel,
  type Balance,
  BankingError,
  type Day,
  type DayRange,
  dayAt,
  type ExportOptions,
  latestBalance,
  quote,
  requireBalances,
  requireCurrency,
  type Statement,
  type Transaction,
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

export function planPages(account: Statement, options: ExportOptions): Page[] {
  const warn = (message: string): void => options.warn(`Account ${accountLabel(account)}: ${message}`);
  const currencyOf = (item: { currency?: string }): string =>
    requireCurrency(account, item.currency ?? account.currency, "CAMT");
  const rows = account.transactions;
  const items = [...rows, ...account.balances];
  return [...new Set(items.map(currencyOf))].map((currency) => {
    if (!isCurrencyCode(currency)) {
      throw new BankingError(
        "currency-unwritable",
        `CAMT cannot hold the currency ${quote(currency)}. Choose csv or json.`,
      );
    }
    const own = rows.filter((row) => currencyOf(row) === currency);
    const booked = own.filter((row) => row.status === "booked");
    const balances = account.balances.filter((balance) => currencyOf(balance) === currency);
    const { opening, closing } = requireBalances({ ...account, transactions: booked, balances }, "CAMT", options);
    const available = latestBalance(balances, "available");
    const stated = latestBalance(balances, "booked");
    if (stated && stated.amount !== closing) {
      warn(`rows follow the balance of ${stated.amount} on ${stated.date}, so the statement closes at ${closing}.`);
    }
    const days = period(account, booked, stated?.date, dayAt(options.now));
    return { account, currency, days, opening, closing, available, rows: own };
  });
}

function period(account: Statement, booked: readonly Transaction[], closing: Day | undefined, today: Day): DayRange {
  const covered = account.coverage?.days ?? [];
  const ends = [booked[0]?.date, booked.at(-1)?.date, covered[0]?.from, closing ?? covered.at(-1)?.to];
  const days = ends.filter((day) => day !== undefined).sort();
  return { from: days[0] ?? today, to: days.at(-1) ?? today };
}
