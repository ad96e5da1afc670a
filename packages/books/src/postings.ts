import {
  type Amount,
  absoluteAmount,
  compareAmounts,
  isNegative,
  negateAmount,
  sumAmounts,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { addTo } from "./groups.ts";
import { tradePostings } from "./investments/postings.ts";
import { isOwnMoney, isSplit, type Line, movedBy, type Register, withRest } from "./lines.ts";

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

const SPENDING = /^expenses?(:|$)/i;
const INCOME = /^(incomes?|revenues?)(:|$)/i;

/** What reports, searches and journals all read. The amounts add up to the row's. */
export function postingsOf(line: Line): Posting[] {
  const { row } = line;
  const post = (amount: Amount, category: string | undefined): Posting => categoryPosting(amount, category, line);
  if (line.transfer) return transferPostings(line);
  if (row.items && isSplit(row) && !row.trade?.units) {
    return withRest(row.amount, row.items).map(({ amount, category }) => post(amount, category));
  }
  const ofTrade = tradePostings(line, post);
  if (ofTrade) return ofTrade;
  const whole = post(row.amount, row.category);
  return [row.foreign ? Object.assign(whole, foreignOf(row)) : whole];
}

export function isIncomeOrSpending({ kind }: Posting): boolean {
  return kind === "income" || kind === "spending";
}

/** What arrives on the other side, and what the move cost. */
function transferPostings(line: Line): Posting[] {
  const { row, partner } = line;
  const moved: Posting = { kind: "transfer", amount: movedBy(line) };
  // The paying side does the exchange, so that the two sides cancel out in one currency.
  if (isNegative(row.amount) && row.currency && partner?.currency && partner.currency !== row.currency) {
    moved.foreign = { amount: negateAmount(movedBy({ row: partner })), currency: partner.currency };
  }
  const fees = row.fee && row.fee !== ZERO ? [{ amount: negateAmount(row.fee), category: "Expenses:Fees" }] : [];
  const costs = line.paid ? (row.items?.slice(1) ?? []) : fees;
  return [moved, ...costs.map(({ amount, category }) => categoryPosting(amount, category, line))];
}

/** A refund booked to an expense lowers spending. */
function categoryPosting(amount: Amount, category: string | undefined, { kinds }: Line): Posting {
  const bySign = isNegative(amount) ? "spending" : "income";
  return { kind: category ? (kindByRoot(category) ?? kinds?.get(category) ?? bySign) : bySign, amount, category };
}

function kindByRoot(category: string): Posting["kind"] | undefined {
  if (SPENDING.test(category)) return "spending";
  if (INCOME.test(category)) return "income";
  return isOwnMoney(category) ? "own" : undefined;
}

/** Makes each category without a root income or spending by its total, so that a refund is no income. */
export function markKinds(registers: readonly Register[]): void {
  const amounts = new Map<string, Amount[]>();
  const kinds = new Map<string, "income" | "spending">();
  for (const { lines } of registers) {
    for (const line of lines) {
      if (!line.categoryBy || line.transfer || line.skip) continue;
      for (const { category, amount } of line.row.items ? [line.row, ...line.row.items] : [line.row]) {
        if (!category || kindByRoot(category)) continue;
        addTo(amounts, category, amount);
        line.kinds = kinds;
      }
    }
  }
  for (const [category, each] of amounts) {
    kinds.set(category, compareAmounts(sumAmounts(each), ZERO) > 0 ? "income" : "spending");
  }
}

function foreignOf({ foreign, currency, amount }: Transaction): Pick<Posting, "foreign"> {
  if (!foreign || !currency || foreign.currency === currency || foreign.amount === ZERO || amount === ZERO) return {};
  const size = absoluteAmount(foreign.amount);
  return { foreign: { amount: isNegative(amount) ? negateAmount(size) : size, currency: foreign.currency } };
}
