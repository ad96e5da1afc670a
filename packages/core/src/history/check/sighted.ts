import type { DayRange } from "@banking-tool/sdk";
import type { Queryable } from "../../store/database.ts";
import { selectObservationsById } from "../../store/history/observations.ts";
import { selectRecords } from "../../store/history/transactions.ts";
import { type Sighted, sightingsOf } from "../included.ts";
import { BY_HAND, type Listing, splitObservationId } from "../listing.ts";

/** The bank's transactions of some days, each with the rows that showed it. A held row is taken for a repeat, as in the sums. */
export async function readSighted(
  tx: Queryable,
  accountId: string,
  days: DayRange,
  listings: ReadonlyMap<string, Listing>,
  includes: (currency: string | undefined) => boolean,
): Promise<Sighted[]> {
  const records = await selectRecords(tx, accountId, days);
  const ids = records.flatMap(({ sightings }) => sightings.map(([id]) => id));
  const rows = new Map((await selectObservationsById(tx, ids)).map(({ id, row }) => [id, row]));
  const all = new Map<string, Sighted>();
  for (const { id, state, day, shown, patch, sightings } of records) {
    const row = rows.get(shown);
    if (!row || patch?.manual || !includes(patch?.currency ?? row.currency)) continue;
    const seen = sightings.flatMap(([observation, rule]) => {
      const [listing, own] = [listings.get(splitObservationId(observation).listingId), rows.get(observation)];
      return listing && own && listing.source !== BY_HAND ? { observation: { listing, row: own }, rule } : [];
    });
    all.set(id, { day, amount: row.amount, counts: state === "booked", sightings: sightingsOf(seen) });
  }
  for (const { id, state, doubt } of records) {
    const [held, candidate] = [all.get(id), all.get(doubt?.candidates[0] ?? "")];
    if (state !== "held" || !held) continue;
    // A candidate from beyond these days is counted by its date.
    if (candidate || doubt?.kind === "doubtful") all.delete(id);
    if (!candidate) continue;
    const isHold = doubt?.kind === "hold";
    // In a listing that has both, it repeats some other row.
    const repeats = held.sightings.filter(
      ({ listing }) => isHold || !candidate.sightings.some((seen) => seen.listing === listing),
    );
    candidate.sightings.push(...repeats.map((seen) => ({ ...seen, isOutdated: isHold })));
  }
  return [...all.values()];
}
