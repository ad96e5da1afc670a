import { groupBy } from "../group.ts";
import type { Cluster } from "./cluster.ts";
import type { Offer } from "./pairing.ts";
import { type Evidence, verdictOf } from "./verdict.ts";

interface Link extends Offer {
  evidence: Evidence[];
  mustPair: readonly [left: boolean, right: boolean];
}

/**
 * The pairs that could be done without, while each row that must have a partner still has one.
 * In a run of equal purchases, all the others may then move up by one.
 */
export function sparePairs<Pair extends Link>(pairs: readonly Pair[], links: readonly Pair[]): Set<Pair> {
  const ofRight = groupBy(links, ({ right }) => right);
  const chosen = new Map<Cluster, Link>(pairs.map((pair) => [pair.left, pair]));
  const spare = new Set<Pair>();
  const isOptional = ({ mustPair, evidence }: Link): boolean => !mustPair[0] && verdictOf(evidence) !== "one";
  for (const pair of pairs.filter(isOptional).toReversed()) {
    const first = chosen.get(pair.left);
    // Each step is the link by which a row takes over the partner of the one before.
    const queue: { freed: Link; steps: Link[] }[] = first ? [{ freed: first, steps: [] }] : [];
    const visited = new Set([pair.left]);
    for (const { freed, steps } of queue) {
      if (!freed.mustPair[1]) {
        chosen.delete(pair.left);
        for (const step of steps) chosen.set(step.left, step);
        spare.add(pair);
        break;
      }
      for (const link of ofRight.get(freed.right) ?? []) {
        const next = visited.has(link.left) ? undefined : chosen.get(link.left);
        visited.add(link.left);
        if (next) queue.push({ freed: next, steps: [...steps, link] });
      }
    }
  }
  return spare;
}
