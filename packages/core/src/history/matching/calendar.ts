import type { Amount } from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import type { Cluster } from "./cluster.ts";

/** Finds the clusters near a day without a look at the others. */
export class Calendar {
  readonly #byDay: Map<number, Cluster[]>;
  readonly #byAmount = new Map<number, Map<Amount, Cluster[]>>();

  constructor(clusters: readonly Cluster[]) {
    this.#byDay = groupBy(clusters, (cluster) => cluster.when);
  }

  /** The bank's booked rows from `before` days before the cluster to `after` days after it. */
  around(cluster: Cluster, before: number, after: number): Cluster[] {
    return this.#collect(cluster, before, after, (when) => this.#byDay.get(when));
  }

  /** Like `around`, but only those with the cluster's amount. */
  equalAround(cluster: Cluster, before: number, after: number): Cluster[] {
    return this.#collect(cluster, before, after, (when) => this.#amountsOn(when).get(cluster.amount));
  }

  #collect(
    cluster: Cluster,
    before: number,
    after: number,
    on: (when: number) => readonly Cluster[] | undefined,
  ): Cluster[] {
    const found: Cluster[] = [];
    for (let when = cluster.when - before; when <= cluster.when + after; when++) {
      for (const other of on(when) ?? []) if (other !== cluster && other.isBooked) found.push(other);
    }
    return found;
  }

  #amountsOn(when: number): Map<Amount, Cluster[]> {
    const amounts = this.#byAmount.get(when) ?? groupBy(this.#byDay.get(when) ?? [], (cluster) => cluster.amount);
    this.#byAmount.set(when, amounts);
    return amounts;
  }
}
