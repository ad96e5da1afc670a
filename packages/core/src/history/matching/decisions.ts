import type { Cluster } from "./cluster.ts";

/** The user's answer about a transaction. Transactions are named by their observations, which never change. */
export interface Decision {
  /** `keep`: one of its own. `merge`: the same as `others[0]`. `drop`: not at the bank any more. */
  verdict: "merge" | "keep" | "drop";
  rows: string[];
  /** The candidates that the question was about. */
  others: string[][];
}

/** Finds the cluster of a transaction that a decision names. */
export type ClusterFinder = (observationIds: readonly string[]) => Cluster | undefined;

export function clusterFinder(clusters: readonly Cluster[]): ClusterFinder {
  let byObservation: Map<string, Cluster> | undefined;
  return (ids) => {
    byObservation ??= new Map(
      clusters.flatMap((cluster) => cluster.members.map(({ observation }) => [observation.id, cluster] as const)),
    );
    for (const id of ids) {
      const cluster = byObservation.get(id);
      if (cluster) return cluster;
    }
    return undefined;
  };
}

/** Carries out the last decision about each transaction, and shields all concerned from later guesses. */
export function applyDecisions(decisions: readonly Decision[], find: ClusterFinder): void {
  const latest = new Map<Cluster, Decision>();
  for (const decision of decisions) {
    const cluster = find(decision.rows);
    if (!cluster || (cluster.isByHand && decision.verdict === "keep")) continue;
    latest.set(cluster, decision);
    const others = decision.others.flatMap((rows) => find(rows) ?? []);
    for (const concerned of [cluster, ...others]) concerned.survivor.settled = true;
    cluster.survivor.keptFrom = decision.verdict === "keep" ? others : undefined;
  }
  for (const [{ survivor }, { verdict, others }] of latest) {
    const into = find(others[0] ?? [])?.survivor;
    if (verdict === "drop") survivor.state = "deleted";
    else if (verdict === "merge" && into && into !== survivor) merge(survivor, into);
  }
}

function merge(cluster: Cluster, into: Cluster): void {
  if (into.isByHand) cluster.absorb(into, "manual");
  else into.absorb(cluster, cluster.isByHand ? "manual" : "decision");
}
