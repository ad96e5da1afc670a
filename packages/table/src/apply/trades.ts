import {
  type Amount,
  absoluteAmount,
  isNegative,
  negateAmount,
  parseAmount,
  type Trade,
  ZERO,
} from "@banking-tool/sdk";
import { amountWith, writtenAmount } from "../cells/amounts.ts";
import { firstCell } from "../grid/grid.ts";
import { moneyColumns } from "../profiles/fields.ts";
import { tradeActionIn } from "../vocabulary/row-texts.ts";
import type { Entry, Layout } from "./reading.ts";

const ISIN = /^[A-Z]{2}[A-Z\d]{9}\d$/;
const MONEY_MARKET = /^sweep|money market/i;
const ONE = parseAmount("1");

/** Adds the securities side of a broker's row. Cash that merely comes or goes has none. */
export function addTrade({ row, transaction }: Entry, { columns, marks, all }: Layout): void {
  const mark = marks.get(moneyColumns(columns)[0] ?? 0) ?? ".";
  const figureIn = (list: number[] | undefined): Amount | undefined => {
    const written = writtenAmount(firstCell(row, list));
    const figure = written && amountWith(written, mark);
    return figure === ZERO ? undefined : figure;
  };
  const [ticker, text] = [firstCell(row, columns.symbol), firstCell(row, columns.action)];
  const named = tradeActionIn(text);
  const cash = transaction.amount;
  // Cash that is swept into a money market fund buys shares at 1.00.
  const isSweep =
    !figureIn(columns.units) &&
    cash !== ZERO &&
    /^(buy|sell)$/.test(named?.action ?? "") &&
    row.cells.some((cell) => MONEY_MARKET.test(cell));
  const units = figureIn(columns.units) ?? (isSweep ? cash : undefined);
  const isIncome = named?.action === "income" || named?.action === "expense";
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
  if (cash === ZERO) return named ?? "transfer";
  return named ? "other" : isNegative(cash) ? "buy" : "sell";
}
