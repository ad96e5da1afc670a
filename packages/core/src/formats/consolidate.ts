import type { Balance, Transaction } from "@banking-tool/sdk";
import {
  accountLabel,
  type Context,
  compareDays,
  detailsOf,
  joinRanges,
  type Statement,
  sameAccount,
} from "@banking-tool/sdk";

/**
 * The context as outputs want it: each account once, its rows in order of date. Where statements
 * of one account repeat a row to the letter, it is kept once, with a warning.
 */
export function consolidate(context: Context): Context {
  const accounts: Statement[] = [];
  const warnings = [...context.warnings];
  for (const statement of context.accounts) {
    const index = accounts.findIndex((other) => belongTogether(other, statement));
    const earlier = accounts[index];
    if (earlier) accounts[index] = join(earlier, statement, warnings);
    else accounts.push(statement);
  }
  const securities = [...new Map(context.securities.map((security) => [security.id, security])).values()];
  return { ...context, accounts: accounts.map(inOrderOfDate), securities, warnings };
}

function belongTogether(left: Statement, right: Statement): boolean {
  const agree = (a?: string, b?: string): boolean => !a || !b || a === b;
  // Credit unions give a member's checking and savings accounts one number.
  return sameAccount(left, right) && agree(left.currency, right.currency) && agree(left.type, right.type);
}

function inOrderOfDate(statement: Statement): Statement {
  return { ...statement, transactions: statement.transactions.toSorted((a, b) => compareDays(a.date, b.date)) };
}

function join(earlier: Statement, later: Statement, warnings: string[]): Statement {
  const rows = withoutRepeats(earlier.transactions, later.transactions, rowKey);
  const repeats = later.transactions.length - rows.length;
  if (repeats > 0) {
    warnings.push(`Account ${accountLabel(earlier)}: ${repeats} rows stand in two statements and are given once`);
  }
  const days = earlier.coverage?.days && later.coverage?.days && [...earlier.coverage.days, ...later.coverage.days];
  return {
    ...earlier,
    ...detailsOf(later),
    ...detailsOf(earlier),
    balances: earlier.balances.concat(withoutRepeats(earlier.balances, later.balances, balanceKey)),
    transactions: earlier.transactions.concat(rows),
    standingOrders: later.standingOrders ?? earlier.standingOrders,
    holdings: later.holdings ?? earlier.holdings,
    openOrders: later.openOrders ?? earlier.openOrders,
    coverage: {
      ...earlier.coverage,
      ...later.coverage,
      days: days && joinRanges(days),
      incremental: earlier.coverage?.incremental || later.coverage?.incremental,
    },
  };
}

/** Counts, so that two equal purchases stay two. */
function withoutRepeats<Item>(known: readonly Item[], fresh: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const counts = new Map<string, number>();
  for (const key of known.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return fresh.filter((item) => {
    const key = keyOf(item);
    const count = counts.get(key) ?? 0;
    counts.set(key, count - 1);
    return count <= 0;
  });
}

function rowKey(row: Transaction): string {
  return JSON.stringify([row.status, row.date, row.amount, row.externalId, row.payee, row.purpose, row.runningBalance]);
}

function balanceKey(balance: Balance): string {
  return JSON.stringify([balance.type, balance.date, balance.amount, balance.currency]);
}
