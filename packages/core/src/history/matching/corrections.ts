import { best, groupBy } from "../group.ts";
import { isLater } from "../listing.ts";
import { type Cluster, daysApart, type Observation } from "./cluster.ts";
import { AKIN, payeeLikeness } from "./names.ts";

// Further off, a row with the target's id must also resemble the correction: banks reuse ids.
const TRUSTED_DAYS = 45;

/** The rows by which the bank replaces or deletes an earlier one. */
export class Corrections {
  readonly #byTarget: Map<string, Observation[]>;

  constructor(observations: readonly Observation[]) {
    this.#byTarget = groupBy(observations, ({ row }) => row.corrects?.externalId);
  }

  isTarget({ row }: Observation): boolean {
    return row.externalId !== undefined && !row.corrects && this.#byTarget.has(row.externalId);
  }

  /** Whether `target` had been withdrawn when `other` was listed, which is then no repeat of it. */
  isVoidFor(target: Observation, other: Observation): boolean {
    if (!this.isTarget(target) || other.row.externalId === target.row.externalId) return false;
    const corrections = this.#byTarget.get(target.row.externalId ?? "") ?? [];
    return corrections.some(
      ({ listing }) =>
        !isLater(target.listing, listing) && (listing === other.listing || isLater(other.listing, listing)),
    );
  }

  /** Merges each correction with its target, so that a chain of them ends as its last. */
  apply(clusters: readonly Cluster[]): void {
    if (this.#byTarget.size === 0) return;
    const members = clusters.flatMap((cluster) => cluster.members.map(({ observation }) => ({ cluster, observation })));
    const byId = groupBy(members, ({ observation }) => observation.row.externalId);
    const corrections = members.filter(({ observation }) => observation.row.corrects);
    corrections.sort(({ observation: a }, { observation: b }) =>
      a.listing === b.listing ? a.position - b.position : Number(isLater(a.listing, b.listing)) * 2 - 1,
    );
    const applied = new Set<Cluster>();
    for (const { cluster, observation } of corrections) {
      if (applied.has(cluster)) continue;
      applied.add(cluster);
      const named = (byId.get(observation.row.corrects?.externalId ?? "") ?? []).filter(
        // A correction may carry its target's id, and be delivered again.
        (other) => other.cluster !== cluster || !other.observation.row.corrects,
      );
      const target = best(named, (other) => fitAsTarget(other, { cluster, observation }))?.cluster.survivor;
      if (target) correct(target, cluster.survivor, observation);
    }
  }
}

interface Placed {
  cluster: Cluster;
  observation: Observation;
}

function fitAsTarget(
  { cluster: target, observation: seen }: Placed,
  { cluster: correction, observation }: Placed,
): number | undefined {
  const isOwnSource = seen.listing.source === observation.listing.source;
  // A later statement may show the corrected row under the old id.
  const standing = Number(!isLater(seen.listing, observation.listing)) * 20 + Number(isOwnSource) * 10;
  if (target === correction) return standing + 5;
  const evidence = Number(target.amount === correction.amount) * 2 + Number(payeeLikeness(target, correction) >= AKIN);
  const distance = daysApart(target, correction);
  return evidence > 0 || (isOwnSource && distance <= TRUSTED_DAYS) ? standing + evidence - distance / 1000 : undefined;
}

function correct(target: Cluster, correction: Cluster, by: Observation): void {
  if (target !== correction) {
    correction.absorb(target, "corrected");
    return;
  }
  // With date and amount unchanged, the two were already taken for one.
  target.outdate((row) => !row.corrects && row.externalId === by.row.corrects?.externalId);
}
