import { addDays, compareDays, type Day, type DayRange, joinRanges } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { selectBalances } from "../store/history/balances.ts";
import { selectChoices } from "../store/history/choices.ts";
import { selectListings, selectListingsById } from "../store/history/listings.ts";
import {
  type StoredObservation,
  selectLinkedDays,
  selectObservations,
  selectObservationsById,
} from "../store/history/observations.ts";
import { selectRecords, selectRecordsByAmount, type TransactionRecord } from "../store/history/transactions.ts";
import { withoutPlaceholders } from "./check/placeholders.ts";
import { ALL_DAYS, dayNumber, earlierDay, includesDay, laterDay, onlyDay, spanOf, widen } from "./days.ts";
import { covers, type Listing, splitObservationId } from "./listing.ts";
import type { Observation } from "./matching/cluster.ts";
import { DATING_DAYS } from "./matching/dating.ts";
import { COMPARED_DAYS } from "./matching/listed-rows.ts";
import { CONTEXT_DAYS, type Known } from "./matching/match.ts";
import { SNAPSHOT_SLACK_DAYS } from "./matching/pending.ts";

/** What is needed to match some days anew, and the transactions that they have now. */
interface Window extends Known {
  records: TransactionRecord[];
}

type Select<Item> = (tx: Queryable, accountId: string, range: DayRange) => Promise<Item[]>;

// With more amounts than this, it is quicker to read all rows than to pick some.
const MOST_AMOUNTS = 1000;

/** Loads the changed days and what, within `context`, can bear on them. */
export async function loadWindow(
  tx: Queryable,
  accountId: string,
  changed: DayRange,
  context: DayRange,
): Promise<Window> {
  const collect = async <Item extends { id: string }>(
    select: Select<Item>,
    ranges: readonly DayRange[],
  ): Promise<Map<string, Item>> => {
    const items = new Map<string, Item>();
    for (const range of joinRanges(ranges))
      for (const item of await select(tx, accountId, range)) items.set(item.id, item);
    return items;
  };
  const far = linkedRanges(context, await selectLinkedDays(tx, accountId));
  const listings = await collect(selectListings, [context, ...(far ?? [])]);
  const busyFrom = far ? context.from : laterDay(context.from, firstBusyDay([...listings.values()], changed.from));
  const whole = [{ from: busyFrom, to: context.to }, ...(far ?? []), ...edgeDays([...listings.values()], context)];
  const rows = await collect(selectObservations, whole);
  const records = await collect(selectRecords, whole);

  if (busyFrom > context.from) {
    const quiet = { from: context.from, to: addDays(busyFrom, -1) };
    for (const record of await recordsWithEqualAmounts(tx, accountId, quiet, rows)) records.set(record.id, record);
  }
  // Every transaction is loaded with all its observations, wherever they lie.
  const sighted = [...records.values()].flatMap(({ sightings }) => sightings.map(([id]) => id));
  const outside = await selectObservationsById(
    tx,
    sighted.filter((id) => !rows.has(id)),
  );
  const observations = await withListings(tx, [...rows.values(), ...outside], listings);
  for (const listing of await laterSnapshots(tx, accountId, observations)) {
    if (!listings.has(listing.id)) listings.set(listing.id, listing);
  }
  const decisions = await selectChoices(tx, "decisions", accountId);
  return { listings: [...listings.values()], observations, decisions, records: [...records.values()] };
}

/** Loads all rows of the days, with the balances that can answer a question there. */
export async function loadWindowWithBalances(tx: Queryable, accountId: string, days: DayRange): Promise<Window> {
  const window = await loadWindow(tx, accountId, days, days);
  return { ...window, balances: withoutPlaceholders(await selectBalances(tx, accountId, days), window.listings) };
}

