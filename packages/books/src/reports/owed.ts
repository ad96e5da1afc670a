import { type Amount, type Day, negateAmount, sumAmounts } from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import { debtorOf, type Register } from "../lines.ts";
import { postingsOf } from "../postings.ts";
import type { BooksQuery } from "../query.ts";
import { type Days, isWithin } from "../reader.ts";

/** What is open under one category below `Assets:Owed`. */
export interface Debt {
  name: string;
  /** Positive is owed to the user. */
  amount: Amount;
  currency: string | null;
  /** The day of its last row. */
  last: Day;
  /** A search with this finds the rows behind it. */
  filter: BooksQuery;
}

/** By name, settled ones included. */
export function debtsIn(registers: readonly Register[], days: Days): Debt[] {
  const shares = registers
    .flatMap(({ lines }) =>
      lines.filter(({ categoryBy, skip, row }) => categoryBy && !skip && isWithin(days, row.date)),
    )
    .flatMap((line) =>
      postingsOf(line).flatMap(({ category, amount }) => {
        const name = debtorOf(category);
        return name ? { name, category, amount, date: line.row.date, currency: line.row.currency } : [];
      }),
    );
  return [...groupBy(shares, ({ name, currency }) => `${name.toLowerCase()} ${currency}`)]
    .sort(([a], [b]) => a.localeCompare(b))
    .flatMap(([, own]) =>
      own.slice(0, 1).map(({ name, category, currency }) => ({
        name,
        amount: negateAmount(sumAmounts(own.map(({ amount }) => amount))),
        currency: currency ?? null,
        last: own.reduce((a, b) => (a.date > b.date ? a : b)).date,
        filter: { from: days.from, to: days.to, currency, categoryIs: category },
      })),
    );
}
