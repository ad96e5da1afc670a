import { quote, subtractAmounts, ZERO } from "@banking-tool/sdk";
import { writtenAmount } from "../cells/amounts.ts";
import { cellAt, firstCell, type Row } from "../grid/grid.ts";
import { columnsOf, moneyColumns } from "../profiles/fields.ts";
import { sameSize } from "../prove/sums.ts";
import { type Label, labelOf } from "../vocabulary/cell-words.ts";
import type { MoneyReader } from "./money-reader.ts";
import type { Layout, Reading } from "./reading.ts";

// A cheap test, since every cell of the file takes it.
const MAY_NAME_BALANCE = /bal|sald|sdo|sold|stand|forward|zůstatek|egyenleg|atlikums|likutis|остаток|余额/i;
// Bookkeeping programs start an account with a real transaction of this name.
const OPENING_ENTRY = /^(opening|starting|initial) balance$/i;
const END_ROWS = 5;
const NEAR_ROWS = 100;

/** Whether a dated row states a balance, even where it does so in the amount's column. */
export function isBalanceRow(row: Row, layout: Layout, money: MoneyReader, reading: Reading): boolean {
  const label = reading.profile.literal ? undefined : row.cells.find(balanceLabel);
  if (!label) return false;
  const { columns, table } = layout;
  if (!moneyColumns(columns).some((column) => /[1-9]/.test(cellAt(row, column)))) return true;
  const saysMore = columnsOf(columns, "payee", "purpose").some((column) => ![label, ""].includes(cellAt(row, column)));
  const balance = money.figureIn(row, columns.balance);
  if (saysMore || (balance && balance !== money.amountOf(row))) return false;
  // With a balance at both ends, the sum of the rows is checked against them.
  const ends = [...table.body.slice(0, END_ROWS), ...table.body.slice(-END_ROWS)];
  const labels = new Set(ends.flatMap(({ cells }) => cells.map(balanceLabel)));
  if (labels.has("opening") && labels.has("closing")) return true;
  const isBalance = !(OPENING_ENTRY.test(label) && columns.category);
  const taken = isBalance ? "a balance, not as a transaction" : "a transaction, since it has an amount";
  reading.warn(`${quote(label)} is taken as ${taken}.`, row.line);
  return isBalance;
}

/** A notice, such as of a new interest rate, repeats the balance of a neighbouring row. */
export function repeatsBalance(rows: readonly Row[], index: number, { columns }: Layout): boolean {
  const [before, own, after] = [index - 1, index, index + 1].map(
    (at) => rows[at] && firstCell(rows[at], columns.balance),
  );
  return /\d/.test(own ?? "") && (own === before || own === after);
}

/** Whether the running balance leads into a row and out of it again, so that its money moved whatever its status says. */
export function carriesBalance(rows: readonly Row[], index: number, { columns }: Layout, money: MoneyReader): boolean {
  const row = rows[index];
  const hasBalance = (one: Row): boolean => writtenAmount(firstCell(one, columns.balance)) !== undefined;
  if (!row || !hasBalance(row)) return false;
  const isLink = (other: Row): boolean =>
    hasBalance(other) && firstCell(other, columns.currency) === firstCell(row, columns.currency);
  const above = rows.slice(Math.max(0, index - NEAR_ROWS), index).findLast(isLink);
  const below = rows.slice(index + 1, index + NEAR_ROWS).find(isLink);
  const follows = (earlier: Row, later: Row): boolean => {
    const change = subtractAmounts(money.balanceOf(later) ?? ZERO, money.balanceOf(earlier) ?? ZERO);
    return change !== ZERO && sameSize(change, money.amountOf(later));
  };
  if (!above || !below) return false;
  return (follows(above, row) && follows(row, below)) || (follows(below, row) && follows(row, above));
}

function balanceLabel(cell: string): Label | undefined {
  const label = MAY_NAME_BALANCE.test(cell) ? labelOf(cell) : undefined;
  return label === "opening" || label === "closing" ? label : undefined;
}
