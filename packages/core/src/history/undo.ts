import { BankingError, type DayRange, quote } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { deleteDelivery, selectDelivery } from "../store/history/deliveries.ts";
import { deleteListing, selectListingsById } from "../store/history/listings.ts";
import { selectDaysInState } from "../store/history/transactions.ts";
import { onlyDay } from "./days.ts";
import { groupBy } from "./group.ts";
import { rematch } from "./rematch.ts";
import type { UndoResult } from "./types.ts";

/** Withdraws a delivery. A transaction lives on while another delivery has seen it. */
export async function undoDelivery(tx: Queryable, id: string): Promise<UndoResult> {
  const delivery = await selectDelivery(tx, id);
  if (!delivery) {
    throw new BankingError(
      "no-such-import",
      `There is no import ${quote(id)}. \`banking-tool imports list\` shows them.`,
    );
  }
  const listings = await selectListingsById(tx, await deleteDelivery(tx, id));
  let removed = 0;
  for (const [accountId, ofAccount] of groupBy(listings, (listing) => listing.accountId)) {
    for (const listing of ofAccount) if (listing.serial === undefined) await deleteListing(tx, listing);
    const revived = ofAccount.some((listing) => listing.listsPending) ? await vanishedDays(tx, accountId) : [];
    await rematch(tx, accountId, [...ofAccount.map(({ span }) => span), ...revived], { removed: () => removed++ });
  }
  return { delivery, removed };
}

async function vanishedDays(tx: Queryable, accountId: string): Promise<DayRange[]> {
  return (await selectDaysInState(tx, accountId, "vanished")).map(onlyDay);
}
