import type { DayRange, Statement, Transaction } from "@banking-tool/sdk";
import { clearItems, raiseItem } from "../store/attention.ts";
import type { Queryable } from "../store/database.ts";
import { insertBalances } from "../store/history/balances.ts";
import {
  deleteDelivery,
  insertDelivery,
  insertStatement,
  selectDeliveriesOfFile,
  selectListingIds,
} from "../store/history/deliveries.ts";
import { insertListing, selectListings, selectListingsById } from "../store/history/listings.ts";
import { insertObservations } from "../store/history/observations.ts";
import { hasRecords, insertRecords, selectDaysInState } from "../store/history/transactions.ts";
import { nextId } from "../store/sequences.ts";
import { onlyDay, widen } from "./days.ts";
import { groupBy } from "./group.ts";
import { type Arrival, takeIn } from "./intake.ts";
import { type ListingFacts, observationId, TYPED_BALANCE } from "./listing.ts";
import { CONTEXT_DAYS } from "./matching/match.ts";
import { loneRecords } from "./records.ts";
import { linkCorrections, questionsNear, rematch } from "./rematch.ts";
import { joinRepeatedStart } from "./repeated-start.ts";
import { carryOver, describeOtherReading, findOtherReading, otherReadingError } from "./rereading.ts";
import { Tally } from "./tally.ts";
import type { Delivery, DeliverySummary, NewDelivery } from "./types.ts";
import { withdraw } from "./undo.ts";

/** The rows of a statement that has just been stored. */
interface Receipt {
  id: string;
  accountId: string;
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
  const arrival = {
    format,
    at,
    downloaded: user !== undefined && file === undefined,
    isTyped: format === TYPED_BALANCE,
  };
  const byAccount = groupBy(delivery.statements, ({ accountId }) => accountId);
  const receipts: Receipt[] = [];
  for (const { accountId, statement } of delivery.statements) {
    const receipt = await storeStatement(tx, statement, { ...arrival, accountId }, id);
    if (receipt) receipts.push(receipt);
  }
  const { replaced, changed } = await replaceEarlierReadings(tx, hash, [...byAccount.keys()], receipts);
  const tally = new Tally();
  const warnings = [...(delivery.warnings ?? [])];
  if (replaced.length > 0)
    warnings.push(`This replaces import ${replaced.join(" and ")}, which read the file differently.`);
  const receiptsOf = groupBy(receipts, ({ accountId }) => accountId);
  for (const accountId of new Set([...byAccount.keys(), ...changed.keys()])) {
    const own = receiptsOf.get(accountId) ?? [];
    // A download is the bank's word, and a file that replaces its own earlier reading has been put right.
    if (file !== undefined) warnings.push(...(await guardAgainstOtherReading(tx, own, replaced.length === 0, at)));
    const days = [...(await placeReceipts(tx, accountId, own, tally)), ...(changed.get(accountId) ?? [])];
    const balanceDays = byAccount
      .get(accountId)
      ?.flatMap(({ statement }) => statement.balances.map(({ date }) => onlyDay(date)));
    const questions = await questionsNear(tx, accountId, [...own.map(({ span }) => span), ...(balanceDays ?? [])]);
    await rematch(tx, accountId, [...days, ...questions], tally);
  }
  const elsewhere = (hash ? await selectDeliveriesOfFile(tx, hash) : []).find(
    ({ accountIds }) => !accountIds.some((one) => byAccount.has(one)),
  );
  if (elsewhere)
    warnings.push(`This file is in another account already, as import ${elsewhere.id}. Undo the one that is wrong.`);
  const counts = tally.counts();
  const balance = arrival.isTyped ? delivery.statements[0]?.statement.balances[0] : undefined;
  const origin = { id, file, hash, user, format, balance, at: at.toISOString(), accountIds: [...byAccount.keys()] };
  const summary: DeliverySummary = { ...origin, ...counts, warnings: [...warnings, ...counts.warnings] };
  await insertDelivery(tx, summary, delivery.securities);
  return { ...summary, plan: () => tally.plan() };
}

