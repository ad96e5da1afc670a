import { absoluteAmount, isNegative, negateAmount, sumAmounts, ZERO } from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import { debtorOf, isOwnMoney, isSplit, type Line, movedBy, type Register } from "../lines.ts";
import { markConversions } from "./conversions.ts";
import { cluesOf, hasUsersCategory, type Proof, proofOf, type Side } from "./evidence.ts";
import { OwnAccounts } from "./own-accounts.ts";
import { type Candidate, pairUp } from "./pair.ts";
import { markWalletFunding } from "./wallets.ts";

type ProvedSide = Side & { proof?: Proof };

/**
 * Marks the lines that move money between these accounts. Opposite amounts on nearby days are
 * never enough: each of the two rows must speak for it too.
 */
export function markTransfers(registers: readonly Register[]): void {
  const accounts = new OwnAccounts(registers);
  const converts = (side: Side): boolean => side.line.original.ownMoney === "conversion";
  const canPair = registers.length > 1 || registers.some(hasSeveralCurrencies);
  const open: ProvedSide[] = [];
  for (const register of registers) {
    for (const line of register.lines) {
      if (!isEligible(line)) continue;
      const side: ProvedSide = { line, register, proof: undefined };
      if (isWhole(side)) side.proof = proofOf(side, accounts);
      if (side.proof) Object.assign(line, { transfer: true, evidence: side.proof.reason });
      if (!canPair && !converts(side)) continue;
      if (line.transfer || !hasUsersCategory(line) || isOwnMoney(line.row.category)) open.push(side);
    }
  }
  const sameCurrency = registers.length > 1 ? open.filter((side) => !converts(side)) : [];
  for (const group of groupBy(sameCurrency, ({ line }) => absoluteAmount(movedBy(line))).values()) {
    const debits = group.filter(({ line }) => isNegative(line.row.amount)).length;
    if (debits === 0 || debits === group.length) continue;
    pair(group, accounts);
  }
  pairLoanDays(sameCurrency, accounts);
  markWalletFunding(sameCurrency.filter(isWhole), registers);
  markConversions(open.filter(isWhole));
}

function hasSeveralCurrencies({ lines }: Register): boolean {
  return lines.some(({ row }) => row.currency !== lines[0]?.row.currency);
}

function isWhole({ line }: Side): boolean {
  return line.paid !== undefined || !isSplit(line.row);
}

/** The sides are all of one size. */
function pair(sides: readonly ProvedSide[], accounts: OwnAccounts): void {
  const candidates = sides.map((side): Candidate => {
    const clues = cluesOf(side, side.proof, accounts);
    if (isWhole(side)) return { ...side, clues };
    // A rule's split of a loan payment gives way to the lender's own figures.
    return { ...side, clues: { ...clues, strong: [], weak: clues.weak.filter(({ key }) => key === "loan") } };
  });
  pairUp(candidates, (register) => accounts.idOf(register));
}

/** A lender books the instalment and the extra principal apart, though they came as one payment. */
function pairLoanDays(sides: readonly ProvedSide[], accounts: OwnAccounts): void {
  const payments = sides.filter(
    ({ line, proof }) => proof?.kind === "loan" && !line.partner && !isNegative(line.row.amount),
  );
  const days = [...groupBy(payments, ({ line, register }) => `${accounts.idOf(register)} ${line.row.date}`).values()];
  const wholes = days.flatMap(([first, ...others]) => {
    if (!first || others.length === 0) return [];
    const parts = [first, ...others].map(({ line }) => line);
    return { ...first, line: { ...first.line, paid: sumAmounts(parts.map(movedBy)) }, parts };
  });
  if (wholes.length === 0) return;
  const unpaired = groupBy(sides, ({ line }) => (line.partner ? undefined : movedBy(line)));
  for (const [paid, credits] of groupBy(wholes, ({ line }) => line.paid)) {
    pair([...(unpaired.get(negateAmount(paid)) ?? []), ...credits], accounts);
  }
  for (const { line, parts } of wholes) for (const part of parts) part.partner = line.partner;
}

function isEligible(line: Line): boolean {
  const { row, original, transfer, categoryBy } = line;
  const isTrade = row.trade && (row.trade.units || !["transfer", "other"].includes(row.trade.action));
  const isSplitByHand = categoryBy === "edit" && isSplit(row) && !line.paid;
  const isRuledOut = transfer === false || row.status === "pending" || isTrade || original.reversal || isSplitByHand;
  return !isRuledOut && !debtorOf(row.category) && (line.paid ?? row.amount) !== ZERO;
}
