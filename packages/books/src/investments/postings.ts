import {
  type Amount,
  absoluteAmount,
  addAmounts,
  currencyDecimals,
  isNegative,
  multiplyAmounts,
  negateAmount,
  roundAmount,
  subtractAmounts,
  sumAmounts,
  type Trade,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import type { Line } from "../lines.ts";
import type { Posting } from "../postings.ts";

export const TRADE_CATEGORIES = {
  fees: "Expenses:Fees",
  taxes: "Expenses:Taxes",
  dividend: "Income:Dividends",
  interest: "Income:Interest",
  gain: "Income:Capital-Gains",
  other: "Income:Investments",
} as const;

const INCOME = new Map<string | undefined, string>([
  ["dividend", TRADE_CATEGORIES.dividend],
  ["interest", TRADE_CATEGORIES.interest],
  ["capital-gain", TRADE_CATEGORIES.gain],
]);

const TAX = /\btax(es)?\b(?!.(exempt|free|managed))|withh[eo]ld|steuer|belasting|imp[oô]t\b/i;

/** The units that a row brings or takes. Those named beside a dividend or a charge only say what it was paid on. */
export function unitsOf({ trade }: Transaction): Amount {
  return (trade?.action === "income" || trade?.action === "expense" ? undefined : trade?.units) ?? ZERO;
}

/** The cash that the units themselves brought or, if negative, cost. */
export function proceedsOf(line: Line): Amount {
  const { amount, trade } = line.row;
  if (!trade) return amount;
  return subtractAmounts(
    addAmounts(amount, reinvestedIn(line, trade)),
    sumAmounts(chargesOf(trade).map((each) => each.amount)),
  );
}

/** Undefined for a row that is booked like any other. */
export function tradePostings(
  line: Line,
  categoryPosting: (amount: Amount, category: string) => Posting,
): Posting[] | undefined {
  const { trade, category, amount } = line.row;
  const movesUnits = unitsOf(line.row) !== ZERO;
  if (!trade || (trade.action === "other" && !movesUnits && amount !== ZERO)) return undefined;
  if (trade.action === "expense") return [categoryPosting(amount, category ?? expenseCategory(line.original))];
  const income = category ?? INCOME.get(trade.incomeType) ?? TRADE_CATEGORIES.other;
  const proceeds = proceedsOf(line);
  if (trade.action === "income") return [categoryPosting(proceeds, income), ...chargesOf(trade)];
  const { gain = ZERO } = line;
  const earned: Posting[] = [
    { kind: "income", amount: gain, category: TRADE_CATEGORIES.gain },
    categoryPosting(negateAmount(reinvestedIn(line, trade)), income),
  ];
  return [
    { kind: "securities", amount: subtractAmounts(proceeds, gain) },
    ...chargesOf(trade),
    ...earned.filter((posting) => posting.amount !== ZERO),
  ];
}

/** Not by the payee, which is the security's name. */
function expenseCategory({ purpose = "", type = "" }: Transaction): string {
  return TAX.test(`${purpose} ${type}`) ? TRADE_CATEGORIES.taxes : TRADE_CATEGORIES.fees;
}

/** What a trade's cash includes beside the units' price. Interest paid to a bond's seller comes back with the coupon. */
function chargesOf({ fees = ZERO, withholding = ZERO, accruedInterest = ZERO }: Trade): Posting[] {
  const charges: Posting[] = [
    { kind: "spending", amount: negateAmount(fees), category: TRADE_CATEGORIES.fees },
    { kind: "spending", amount: negateAmount(withholding), category: TRADE_CATEGORIES.taxes },
    { kind: "income", amount: accruedInterest, category: TRADE_CATEGORIES.interest },
  ];
  return charges.filter(({ amount }) => amount !== ZERO);
}

/** The income, as a negative amount, that paid for units without ever being cash. */
function reinvestedIn({ row, reinvested }: Line, { action, units, unitPrice, fees = ZERO }: Trade): Amount {
  if (action !== "reinvest" || row.amount !== ZERO || !units) return ZERO;
  if (reinvested) return isNegative(units) ? reinvested : negateAmount(reinvested);
  const worth = roundAmount(multiplyAmounts(units, absoluteAmount(unitPrice ?? ZERO)), currencyDecimals(row.currency));
  return negateAmount(addAmounts(worth, fees));
}
