import type { DayRange, Statement, Transaction } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { insertBalances } from "../store/history/balances.ts";
import { insertDelivery, insertStatement, selectDeliveriesOfFile } from "../store/history/deliveries.ts";
import { insertListing, selectListings, selectListingsById } from "../store/history/listings.ts";
import { insertObservations } from "../store/history/observations.ts";
import { hasRecords, insertRecords, selectDaysInState } from "../store/history/transactions.ts";
import { nextId } from "../store/sequences.ts";
import { onlyDay, widen } from "./days.ts";
import { groupBy } from "./group.ts";
import { type Arrival, takeIn } from "./intake.ts";
import type { ListingFacts } from "./listing.ts";
import { CONTEXT_DAYS } from "./matching/match.ts";
import { loneRecords } from "./records.ts";
import { linkCorrections, rematch } from "./rematch.ts";
import { Tally } from "./tally.ts";
import type { Delivery, DeliverySummary, NewDelivery } from "./types.ts";

/** The rows of a statement that has just been stored. */
interface Receipt {
  id: string;
  serial: number;
  span: DayRange;
  facts: ListingFacts;
  rows: Transaction[];
  /** `confirmed`: the same rows as before, now known to have held at a later time. */
  novelty: "new" | "confirmed" | "none";
}

/** Stores a download or a file and matches its rows. A dry run is the same call, rolled back. */
export async function recordDelivery(tx: Queryable, delivery: NewDelivery): Promise<Delivery> {
  const { file, hash, user, format, at } = delivery;
  const id = String(await nextId(tx, "deliveries"));
  const downloaded = user !== undefined && file === undefined;
  const byAccount = groupBy(delivery.statements, ({ accountId }) => accountId);
  const tally = new Tally();
  for (const [accountId, statements] of byAccount) {
    const receipts: Receipt[] = [];
    for (const { statement } of statements) {
      const receipt = await storeStatement(tx, statement, { accountId, format, at, downloaded }, id);
      if (receipt) receipts.push(receipt);
    }
    await matchReceipts(tx, accountId, receipts, tally);
  }
  const counts = tally.counts();
  const warnings = [...(delivery.warnings ?? []), ...counts.warnings];
  const origin = { id, file, hash, user, format, at: at.toISOString(), accountIds: [...byAccount.keys()] };
  const summary: DeliverySummary = { ...origin, ...counts, warnings };
  if (summary.added > 0) warnings.push(...(await rereadWarnings(tx, summary)));
  await insertDelivery(tx, summary, delivery.securities);
  return { ...summary, plan: () => tally.plan() };
}

/** The same bytes give new rows only when they are read in another way, and then one reading is wrong. */
async function rereadWarnings(tx: Queryable, { hash, accountIds }: DeliverySummary): Promise<string[]> {
  const earlier = hash ? await selectDeliveriesOfFile(tx, hash) : [];
  const id = earlier.findLast((other) => other.accountIds.join() === accountIds.join())?.id;
  const advice = `If that reading was wrong, run \`banking-tool imports undo ${id}\`.`;
  return id
    ? [`This file was import ${id} too, but was read differently then, so its rows now count twice. ${advice}`]
    : [];
}

export async function storeStatement(
  tx: Queryable,
  statement: Statement,
  arrival: Arrival,
  deliveryId?: string,
): Promise<Receipt | undefined> {
  const { accountId, downloaded } = arrival;
  const { holdings, standingOrders, openOrders } = statement;
  const { rows, listing, asOf, made, balances } = await takeIn(statement, arrival);
  const [known] = listing ? await selectListingsById(tx, [listing.id]) : [];
  const origin = { deliveryId, accountId, listingId: listing?.id, asOf, made, downloaded };
  const serial = await insertStatement(tx, { ...origin, holdings, standingOrders, openOrders });
  await insertBalances(tx, serial, accountId, balances);
  if (!listing) return undefined;
  if (known) {
    const isConfirmed = (asOf ?? "") > (known.asOf ?? "") || (downloaded && !known.downloaded);
    return { ...listing, serial, rows, novelty: isConfirmed ? "confirmed" : "none" };
  }
  await insertListing(tx, accountId, listing);
  await insertObservations(tx, accountId, listing.id, rows);
  return { ...listing, serial, rows, novelty: "new" };
}

async function matchReceipts(
  tx: Queryable,
  accountId: string,
  receipts: readonly Receipt[],
  tally: Tally,
): Promise<void> {
  const changed: DayRange[][] = [];
  for (const receipt of receipts) {
    const { id, span, facts, rows, novelty } = receipt;
    if (novelty !== "none" && facts.listsPending) {
      changed.push((await selectDaysInState(tx, accountId, "pending")).map(onlyDay));
    }
    if (novelty !== "new") {
      tally.noteRepeated(accountId, rows);
      if (novelty === "confirmed" && !(await standsAlone(tx, accountId, receipt))) changed.push([span]);
      continue;
    }
    const corrected = await linkCorrections(tx, accountId, rows);
    const isAlone = corrected.length === 0 && (await standsAlone(tx, accountId, receipt));
    if (isAlone && !(await hasRecords(tx, accountId, span))) {
      await insertRecords(tx, loneRecords(accountId, receipt, rows));
      tally.noteAdded(accountId, id, rows);
    } else {
      tally.expect(accountId, id, rows);
      changed.push([span], corrected);
    }
  }
  await rematch(tx, accountId, changed.flat(), tally);
}

/** Whether there is nothing to match its rows with, as for an account's first statement. */
async function standsAlone(tx: Queryable, accountId: string, { span, facts }: Receipt): Promise<boolean> {
  return facts.plain && (await selectListings(tx, accountId, widen(span, CONTEXT_DAYS))).length === 1;
}