/** The surroundings of the days that are linked with the range; undefined when it has no links. */
function linkedRanges(range: DayRange, links: readonly (readonly [Day, Day])[]): DayRange[] | undefined {
  const days = new Set<Day>();
  const isReached = (day: Day): boolean => days.has(day) || includesDay([range], day);
  for (let size = -1; size < days.size; ) {
    size = days.size;
    for (const link of links) if (link.some(isReached)) for (const day of link) days.add(day);
  }
  if (days.size === 0) return undefined;
  return [...days].filter((day) => !includesDay([range], day)).map((day) => widen(onlyDay(day), CONTEXT_DAYS));
}

/**
 * Before this day, each day has one plain listing at most. Nothing was omitted or pending there, so
 * such a row can only meet a later one of the same amount.
 */
function firstBusyDay(listings: readonly Listing[], changedFrom: Day): Day {
  let previousEnd = ALL_DAYS.from;
  let busyFrom = addDays(changedFrom, -DATING_DAYS);
  for (const { span, plain } of listings.toSorted((a, b) => compareDays(a.span.from, b.span.from))) {
    if (!plain) busyFrom = earlierDay(busyFrom, addDays(span.from, -DATING_DAYS));
    else if (span.from <= previousEnd) busyFrom = earlierDay(busyFrom, span.from);
    previousEnd = laterDay(previousEnd, span.to);
  }
  return busyFrom;
}

/** A listing's first rows show whether it repeats another, and its last whether another goes on from it. */
function edgeDays(listings: readonly Listing[], context: DayRange): DayRange[] {
  return listings.flatMap((listing) => {
    const { booked, closing } = listing;
    if (!booked) return [];
    const others = listings.filter((other) => other !== listing);
    const mayRepeat = others.some((other) => covers(other, booked.from));
    const isContinued =
      includesDay([context], booked.to) && others.some(({ opening }) => closing && opening === closing);
    // A card bill's last rows show whether the days far before them are those of instalments.
    const mayBeBill =
      listing.daysGuessed && booked.to > context.to && others.some(({ source }) => source === listing.source);
    const lastDays = mayBeBill ? [{ from: addDays(booked.to, -COMPARED_DAYS), to: booked.to }] : [];
    return [...(mayRepeat ? [booked.from] : []), ...(isContinued ? [booked.to] : [])].map(onlyDay).concat(lastDays);
  });
}

function recordsWithEqualAmounts(
  tx: Queryable,
  accountId: string,
  range: DayRange,
  rows: ReadonlyMap<string, StoredObservation>,
): Promise<TransactionRecord[]> {
  const amounts = new Set([...rows.values()].map(({ row }) => row.amount));
  if (amounts.size > MOST_AMOUNTS) return selectRecords(tx, accountId, range);
  return selectRecordsByAmount(tx, accountId, range, [...amounts]);
}

/** Adds to `listings` those that it lacks. */
async function withListings(
  tx: Queryable,
  stored: readonly StoredObservation[],
  listings: Map<string, Listing>,
): Promise<Observation[]> {
  const named = new Set(stored.map(({ id }) => splitObservationId(id).listingId));
  const unloaded = [...named].filter((id) => !listings.has(id));
  for (const listing of await selectListingsById(tx, unloaded)) listings.set(listing.id, listing);
  const observations: Observation[] = [];
  for (const { id, row } of stored) {
    const { listingId, position } = splitObservationId(id);
    const listing = listings.get(listingId);
    if (listing) observations.push({ id, listing, position, row, when: dayNumber(row.date) });
  }
  return observations;
}

/** A snapshot replaces pending rows of any date. */
async function laterSnapshots(
  tx: Queryable,
  accountId: string,
  observations: readonly Observation[],
): Promise<Listing[]> {
  const ends = spanOf(observations.filter(({ row }) => row.status === "pending").map(({ listing }) => listing.end));
  if (!ends) return [];
  const later = await selectListings(tx, accountId, { ...ALL_DAYS, from: addDays(ends.from, -SNAPSHOT_SLACK_DAYS) });
  return later.filter((listing) => listing.listsPending);
}
