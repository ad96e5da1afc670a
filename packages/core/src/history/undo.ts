import { BankingError, type DayRange, quote } from "@banking-tool/sdk";
import { clearItems } from "../store/attention.ts";
import type { Queryable } from "../store/database.ts";
import { deleteDelivery, selectDelivery } from "../store/history/deliveries.ts";
import { deleteListing, selectListingsById } from "../store/history/listings.ts";
import { selectDaysInState, selectQuestionDays } from "../store/history/transactions.ts";
import { onlyDay } from "./days.ts";
import { groupBy } from "./group.ts";
import type { Listing } from "./listing.ts";
import { rematch } from "./rematch.ts";
import type { UndoResult } from "./types.ts";

/** Withdraws a delivery. A transaction lives on while another delivery has seen it. */
export async function undoDelivery(tx: Queryable, id: string): Promise<UndoResult> {
  const delivery = await selectDelivery(tx, id);
  if (!delivery) {
    throw new BankingError("no-such-import", `There is no import ${quote(id)}.`);
  }
  const listings = groupBy(await selectListingsById(tx, await deleteDelivery(tx, id)), ({ accountId }) => accountId);
  await clearItems(tx, { code: "other-reading", key: id });
  let removed = 0;
  for (const accountId of new Set([...listings.keys(), ...delivery.accountIds])) {
    const changed = await withdraw(tx, accountId, listings.get(accountId) ?? []);
    const questions = (await selectQuestionDays(tx, accountId)).map(onlyDay);
    await rematch(tx, accountId, [...changed, ...questions], { removed: () => removed++ });
  }
  return { delivery, removed };
}

/** Removes the listings that no statement names any more, and returns the days that must be matched anew. */
export async function withdraw(tx: Queryable, accountId: string, listings: readonly Listing[]): Promise<DayRange[]> {
  for (const listing of listings) if (listing.serial === undefined) await deleteListing(tx, listing);
  const revived = listings.some(({ listsPending }) => listsPending) ? await vanishedDays(tx, accountId) : [];
  return [...listings.map(({ span }) => span), ...revived];
}

async function vanishedDays(tx: Queryable, accountId: string): Promise<DayRange[]> {
  return (await selectDaysInState(tx, accountId, "vanished")).map(onlyDay);
}
