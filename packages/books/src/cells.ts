import { type Amount, absoluteAmount, negateAmount, type Transaction } from "@banking-tool/sdk";
import { readQuantity } from "./journal/read/amounts.ts";

const CENTS = /\d([.,])\d\d(?![\d.,])/;
const NEGATIVE = /^\((.+)\)$|^(.+)-$/;

/** A cell of the row's file as an amount, however the bank wrote it: `$1,600.00`, `(12.00)` or `1.600,00 €`. */
export function amountInCell(cell: string, { sourceFields = {} }: Transaction): Amount | undefined {
  const text = cell.normalize("NFKC").replace(/['’]/g, "").replace("−", "-").trim();
  const [, bracketed, trailing] = NEGATIVE.exec(text) ?? [];
  // The row's other figures tell what the mark in `1,600` is.
  const hasDecimalComma = (_: string, number: string): boolean | undefined =>
    /[.,]\d{3}$/.test(number) ? CENTS.exec(Object.values(sourceFields).join(" "))?.[1] === "," : undefined;
  const quantity = readQuantity(bracketed ?? trailing ?? text, hasDecimalComma);
  if (!quantity || !/^(|[A-Z]{3}|[A-Z]{0,2}\p{Sc}|kr|zł|Kč|Ft)$/u.test(quantity.commodity)) return undefined;
  return (bracketed ?? trailing) ? negateAmount(absoluteAmount(quantity.amount)) : quantity.amount;
}
