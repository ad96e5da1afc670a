import type { BooksQuery } from "@banking-tool/client";
import { readAmount, typedForm } from "./amounts.ts";
import { Shared, useShared } from "./shared-state.ts";

type Params = Record<string, string | undefined>;

const address = new Shared(new URL(location.href));
addEventListener("popstate", () => address.set(new URL(location.href)));

export function useAddress(): { path: string; params: Params } {
  const { pathname, searchParams } = useShared(address);
  return { path: pathname, params: Object.fromEntries(searchParams) };
}

export function addressOf(path: string, params: Params = {}): string {
  const search = new URLSearchParams(
    Object.entries(params).filter((pair): pair is [string, string] => pair[1] !== undefined),
  );
  return search.size > 0 ? `${path}?${search}` : path;
}

export function go(to: string, { replace = false } = {}): void {
  history[replace ? "replaceState" : "pushState"](null, "", to);
  address.set(new URL(location.href));
}

/** Changes some of the present screen's parameters. */
export function setParams(changes: Params, options?: { replace: boolean }): void {
  go(
    addressOf(location.pathname, { ...Object.fromEntries(new URLSearchParams(location.search)), ...changes }),
    options,
  );
}

const TEXTS = ["text", "payee", "category", "categoryBelow", "currency", "from", "to"] as const;
// In the address, these are empty for the rows that have none.
const NULLABLE = ["categoryIs", "payeeIs", "tag"] as const;

/** The address of the rows that a query finds. */
export function rowsAddress(query: BooksQuery): string {
  const params: Params = { account: query.accounts?.id, counted: query.incomeAndSpending ? "yes" : undefined };
  for (const name of TEXTS) params[name] = query[name];
  params.amount = query.amount && typedForm(query.amount);
  for (const name of NULLABLE) params[name] = query[name] === null ? "" : query[name];
  return addressOf("/transactions", params);
}

/** The amount stands in the address as it was typed. Throws if it is none. */
export function queryOf(params: Params): BooksQuery {
  return {
    ...Object.fromEntries(TEXTS.map((name) => [name, params[name] || undefined])),
    ...Object.fromEntries(NULLABLE.map((name) => [name, params[name] === "" ? null : params[name]])),
    amount: params.amount ? readAmount(params.amount) : undefined,
    accounts: params.account ? { id: params.account } : undefined,
    incomeAndSpending: params.counted ? true : undefined,
  };
}
