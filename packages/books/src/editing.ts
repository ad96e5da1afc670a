import type { RowEdit, StoredTransaction } from "@banking-tool/core";
import { BankingError, type Edit, quote, type Transaction, UsageError } from "@banking-tool/sdk";
import type { RulesOptions } from "./layered.ts";
import { readLines, type Store } from "./reader.ts";
import type { SplitPart } from "./rules/model.ts";
import { splitAmount } from "./rules/split.ts";

/** One category, or the parts of a split. */
export type Categories = string | SplitPart[];

/** What to change in each of some rows. Null clears a field. */
export interface RowChanges extends Pick<Edit, "payee" | "note" | "flag" | "tags" | "transfer"> {
  /** A split's shares are worked out for each row. */
  category?: Categories | null;
}

/** The edits as they were before a change. `books.undo` puts them back. It is plain data. */
export type Undo = RowEdit[];

/** The edit that gives a row these categories, or with null none, in place of any earlier ones. */
export function categoryEdit(row: Pick<Transaction, "amount" | "currency">, categories: Categories | null): Edit {
  if (!Array.isArray(categories)) return { category: categories, splits: [], guessed: false };
  return { category: null, splits: splitAmount(row.amount, row.currency, categories), guessed: false };
}

async function requireRow({ history }: Store, id: string): Promise<StoredTransaction> {
  const row = await history.get(id);
  if (!row)
    throw new BankingError("no-such-transaction", `There is no transaction ${quote(id)}. A search shows the ids.`);
  return row;
}

export async function editRows(store: Store, ids: readonly string[], { category, ...rest }: RowChanges): Promise<Undo> {
  const edits: RowEdit[] = [];
  for (const id of new Set(ids)) {
    const row = await requireRow(store, id);
    // A category says that the row is no transfer, whatever was said before.
    const unmarked = category && row.edit?.transfer && rest.transfer === undefined ? { transfer: null } : {};
    edits.push({
      id: row.id,
      edit: { ...rest, ...unmarked, ...(category !== undefined && categoryEdit(row, category)) },
    });
  }
  return store.history.editMany(edits);
}

/** Says of a transfer's rows that they are none. */
export async function undoTransfer(store: Store, id: string, options: RulesOptions): Promise<Undo> {
  const { date, id: own } = await requireRow(store, id);
  const { registers } = await readLines(store, { ...options, from: date, to: date });
  const line = registers.flatMap(({ lines }) => lines).find(({ row }) => row.id === own);
  if (!line?.transfer) throw new UsageError("no-transfer", `Transaction ${id} is not taken for a transfer.`);
  return editRows(store, [own, ...(line.partner?.id ? [line.partner.id] : [])], { transfer: false });
}
