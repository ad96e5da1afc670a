import type { Account } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { selectDeliveriesOfListings } from "../store/history/deliveries.ts";
import { selectListingsById } from "../store/history/listings.ts";
import { selectObservationsById } from "../store/history/observations.ts";
import { groupBy } from "./group.ts";
import { splitObservationId } from "./listing.ts";
import { present, requireRecord } from "./reading.ts";
import type { Explanation, Sighting } from "./types.ts";
import { REVIEW_WORDS, RULE_WORDS } from "./wording.ts";

export async function explain(tx: Queryable, id: string, accounts: readonly Account[]): Promise<Explanation> {
  const record = await requireRecord(tx, id);
  const rules = new Map(record.sightings);
  const observations = await selectObservationsById(tx, [...rules.keys()]);
  const listingIds = [...new Set(observations.map((observation) => splitObservationId(observation.id).listingId))];
  const sources = new Map((await selectListingsById(tx, listingIds)).map((listing) => [listing.id, listing.source]));
  const deliveries = groupBy(await selectDeliveriesOfListings(tx, listingIds), ({ listingId }) => listingId);

  const sightings = observations.flatMap(({ id: observationId, row }): Sighting[] => {
    const { listingId } = splitObservationId(observationId);
    const rule = rules.get(observationId) ?? "first";
    const reason = rules.size === 1 ? "new: nothing else matched it" : RULE_WORDS[rule];
    const sighting = { source: sources.get(listingId) ?? "", rule, reason, row };
    const again = { rule: "count", reason: "the same statement again" } as const;
    const brought = deliveries.get(listingId)?.map(({ delivery: { id, file, user, format, at } }, index) => ({
      delivery: { id, file, user, format, at },
      ...sighting,
      ...(index > 0 && again),
    }));
    return brought ?? [sighting];
  });
  sightings.sort((a, b) => Number(a.delivery?.id ?? 0) - Number(b.delivery?.id ?? 0));
  const review = record.doubt && REVIEW_WORDS[record.doubt.kind];
  return { transaction: await present(tx, record, accounts), state: record.state, review, sightings };
}
