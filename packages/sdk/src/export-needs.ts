import { accountLabel } from "./accounts.ts";
import { balancesAround } from "./balances.ts";
import type { Statement } from "./context.ts";
import { UsageError } from "./errors.ts";
import type { WriteOptions } from "./formats.ts";
import { type Amount, ZERO } from "./money.ts";

// What a format demands is never made up: whoever imports the file would take it for the bank's word.

export function requireCurrency(account: Statement, currency: string | undefined, format: string): string {
  if (currency) return currency;
  const message = `Account ${accountLabel(account)} has no currency, and ${format} needs one. Give it with --currency.`;
  throw new UsageError("currency-needed", message);
}

/** The balances before and after a statement's rows, which are all booked and in one currency. */
export function requireBalances(
  statement: Statement,
  format: string,
  { leavesRowsOut }: WriteOptions,
): { opening: Amount; closing: Amount } {
  const around = balancesAround(statement.transactions, statement.balances);
  if (around?.gap === ZERO && !leavesRowsOut) return around;
  const cause = !around
    ? "none is known"
    : leavesRowsOut
      ? "some rows are left out"
      : `the bank's differ from the rows by ${around.gap}`;
  throw new UsageError(
    "balance-needed",
    `Account ${accountLabel(statement)}: ${format} needs the balances around the rows, and ${cause}. Give the closing one with --balance, or choose another format.`,
  );
}
