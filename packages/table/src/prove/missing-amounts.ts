import { type Amount, absoluteAmount, FormatError, subtractAmounts, ZERO } from "@banking-tool/sdk";
import { textIn } from "../apply/details.ts";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { amountWith, writtenAmount } from "../cells/amounts.ts";
import { columnsOf } from "../profiles/fields.ts";

const FIGURE_IN_TEXT = /\d(?:[\d.,']{0,20}\d)?/g;
const ROUNDING = /^-?0\.0[12]$/;

/**
 * Gives a row without an amount the one by which it moves the balance, if its text names that figure too.
 * One that moves the balance by nothing, or by a rounded cent, is left out. `entries` are in booking order.
 */
export function fillMissingAmounts(entries: readonly Entry[], { columns }: Layout, reading: Reading): readonly Entry[] {
  if (!entries.some((entry) => entry.lacksAmount)) return entries;
  const texts = columnsOf(columns, "payee", "purpose");
  const idle: number[] = [];
  const kept = entries.filter(({ row, transaction, lacksAmount }, index) => {
    if (!lacksAmount) return true;
    const [before, after] = [entries[index - 1]?.transaction.runningBalance, transaction.runningBalance];
    const change = before && after && subtractAmounts(after, before);
    if (change === ZERO || ROUNDING.test(change ?? "")) idle.push(row.line);
    else if (change && figuresIn(textIn(row, texts, " ")).includes(absoluteAmount(change))) {
      transaction.amount = change;
      reading.input.explain(`Line ${row.line}: the amount ${change}, by its text and the balance`);
      return true;
    } else reading.input.badRow(new FormatError("missing-amount", "the row has a date but no amount.", row));
    return false;
  });
  const rows = idle.length > 1 ? `this row and ${idle.length - 1} more have` : "this row has";
  if (idle.length > 0) reading.warn(`${rows} no amount, and will not be read as transactions.`, idle[0]);
  return kept;
}

/** A text need not have the decimal mark of the table, so both are tried. */
function figuresIn(text: string): Amount[] {
  const written = (text.match(FIGURE_IN_TEXT) ?? []).flatMap((figure) => writtenAmount(figure) ?? []);
  return written.flatMap((figure) => [amountWith(figure, "."), amountWith(figure, ",")].flatMap((one) => one ?? []));
}
