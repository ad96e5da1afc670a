import { type Amount, absoluteAmount, isNegative, negateAmount, subtractAmounts, ZERO } from "@banking-tool/sdk";
import { amountByOwnMark, isBlankAmount, writtenAmount } from "../cells/amounts.ts";
import type { Column } from "./survey.ts";

type Amounts = readonly (Amount | undefined)[];

export function amountsIn(column: Column): Amounts {
  return column.cells.map((cell) => {
    const written = cell.length > 40 ? undefined : writtenAmount(cell);
    return written && amountByOwnMark(written);
  });
}

export function netOf(debit: Column, credit: Column): Amounts {
  const credits = amountsIn(credit);
  return amountsIn(debit).map((out, row) => (out && out !== ZERO ? negateAmount(absoluteAmount(out)) : credits[row]));
}

interface BalanceChange {
  /** The row that has the new balance. */
  row: number;
  change: Amount;
}

function changesOf(balance: Column): BalanceChange[] {
  const balances = amountsIn(balance);
  return balances.flatMap((current, row) => {
    const previous = balances[row - 1];
    return current && previous && current !== previous ? { row, change: subtractAmounts(current, previous) } : [];
  });
}

export function risesAndFalls(balance: Column): boolean {
  return new Set(changesOf(balance).map(({ change }) => isNegative(change))).size === 2;
}

/** The share of the balance's changes that these amounts explain, read upwards or downwards. */
export function shareExplained(amounts: Amounts, balance: Column, signed = false): number {
  const changes = changesOf(balance);
  const same = (a: Amount | undefined, b: Amount): boolean => a === b || (!signed && a === negateAmount(b));
  const down = changes.filter(({ row, change }) => same(amounts[row], change));
  const up = changes.filter(({ row, change }) => same(amounts[row - 1], negateAmount(change)));
  return Math.max(down.length, up.length) / (changes.length || 1);
}

export function explainsBalance(amounts: Amounts, balance: Column, signed = false): boolean {
  return shareExplained(amounts, balance, signed) > 0.5;
}

/** Whether the balance is the one before each row, in a table that runs from old to new. */
export function precedesAmounts(balance: Column, amounts: Amounts): boolean {
  const changes = changesOf(balance);
  const share = changes.filter(({ row, change }) => amounts[row - 1] === change).length / changes.length;
  return share > 0.5 && share > shareExplained(amounts, balance, true);
}

export function sameAmounts(left: Column, right: Column): boolean {
  const others = amountsIn(right);
  return amountsIn(left).every((amount, row) => amount === others[row]);
}

export function neverTogether(columns: readonly Column[]): boolean {
  const moves = (cell = ""): boolean => !isBlankAmount(cell) && /[1-9]/.test(cell);
  return (columns[0]?.cells ?? []).every((_, row) => columns.filter((column) => moves(column.cells[row])).length < 2);
}
