import { absoluteAmount, isNegative, ZERO } from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import { debtorOf, isOwnMoney, isSplit, type Line, movedBy, type Register } from "../lines.ts";
import { markConversions } from "./conversions.ts";
import { cluesOf, hasUsersCategory, type Proof, proofOf, type Side } from "./evidence.ts";
import { OwnAccounts } from "./own-accounts.ts";
import { type Candidate, pairUp } from "./pair.ts";

/**
 * Marks the lines that move money between these accounts. Opposite amounts on nearby days are
 * never enough: each of the two rows must speak for it too.
 */
export function markTransfers(registers: readonly Register[]): void {
  const accounts = new OwnAccounts(registers);
  const sides: (Side & { proof?: Proof })[] = [];
  for (const register of registers) {
    for (const line of register.lines) if (isEligible(line)) sides.push({ line, register });
  }
  const isWhole = ({ line }: Side): boolean => line.paid !== undefined || !isSplit(line.row);
  for (const side of sides.filter(isWhole)) {
    side.proof = proofOf(side, accounts);
    if (side.proof) Object.assign(side.line, { transfer: true, evidence: side.proof.reason });
  }
  const open = sides.filter(({ line }) => line.transfer || !hasUsersCategory(line) || isOwnMoney(line.row.category));
  const converts = (side: Side): boolean => side.line.original.ownMoney === "conversion";
  const sameCurrency = registers.length > 1 ? open.filter((side) => !converts(side)) : [];
  for (const group of groupBy(sameCurrency, ({ line }) => absoluteAmount(movedBy(line))).values()) {
    const debits = group.filter(({ line }) => isNegative(line.row.amount)).length;
    if (debits === 0 || debits === group.length) continue;
    const candidates = group.map((side): Candidate => {
      const clues = cluesOf(side, side.proof, accounts);
      if (isWhole(side)) return { ...side, clues };
      // A rule's split of a loan payment gives way to the lender's own figures.
      return { ...side, clues: { ...clues, strong: [], weak: clues.weak.filter(({ key }) => key === "loan") } };
    });
    pairUp(candidates, (register) => accounts.idOf(register));
  }
  markConversions(open.filter(isWhole));
}

function isEligible(line: Line): boolean {
  const { row, original, transfer, categoryBy } = line;
  const isTrade = row.trade && (row.trade.units || !["transfer", "other"].includes(row.trade.action));
  const isSplitByHand = categoryBy === "edit" && isSplit(row) && !line.paid;
  const isRuledOut = transfer === false || row.status === "pending" || isTrade || original.reversal || isSplitByHand;
  return !isRuledOut && !debtorOf(row.category) && (line.paid ?? row.amount) !== ZERO;
}
