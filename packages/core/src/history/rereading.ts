import { type Amount, BankingError, multiplyAmounts, negateAmount, type Transaction, ZERO } from "@banking-tool/sdk";
import { withRemedy } from "../attention/remedy.ts";
import type { Queryable } from "../store/database.ts";
import { renameInDecisions } from "../store/history/choices.ts";
import { selectDeliveriesOfListings } from "../store/history/deliveries.ts";
import { selectListings } from "../store/history/listings.ts";
import { type StoredObservation, selectObservations } from "../store/history/observations.ts";
import { deleteRecords, insertRecords, selectRecords } from "../store/history/transactions.ts";
import { intersect, spanOf } from "./days.ts";
import { groupBy } from "./group.ts";
import { BY_HAND, type Listing, splitObservationId } from "./listing.ts";
import { namesAreAkin } from "./matching/names.ts";

// A few days of an overlap tell as much as all of it.
const SAMPLED_DAYS = 10;

/**
 * Lets the transactions of a file's earlier reading go on with the rows of its new one, with their ids
 * and edits. Rows are the same by date and amount, and the rest by their order if they are as many.
 */
export async function carryOver(
  tx: Queryable,
  old: readonly Listing[],
  rows: readonly StoredObservation[],
): Promise<void> {
  const [accountId, span] = [old[0]?.accountId, spanOf(old.flatMap(({ span }) => [span.from, span.to]))];
  if (!accountId || !span) return;
  const byListing = groupBy(
    await selectObservations(tx, accountId, span),
    ({ id }) => splitObservationId(id).listingId,
  );
  const positionOf = ({ id }: StoredObservation): number => splitObservationId(id).position;
  const before = old.flatMap(({ id }) => byListing.get(id)?.sort((a, b) => positionOf(a) - positionOf(b)) ?? []);
  const keyOf = ({ row }: StoredObservation): string => `${row.date} ${row.amount}`;
  const waiting = groupBy(rows, keyOf);
  const successors = new Map(before.map((seen) => [seen.id, waiting.get(keyOf(seen))?.shift()]));
  const taken = new Set(successors.values());
  const [changed, left] = [before.filter(({ id }) => !successors.get(id)), rows.filter((seen) => !taken.has(seen))];
  if (changed.length === left.length) for (const [index, { id }] of changed.entries()) successors.set(id, left[index]);

  const renamed = (id: string): string => successors.get(id)?.id ?? id;
  const records = (await selectRecords(tx, accountId, span)).filter(({ sightings }) =>
    sightings.some(([id]) => successors.get(id)),
  );
  await deleteRecords(
    tx,
    records.map(({ id }) => id),
  );
  await insertRecords(
    tx,
    records.map((record) => ({
      ...record,
      span: spanOf([
        record.span.from,
        record.span.to,
        ...record.sightings.flatMap(([id]) => successors.get(id)?.row.date ?? []),
      ]),
      shown: renamed(record.shown),
      sightings: record.sightings.map(([id, rule]) => [renamed(id), rule]),
    })),
  );
  await renameInDecisions(tx, accountId, renamed);
}

/** An earlier delivery that has these rows with the opposite sign, or a hundred times as large. */
export async function findOtherReading(
  tx: Queryable,
  accountId: string,
  own: ReadonlySet<string>,
  rows: readonly Transaction[],
): Promise<{ id: string; file?: string } | undefined> {
  const byDay = groupBy(rows, ({ date, amount, status }) =>
    status === "booked" && amount !== ZERO ? date : undefined,
  );
  const span = spanOf(byDay.keys());
  const others = (span ? await selectListings(tx, accountId, span) : []).filter(
    ({ id, source }) => !own.has(id) && source !== BY_HAND,
  );
  const days = [...byDay.keys()].filter((day) =>
    others.some((other) => intersect([other.span, { from: day, to: day }])),
  );
  const step = Math.ceil(days.length / SAMPLED_DAYS);
  const counts = new Map(others.map(({ id }) => [id, { equal: 0, misread: 0 }]));
  for (const day of days.filter((_, index) => index % step === 0)) {
    const byAmount = groupBy(byDay.get(day) ?? [], ({ amount }) => amount);
    for (const { id, row } of await selectObservations(tx, accountId, { from: day, to: day })) {
      const count = counts.get(splitObservationId(id).listingId);
      const isThere = (amount: Amount): boolean =>
        byAmount
          .get(amount)
          ?.slice(0, 20)
          .some((mine) => namesAreAkin(mine, row)) ?? false;
      if (count && byAmount.has(row.amount)) count.equal++;
      else if (count && misreadings(row.amount).some(isThere)) count.misread++;
    }
  }
  const misread = [...counts].filter(([, { equal, misread }]) => misread > 1 && misread > 2 * equal).map(([id]) => id);
  return (await selectDeliveriesOfListings(tx, misread)).at(-1)?.delivery;
}

function misreadings(amount: Amount): Amount[] {
  return [
    negateAmount(amount),
    ...["100", "0.01", "1000", "0.001"].map((factor) => multiplyAmounts(amount, factor as Amount)),
  ];
}

export function describeOtherReading({ id, file }: { id: string; file?: string }): string {
  return `Import ${id}${file ? ` (${file})` : ""} has the same rows with other signs or another decimal mark, so one of the two is misread.`;
}

export function otherReadingError(other: { id: string; file?: string }): Error {
  const error = new BankingError(
    "other-reading",
    `${describeOtherReading(other)} Nothing was stored. If this one is, --invert, --no-invert or --decimal puts it right.`,
  );
  return withRemedy(error, { action: "reread-import", importId: other.id });
}
