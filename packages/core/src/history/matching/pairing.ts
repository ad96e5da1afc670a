import { groupBy } from "../group.ts";
import type { Cluster } from "./cluster.ts";
import { kinFinder, nameKey } from "./names.ts";

export interface Pair {
  left: Cluster;
  right: Cluster;
}

// Beyond this many comparisons, rows of one day and amount are paired by name, by rare words, and then in their order.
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
      if (index >= 0) for (const left of candidates.splice(index, 1)) pairs.push({ left, right });
    }
    return this.#take(pairs);
  }

  /** Pairs those that fit, the highest scores first. */
  byScore(fits: (left: Cluster, right: Cluster) => boolean, score: (left: Cluster, right: Cluster) => number): Pair[] {
    const comparisons = (): number => this.left.length * this.right.length;
    const areMany = (): boolean => comparisons() > MOST_COMPARISONS;
    const among = (candidatesOf: (left: Cluster) => readonly Cluster[]): Pair[] => {
      const offers = this.left.flatMap((left) =>
        candidatesOf(left).flatMap((right) => (fits(left, right) ? { left, right, score: score(left, right) } : [])),
      );
      return this.#take(bestPairs(offers));
    };
    const named = areMany() ? this.byKey(({ head }) => nameKey(head.row), fits) : [];
    const akin = areMany() ? among(kinFinder(this.right)) : [];
    return named.concat(akin, comparisons() <= 1 || areMany() ? this.byKey(() => "", fits) : among(() => this.right));
  }

  #take(pairs: Pair[]): Pair[] {
    if (pairs.length === 0) return pairs;
    const paired = new Set(pairs.flatMap(({ left, right }) => [left, right]));
    this.left = this.left.filter((cluster) => !paired.has(cluster));
    this.right = this.right.filter((cluster) => !paired.has(cluster));
    return pairs;
  }
}

export interface Offer extends Pair {
  score: number;
}

/** Accepts offers from the highest score down, each cluster once on each side. Ties go to the earlier offer. */
export function bestPairs<Accepted extends Offer>(offers: readonly Accepted[]): Accepted[] {
  const [lefts, rights] = [new Set<Cluster>(), new Set<Cluster>()];
  return offers
    .toSorted((a, b) => b.score - a.score)
    .filter(({ left, right }) => !lefts.has(left) && !rights.has(right) && lefts.add(left) && rights.add(right));
}

/** The best pairs, rearranged wherever that makes room for one more. Urgent rows on the left are served first. */
export function mostPairs<Accepted extends Offer>(
  offers: readonly Accepted[],
  isUrgent: (offer: Accepted) => boolean,
): Accepted[] {
  const byLeft = groupBy(
    offers.toSorted((a, b) => b.score - a.score),
    ({ left }) => left,
  );
  const urgent = new Set(offers.filter(isUrgent).map(({ left }) => left));
  const first = urgent.size > 0 ? offers.filter(({ left }) => urgent.has(left)) : offers;
  const byRight = new Map(bestPairs(first).map((offer) => [offer.right, offer]));
  const paired = new Set([...byRight.values()].map(({ left }) => left));
  // What a search in vain has visited leads nowhere until the pairs change.
  const visited = new Set<Cluster>();
  for (const start of new Set([...urgent, ...byLeft.keys()])) {
    if (paired.has(start)) continue;
    const chain = chainFrom(start, byLeft, byRight, visited);
    if (chain) visited.clear();
    for (let step = chain; step; step = step.before) byRight.set(step.offer.right, step.offer);
  }
  return [...byRight.values()].sort((a, b) => a.left.when - b.left.when);
}

interface Step<Accepted> {
  offer: Accepted;
  before: Step<Accepted> | undefined;
}

/** The shortest chain in which each takes the partner of the next, and the last takes a free one. */
function chainFrom<Accepted extends Offer>(
  start: Cluster,
  byLeft: ReadonlyMap<Cluster, readonly Accepted[]>,
  byRight: ReadonlyMap<Cluster, Accepted>,
  visited: Set<Cluster>,
): Step<Accepted> | undefined {
  const queue: [Cluster, Step<Accepted> | undefined][] = [[start, undefined]];
  for (const [left, before] of queue) {
    for (const offer of byLeft.get(left) ?? []) {
      if (visited.has(offer.right)) continue;
      visited.add(offer.right);
      const taken = byRight.get(offer.right);
      if (!taken) return { offer, before };
      queue.push([taken.left, { offer, before }]);
    }
  }
  return undefined;
}
