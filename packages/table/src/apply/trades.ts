import { type Amount, absoluteAmount, isNegative, negateAmount, type Trade, ZERO } from "@banking-tool/sdk";
import { firstCell } from "../grid/grid.ts";
import { tradeActionIn } from "../vocabulary/row-texts.ts";
import type { Entry, Layout } from "./reading.ts";
import { figureAt, ISIN, isTrade, ONE } from "./securities.ts";

const MONEY_MARKET = /^sweep|money market/i;

/** Adds the securities side of a broker's row. Cash that merely comes or goes has none. */
export function addTrade({ row, transaction }: Entry, layout: Layout): void {
  const { columns, all } = layout;
  const figureIn = (list: number[] | undefined): Amount | undefined => figureAt(row, list?.[0], layout);
  const [ticker, text] = [firstCell(row, columns.symbol), firstCell(row, columns.action)];
  const named = tradeActionIn(text);
  const cash = transaction.amount;
  // Cash that is swept into a money market fund buys shares at 1.00.
  const isSweep =
    !figureIn(columns.units) &&
    cash !== ZERO &&
    isTrade(named?.action) &&
    row.cells.some((cell) => MONEY_MARKET.test(cell));
  const units = figureIn(columns.units) ?? (isSweep ? cash : undefined);
  // What is paid in units changes the holding, and is no cash income.
  const isIncome = (named?.action === "income" || named?.action === "expense") && !(units && cash === ZERO);
  if (!units && !isIncome) return;
  const described = all.find(({ name }) => /^(symbol )?description$/i.test(name))?.index;
  const name = firstCell(row, columns.securityName ?? (ticker && described !== undefined ? [described] : []));
  const trade: Trade = { ...(isIncome && named ? named : { action: actionOf(named?.action, cash) }) };
  if (ticker) trade[ISIN.test(ticker) ? "securityId" : "ticker"] = ticker;
  if (name && (ticker || units)) trade.name = name;
  if (units && !isIncome) {
    const leaves = trade.action === "sell" || (trade.action !== "buy" && isNegative(units));
    trade.units = leaves ? negateAmount(absoluteAmount(units)) : absoluteAmount(units);
    const price = figureIn(columns.price) ?? (isSweep ? ONE : undefined);
    if (price) trade.unitPrice = absoluteAmount(price);
  }
  if (transaction.fee) trade.fees = transaction.fee;
  delete transaction.fee;
  transaction.trade = trade;
}

function actionOf(named: Trade["action"] | undefined, cash: Amount): Trade["action"] {
  if (named === "buy" || named === "sell") return named;
  if (cash === ZERO) return named === "split" ? named : "transfer";
  return named ? "other" : isNegative(cash) ? "buy" : "sell";
}
