import { type AccountSelector, checkRange, selectMatching } from "@banking-tool/core";
import {
  type AccountDetails,
  type Amount,
  accountLabel,
  type Context,
  type Day,
  type DayRange,
  dayAt,
  detailsOf,
  type Statement,
  UsageError,
} from "@banking-tool/sdk";

export interface ContextFilter {
  accounts?: AccountSelector;
  /** Both included. */
  from?: string;
  to?: string;
  /** Whether pending rows stay. By default they do. */
  pending?: boolean;
}

/** The part of a context that the filter selects. A selector that matches no account is an error. */
export function narrowContext(context: Context, filter: ContextFilter): Context {
  const { from, to } = checkRange(filter);
  const accounts = selectMatching(context.accounts, filter.accounts);
  if (!from && !to && filter.pending !== false) return { ...context, accounts };
  const within = ({ date }: { date: Day }): boolean => (!from || date >= from) && (!to || date <= to);
  const cut = (range: DayRange): DayRange[] => {
    const kept = { from: from && from > range.from ? from : range.from, to: to && to < range.to ? to : range.to };
    return kept.from <= kept.to ? [kept] : [];
  };
  const narrow = (statement: Statement): Statement => ({
    ...statement,
    balances: statement.balances.filter(within),
    transactions: statement.transactions.filter(
      (row) => within(row) && (filter.pending !== false || row.status === "booked"),
    ),
    coverage: statement.coverage && {
      ...statement.coverage,
      days: statement.coverage.days?.flatMap(cut),
      listsPending: undefined,
    },
  });
  return { ...context, accounts: accounts.map(narrow) };
}

/** What a target format needs and the source may lack. */
export interface SuppliedDetails
  extends Pick<AccountDetails, "accountNumber" | "bankCode" | "iban" | "type" | "currency"> {
  /** The booked balance at the end of the last day, in place of any that the source gives. */
  balance?: Amount;
}

/** The context with the details filled in where it lacks them. With `overwrite`, they replace its own. */
export function supplyDetails(context: Context, supplied: SuppliedDetails, { overwrite = false } = {}): Context {
  const { balance, accountNumber, bankCode, iban, type, currency } = supplied;
  const details = { accountNumber, bankCode, iban, type, currency };
  if (balance !== undefined && context.accounts.length > 1) {
    const names = context.accounts.map(accountLabel).join(", ");
    throw new UsageError("several-accounts", `A balance is that of one account, and there are several: ${names}.`);
  }
  const accounts = context.accounts.map((statement): Statement => {
    const filled = { ...statement, ...detailsOf(details), ...(overwrite ? {} : detailsOf(statement)) };
    if (balance === undefined) return filled;
    const days = [...statement.transactions.filter((row) => row.status === "booked"), ...statement.balances].map(
      ({ date }) => date,
    );
    const date = days.sort().at(-1) ?? dayAt(new Date());
    return {
      ...filled,
      balances: [
        ...statement.balances.filter((each) => each.type !== "booked" && each.type !== "opening"),
        { type: "booked", amount: balance, currency: filled.currency ?? statement.transactions[0]?.currency, date },
      ],
    };
  });
  return { ...context, accounts };
}

const FLAGS = { accountNumber: "account", bankCode: "bank", iban: "iban", type: "type", currency: "currency" } as const;

export function warnOfUnused({ accounts }: Context, supplied: SuppliedDetails, warn: (message: string) => void): void {
  for (const field of Object.keys(FLAGS) as (keyof typeof FLAGS)[]) {
    if (supplied[field] === undefined || accounts.some((account) => account[field] === supplied[field])) continue;
    warn(`--${FLAGS[field]} was not used: it supplies what a file lacks, and the file has its own.`);
  }
}
