import { setImmediate as nextTurn } from "node:timers/promises";
import { addDays, type Day, type DayRange, heapGuard, joinRanges, type Transaction } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { selectListings } from "../store/history/listings.ts";
import {
  countObservationsByDay,
  insertLinkedDays,
  selectCorrections,
  selectDaysOfBankIds,
} from "../store/history/observations.ts";
import {
  deleteRecords,
  insertRecords,
  sameRecord,
  selectQuestionDays,
  type TransactionRecord,
} from "../store/history/transactions.ts";
import { includesDay, onlyDay, overlap, spanOf, widen } from "./days.ts";
import { groupBy } from "./group.ts";
import { Succession, type Successor } from "./identity.ts";
import type { Listing } from "./listing.ts";
import type { Cluster } from "./matching/cluster.ts";
import { CONTEXT_DAYS, match } from "./matching/match.ts";
import { ARBITRATION_DAYS } from "./matching/questions.ts";
import { toRecord } from "./records.ts";
import { loadWindow, loadWindowWithBalances } from "./window.ts";

/** Told of what a rematch does. */
export interface Listener {
  changed?(successor: Successor): void;
  /** A transaction whose last observation is gone. */
  removed?(record: TransactionRecord): void;
}

// A new row can change its neighbours without joining them, as when it is a second candidate.
const RIPPLE_DAYS = 7;
const SHORTEST_RUN = 4;
// Bounds the memory for a long period.
const SLICE_OBSERVATIONS = 40_000;
const OBSERVATION_BYTES = 3000;
// With more rows than this, the weeks around a day show enough by themselves.
const SPARSE_OBSERVATIONS = 5000;

/** Brings the transactions of some days in line with their observations and the user's decisions. */
export async function rematch(
  tx: Queryable,
  accountId: string,
  changed: readonly DayRange[],
  listener: Listener = {},
): Promise<void> {
  const ranges = joinRanges(changed.map((days) => widen(days, RIPPLE_DAYS)));
  for (const months of joinRanges(changed.map((days) => widen(days, ARBITRATION_DAYS)))) {
    const context = widen(months, ARBITRATION_DAYS + CONTEXT_DAYS);
    if (mayTeachMore(await selectListings(tx, accountId, context))) {
      const window = await loadWindowWithBalances(tx, accountId, context);
      await store(tx, accountId, new Succession(match(window), window.records, months), listener);
      continue;
    }
    for (const range of ranges.filter((one) => overlap(one, months))) {
      for (const days of await slices(tx, accountId, widen(range, -RIPPLE_DAYS))) {
        await store(tx, accountId, await matchDays(tx, accountId, days), listener);
      }
    }
  }
}

/** How sources date their rows and cut their files is learnt from months, so a file may change a match weeks away. */
function mayTeachMore(listings: readonly Listing[]): boolean {
  const whole = listings.filter(({ incremental }) => !incremental);
  const isOpen = whole.some(({ source, daysGuessed }) => daysGuessed || source !== whole[0]?.source);
  return isOpen && listings.reduce((sum, { bookedCount }) => sum + bookedCount, 0) <= SPARSE_OBSERVATIONS;
}

/** The days of the questions that rows or balances of these days may answer, or raise again. */
export async function questionsNear(tx: Queryable, accountId: string, days: readonly DayRange[]): Promise<DayRange[]> {
  const reach = days.map((range) => widen(range, ARBITRATION_DAYS));
  return (await selectQuestionDays(tx, accountId)).filter((day) => includesDay(reach, day)).map(onlyDay);
}

async function slices(tx: Queryable, accountId: string, range: DayRange): Promise<DayRange[]> {
  const zones: DayRange[] = [];
  let from = range.from;
  let size = 0;
  let largest = 0;
  for (const { day, count } of await countObservationsByDay(tx, accountId, range)) {
    if (size >= SLICE_OBSERVATIONS) {
      zones.push({ from, to: addDays(day, -1) });
      [from, size] = [day, 0];
    }
    size += count;
    largest = Math.max(largest, size);
  }
  // One day cannot be sliced, and a small heap may not hold even a usual slice.
  heapGuard()(largest * OBSERVATION_BYTES);
  return [...zones, { from, to: range.to }];
}

async function matchDays(tx: Queryable, accountId: string, days: DayRange): Promise<Succession> {
  const zone = widen(days, RIPPLE_DAYS);
  const window = await loadWindow(tx, accountId, days, widen(zone, CONTEXT_DAYS));
  await nextTurn();
  const succession = new Succession(match(window), window.records, zone);
  const unsure = spanOf(unsureDays(succession.successors.map(({ cluster }) => cluster)));
  if (!unsure) return succession;
  const reach = widen(unsure, ARBITRATION_DAYS);
  const months = widen(spanOf([zone.from, zone.to, reach.from, reach.to]), CONTEXT_DAYS);
  const wide = await loadWindowWithBalances(tx, accountId, months);
  return new Succession(match(wide), wide.records, zone);
}

async function store(tx: Queryable, accountId: string, succession: Succession, listener: Listener): Promise<void> {
  await nextTurn();
  const stale = new Set(succession.replaced);
  const orphans = new Set(succession.replaced);
  const fresh: TransactionRecord[] = [];
  for (const successor of succession.successors) {
    const record = toRecord(accountId, successor, (cluster) => succession.idOf(cluster));
    for (const old of successor.predecessors) orphans.delete(old);
    if (successor.before && sameRecord(successor.before, record)) {
      stale.delete(successor.before);
    } else {
      fresh.push(record);
      listener.changed?.(successor);
    }
  }
  for (const record of orphans) listener.removed?.(record);
  await deleteRecords(
    tx,
    [...stale].map(({ id }) => id),
  );
  await insertRecords(tx, fresh);
}

/**
 * The days that need a wider look. Balances may answer a question, and a run of equal purchases that two sources
 * date differently pairs up one off where the window cuts it.
 */
function unsureDays(clusters: readonly Cluster[]): Day[] {
  const shifted = groupBy(clusters, ({ amount, members }) =>
    members.some(({ rule }) => rule === "nearby-date") ? amount : undefined,
  );
  const runs = [...shifted.values()].filter((equals) => equals.length >= SHORTEST_RUN);
  return [...clusters.filter(({ state }) => state === "held"), ...runs.flat()].map(({ day }) => day);
}

/**
 * Ties the days of corrections to those of their targets, whichever came first, and returns them.
 * With `rows`, only the corrections that these rows make or are named by.
 */
export async function linkCorrections(
  tx: Queryable,
  accountId: string,
  rows?: readonly Transaction[],
): Promise<DayRange[]> {
  const corrections = groupBy(await selectCorrections(tx, accountId), ({ target }) => target);
  if (corrections.size === 0) return [];
  const named = rows?.flatMap((row) => [row.externalId ?? "", row.corrects?.externalId ?? ""]) ?? corrections.keys();
  const targets = new Set([...named].filter((id) => corrections.has(id)));
  const days = new Set<Day>();
  for (const { target, day } of await selectDaysOfBankIds(tx, accountId, [...targets])) {
    for (const correction of corrections.get(target) ?? []) {
      await insertLinkedDays(tx, accountId, correction.day, day);
      days.add(correction.day).add(day);
    }
  }
  return [...days].map(onlyDay);
}