/** The same bytes give other rows only when they are read in another way, and then the newer reading holds. */
async function replaceEarlierReadings(
  tx: Queryable,
  hash: string | undefined,
  accountIds: readonly string[],
  receipts: readonly Receipt[],
): Promise<{ replaced: string[]; changed: Map<string, DayRange[]> }> {
  const result = { replaced: [] as string[], changed: new Map<string, DayRange[]>() };
  const current = new Set(receipts.map(({ id }) => id));
  for (const earlier of hash ? await selectDeliveriesOfFile(tx, hash) : []) {
    const ids = await selectListingIds(tx, earlier.id);
    if (ids.every((id) => current.has(id))) continue;
    if (!(await selectListingsById(tx, ids)).some(({ accountId }) => accountIds.includes(accountId))) continue;
    const listings = await selectListingsById(tx, await deleteDelivery(tx, earlier.id));
    await clearItems(tx, { code: "other-reading", key: earlier.id });
    result.replaced.push(earlier.id);
    for (const [accountId, old] of groupBy(listings, (listing) => listing.accountId)) {
      const fresh = receipts.filter((receipt) => receipt.accountId === accountId && receipt.novelty === "new");
      const rows = fresh.flatMap(({ id, rows }) =>
        rows.map((row, position) => ({ id: observationId(id, position), row })),
      );
      await carryOver(
        tx,
        old.filter(({ serial }) => serial === undefined),
        rows,
      );
      result.changed.set(accountId, [
        ...(result.changed.get(accountId) ?? []),
        ...(await withdraw(tx, accountId, old)),
      ]);
    }
  }
  return result;
}

/** An account must not hold both readings of its rows. Where the file is not refused, the other one needs a person. */
async function guardAgainstOtherReading(
  tx: Queryable,
  receipts: readonly Receipt[],
  refuse: boolean,
  now: Date,
): Promise<string[]> {
  const own = new Set(receipts.map(({ id }) => id));
  for (const { accountId, rows, novelty } of receipts) {
    const other = novelty === "new" && (await findOtherReading(tx, accountId, own, rows));
    if (!other) continue;
    if (refuse) throw otherReadingError(other);
    const [message, remedy] = [describeOtherReading(other), { action: "reread-import", importId: other.id } as const];
    await raiseItem(tx, { code: "other-reading", key: other.id, message, remedy, accountId }, now);
    return [message];
  }
  return [];
}

export async function storeStatement(
  tx: Queryable,
  statement: Statement,
  arrival: Arrival,
  deliveryId?: string,
): Promise<Receipt | undefined> {
  const { accountId, downloaded, isTyped } = arrival;
  const { holdings, standingOrders, openOrders } = statement;
  const { rows, listing, asOf, made, balances } = await takeIn(statement, arrival);
  const [known] = listing ? await selectListingsById(tx, [listing.id]) : [];
  const origin = { deliveryId, accountId, listingId: listing?.id, asOf, made, downloaded, isTyped };
  const serial = await insertStatement(tx, { ...origin, holdings, standingOrders, openOrders });
  await insertBalances(tx, serial, accountId, balances);
  if (!listing) return undefined;
  if (known) {
    const isConfirmed = (asOf ?? "") > (known.asOf ?? "") || (downloaded && !known.downloaded);
    return { ...listing, accountId, serial, rows, novelty: isConfirmed ? "confirmed" : "none" };
  }
  await insertListing(tx, accountId, listing);
  await insertObservations(tx, accountId, listing.id, rows);
  return { ...listing, accountId, serial, rows, novelty: "new" };
}

/** Stores the rows that meet no others, and returns the days that must be matched anew. */
async function placeReceipts(
  tx: Queryable,
  accountId: string,
  receipts: readonly Receipt[],
  tally: Tally,
): Promise<DayRange[]> {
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
      const start = await joinRepeatedStart(tx, accountId, receipt);
      tally.expect(accountId, id, rows, start?.known);
      changed.push(start?.changed ?? [span], corrected);
    }
  }
  return changed.flat();
}

/** Whether there is nothing to match its rows with, as for an account's first statement. */
async function standsAlone(tx: Queryable, accountId: string, { span, facts }: Receipt): Promise<boolean> {
  return facts.plain && (await selectListings(tx, accountId, widen(span, CONTEXT_DAYS))).length === 1;
}
