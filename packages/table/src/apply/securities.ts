import { type Amount, absoluteAmount, parseAmount, type TradeAction, ZERO } from "@banking-tool/sdk";
import { amountByOwnMark, writtenAmount } from "../cells/amounts.ts";
import { cellAt, type Row } from "../grid/grid.ts";
import { type Column, holdsAmounts, isFilled } from "../infer/survey.ts";
import { columnsOf, moneyColumns } from "../profiles/fields.ts";
import { directionOf } from "../vocabulary/cell-words.ts";
import { tradeActionIn } from "../vocabulary/row-texts.ts";
import { type Entry, type Layout, remembering } from "./reading.ts";

export const ISIN = /^[A-Z]{2}[A-Z\d]{9}\d$/;
export const ONE = parseAmount("1");
const NAMES_SECURITIES = /asset|invest|isin|securit|(?<!re)fund(?!ing)|ticker|symbol/i;

/** What a row of a broker's table says of securities. */
export interface Deal {
  entry: Entry;
  /** The cell that names its kind. */
  word: string;
  action: TradeAction | undefined;
  security: string;
  /** Undefined in a row of plain cash. */
  units: Amount | undefined;
  price: Amount | undefined;
}

/** Whether a table is a broker's, though its rows may say too little to be read as trades. */
export function listsSecurities({ all, columns }: Layout): boolean {
  if (columns.units || all.some(({ name, filled }) => /isin/i.test(name) && ISIN.test(filled[0] ?? ""))) return true;
  const hasUnits = all.some((column) => column.roles.has("quantity") && isFilled(column));
  const tells = (column: Column): boolean =>
    NAMES_SECURITIES.test(column.name) || /^trade/i.test(column.name) || namesTrades(column);
  return hasUnits && all.some(tells);
}

export function dealsIn(entries: readonly Entry[], layout: Layout): Deal[] {
  const { all, columns } = layout;
  const figures = (role: "quantity" | "price"): number | undefined =>
    all.find((column) => column.roles.has(role) && holdsAmounts(column))?.index;
  const [units = figures("quantity"), price = figures("price")] = [columns.units?.[0], columns.price?.[0]];
  const others = all.filter((column) => namesTrades(column) || /sub.?type/i.test(column.name));
  const kinds = [...columnsOf(columns, "action", "type", "direction"), ...others.map(indexOf)];
  const named = all.filter(({ name }) => NAMES_SECURITIES.test(name) && !/type|class|curr|price/i.test(name));
  const names = [...columnsOf(columns, "symbol", "securityName"), ...named.map(indexOf)];
  const actionIn = remembering((word) => tradeActionIn(word)?.action);
  return entries.map((entry) => {
    const cellsIn = (list: number[]): string[] => list.map((column) => cellAt(entry.row, column)).filter(Boolean);
    const words = cellsIn(kinds);
    const word =
      words.find(actionIn) ??
      words.find(directionOf) ??
      words[0] ??
      cellsIn(columnsOf(columns, "payee", "purpose", "amount"))[0] ??
      "";
    const [security = ""] = cellsIn(names);
    const count = figureAt(entry.row, units, layout);
    // Some brokers count cash as one unit of its amount, or as units that cost 1.00.
    const isCash = security ? /^cash$/i.test(security) : count === ONE && names.length > 0;
    const action = words.length > 0 ? actionIn(word) : undefined;
    const each = figureAt(entry.row, price, layout);
    return { entry, word, action, security, units: isCash ? undefined : count, price: each && absoluteAmount(each) };
  });
}

/** A figure beside the amounts, unless it is zero. */
export function figureAt(row: Row, column: number | undefined, { columns, marks }: Layout): Amount | undefined {
  const written = writtenAmount(cellAt(row, column));
  const figure = written && amountByOwnMark(written, marks.get(moneyColumns(columns)[0] ?? 0));
  return figure === ZERO ? undefined : figure;
}

export function isTrade(action: TradeAction | undefined): boolean {
  return action === "buy" || action === "sell";
}

function namesTrades({ filled }: Column): boolean {
  return filled.some((cell) => isTrade(tradeActionIn(cell)?.action));
}

function indexOf({ index }: Column): number {
  return index;
}
