import { absoluteAmount, compareAmounts, isNegative, ZERO } from "@banking-tool/sdk";
import { textIn } from "../apply/details.ts";
import type { Entry, Layout } from "../apply/reading.ts";
import { cellAt, type Row } from "../grid/grid.ts";
import { type Column, valuesOf } from "../infer/survey.ts";
import { columnsOf } from "../profiles/fields.ts";
import { BILL_PAYMENT, CARD_COLUMN, FROM_SHOP, likelyDirection, OF_PURCHASE } from "../vocabulary/row-texts.ts";

const CARD_NUMBER = /^\W*(?:[\dx*•. -]*[\dx*• -])?\d{4}\W*$/i;
const HOLDER = /^(card ?holder( name)?|name on card|karteninhaber(in)?|kaarthouder|portador)$/i;
const MOST_CARDS = 3;

/**
 * Whether the positive rows were made with the holder's card, at too many shops to be refunds, and each negative one
 * is a refund or pays the bill. Two shops will do beside such a row.
 */
export function listsCardPurchases(entries: readonly Entry[], layout: Layout, isCard: boolean): boolean {
  const marks = layout.all.filter((column) => OF_PURCHASE.test(column.name) || holdsOwnCards(column));
  const usesCard = ({ row }: Entry): boolean => marks.some(({ index }) => /[\p{L}\d]/u.test(cellAt(row, index)));
  const negatives = entries.filter(({ transaction }) => isNegative(transaction.amount));
  const positives = entries.filter(({ transaction: { amount } }) => amount !== ZERO && !isNegative(amount));
  const purchases = positives.filter(
    (entry) => (isCard || usesCard(entry)) && !FROM_SHOP.test(textOf(entry.row, layout)),
  );
  const outweighs = ({ transaction: { amount } }: Entry): boolean =>
    purchases.every(({ transaction }) => compareAmounts(absoluteAmount(amount), transaction.amount) >= 0);
  const sizes = new Set(purchases.map(({ transaction }) => transaction.amount));
  const comesIn = (entry: Entry): boolean =>
    (sizes.has(absoluteAmount(entry.transaction.amount)) && usesCard(entry)) ||
    likelyDirection(textOf(entry.row, layout)) === "in" ||
    ((BILL_PAYMENT.test(textOf(entry.row, layout)) || !usesCard(entry)) &&
      !likelyDirection(textOf(entry.row, layout)) &&
      outweighs(entry));
  const shops = new Set(purchases.map((entry) => textOf(entry.row, layout).replace(/\d+/g, ""))).size;
  // A prepaid card's top-ups are round.
  const arePrices = purchases.some(({ transaction }) => !/00(\.00)?$|[05]\.00$/.test(transaction.amount));
  if (!arePrices || purchases.length * 5 < positives.length * 4) return false;
  if (shops >= 5 && positives.length > 2 * negatives.length) return true;
  if (negatives.length > 0) return shops > 1 && negatives.length < purchases.length && negatives.every(comesIn);
  // A current account may name its card in every row.
  const showsShops = marks.some(({ name }) => OF_PURCHASE.test(name) || HOLDER.test(name));
  return shops > 2 && (isCard || showsShops || purchases.some((entry) => likelyDirection(textOf(entry.row, layout))));
}

/** The cards in a shop's list are its customers', and differ from row to row. */
function holdsOwnCards(column: Column): boolean {
  const cards = valuesOf(column);
  const areFew = cards.length <= MOST_CARDS && cards.length < column.filled.length;
  const areNumbers = CARD_COLUMN.test(column.name) && cards.every((card) => CARD_NUMBER.test(card));
  return areFew && (areNumbers || HOLDER.test(column.name));
}

export function textOf(row: Row, { columns }: Layout): string {
  return textIn(row, columnsOf(columns, "payee", "purpose", "type"), " ").slice(0, 300);
}
