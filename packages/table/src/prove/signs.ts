import { type Amount, absoluteAmount, isNegative, negateAmount, subtractAmounts, ZERO } from "@banking-tool/sdk";
import type { MoneyReader } from "../apply/money-reader.ts";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { firstCell } from "../grid/grid.ts";
import { settleWith } from "../profiles/profile.ts";
import { CARD_REPAYMENT } from "../vocabulary/cell-words.ts";
import { agrees, movedIn, opposes, type Step, stepsOf } from "./running-balance.ts";
import { signUnsigned } from "./unsigned.ts";

/** One account's rows in booking order, with what is needed to judge them. */
export interface Run {
  entries: readonly Entry[];
  layout: Layout;
  money: MoneyReader;
  opening: Amount | undefined;
  /** A profile has left rows out, so the balance cannot be followed. */
  filtered: boolean;
}

interface Settled {
  entries: readonly Entry[];
  /** The file's balances are what the user owes, and have been negated. */
  owed: boolean;
}

const CARD_COLUMN = /card|kart|carte|tarjeta|merchant/i;

/** Settles signs and fees with the help of the running balance, and warns where it does not follow. */
export function settleSigns(run: Run, reading: Reading): Settled {
  const steps = run.layout.columns.balance ? stepsOf(run.entries, run.opening) : [];
  const entries = signUnsigned(run, steps, reading);
  if (run.layout.columns.fee) deductFees(run, steps, reading);
  const { profile, input } = reading;
  // With --invert as well, the signs are flipped after the importer, and once is what both mean.
  const flip = profile.invert === true && !input.options.invert;
  if (flip) for (const { transaction } of entries) transaction.amount = negateAmount(transaction.amount);
  const current = flip && steps.length > 0 ? stepsOf(entries, run.opening) : steps;
  const opposed = current.filter(opposes).length > current.filter(agrees).length;
  const owed = opposed ? settleOpposition(run, entries, reading) : flip && steps.length === 0;
  if (owed) negateBalances(entries);
  const opening = run.opening && owed ? negateAmount(run.opening) : run.opening;
  if (!run.filtered) warnOfGaps(opposed ? stepsOf(entries, opening) : current, reading);
  if (!opposed && signsAreOpen(run, reading)) warnOfCardSigns(run, steps, reading);
  return { entries, owed };
}

function signsAreOpen({ money }: Run, { profile, input }: Reading): boolean {
  const bare = money.convention === "signed" || money.convention === "unsigned";
  return bare && !profile.literal && profile.invert === undefined && !input.options.invert;
}

/** Some banks show a fee that is part of the amount, and others one that comes on top. */
function deductFees({ entries, layout, money }: Run, steps: readonly Step[], reading: Reading): void {
  const feeOf = (entry: Entry): Amount => absoluteAmount(money.figureIn(entry.row, layout.columns.fee) ?? ZERO);
  const charged = entries.filter((entry) => feeOf(entry) !== ZERO);
  const proofs = steps.filter((step) => feeOf(step.entry) !== ZERO);
  const onTop = proofs.filter((step) => step.change === subtractAmounts(movedIn(step), feeOf(step.entry))).length;
  const included = proofs.filter(agrees).length;
  if (reading.profile.columns?.fee || onTop > included) {
    for (const entry of charged) entry.transaction.amount = subtractAmounts(entry.transaction.amount, feeOf(entry));
  } else if (charged[0] && included === 0) {
    const fix = settleWith(`columns: { fee: ${(layout.columns.fee?.[0] ?? 0) + 1} }`);
    reading.warn(`the fee is taken to be part of the amount. If it comes on top, say so. ${fix}`, charged[0].row.line);
  }
}

/**
 * The balance moves against the amounts: either spending is written as positive, or the balance is
 * a card's debt. Most rows of an account are spending, which tells the two apart. True for a debt.
 */
function settleOpposition(run: Run, entries: readonly Entry[], reading: Reading): boolean {
  if (!signsAreOpen(run, reading)) {
    warnOfUnnamedDebit(run.layout, reading);
    return true;
  }
  const spending = entries.filter((entry) => isNegative(entry.transaction.amount)).length;
  if (spending * 2 > entries.length) {
    reading.warn(
      "the balance rises as money goes out, so it is taken as a debt. If the signs are wrong, give --invert.",
    );
    return true;
  }
  for (const { transaction } of entries) transaction.amount = negateAmount(transaction.amount);
  reading.warn(
    `the balance shows that positive amounts are money out, so all signs are flipped. You can keep them. ${settleWith("invert: false")}`,
  );
  return false;
}

function warnOfUnnamedDebit({ all, columns }: Layout, { profile, input, warn }: Reading): void {
  const debit = all[columns.debit?.[0] ?? -1];
  if (debit?.roles.size !== 0 || profile.columns?.debit || input.options.invert) return;
  warn(
    `column ${debit.index + 1} is taken as money out and the balance as a debt. If the signs are wrong, give --invert.`,
  );
}

function negateBalances(entries: readonly Entry[]): void {
  for (const { transaction } of entries) {
    if (transaction.runningBalance) transaction.runningBalance = negateAmount(transaction.runningBalance);
  }
}

function warnOfGaps(steps: readonly Step[], reading: Reading): void {
  const gaps = steps.filter((step) => !agrees(step));
  const [first] = gaps;
  if (!first) return;
  const missing = subtractAmounts(first.change, movedIn(first));
  const more =
    gaps.length > 1 ? ` It also jumps in ${gaps.length - 1} other ${gaps.length > 2 ? "places" : "place"}.` : "";
  const message = `the running balance differs by ${missing} from what the rows add up to: rows may be missing.${more}`;
  reading.warn(message, first.entry.row.line);
}

/** Card issuers often write purchases as positive. That cannot be proved, but it should not pass in silence. */
function warnOfCardSigns({ entries, layout, money }: Run, steps: readonly Step[], reading: Reading): void {
  const cardLike = layout.all.some((column) => CARD_COLUMN.test(column.name));
  if (money.convention === "unsigned") {
    if (steps.length > 0 || !(cardLike || entries.length >= 5 || !layout.table.header)) return;
    reading.warn("every amount is positive and is read as money in. If these are payments, give --invert.");
    return;
  }
  const negative = entries.filter((entry) => isNegative(entry.transaction.amount));
  if (negative.length * 2 > entries.length) return;
  const isPurchase = ({ row }: Entry): boolean => /^purchase$/i.test(firstCell(row, layout.columns.type));
  const repayment = negative.find(({ row }) => row.cells.some((cell) => CARD_REPAYMENT.test(cell)));
  const sign = repayment ?? (negative.some(isPurchase) ? undefined : entries.find(isPurchase));
  if (!sign) return;
  reading.warn("this looks like a card statement with positive purchases. If so, give --invert.", sign.row.line);
}
