import { absoluteAmount, negateAmount, type Transaction } from "@banking-tool/sdk";
import { firstCell, type Row } from "../grid/grid.ts";
import { columnsOf } from "../profiles/fields.ts";
import { likelyDirection } from "../vocabulary/row-texts.ts";
import { textIn } from "./details.ts";
import type { MoneyReader } from "./money-reader.ts";
import type { Layout } from "./reading.ts";
import { figureAt } from "./securities.ts";

/**
 * A card may give a pending row only the price that was paid. That is its amount if a booked row with such a price in
 * the same currency was debited just that much.
 */
export function reservationIn(
  row: Row,
  booked: readonly Row[],
  layout: Layout,
  money: MoneyReader,
): Pick<Transaction, "amount" | "currency"> | undefined {
  const { all, columns } = layout;
  if (likelyDirection(textIn(row, columnsOf(columns, "payee", "purpose", "type"), " ")) === "in") return undefined;
  const currency = firstCell(row, columns.foreignCurrency);
  const alike = booked.filter((other) => firstCell(other, columns.foreignCurrency) === currency);
  for (const { index } of all.filter(({ roles }) => roles.has("amount") || roles.has("foreignAmount"))) {
    const price = figureAt(row, index, layout);
    if (!currency || !price || price !== absoluteAmount(price)) continue;
    const wasDebited = (other: Row): boolean =>
      money.hasAmount(other) && negateAmount(money.amountOf(other)) === figureAt(other, index, layout);
    const model = alike.find(wasDebited);
    if (model) return { amount: negateAmount(price), currency: money.currencyOf(model) };
  }
  return undefined;
}
