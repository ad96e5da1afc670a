import { laterDay } from "../days.ts";
import { type Group, groupBy } from "../group.ts";
import { type Cluster, daysApart } from "./cluster.ts";
import { AKIN, payeeLikeness } from "./likeness.ts";
import { bestPairs, mostPairs, type Offer } from "./pairing.ts";

/** Two rows of different sources, with one amount and nearby dates. */
export type Link = Offer;

/** The candidates of one row that fit it about equally well. */
interface Shortlist {
  topScore: number;
  count: number;
  /** They are all of one day, so that there is nothing to choose between them. */
  areTwins: boolean;
}

// How much better one candidate's text must fit than the next for it to stand alone.
const CLEAR_LEAD = 0.2;
const SHOWN_CANDIDATES = 8;

/** Merges those that are each other's sole candidate, or clearly the best. Returns whether it merged any. */
export function mergeClear(links: readonly Link[]): boolean {
  const [ofLeft, ofRight] = [shortlists(links, "left", "right"), shortlists(links, "right", "left")];
  const clear = links.filter(({ left, right, score }) => {
    const lists = [ofLeft.get(left), ofRight.get(right)];
    return lists.every((list) => list?.topScore === score && list.areTwins && list.count === lists[0]?.count);
  });
  return mergeBest(clear);
}

/** On one day, equal amounts pair by count, unless each has a clearly better candidate. Returns whether it merged any. */
export function mergeSameDay(links: readonly Link[]): boolean {
  const [ofLeft, ofRight] = [shortlists(links, "left", "right"), shortlists(links, "right", "left")];
  const isOutdone = ({ left, right, score }: Link): boolean =>
    [ofLeft.get(left), ofRight.get(right)].every((list) => list && score <= list.topScore - CLEAR_LEAD);
  return mergeBest(links.filter((link) => link.left.when === link.right.when && !isOutdone(link)));
}

function mergeBest(links: readonly Link[]): boolean {
  const pairs = bestPairs(links);
  for (const [left, right] of pairs) {
    const [winner, loser] = hasBetterDate(left, right) ? [left, right] : [right, left];
    winner.absorb(loser, left.when === right.when ? "other-source" : "nearby-date");
  }
  return pairs.length > 0;
}

function shortlists(
  links: readonly Link[],
  side: "left" | "right",
  otherSide: "left" | "right",
): Map<Cluster, Shortlist> {
  const lists = [...groupBy(links, (link) => link[side])].map(([cluster, own]): [Cluster, Shortlist] => {
    const topScore = own.reduce((top, { score }) => Math.max(top, score), 0);
    const days = own.filter(({ score }) => score > topScore - CLEAR_LEAD).map((link) => link[otherSide].when);
    return [cluster, { topScore, count: days.length, areTwins: new Set(days).size === 1 }];
  });
  return new Map(lists);
}

/** The date that counts is a settled statement's with a balance to check; else the later, as booking follows buying. */
function hasBetterDate(left: Cluster, right: Cluster): boolean {
  const lastDay = laterDay(left.day, right.day);
  const areStrangers = payeeLikeness(left, right) < AKIN;
  const weight = ({ current }: Cluster): number => {
    // A statement made before the later date may have shown a hold.
    if (current.some(({ listing }) => (listing.closing || areStrangers) && listing.end > lastDay)) return 2;
    return Number(current.some(({ listing }) => !listing.incremental));
  };
  return (weight(left) - weight(right) || left.when - right.when) > 0;
}

/** Holds rows of the side that has fewer, so that the sums have the larger count meanwhile. */
export function holdDoubtful(links: readonly Link[]): void {
  for (const tangle of tangles(links)) {
    const [byLeft, byRight] = [groupBy(tangle, (link) => link.left), groupBy(tangle, (link) => link.right)];
    const [{ left, right }] = tangle;
    const holdsLeft = byLeft.size === byRight.size ? !hasBetterDate(left, right) : byLeft.size < byRight.size;
    const ranked = tangle.map((link) => ({ ...link, score: link.score - daysApart(link.left, link.right) / 100 }));
    ranked.sort((a, b) => b.score - a.score);
    const byHeld = groupBy(ranked, (link) => (holdsLeft ? link.left : link.right));
    for (const pair of mostPairs(ranked)) {
      const [held, likeliest] = holdsLeft ? pair : [pair[1], pair[0]];
      const own = byHeld.get(held)?.slice(0, SHOWN_CANDIDATES) ?? [];
      const candidates = [...new Set([likeliest, ...own.map((link) => (holdsLeft ? link.right : link.left))])];
      held.state = "held";
      held.doubt = { kind: "doubtful", candidates };
    }
    for (const cluster of [...byLeft.keys(), ...byRight.keys()]) cluster.settled = true;
  }
}

/** Groups the links that are connected through their clusters. */
function tangles(links: readonly Link[]): Group<Link>[] {
  const parents = new Map<Cluster, Cluster>();
  const rootOf = (cluster: Cluster): Cluster => {
    let root = cluster;
    for (let parent = parents.get(root); parent; parent = parents.get(root)) root = parent;
    return root;
  };
  for (const { left, right } of links) if (rootOf(left) !== rootOf(right)) parents.set(rootOf(right), rootOf(left));
  return [...groupBy(links, ({ left }) => rootOf(left)).values()];
}
