import { isNegative, negateAmount, type TradeAction, ZERO } from "@banking-tool/sdk";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { firstCell } from "../grid/grid.ts";
import { tradeActionIn } from "../vocabulary/row-texts.ts";
import { agrees, opposes, stepsOf } from "./running-balance.ts";

const NAMES_SECURITIES = /asset|invest|isin|securit|fund|ticker|symbol/i;

/** Where a broker's amount is what the securities are worth, makes it the cash that moved. */
export function signTrades(entries: readonly Entry[], layout: Layout, reading: Reading): void {
  const { columns } = layout;
  const actions = columns.action ?? (listsSecurities(layout) ? columns.type : undefined);
  if (!actions) return;
  const named = (...wanted: TradeAction[]): Entry[] =>
    entries.filter(({ row }) => wanted.some((action) => action === tradeActionIn(firstCell(row, actions))?.action));
  const inKind = columns.balance ? [] : named("split", "transfer").filter((entry) => movesShares(entry, layout));
  takeCashFrom(inKind, "splits and transfers of securities move no money and have the amount 0.00.", reading);

  const [purchases, sales] = [named("buy"), named("sell")];
  if (purchases.length === 0 || purchases.some(isOut)) return;
  const trades = new Set([...purchases, ...sales]);
  // A balance that rises by a purchase counts the securities too. One that opposes the other rows turns all round.
  const steps = stepsOf(entries, undefined);
  const bought = new Set(purchases);
  if (steps.some((step) => (bought.has(step.entry) ? agrees(step) : !trades.has(step.entry) && opposes(step)))) return;
  const cash = new Set(entries.flatMap((entry) => (trades.has(entry) ? [] : keysOf(entry, layout))));
  const hasCashRow = (trade: Entry): boolean => keysOf(trade, layout, true).some((key) => cash.has(key));
  if (purchases.every(hasCashRow)) {
    takeCashFrom(
      [...trades].filter(hasCashRow),
      "trades whose cash has a row of its own have the amount 0.00.",
      reading,
    );
    return;
  }
  for (const { transaction } of [...purchases, ...(sales.every(isOut) ? sales : [])]) {
    transaction.amount = negateAmount(transaction.amount);
  }
}

function listsSecurities({ all }: Layout): boolean {
  return all.some(({ roles }) => roles.has("quantity")) && all.some(({ name }) => NAMES_SECURITIES.test(name));
}

function isOut({ transaction }: Entry): boolean {
  return isNegative(transaction.amount);
}

function movesShares({ row, transaction }: Entry, { columns }: Layout): boolean {
  const hasShares = firstCell(row, columns.symbol) !== "" && /[1-9]/.test(firstCell(row, columns.units));
  return hasShares && transaction.amount !== ZERO;
}

function takeCashFrom(entries: readonly Entry[], warning: string, reading: Reading): void {
  for (const { transaction } of entries) transaction.amount = ZERO;
  if (entries[0]) reading.warn(warning, entries[0].row.line);
}

/** The two rows of a trade share their day, and their size or reference. */
function keysOf({ row, transaction }: Entry, { columns }: Layout, opposite = false): string[] {
  const amount = opposite ? negateAmount(transaction.amount) : transaction.amount;
  const reference = firstCell(row, columns.reference);
  const keys = [amount, ...(reference ? [`${isNegative(amount)} ${reference}`] : [])];
  return keys.map((key) => `${transaction.date} ${key}`);
}
