import { type Amount, isNegative, negateAmount } from "@banking-tool/sdk";
import type { MoneyReader } from "../apply/money-reader.ts";
import { isLoanTable, type Layout, type Reading } from "../apply/reading.ts";
import { isNamedSide } from "../infer/choose-money.ts";
import { isSigned } from "../infer/survey.ts";
import { columnsOf } from "../profiles/fields.ts";
import { askOrientation, hasNegativeBalance, isCardPurchase, orientationOf, type Situation } from "./orientation.ts";
import { agrees, opposes, stepsOf } from "./running-balance.ts";
import type { Ledger } from "./summary-rows.ts";

const TRIAL_ROWS = 400;

export function openingOf({ figures }: Ledger): Amount | undefined {
  return figures.find(({ label }) => label === "opening")?.amount;
}

/**
 * Makes money out negative in a table's rows, and a debt negative in its running balances. One table has one
 * convention for its amounts. Returns the ledgers whose balances were written as what is owed.
 */
export function settleSigns(
  ledgers: readonly Ledger[],
  layout: Layout,
  money: MoneyReader,
  reading: Reading,
): Set<Ledger> {
  const isLoan = isLoanTable(layout);
  const entries = ledgers.length === 1 ? (ledgers[0]?.entries ?? []) : ledgers.flatMap((ledger) => ledger.entries);
  const leads = ledgers.map((ledger) => (layout.columns.balance ? agreementIn(ledger) : 0));
  const lead = leads.reduce((sum, one) => sum + one, 0);
  const sides = columnsOf(layout.columns, "debit", "credit").flatMap((column) => layout.all[column] ?? []);
  const lackNames = sides.length > 1 && !sides.some(isNamedSide) && !reading.profile.columns?.debit;
  // A minus in one of two unnamed columns says no more than it does in a single column.
  const isBare = lackNames || money.convention === "signed" || money.convention === "unsigned";
  const situation: Situation = {
    entries,
    layout,
    balance: lead === 0 ? undefined : lead > 0 ? "agrees" : "opposes",
    unnamedSides: lackNames && !sides.some(isSigned),
  };
  const invert = isLoan
    ? (reading.input.options.invert ?? repaysNegatively(situation))
    : inverts(situation, isBare, money, reading);
  for (const { row, transaction } of invert ? entries : []) {
    if (!money.isDoubtful(row)) transaction.amount = negateAmount(transaction.amount);
  }
  const owed = ledgers.filter((ledger, index) => {
    const agreement = leads[index] || lead;
    return agreement ? agreement < 0 !== invert : invert || (isLoan && !hasNegativeBalance(ledger.entries));
  });
  for (const { transaction } of owed.flatMap((ledger) => ledger.entries)) {
    if (transaction.runningBalance) transaction.runningBalance = negateAmount(transaction.runningBalance);
  }
  if (owed.length > 0 && layout.columns.balance) reading.input.explain("Balances: what is owed");
  return new Set(owed);
}

/** How many more steps of the running balance go with the amounts than against them. */
function agreementIn(ledger: Ledger): number {
  const steps = stepsOf(ledger.entries.slice(0, TRIAL_ROWS), openingOf(ledger));
  return steps.filter(agrees).length - steps.filter(opposes).length;
}

/** A loan's balance is a debt, so what repays it is money in. */
function repaysNegatively({ entries, balance }: Situation): boolean {
  return balance !== undefined && (balance === "agrees") !== hasNegativeBalance(entries);
}

/** Whether every row that a card calls a purchase would be money in. Then its profile does not fit this file. */
function buysForIncome({ entries, layout }: Situation, invert: boolean): boolean {
  const purchases = entries.filter((entry) => isCardPurchase(entry, layout.columns));
  return purchases.length > 0 && purchases.every(({ transaction }) => isNegative(transaction.amount) === invert);
}

function inverts(situation: Situation, isBare: boolean, money: MoneyReader, reading: Reading): boolean {
  const { input, profile, remembered } = reading;
  const say = (invert: boolean, why: string | undefined): boolean => {
    if (why) input.explain(`Signs: ${invert ? "the opposite of what is written" : "as written"}, by ${why}`);
    return invert;
  };
  if (input.options.invert !== undefined) return say(input.options.invert, "your answer");
  // Earlier files may have had purchases alone, with no mark or second column to tell the way.
  const saysMore = situation.unnamedSides || money.marksCreditsAlone;
  if (remembered.invert !== undefined && !saysMore) return say(remembered.invert, "your earlier answer");
  if (profile.invert !== undefined && !profile.ifOpen && !money.marksCreditsAlone) {
    if (reading.accountType === "creditcard" && buysForIncome(situation, profile.invert))
      throw askOrientation(situation);
    return say(profile.invert, "the profile");
  }
  if (profile.literal || !isBare) return false;

  const found = orientationOf(situation, reading);
  const before = saysMore ? undefined : remembered.invertedBefore;
  if (found?.evidence) {
    if (before === !found.invert && !found.isCertain) throw askOrientation(situation);
    if (!situation.unnamedSides) reading.proved.invertedBefore = found.invert;
    return say(found.invert, found.evidence);
  }
  if (before !== undefined) return say(before, "earlier files of this layout");
  if (profile.invert !== undefined) return say(profile.invert, "the profile");
  if (found) return found.invert;
  throw askOrientation(situation);
}
