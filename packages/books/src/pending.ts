import type { StoredTransaction } from "@banking-tool/core";
import { compareDays, createContext } from "@banking-tool/sdk";
import { layer } from "./layered.ts";
import { type BooksQuery, Picker } from "./query.ts";
import { type Store, withDefaultRules } from "./reader.ts";

/** The pending rows that fit, with rules and edits, by date. No booked row is read. */
export async function searchPending(store: Store, query: BooksQuery): Promise<StoredTransaction[]> {
  // Reports count none of them.
  if (query.incomeAndSpending) return [];
  const rows = await store.history.pending(query.accounts);
  if (rows.length === 0) return [];
  const known = await store.accounts.find();
  const accounts = known.map((account) => ({
    ...account,
    balances: [],
    transactions: rows.filter(({ accountId }) => accountId === account.id),
  }));
  const { registers } = await layer({ ...createContext(), accounts }, withDefaultRules(store, query), known);
  const picker = new Picker(query);
  return registers
    .flatMap(({ lines }) => lines.filter((line) => picker.pick(line)).map(({ row }) => row as StoredTransaction))
    .sort((a, b) => compareDays(a.date, b.date));
}
