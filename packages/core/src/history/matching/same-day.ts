import { compareText, type Group, groupBy } from "../group.ts";
import { BY_HAND } from "../listing.ts";
import { AcrossSources } from "./across-sources.ts";
import { Cluster, type Observation, sourceOf } from "./cluster.ts";
import type { Corrections } from "./corrections.ts";
import type { Overlaps } from "./overlaps.ts";
import { WithinSource } from "./within-source.ts";

/** Clusters the observations that agree in date and amount. They come in the order of replay. */
export function matchSameDay(
  observations: readonly Observation[],
  overlaps: Overlaps,
  corrections: Corrections,
): Cluster[] {
  const days = [...groupBy(observations, ({ when }) => when)];
  const byDay = new Map(days.map(([when, ofDay]) => [when, groupBy(ofDay, likeKey)]));
  const within = new WithinSource(overlaps, corrections);
  const across = new AcrossSources(overlaps, corrections, byDay);
  const matchEquals = (equals: Group<Observation>): Cluster[] =>
    equals.length === 1
      ? [new Cluster(equals[0])]
      : bySource(equals).reduce<Cluster[]>((clusters, rows) => across.add(clusters, within.match(rows)), []);
  return [...byDay.values()].flatMap((ofDay) => [...ofDay.values()].flatMap(matchEquals));
}

/** Rows can only be equal within one key. */
function likeKey({ id, listing, row }: Observation): string {
  if (listing.source === BY_HAND) return id;
  if (row.corrects?.action === "delete") return `delete ${row.corrects.externalId}`;
  return row.status === "booked" ? row.amount : `pending ${row.amount}`;
}

/** In a fixed order, statements before intraday reports. */
function bySource(observations: readonly Observation[]): Observation[][] {
  const isReport = ({ listing }: Observation): number => Number(listing.incremental ?? false);
  return [...groupBy(observations, sourceOf).values()].sort(
    ([a], [b]) => isReport(a) - isReport(b) || compareText(sourceOf(a), sourceOf(b)),
  );
}
