import { type Amount, absoluteAmount, isNegative, negateAmount, type Transaction, ZERO } from "@banking-tool/sdk";
import { tradePostings } from "./investments/postings.ts";
import { isOwnMoney, isSplit, type Line, withRest } from "./lines.ts";

/** A share of a row's money, and what it was for. */
export interface Posting {
  /**
   * A `transfer` goes to another of the user's bank accounts, `own` to a category on the balance sheet,
   * and `securities` into units at their cost.
   */
  kind: "income" | "spending" | "transfer" | "own" | "securities";
  /** In the row's currency, and signed like the row. */
  amount: Amount;
  category?: string;
  /** What it came to in another currency, signed like `amount`. */
  foreign?: { amount: Amount; currency: string };
}

/** What reports, searches and journals all read. The amounts add up to the row's. */
export function postingsOf(line: Line): Posting[] {
  const { row } = line;
  if (line.transfer) return [{ kind: "transfer", amount: row.amount }];
  if (row.items && isSplit(row) && !row.trade?.units) {
    return withRest(row.amount, row.items).map(({ amount, category }) => categoryPosting(amount, category));
  }
  return tradePostings(line, categoryPosting) ?? [{ ...categoryPosting(row.amount, row.category), ...foreignOf(row) }];
}

/** A refund booked to an expense lowers spending. */
function categoryPosting(amount: Amount, category: string | undefined): Posting {
  if (isOwnMoney(category)) return { kind: "own", amount, category };
  const isSpending =
    /^expenses?(:|$)/i.test(category ?? "") ||
    (isNegative(amount) && !/^(income|revenues?)(:|$)/i.test(category ?? ""));
  return { kind: isSpending ? "spending" : "income", amount, category };
}

function foreignOf({ foreign, currency, amount }: Transaction): Pick<Posting, "foreign"> {
  if (!foreign || !currency || foreign.currency === currency || foreign.amount === ZERO || amount === ZERO) return {};
  const size = absoluteAmount(foreign.amount);
  return { foreign: { amount: isNegative(amount) ? negateAmount(size) : size, currency: foreign.currency } };
}
