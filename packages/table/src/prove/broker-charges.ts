import {
  type Amount,
  absoluteAmount,
  addAmounts,
  multiplyAmounts,
  negateAmount,
  roundAmount,
  subtractAmounts,
  ZERO,
} from "@banking-tool/sdk";
import type { MoneyReader } from "../apply/money-reader.ts";
import type { Entry, Layout } from "../apply/reading.ts";
import { columnReference, isSigned } from "../infer/survey.ts";
import { taxColumn, whichFee } from "./fees.ts";

/** Some brokers' amounts leave out fees and taxes. A trade shows it, by costing just its units times its price. */
export function deductCharges(entries: readonly Entry[], layout: Layout, money: MoneyReader): void {
  const { columns, all } = layout;
  const taxes = taxColumn(layout);
  const isAnswered = !!taxes && columns.fee?.[0] === taxes.index;
  if (!columns.units || columns.balance || (columns.fee && !isAnswered)) return;
  const areSigned = all.some((column) => (column === taxes || column.roles.has("fee")) && isSigned(column));
  const taxOf = ({ row }: Entry): Amount => {
    const isOpen = taxes && !columns.includedFee?.includes(taxes.index);
    const tax = (isOpen && money.figureIn(row, [taxes.index])) || ZERO;
    return areSigned ? negateAmount(tax) : tax;
  };
  const chargeOf = (entry: Entry): Amount =>
    addAmounts(entry.transaction.trade?.fees ?? entry.transaction.fee ?? ZERO, taxOf(entry));
  const charged = entries.filter((entry) => chargeOf(entry) !== ZERO);
  // A charge of a few cents may hide in the rounding of the price.
  const telling = charged.filter((entry) => !/^-?0\.0/.test(chargeOf(entry)));
  const gross = telling.filter((entry) => isWorth(entry, entry.transaction.amount));
  const hasNet = telling.some((entry) => isWorth(entry, addAmounts(entry.transaction.amount, chargeOf(entry))));
  const taxed = charged.filter((entry) => taxOf(entry) !== ZERO);
  const isTaxAlone = taxed.some(({ transaction }) => transaction.amount === ZERO && !transaction.trade?.units);
  const areOnTop = isAnswered || (!hasNet && (gross.length > 0 || isTaxAlone));
  const [open] = areOnTop || hasNet || all[columns.amount?.[0] ?? -1]?.roles.has("net") ? [] : taxed;
  if (open && taxes) throw whichFee(open, absoluteAmount(taxOf(open)), columnReference(all, taxes.index));
  for (const entry of areOnTop ? charged : gross) {
    entry.transaction.amount = subtractAmounts(entry.transaction.amount, chargeOf(entry));
  }
}

function isWorth({ transaction: { trade } }: Entry, amount: Amount): boolean {
  if (!trade?.units || !trade.unitPrice) return false;
  return absoluteAmount(roundAmount(multiplyAmounts(trade.units, trade.unitPrice), 2)) === absoluteAmount(amount);
}
