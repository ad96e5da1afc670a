import { isNegative, negateAmount, type Transaction } from "@banking-tool/sdk";
import { amountByOwnMark, writtenAmount } from "../cells/amounts.ts";
import { firstCell, type Row } from "../grid/grid.ts";
import { columnsOf } from "../profiles/fields.ts";
import { ownMoneyIn } from "../vocabulary/row-texts.ts";
import { signedLike } from "./money-reader.ts";
import { type Entry, type Layout, remembering } from "./reading.ts";

const CONVERTED = /^converted ([\d.,]+) ([A-Z]{3}) to ([\d.,]+) ([A-Z]{3})/i;
const CASH_OUT = /^(standard|instant) transfer$|^add funds$/i;
const WALLET_COLUMN = /^(fee|total fees|gebühr|frais|funding source|emoji|exchange rate)$/i;

/** Gives the mark for rows that move the user's own money. Only a wallet's file is searched for them. */
export function ownMoneyReader({ columns, all }: Layout): ((row: Row) => Transaction["ownMoney"]) | undefined {
  if (!all.some(({ name, roles }) => roles.has("fee") || WALLET_COLUMN.test(name)) || columns.units) return undefined;
  const texts = [
    ...columnsOf(columns, "type", "direction"),
    ...all.flatMap(({ roles, index }) => (roles.has("description") ? index : [])),
  ];
  const kindIn = remembering(
    (cell) => ownMoneyIn(cell) ?? (columns.fundingSource && CASH_OUT.test(cell) ? "funding" : undefined),
  );
  return (row) => texts.map((column) => kindIn(row.cells[column] ?? "")).find(Boolean);
}

/** Adds the other side of a conversion, where the row's text has it. */
export function addConverted(transaction: Transaction): void {
  const [, ...parts] = CONVERTED.exec(transaction.payee ?? "") ?? CONVERTED.exec(transaction.purpose ?? "") ?? [];
  const [text = "", currency] = parts[1] === transaction.currency ? parts.slice(2) : parts;
  const written = writtenAmount(text);
  const amount = written && amountByOwnMark(written);
  if (amount && currency) transaction.foreign ??= { amount: signedLike(amount, transaction.amount), currency };
}

/** A payment that a wallet took straight from a bank or card gets the row in which that money came. */
export function withFundingRows(entries: readonly Entry[], { columns }: Layout): readonly Entry[] {
  if (!columns.fundingSource) return entries;
  return entries.flatMap((entry) => {
    const { status, date, amount, currency, externalId, ownMoney } = entry.transaction;
    const source = firstCell(entry.row, columns.fundingSource);
    if (!source || /balance/i.test(source) || ownMoney || !isNegative(amount)) return entry;
    const transaction: Transaction = { status, date, amount: negateAmount(amount), payee: source, type: "Funding" };
    transaction.ownMoney = "funding";
    if (currency) transaction.currency = currency;
    if (externalId) transaction.externalId = `${externalId}-funding`;
    return [{ row: entry.row, transaction, unsigned: false }, entry];
  });
}
