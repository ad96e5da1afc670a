import { randomUUID } from "node:crypto";
import {
  type Account,
  addDays,
  BankingError,
  type Edit,
  parseAmount,
  parseDay,
  sumAmounts,
  type Transaction,
  UsageError,
} from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { insertChoice, saveEdit, selectEditsById } from "../store/history/choices.ts";
import { deleteListing, selectListingsById } from "../store/history/listings.ts";
import { selectRecords } from "../store/history/transactions.ts";
import { onlyDay } from "./days.ts";
import { BY_HAND, observationId, splitObservationId } from "./listing.ts";
import { BY_HAND_DAYS } from "./matching/by-hand.ts";
import { amountCloseness, TIP } from "./matching/closeness.ts";
import { readRows, requireRecord } from "./reading.ts";
import { storeStatement } from "./record.ts";
import { rematch } from "./rematch.ts";
import { currentRows } from "./review.ts";
import type { ManualEntry } from "./types.ts";

/** Lays more changes over those that the user made before. */
export async function editRow(tx: Queryable, id: string, changes: Edit): Promise<void> {
  const record = await requireRecord(tx, id);
  const splits = changes.splits?.map((split) => ({ ...split, amount: parseAmount(split.amount) }));
  const total = splits?.length ? sumAmounts(splits.map((split) => split.amount)) : record.row.amount;
  if (total !== record.row.amount) {
    throw new UsageError("bad-split", `The parts add up to ${total}, but transaction ${id} is ${record.row.amount}.`);
  }
  const earlier = (await selectEditsById(tx, [record.id])).get(record.id);
  const given = Object.entries({ ...changes, splits }).filter(([, value]) => value !== undefined);
  await saveEdit(tx, record.accountId, record.id, { ...earlier, ...Object.fromEntries(given) });
}

export interface RowEdit {
  id: string;
  edit: Edit;
}

/** Returns the edits as they were before. */
export async function editRows(tx: Queryable, edits: readonly RowEdit[], replace: boolean): Promise<RowEdit[]> {
  const earlier: RowEdit[] = [];
  for (const { id, edit } of edits) {
    const record = await requireRecord(tx, id);
    earlier.unshift({ id: record.id, edit: (await selectEditsById(tx, [record.id])).get(record.id) ?? {} });
    if (replace) await saveEdit(tx, record.accountId, record.id, edit);
    else await editRow(tx, id, edit);
  }
  return earlier;
}

/** Stores a row of the user's own and returns its id. */
export async function addRow(tx: Queryable, account: Account, entry: ManualEntry, at: Date): Promise<string> {
  const { accountId, date, amount, currency, purpose, checkNumber, ...edit } = entry;
  const money = { date: parseDay(date), amount: parseAmount(amount), currency: currency ?? account.currency };
  const row: Transaction = { status: "booked", ...money, payee: entry.payee, purpose, checkNumber };
  const others = await equalRowsAround(tx, account, row);
  const statement = { source: BY_HAND, balances: [], transactions: [row], coverage: { incremental: true } };
  // The salt keeps two equal entries two.
  const receipt = await storeStatement(tx, statement, {
    accountId,
    format: BY_HAND,
    at,
    downloaded: false,
    salt: randomUUID(),
  });
  const id = observationId(receipt?.id ?? "", 0);
  if (others.length > 0) await insertChoice(tx, "decisions", accountId, { verdict: "keep", rows: [id], others });
  await rematch(tx, accountId, [onlyDay(row.date)]);
  await editRow(tx, id, edit);
  return id;
}

async function equalRowsAround(tx: Queryable, account: Account, { date, amount }: Transaction): Promise<string[][]> {
  const range = { from: addDays(date, -BY_HAND_DAYS.before), to: addDays(date, BY_HAND_DAYS.after) };
  const isLike = (row: Transaction): boolean => amountCloseness(amount, row.amount) >= TIP;
  const equal = new Set((await readRows(tx, account, range)).filter(isLike).map(({ id }) => id));
  return (await selectRecords(tx, account.id, range)).filter(({ id }) => equal.has(id)).map(currentRows);
}

export async function removeRow(tx: Queryable, id: string): Promise<void> {
  const { row, shown, accountId, span } = await requireRecord(tx, id);
  if (!row.manual) {
    throw new BankingError("not-manual", `Transaction ${id} comes from the bank and cannot be removed.`);
  }
  for (const listing of await selectListingsById(tx, [splitObservationId(shown).listingId])) {
    await deleteListing(tx, listing);
  }
  await rematch(tx, accountId, [span]);
}
