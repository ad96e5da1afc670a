import { isNegative, negateAmount, ZERO } from "@banking-tool/sdk";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { firstCell } from "../grid/grid.ts";
import { tradeActionIn } from "../vocabulary/row-texts.ts";

/** Some brokers write what every purchase cost without a minus. Some of them list its cash in a second row. */
export function signTrades(entries: readonly Entry[], layout: Layout, reading: Reading): void {
  const { columns, all } = layout;
  const actions = columns.action ?? (all.some(({ roles }) => roles.has("quantity")) ? columns.type : undefined);
  if (!actions || columns.balance) return;
  const actionOf = ({ row }: Entry): string | undefined => tradeActionIn(firstCell(row, actions))?.action;
  const purchases = entries.filter((entry) => actionOf(entry) === "buy");
  if (purchases.length === 0 || purchases.some(({ transaction }) => isNegative(transaction.amount))) return;

  const trades = new Set([...purchases, ...entries.filter((entry) => actionOf(entry) === "sell")]);
  const cash = new Set(entries.flatMap((entry) => (trades.has(entry) ? [] : keysOf(entry, layout))));
  const hasCashRow = (trade: Entry): boolean => keysOf(trade, layout, true).some((key) => cash.has(key));
  if (purchases.every(hasCashRow)) {
    for (const { transaction } of [...trades].filter(hasCashRow)) transaction.amount = ZERO;
    reading.warn("trades whose cash has a row of its own have the amount 0.00.", purchases[0]?.row.line);
  } else if (columns.units || all.some(({ roles }) => roles.has("price"))) {
    for (const { transaction } of purchases) transaction.amount = negateAmount(transaction.amount);
  }
}

/** The two rows of a trade share their day, and their size or reference. */
function keysOf({ row, transaction }: Entry, { columns }: Layout, opposite = false): string[] {
  const amount = opposite ? negateAmount(transaction.amount) : transaction.amount;
  const reference = firstCell(row, columns.reference);
  const keys = [amount, ...(reference ? [`${isNegative(amount)} ${reference}`] : [])];
  return keys.map((key) => `${transaction.date} ${key}`);
}
