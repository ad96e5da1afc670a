import {
  type Account,
  addStatement,
  type Balance,
  BankingError,
  type Context,
  compareDays,
  createContext,
  type Day,
  type DayRange,
  type Edit,
  quote,
  subtractAmounts,
  sumAmounts,
  type Transaction,
} from "@banking-tool/sdk";
import { cursorParts, limitOf, type Page, type PageOptions, pageOf } from "../paging.ts";
import type { Queryable } from "../store/database.ts";
import { type StatedBalance, selectBalances, selectLastBalances } from "../store/history/balances.ts";
import { selectEdits, selectEditsById } from "../store/history/choices.ts";
import { selectSecurities, selectSnapshots } from "../store/history/deliveries.ts";
import {
  type ShownRecord,
  selectLastShown,
  selectMoney,
  selectPendingRows,
  selectRows,
  selectShown,
} from "../store/history/transactions.ts";
import { ALL_DAYS } from "./days.ts";
import type { HistoryFilter, StoredTransaction } from "./types.ts";

export function rangeOf({ from = ALL_DAYS.from, to = ALL_DAYS.to }: HistoryFilter): DayRange {
  return { from, to };
}

/** How results name their account. */
export function accountFields(account: Account): { accountId: string; accountNumber?: string } {
  return { accountId: account.id, accountNumber: account.accountNumber ?? account.iban };
}

export async function readContext(
  tx: Queryable,
  accounts: readonly Account[],
  filter: HistoryFilter,
): Promise<Context> {
  const context = createContext();
  for (const account of accounts) {
    const statement = Object.assign(addStatement(context, account), await selectSnapshots(tx, account.id));
    statement.transactions = await readRows(tx, account, filter);
    const sameValue = ({ type, currency, date, amount }: Balance): string => [type, currency, date, amount].join();
    statement.balances = lastOfEach(account, await selectBalances(tx, account.id), sameValue);
  }
  const accountIds = accounts.map(({ id }) => id);
  context.securities = await selectSecurities(tx, accountIds);
  return context;
}

/** A file's balance column counts as the booked balance. */
export async function readBalances(tx: Queryable, accounts: readonly Account[], days: HistoryFilter): Promise<Context> {
  const { from, to } = rangeOf(days);
  const context = createContext();
  for (const account of accounts) {
    const stated = (await (days.to ? selectBalances : selectLastBalances)(tx, account.id))
      .filter(({ balance }) => from <= balance.date && balance.date <= to)
      .map(
        (each): StatedBalance =>
          each.balance.type === "running" ? { ...each, balance: { ...each.balance, type: "booked" } } : each,
      );
    addStatement(context, account).balances = lastOfEach(
      account,
      stated,
      ({ type, currency }) => `${type} ${currency}`,
    );
  }
  return context;
}

/** The balances that the bank stated as such, of each key the last. */
function lastOfEach(
  account: Account,
  stated: readonly StatedBalance[],
  keyOf: (balance: Balance) => string,
): Balance[] {
  const balances = new Map<string, Balance>();
  for (const { balance: evidence } of stated) {
    if (evidence.type === "running") continue;
    const balance = { ...evidence, type: evidence.type, currency: evidence.currency ?? account.currency };
    balances.delete(keyOf(balance));
    balances.set(keyOf(balance), balance);
  }
  return [...balances.values()];
}

export async function readRows(tx: Queryable, account: Account, filter: HistoryFilter): Promise<Transaction[]> {
  const edits = await selectEdits(tx, account.id);
  if (filter.moneyOnly && account.currency) {
    const money = await selectMoney(tx, account.id, rangeOf(filter), account.currency);
    return money.map((row) => complete(row, account, edits));
  }
  const rows: Transaction[] = [];
  for await (const batch of selectRows(tx, account.id, rangeOf(filter), filter.pending ?? false)) {
    for (const row of batch) rows.push(complete(row, account, edits));
  }
  return rows;
}

/** A row's place is its order within the day, and no two rows share one. */
export async function readPage(
  tx: Queryable,
  accounts: readonly Account[],
  filter: HistoryFilter,
  options: PageOptions,
): Promise<Page<StoredTransaction>> {
  const limit = limitOf(options);
  const { from, to } = rangeOf(filter);
  const [day = to, place = Number.MAX_SAFE_INTEGER] = cursorParts(options, /^(\d{4}-\d\d-\d\d)\.(\d{1,16})$/);
  const wanted = { place: Number(place), most: limit + 1, withPending: filter.pending ?? false };
  const lists: ShownRecord[][] = [];
  for (const { id } of accounts) lists.push(await selectLastShown(tx, id, { from, to: day as Day }, wanted));
  const found = lists.flat().sort((a, b) => compareDays(b.day, a.day) || b.place - a.place);
  const page = pageOf(found, limit, (last) => `${last.day}.${last.place}`);
  const rows: StoredTransaction[] = [];
  for (const record of page.rows) rows.push(await present(tx, record, accounts));
  return { ...page, rows };
}

export async function readPendingRows(tx: Queryable, account: Account): Promise<StoredTransaction[]> {
  const rows = await selectPendingRows(tx, account.id);
  if (rows.length === 0) return [];
  const edits = await selectEdits(tx, account.id);
  return rows.map((row) => ({ ...complete(row, account, edits), ...accountFields(account), id: row.id ?? "" }));
}

/** Adds what lies outside the bank's text. Edits stay with their ids, so those of merged rows add up. */
function complete(row: Transaction, account: Account | undefined, edits: ReadonlyMap<string, Edit>): Transaction {
  if (!row.currency && account?.currency) row.currency = account.currency;
  // A correction has been carried out, and a reader of our output must not apply it again.
  if (row.corrects) delete row.corrects;
  if (edits.size === 0) return row;
  const own = [...(row.formerIds ?? []), row.id ?? ""].flatMap((id) => edits.get(id) ?? []);
  if (own.length > 0) row.edit = withFittingSplits(Object.assign({}, ...own), row);
  return row;
}

/** Splits made for a hold no longer fit once it books with a tip: the last part takes the rest. */
function withFittingSplits(edit: Edit, { amount }: Transaction): Edit {
  const last = edit.splits?.at(-1);
  if (!edit.splits || !last) return edit;
  const others = edit.splits.slice(0, -1);
  const rest = subtractAmounts(amount, sumAmounts(others.map((split) => split.amount)));
  return { ...edit, splits: [...others, { ...last, amount: rest }] };
}

export async function requireRecord(tx: Queryable, id: string): Promise<ShownRecord> {
  const record = await selectShown(tx, id);
  if (record) return record;
  throw new BankingError("no-such-transaction", `There is no transaction ${quote(id)}.`);
}

export async function present(
  tx: Queryable,
  { id, accountId, formerIds, row }: ShownRecord,
  accounts: readonly Account[],
): Promise<StoredTransaction> {
  const account = accounts.find((other) => other.id === accountId);
  const edits = await selectEditsById(tx, [id, ...(formerIds ?? [])]);
  const transaction = complete({ ...row, id, ...(formerIds && { formerIds }) }, account, edits);
  return { ...transaction, id, accountId, ...(account && accountFields(account)) };
}
