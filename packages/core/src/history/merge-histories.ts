import type { Queryable } from "../store/database.ts";
import { moveHistory } from "../store/history/accounts.ts";
import { selectListings } from "../store/history/listings.ts";
import { selectDaysInState } from "../store/history/transactions.ts";
import { ALL_DAYS, onlyDay } from "./days.ts";
import { linkCorrections, rematch } from "./rematch.ts";

/** Moves one account's history into another's, as if it had been delivered there. */
export async function mergeHistories(tx: Queryable, fromAccountId: string, intoAccountId: string): Promise<void> {
  if (fromAccountId === intoAccountId) return;
  const moved = (await selectListings(tx, fromAccountId, ALL_DAYS)).map(({ span }) => span);
  await moveHistory(tx, fromAccountId, intoAccountId);
  const pending = (await selectDaysInState(tx, intoAccountId, "pending")).map(onlyDay);
  await rematch(tx, intoAccountId, [...moved, ...pending, ...(await linkCorrections(tx, intoAccountId))]);
}
