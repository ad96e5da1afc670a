import type { Queryable } from "../store/database.ts";
import { selectBalances } from "../store/history/balances.ts";
import { selectRows } from "../store/history/transactions.ts";
import { ALL_DAYS } from "./days.ts";

/** Whether the account has any balance or row in this currency. */
export async function hasCurrency(tx: Queryable, accountId: string, currency: string): Promise<boolean> {
  if ((await selectBalances(tx, accountId)).some(({ balance }) => balance.currency === currency)) return true;
  for await (const rows of selectRows(tx, accountId, ALL_DAYS, true)) {
    if (rows.some((row) => row.currency === currency)) return true;
  }
  return false;
}
