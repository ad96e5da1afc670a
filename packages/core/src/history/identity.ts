import type { DayRange } from "@banking-tool/sdk";
import type { TransactionRecord } from "../store/history/transactions.ts";
import { overlap } from "./days.ts";
import { compareText } from "./group.ts";
import type { Cluster } from "./matching/cluster.ts";
import type { TransactionState } from "./types.ts";

/** A cluster with the ids that it takes over from the stored transactions. */
export interface Successor {
  cluster: Cluster;
  id: string;
  formerIds: string[];
  /** The stored transactions that shared observations with it. */
  predecessors: TransactionRecord[];
  /** The one whose id it carries on. */
  before?: TransactionRecord;
}

// A booked row's id may stand in a journal, so it outlives the others in a merge.
const SENIORITY: Record<TransactionState, number> = { booked: 0, held: 1, pending: 2, vanished: 3, deleted: 4 };

/** Hands the ids of the stored transactions on to the clusters that replace them. */
export class Succession {
  /** The clusters that reach into the zone, and all that are tied to them through stored transactions. */
  readonly successors: Successor[];
  /** The stored transactions that those replace. */
  readonly replaced: TransactionRecord[];
  readonly #clusterOf = new Map<string, Cluster>();
  readonly #recordOf = new Map<string, TransactionRecord>();
  readonly #successorOf = new Map<Cluster, Successor>();

  constructor(clusters: readonly Cluster[], records: readonly TransactionRecord[], zone: DayRange) {
    for (const cluster of clusters) {
      for (const { observation } of cluster.members) this.#clusterOf.set(observation.id, cluster);
    }
    for (const record of records) for (const [id] of record.sightings) this.#recordOf.set(id, record);
    const inZone = ({ members }: Cluster): boolean =>
      members.some(({ observation: { row } }) => zone.from <= row.date && row.date <= zone.to);
    const replaced = new Set(records.filter((record) => overlap(record.span, zone)));
    const touched = new Set([...clusters.filter(inZone), ...[...replaced].flatMap((old) => this.#clustersOf(old))]);
    for (const cluster of touched) {
      const predecessors = [
        ...new Set(cluster.members.flatMap(({ observation }) => this.#recordOf.get(observation.id) ?? [])),
      ];
      this.#successorOf.set(cluster, { cluster, id: "", formerIds: [], predecessors });
      for (const record of predecessors.filter((other) => !replaced.has(other))) {
        replaced.add(record);
        for (const other of this.#clustersOf(record)) touched.add(other);
      }
    }
    this.successors = [...this.#successorOf.values()];
    this.replaced = [...replaced].sort(
      (a, b) => SENIORITY[a.state] - SENIORITY[b.state] || a.place - b.place || compareText(a.id, b.id),
    );
    this.#handOn();
    this.#nameTheRest(records);
  }

  /** The id by which a cluster is known once the successors are stored. */
  idOf({ survivor }: Cluster): string {
    return this.#successorOf.get(survivor)?.id ?? this.#recordOf.get(survivor.head.id)?.id ?? survivor.head.id;
  }

  #clustersOf({ sightings }: TransactionRecord): Cluster[] {
    return sightings.flatMap(([id]) => this.#clusterOf.get(id) ?? []);
  }

  /** Where an id belongs, best first: with the observation that it is named after, then with the record's others. */
  #claimants(id: string, record: TransactionRecord): Successor[] {
    const clusters = [this.#clusterOf.get(id), this.#clusterOf.get(record.shown), ...this.#clustersOf(record)];
    return clusters.flatMap((cluster) => (cluster && this.#successorOf.get(cluster)) ?? []);
  }

  /** A journal knows the id by the row that it showed, but an entry by hand takes its edits back with it. */
  #firstInLine(record: TransactionRecord): Successor | undefined {
    const claimants = this.#claimants(record.id, record);
    const shown = this.#clusterOf.get(record.shown);
    const counting = claimants.filter(({ cluster }) => record.state === "booked" && cluster.state === "booked");
    const first = counting[0]?.cluster.isByHand ? undefined : counting.find(({ cluster }) => cluster === shown);
    return first ?? counting[0] ?? claimants[0];
  }

  #handOn(): void {
    const left = this.replaced.filter((record) => !inherit(this.#firstInLine(record), record));
    for (const record of left) {
      const claimants = this.#claimants(record.id, record);
      // Equal rows may have changed partners, and each must still have one of the old ids.
      const related = claimants
        .flatMap(({ predecessors }) => predecessors)
        .flatMap((other) => this.#claimants(other.id, other));
      const twins = related.filter(({ cluster }) => cluster.amount === claimants[0]?.cluster.amount);
      if (![...claimants, ...twins].some((successor) => inherit(successor, record)))
        claimants[0]?.formerIds.push(record.id);
    }
    for (const record of this.replaced) {
      for (const id of record.formerIds ?? []) {
        const [successor] = this.#claimants(id, record);
        // An id that was merged away comes back when its row stands alone again.
        if (successor?.id === "") successor.id = id;
        else successor?.formerIds.push(id);
      }
    }
  }

  #nameTheRest(records: readonly TransactionRecord[]): void {
    const taken = new Set(records.flatMap(({ id, formerIds = [] }) => [id, ...formerIds]));
    for (const successor of this.successors.filter(({ id }) => id === "")) {
      successor.id = successor.cluster.members[0].observation.id;
      while (taken.has(successor.id)) successor.id += "a";
    }
  }
}

function inherit(successor: Successor | undefined, record: TransactionRecord): boolean {
  if (successor?.id !== "") return false;
  successor.id = record.id;
  successor.before = record;
  return true;
}
