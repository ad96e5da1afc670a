import { addDays, type DayRange, daysBetween, type Transaction } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { selectListings } from "../store/history/listings.ts";
import { selectContents } from "../store/history/observations.ts";
import { appendSighting, selectShownIds } from "../store/history/transactions.ts";
import { earlierDay, onlyDay } from "./days.ts";
import { compareForReplay, isLater, observationId } from "./listing.ts";
import { CONTEXT_DAYS } from "./matching/match.ts";
import type { MatchRule } from "./types.ts";

export interface RepeatedStart {
  /** By position, the transactions that its first rows belong to. */
  known: Map<number, { id: string; rule: MatchRule }>;
  /** The days that must still be matched. */
  changed: DayRange[];
}

/**
 * A year-to-date file starts with the very rows of the one before. They join the same transactions
 * without a rematch, which would read every earlier file again.
 */
export async function joinRepeatedStart(
  tx: Queryable,
  accountId: string,
  { id, span, rows }: { id: string; span: DayRange; rows: readonly Transaction[] },
): Promise<RepeatedStart | undefined> {
  const listings = await selectListings(tx, accountId, onlyDay(span.from));
  const own = listings.find((listing) => listing.id === id);
  const ofSource = listings.filter(({ source, incremental }) => source === own?.source && !incremental);
  const [previous, last] = ofSource.sort(compareForReplay).slice(-2);
  if (!own || !previous || last !== own || previous.span.from !== span.from || !isLater(own, previous))
    return undefined;
  const contents = await selectContents(tx, previous.id, rows.length);
  const count = rows.findIndex(
    (row, position) => JSON.stringify(row) !== contents.get(observationId(previous.id, position)),
  );
  const news = count < 0 ? [] : rows.slice(count);
  const firstNews = news.map(({ date }) => date).reduce(earlierDay, previous.end);
  const days = { from: span.from, to: addDays(firstNews, -1) };
  // A card bill repeats just the instalments of the one before.
  if (daysBetween(days.from, days.to) < CONTEXT_DAYS || 2 * (rows.length - news.length) < previous.bookedCount)
    return undefined;

  const start: RepeatedStart = { known: new Map(), changed: [{ from: firstNews, to: span.to }] };
  const positions = new Map(
    [...rows.keys()]
      .slice(0, count < 0 ? undefined : count)
      .map((position) => [observationId(previous.id, position), position]),
  );
  for (const record of await selectShownIds(tx, accountId, days)) {
    const position = positions.get(record.shown);
    const row = position === undefined ? undefined : rows[position];
    if (position === undefined || !row || !record.isPlain || row.date > days.to) {
      start.changed.push(onlyDay(record.day));
      continue;
    }
    const rule = row.externalId ? "bank-id" : "count";
    await appendSighting(tx, record.id, [observationId(id, position), rule]);
    start.known.set(position, { id: record.id, rule });
  }
  const left = rows.filter(({ date }, position) => date <= days.to && !start.known.has(position));
  return { ...start, changed: [...start.changed, ...left.map(({ date }) => onlyDay(date))] };
}
