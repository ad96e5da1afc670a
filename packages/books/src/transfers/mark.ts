import { absoluteAmount, addDays, compareDays, daysBetween, isNegative, ZERO } from "@banking-tool/sdk";
import { isOwnMoney, isSplit, type Line, type Register } from "../lines.ts";
import { isCardPayment, isRuledOut, pointsTo, type Side, weighPair } from "./evidence.ts";

const LONGEST_TRANSIT_DAYS = 7;

const TRANSFER_CATEGORY = /^\[.+\]$|^(equity:|assets:)?transfers?$/i;

interface Pair {
  out: Side;
  into: Side;
  weight: number;
  days: number;
}

/**
 * Marks the lines that move money between these accounts. Opposite amounts on nearby days are
 * never enough: the rows' texts, counterparties or categories must speak for it too.
 */
export function markTransfers(registers: readonly Register[]): void {
  const sides = registers.flatMap((register) => register.lines.map((line) => ({ line, register }))).filter(isEligible);
  for (const side of sides) if (isDeclared(side, registers)) side.line.transfer = true;
  const open = sides.filter(({ line }) => line.transfer || !hasUsersCategory(line) || isOwnMoney(line.row.category));
  if (registers.length > 1) pairUp(open);
  // Paying off a card is no income, whether or not the paying account's statement ever comes.
  const unclaimed = open.filter(({ line }) => line.categoryBy !== "rule" && !hasUsersCategory(line));
  for (const { line } of unclaimed.filter(isCardPayment)) line.transfer = true;
}

function hasUsersCategory({ categoryBy, row }: Line): boolean {
  return categoryBy === "edit" && row.category !== undefined;
}

/** One to one: the strongest evidence first, then the nearest days. */
function pairUp(sides: readonly Side[]): void {
  const pairs = [...byAmount(sides).values()].flatMap(candidates);
  for (const { out, into } of pairs.sort((a, b) => b.weight - a.weight || a.days - b.days)) {
    if (out.line.partner || into.line.partner) continue;
    Object.assign(out.line, { transfer: true, partner: into.line.row });
    Object.assign(into.line, { transfer: true, partner: out.line.row });
  }
}

function isEligible(side: Side): boolean {
  return side.line.row.amount !== ZERO && !isRuledOut(side) && !isSplit(side.line.row);
}

/** A transfer on its own evidence, whether or not the other side ever arrives. */
function isDeclared(side: Side, registers: readonly Register[]): boolean {
  const { row, categoryBy } = side.line;
  if (TRANSFER_CATEGORY.test(row.category ?? "") && (categoryBy !== "bank" || row.category?.startsWith("[")))
    return true;
  // The user's category overrules the bank's counterparty.
  const clues = hasUsersCategory(side.line) ? { category: row.category } : row;
  return registers.some((other) => other !== side.register && pointsTo(clues, other));
}

function byAmount(sides: readonly Side[]): Map<string, Side[]> {
  const groups = new Map<string, Side[]>();
  for (const side of sides) {
    const key = absoluteAmount(side.line.row.amount);
    const group = groups.get(key);
    if (group) group.push(side);
    else groups.set(key, [side]);
  }
  return groups;
}

function candidates(group: Side[]): Pair[] {
  const sorted = group.sort((a, b) => compareDays(a.line.row.date, b.line.row.date));
  const pairs: Pair[] = [];
  for (const [index, first] of sorted.entries()) {
    const last = addDays(first.line.row.date, LONGEST_TRANSIT_DAYS);
    for (let at = index + 1, second = sorted[at]; second && second.line.row.date <= last; second = sorted[++at]) {
      if (!areOpposite(first, second)) continue;
      const [out, into] = isNegative(first.line.row.amount) ? [first, second] : [second, first];
      const weight = weighPair(out, into);
      if (weight !== undefined)
        pairs.push({ out, into, weight, days: daysBetween(first.line.row.date, second.line.row.date) });
    }
  }
  return pairs;
}

function areOpposite(left: Side, right: Side): boolean {
  const [a, b] = [left.line.row, right.line.row];
  return (
    left.register !== right.register &&
    a.amount !== b.amount &&
    (!a.currency || !b.currency || a.currency === b.currency)
  );
}
