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
  type Trade,
  ZERO,
} from "@banking-tool/sdk";
import type { Line } from "../../lines.ts";
import { postingsOf as sharesOf } from "../../postings.ts";
import type { NewPosting } from "../entry.ts";
import { ACCOUNTS, legalCommodity } from "../names.ts";
import type { Comparison } from "./comparison.ts";
import type { AccountMapping } from "./mappings.ts";
import type { Naming } from "./naming.ts";

const INCOME = new Map([
  ["dividend", "Income:Dividends"],
  ["interest", "Income:Interest"],
  ["capital-gain", "Income:Capital-Gains"],
]);

/** A row's postings, the bank account's first. They balance exactly. */
export function postingsOf(comparison: Comparison, mapping: AccountMapping, line: Line): NewPosting[] {
  const { naming } = comparison;
  const { row } = line;
  const bank: NewPosting = { account: mapping.name, amount: row.amount, commodity: mapping.commodity(row.currency) };
  const against = (account: string, amount = row.amount): NewPosting => ({
    ...bank,
    account,
    amount: negateAmount(amount),
  });
  const isBank = (account: string): boolean => comparison.mappings.some(({ name }) => name === account);
  // With the other side left out, this entry has to move the money on its own.
  const skippedSide = line.partner && comparison.skipped.get(line.partner);
  if (skippedSide) return [bank, against(skippedSide.name)];
  const { trade } = row;
  if (!line.transfer && trade?.units && trade.units !== ZERO && trade.action !== "income") {
    return [bank, ...tradePostings(trade, trade.units, bank, line, naming)];
  }
  const named = sharesOf(line).map(({ kind, amount, category, foreign }): NewPosting => {
    const account =
      kind === "transfer"
        ? clearingAccount(line, naming, isBank)
        : kind === "securities"
          ? naming.standard(ACCOUNTS.units)
          : naming.category(category, amount, line.categoryBy);
    // That bank will report its own side.
    const posting = against(isBank(account) ? naming.standard(ACCOUNTS.transfers) : account, amount);
    const commodity = foreign && legalCommodity(foreign.currency);
    if (!commodity || commodity === legalCommodity(row.currency ?? "")) return posting;
    const price = { amount: absoluteAmount(amount), commodity: bank.commodity, per: "total" } as const;
    return { account: posting.account, amount: negateAmount(foreign.amount), commodity, price };
  });
  return [bank, ...named];
}

/** One that the user named on either side, the paying side first; else ours. */
function clearingAccount({ row, partner }: Line, naming: Naming, isBank: (account: string) => boolean): string {
  const sides = isNegative(row.amount) ? [row, partner] : [partner, row];
  const named = sides.flatMap((side) =>
    side?.category && naming.isOnBalanceSheet(side.category) ? [naming.legal(side.category, "Equity")] : [],
  );
  return named.find((account) => !isBank(account)) ?? naming.standard(ACCOUNTS.transfers);
}

function categoryOf({ row, categoryBy }: Line, naming: Naming): string {
  const { trade } = row;
  if (row.category || !trade) return naming.category(row.category, row.amount, categoryBy);
  if (trade.action === "expense") return naming.standard(ACCOUNTS.fees);
  if (trade.action === "income" || trade.action === "reinvest") {
    return naming.standard(INCOME.get(trade.incomeType ?? "") ?? "Income:Investments");
  }
  return trade.action === "other"
    ? naming.category(undefined, row.amount, categoryBy)
    : naming.standard(ACCOUNTS.units);
}

/**
 * Units carry a price and no cost basis: a statement does not say which lot was sold, and may sell
 * what was bought before it begins.
 */
function tradePostings(trade: Trade, units: Amount, bank: NewPosting, line: Line, naming: Naming): NewPosting[] {
  const symbol = legalCommodity(trade.ticker ?? trade.securityId ?? trade.name ?? "");
  const commodity = [bank.commodity, line.row.currency, "XXX"].includes(symbol) ? `${symbol}-UNITS` : symbol;
  const held: NewPosting = {
    account: naming.legal(`${bank.account}:${commodity}`, "Assets"),
    amount: units,
    commodity,
  };
  const cash = (account: string, amount: Amount): NewPosting[] =>
    amount === ZERO ? [] : [{ ...bank, account, amount }];
  const fees = trade.fees ?? ZERO;
  const listed = trade.unitPrice && multiplyAmounts(units, absoluteAmount(trade.unitPrice));
  const paid = negateAmount(addAmounts(bank.amount, fees));
  // Where no cash moves, the income that was reinvested or else the price tells what the units are worth.
  const bought = line.reinvested && !isNegative(units) ? subtractAmounts(line.reinvested, fees) : listed;
  const worth = bank.amount === ZERO ? roundAmount(bought ?? ZERO, currencyDecimals(line.row.currency)) : paid;
  const feePostings = cash(naming.standard(ACCOUNTS.fees), fees);
  const hasWorth = worth !== ZERO && isNegative(worth) === isNegative(units) && trade.action !== "split";
  if (!hasWorth) {
    const source = { ...held, account: naming.standard(ACCOUNTS.units), amount: negateAmount(units) };
    return [held, source, ...feePostings, ...cash(categoryOf(line, naming), paid)];
  }
  const perUnit = listed === worth && trade.unitPrice;
  const price = {
    amount: absoluteAmount(perUnit || worth),
    commodity: bank.commodity,
    per: perUnit ? "unit" : "total",
  } as const;
  return [{ ...held, price }, ...feePostings, ...cash(categoryOf(line, naming), subtractAmounts(paid, worth))];
}
