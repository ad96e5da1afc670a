import { groupBy } from "../group.ts";
import type { Calendar } from "./calendar.ts";
import { type Cluster, daysApart, sourceOf } from "./cluster.ts";
import { Crowd } from "./crowd.ts";
import { isYoung } from "./dropped.ts";
import { relationOf, resemblance } from "./names.ts";
import { FARTHEST_DAYS, type NearbyEvidence, type NearbyFacts, shareDate } from "./nearby-evidence.ts";
import { mostPairs, type Offer } from "./pairing.ts";
import { cameFirst, hasBetterDate } from "./questions.ts";
import { sparePairs } from "./spare-pairs.ts";
import { type Evidence, type Verdict, verdictOf } from "./verdict.ts";

type Link = Offer & NearbyFacts;

interface Weighed {
  link: Link;
  verdict: Verdict;
  /** The other links of its two rows. */
  others: Link[];
  /** The one of them that has a second candidate. */
  torn?: Cluster;
}

// With more equal amounts than this, only the likeliest are weighed.
const MOST_CANDIDATES = 50;
const SHOWN_CANDIDATES = 8;
// How much better one candidate's text must fit than the next for it to stand alone.
const CLEAR_LEAD = 0.2;

// A stranger must not take the place of a namesake, nor a namesake that of a row with the same reference.
const RANKS: ((link: Link) => boolean)[] = [
  ({ evidence }) => evidence.includes("same-reference") || evidence.includes("same-balance-after"),
  isOfNamesakes,
  () => true,
];

/** Across sources, merges equal amounts on nearby dates, and holds for review what is not clear. */
export function matchNearby(clusters: readonly Cluster[], calendar: Calendar, evidence: NearbyEvidence): void {
  const booked = clusters.filter((cluster) => cluster.isBooked);
  const sources = [...new Set(booked.flatMap((cluster) => cluster.current.map(sourceOf)))];
  const lone = booked.filter((cluster) => !sources.every((source) => cluster.hasSource(source)));
  let links = linksOf(lone, calendar, evidence);
  const shifted = groupBy(links, ({ left, isShifted }) => (isShifted ? left : undefined));
  for (const isOfRank of RANKS) {
    // A row that three sources date differently takes two rounds.
    for (let round = 1; round < sources.length && links.some(isOfRank); round++) {
      if (!settle(links.filter(isOfRank))) break;
      const ends = new Set(links.flatMap(({ left, right }) => [left.survivor, right.survivor]));
      links = linksOf([...ends], calendar, evidence);
    }
  }
  // In a long run, a purchase may be left over although the other source must have it.
  for (const [row, own] of shifted) {
    const isLeftOver = row.isOpen && !row.heldBeside && !own.some(({ right }) => right.survivor === row);
    const candidates = candidatesOf(row, own.filter(isOfNamesakes))
      .map(({ survivor }) => survivor)
      .filter(({ isBooked }) => isBooked);
    if (isLeftOver && candidates.length > 0 && evidence.hasNoOtherPlace(row))
      row.hold("doubtful", candidates.slice(0, SHOWN_CANDIDATES));
  }
}

function isOfNamesakes({ left, right, evidence }: Link): boolean {
  return ["same", "similar"].includes(relationOf(left, right)) && !evidence.includes("partly-same-name");
}

function linksOf(rows: readonly Cluster[], calendar: Calendar, evidence: NearbyEvidence): Link[] {
  const crowds = new Map<string, Crowd>();
  return rows.flatMap((left) => {
    if (!left.isBooked) return [];
    const key = `${left.when} ${left.amount} ${sourceOf(left.head)}`;
    const equals = crowds.get(key)?.equals ?? calendar.equalAround(left, FARTHEST_DAYS, FARTHEST_DAYS);
    if (equals.length > MOST_CANDIDATES && !crowds.has(key)) crowds.set(key, new Crowd(equals, sourceOf(left.head)));
    const linkWith = (right: Cluster): Link | undefined => linkOf(left, right, equals, evidence);
    return crowds.get(key)?.linksOf(left, linkWith) ?? equals.flatMap((right) => linkWith(right) ?? []);
  });
}

