import { groupBy } from "../group.ts";
import type { Cluster } from "./cluster.ts";
import { nameKey } from "./likeness.ts";

export type Pair = readonly [left: Cluster, right: Cluster];

// Beyond this many comparisons, rows of one day and amount are paired by name, and then in their order.
const MOST_COMPARISONS = 40_000;

/** Pairs the clusters of two sides one to one, in passes from the strongest evidence to the weakest. */
export class Pairing {
  left: readonly Cluster[];
  right: readonly Cluster[];

  constructor(left: readonly Cluster[], right: readonly Cluster[]) {
    this.left = left;
    this.right = right;
  }

  /** Pairs those with equal keys, in their order. */
  byKey(keyOf: (cluster: Cluster) => string | undefined, fits: (left: Cluster, right: Cluster) => boolean): Pair[] {
    if (this.left.length === 0 || this.right.length === 0) return [];
    const waiting = groupBy(this.left, keyOf);
    const pairs: Pair[] = [];
    for (const right of this.right) {
      const key = keyOf(right);
      const candidates = (key === undefined ? undefined : waiting.get(key)) ?? [];
      const index = candidates.findIndex((left) => fits(left, right));
      if (index >= 0) for (const left of candidates.splice(index, 1)) pairs.push([left, right]);
    }
    return this.#take(pairs);
  }

  /** Pairs those that fit, the highest scores first. */
  byScore(fits: (left: Cluster, right: Cluster) => boolean, score: (left: Cluster, right: Cluster) => number): Pair[] {
    const comparisons = (): number => this.left.length * this.right.length;
    const named = comparisons() > MOST_COMPARISONS ? this.byKey(nameKey, fits) : [];
    if (comparisons() <= 1 || comparisons() > MOST_COMPARISONS) return named.concat(this.byKey(() => "", fits));
    const offers = this.left.flatMap((left) =>
      this.right.filter((right) => fits(left, right)).map((right) => ({ left, right, score: score(left, right) })),
    );
    return named.concat(this.#take(bestPairs(offers)));
  }

  #take(pairs: Pair[]): Pair[] {
    if (pairs.length === 0) return pairs;
    const paired = new Set(pairs.flat());
    this.left = this.left.filter((cluster) => !paired.has(cluster));
    this.right = this.right.filter((cluster) => !paired.has(cluster));
    return pairs;
  }
}

export interface Offer {
  left: Cluster;
  right: Cluster;
  score: number;
}

/** Accepts offers from the highest score down, each cluster once on each side. Ties go to the earlier offer. */
export function bestPairs(offers: readonly Offer[]): Pair[] {
  const [lefts, rights] = [new Set<Cluster>(), new Set<Cluster>()];
  const pairs: Pair[] = [];
  for (const { left, right } of offers.toSorted((a, b) => b.score - a.score)) {
    if (lefts.has(left) || rights.has(right)) continue;
    lefts.add(left);
    rights.add(right);
    pairs.push([left, right]);
  }
  return pairs;
}

/** The best pairs, rearranged wherever that makes room for one more. */
export function mostPairs(offers: readonly Offer[]): Pair[] {
  const byLeft = groupBy(offers, ({ left }) => left);
  const leftOf = new Map(bestPairs(offers).map(([left, right]) => [right, left]));
  const paired = new Set(leftOf.values());
  // What a search in vain has visited leads nowhere until the pairs change.
  const visited = new Set<Cluster>();
  for (const start of byLeft.keys()) {
    if (paired.has(start)) continue;
    const chain = chainFrom(start, byLeft, leftOf, visited);
    if (chain) visited.clear();
    for (let step = chain; step; step = step.before) leftOf.set(step.offer.right, step.offer.left);
  }
  return [...leftOf].map(([right, left]) => [left, right]);
}

interface Step {
  offer: Offer;
  before: Step | undefined;
}

/** The shortest chain in which each takes the partner of the next, and the last takes a free one. */
function chainFrom(
  start: Cluster,
  byLeft: ReadonlyMap<Cluster, readonly Offer[]>,
  leftOf: ReadonlyMap<Cluster, Cluster>,
  visited: Set<Cluster>,
): Step | undefined {
  const queue: [Cluster, Step | undefined][] = [[start, undefined]];
  for (const [left, before] of queue) {
    for (const offer of byLeft.get(left) ?? []) {
      if (visited.has(offer.right)) continue;
      visited.add(offer.right);
      const holder = leftOf.get(offer.right);
      if (!holder) return { offer, before };
      queue.push([holder, { offer, before }]);
    }
  }
  return undefined;
}
