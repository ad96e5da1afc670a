import {
  type Amount,
  absoluteAmount,
  addAmounts,
  compactDay,
  compareDays,
  type Day,
  isNegative,
  multiplyAmounts,
  negateAmount,
  parseAmount,
  roundAmount,
  subtractAmounts,
  sumAmounts,
} from "@banking-tool/sdk";
import { tradesIn } from "./brokerage.ts";
import { Dice } from "./dice.ts";
import type { AccountKind, Draft, SandboxRow } from "./model.ts";
import { dayIn, lengthOf, type Month } from "./month.ts";
import { cardCharges, householdRows } from "./spending.ts";

// A month's rows and opening balances follow from the seed and the month alone, so no clock changes
// the past. Each account has one row that brings it to its next opening balance.

export type Activity = Record<AccountKind, { opening: Amount; rows: SandboxRow[] }>;

export const ACCOUNT_NAMES: Record<AccountKind, string> = {
  checking: "Everyday Checking",
  savings: "Rainy Day Savings",
  creditcard: "Rewards Card",
  investment: "Brokerage",
};

export const MONTHLY_SAVING = { day: 2, amount: parseAmount("250") };

const JANUARY_SAVINGS = parseAmount("8000");
const MONTHLY_INTEREST = parseAmount("0.0025");
const BROKERAGE_CASH = parseAmount("1500");

function total(rows: readonly Draft[]): Amount {
  return sumAmounts(rows.map((row) => row.amount));
}

function interestOn(balance: Amount): Amount {
  return roundAmount(multiplyAmounts(balance, MONTHLY_INTEREST), 2);
}

function savingsAt(month: Month): Amount {
  if (month % 12 === 0) return JANUARY_SAVINGS;
  const before = savingsAt(month - 1);
  return sumAmounts([before, MONTHLY_SAVING.amount, interestOn(before)]);
}

function checkingAt(seed: string, month: Month): Amount {
  return new Dice(seed, "opening", month).dollars(5200, 5500);
}

function numbered(kind: AccountKind, drafts: readonly Draft[]): SandboxRow[] {
  const prefix = kind.slice(0, 2).toUpperCase();
  return drafts
    .map((draft, index) => ({ id: `${prefix}${compactDay(draft.date)}${String(index).padStart(2, "0")}`, ...draft }))
    .sort((a, b) => compareDays(a.date, b.date));
}

export function activityIn(seed: string, month: Month): Activity {
  const lastDay = dayIn(month, lengthOf(month));
  const savings = savingsAt(month);
  const cardDebt = total(cardCharges(seed, month - 1));
  const rows: Record<AccountKind, Draft[]> = {
    checking: householdRows(seed, month),
    savings: [{ date: lastDay, amount: interestOn(savings), type: "INT", payee: "Sandbox Bank", memo: "Interest" }],
    creditcard: cardCharges(seed, month),
    investment: tradesIn(month),
  };

  /** Moves money from checking, or to it if the amount is negative. */
  function fund(kind: AccountKind, date: Day, signed: Amount, memo: string): void {
    const [from, to] = isNegative(signed) ? [kind, "checking" as const] : ["checking" as const, kind];
    const amount = absoluteAmount(signed);
    const common = { date, type: "XFER", memo };
    rows[from].push({ ...common, amount: negateAmount(amount), payee: `Transfer to ${ACCOUNT_NAMES[to]}` });
    rows[to].push({ ...common, amount, payee: `Transfer from ${ACCOUNT_NAMES[from]}` });
  }

  fund("savings", dayIn(month, MONTHLY_SAVING.day), MONTHLY_SAVING.amount, "Monthly saving");
  if (month % 12 === 11) {
    const saved = subtractAmounts(addAmounts(savings, total(rows.savings)), JANUARY_SAVINGS);
    fund("savings", dayIn(month, 11), negateAmount(saved), "For property tax");
  }
  fund("creditcard", dayIn(month, 22), negateAmount(cardDebt), "Card payment");
  fund("investment", dayIn(month, 26), negateAmount(total(rows.investment)), "Cash sweep");

  const checking = checkingAt(seed, month);
  const earned = subtractAmounts(checkingAt(seed, month + 1), addAmounts(checking, total(rows.checking)));
  const memo = isNegative(earned) ? "Materials" : "Freelance work";
  const type = isNegative(earned) ? "DEBIT" : "DEP";
  rows.checking.push({ date: dayIn(month, 27), amount: earned, type, payee: "Bluebird Studio", memo });

  return {
    checking: { opening: checking, rows: numbered("checking", rows.checking) },
    savings: { opening: savings, rows: numbered("savings", rows.savings) },
    creditcard: { opening: cardDebt, rows: numbered("creditcard", rows.creditcard) },
    investment: { opening: BROKERAGE_CASH, rows: numbered("investment", rows.investment) },
  };
}