function linkOf(left: Cluster, right: Cluster, equals: readonly Cluster[], evidence: NearbyEvidence): Link | undefined {
  if (left.sharesSourceWith(right) || isAsked(left, right) || isAsked(right, left)) return undefined;
  const dating = evidence.dating(left, right);
  const comesFirst = dating === "earlier" || (dating !== "later" && mayBeEarlier(left, right));
  if (!comesFirst) return undefined;
  const facts = evidence.gather(left, right, equals);
  if (verdictOf(facts.evidence) === "two") return undefined;
  // A row of its files' last days may be a card hold, which needs no partner.
  const mayBeHold = facts.isShifted && right.current.every(isYoung);
  const needs = Number(facts.mustPair[0]) + Number(facts.mustPair[1] && !mayBeHold);
  const isOneDay = shareDate(left, right) || (left.when === right.when && !facts.isShifted);
  const fit = resemblance(left, right) + Number(isOneDay) / 4;
  return { left, right, ...facts, score: fit + needs / 16 - daysApart(left, right) / 100 };
}

/** Rows are paired from one side to the other, so a source must keep its side where its dating is unknown. */
function mayBeEarlier(left: Cluster, right: Cluster): boolean {
  return left.hasBookingDate === right.hasBookingDate
    ? sourceOf(left.head) < sourceOf(right.head)
    : right.hasBookingDate;
}

/** A row that already has a question with one source gets no second one with it. */
function isAsked(row: Cluster, other: Cluster): boolean {
  return row.heldBeside?.some((held) => held.sharesSourceWith(other)) ?? false;
}

/** Pairs as many rows as can be, so that none counts twice. Returns whether anything changed. */
function settle(links: readonly Link[]): boolean {
  const pairs = mostPairs(links, ({ isShifted, mustPair }) => isShifted && mustPair[0]);
  const spare = sparePairs(pairs, links);
  const paired = new Set(pairs.flatMap(({ left, right }) => [left, right]));
  const [ofLeft, ofRight] = [groupBy(links, ({ left }) => left), groupBy(links, ({ right }) => right)];
  const weighed = pairs.map((link): Weighed => {
    const others = [...(ofLeft.get(link.left) ?? []), ...(ofRight.get(link.right) ?? [])].filter((one) => one !== link);
    const evidence: Evidence[] = [...link.evidence];
    if (evidence.includes("across-edge") && !spare.has(link)) evidence.push("no-other-place");
    const rival = link.isShifted ? undefined : others.find((other) => isRival(other, link, paired));
    if (rival) evidence.push("several-candidates");
    return {
      link,
      verdict: verdictOf(evidence),
      others,
      torn: rival && (rival.left === link.left ? link.left : link.right),
    };
  });
  let changed = false;
  // Among three sources a row may be in two pairs. It is asked about beside the likelier partner.
  const questions = weighed.filter(({ verdict }) => verdict === "review").sort((a, b) => b.link.score - a.link.score);
  for (const { link, verdict, others, torn } of [...weighed.filter(({ verdict }) => verdict === "one"), ...questions]) {
    const [left, right] = [link.left.survivor, link.right.survivor];
    if (!left.isBooked || !right.isBooked || left.sharesSourceWith(right)) continue;
    if (isAsked(left, right) || isAsked(right, left)) continue;
    const keepsLeft =
      verdict === "one" ? hasBetterDate(left, right) : torn ? torn === link.right : cameFirst(left, right);
    const [kept, other] = keepsLeft ? [left, right] : [right, left];
    if (verdict === "one") kept.absorb(other, left.when === right.when ? "other-source" : "nearby-date");
    else other.hold("doubtful", [kept, ...candidatesOf(other, others)].slice(0, SHOWN_CANDIDATES));
    changed = true;
  }
  return changed;
}

/** Whether a row that is left over, on another day, fits about as well. */
function isRival(other: Link, link: Link, paired: ReadonlySet<Cluster>): boolean {
  const [rival, chosen] = other.left === link.left ? [other.right, link.right] : [other.left, link.left];
  const isAsGood = other.score > link.score - CLEAR_LEAD && link.left.when !== link.right.when;
  return isAsGood && !paired.has(rival) && rival.when !== chosen.when && rival.sharesSourceWith(chosen);
}

function candidatesOf(held: Cluster, links: readonly Link[]): Cluster[] {
  const ranked = links.toSorted((a, b) => b.score - a.score);
  return ranked.flatMap(({ left, right }) => (left === held ? right : right === held ? left : []));
}
