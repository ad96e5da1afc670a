import { type Amount, addAmounts, compareDays, isNegative, subtractAmounts, sumAmounts, ZERO } from "@banking-tool/sdk";
import type { StatedBalance } from "../../store/history/balances.ts";
import { dayNumber } from "../days.ts";
import { type Anchor, amountIncluded, closingDay, type Sighted, sightingsOf } from "../included.ts";
import type { Listing } from "../listing.ts";
import type { Cluster } from "./cluster.ts";
import { DATING_DAYS } from "./dating.ts";

/** How far from a held row balances are looked for: to the next monthly statement but one. */
export const ARBITRATION_DAYS = 66;
const NEAREST_BALANCES = 3;
// With more questions between two balances, only "all repeats" and "none" are tried.
const MOST_QUESTIONS = 10;
// Balances and rows this far apart are compared by their dates alone.
const EDGE_DAYS = 14;

interface Question {
  held: Cluster;
  candidate: Cluster;
  /** The two as one transaction, and as two. */
  one: Sighted;
  two: Sighted[];
}

/** Answers the questions that the bank's balances settle: where only one reading fits them. */
export function arbitrate(
  clusters: readonly Cluster[],
  listings: readonly Listing[],
  balances: readonly StatedBalance[],
): void {
  const questions = clusters.flatMap((held) => questionOf(held) ?? []);
  if (questions.length === 0) return;
  const asked = new Set(questions.flatMap(({ held, candidate }) => [held, candidate]));
  const rest = clusters.filter((one) => !one.mergedInto && !asked.has(one) && !one.isByHand && isOrWasBooked(one));
  const scales = new Scales(rest, questions, anchorsOf(balances, listings));
  for (const [question, isRepeat] of questions.map((one) => [one, scales.answer(one)] as const)) {
    const { held, candidate } = question;
    if (isRepeat === undefined) continue;
    const kind = held.doubt?.kind;
    Object.assign(held, { state: "booked", doubt: undefined, settledByBalances: true });
    if (!isRepeat) continue;
    candidate.survivor.settledByBalances = true;
    if (kind === "entered") held.absorb(candidate, "manual");
    else candidate.survivor.absorb(held, kind === "hold" ? "hold" : "balance");
  }
}

function questionOf(held: Cluster): Question | undefined {
  const candidate = held.doubt?.candidates[0]?.survivor;
  if (held.state !== "held" || held.mergedInto || candidate?.state !== "booked") return undefined;
  const [row, other] = [sightedOf(held), sightedOf(candidate)];
  if (candidate.isByHand) return { held, candidate, one: row, two: [row, { ...other, sightings: [] }] };
  const isHold = held.doubt?.kind === "hold";
  const sightings = [
    ...other.sightings,
    ...row.sightings.map((seen) => ({ ...seen, isOutdated: isHold || seen.isOutdated })),
  ];
  return { held, candidate, one: { ...other, sightings }, two: [row, other] };
}

function isOrWasBooked({ state }: Cluster): boolean {
  return state === "booked" || state === "deleted";
}

function sightedOf({ day, amount, state, members }: Cluster): Sighted {
  return { day, amount, counts: state !== "deleted", sightings: sightingsOf(members) };
}

function anchorsOf(balances: readonly StatedBalance[], listings: readonly Listing[]): Anchor[] {
  const byId = new Map(listings.map((listing) => [listing.id, listing]));
  const anchors = balances.flatMap(({ balance, listingId }): Anchor | [] => {
    const [day, listing] = [closingDay(balance), byId.get(listingId ?? "")];
    // Today's balance beside last month's rows says nothing about them.
    const isFarOff = listing !== undefined && day !== undefined && dayNumber(day) > dayNumber(listing.span.to) + 1;
    return day && !isFarOff && !listing?.incremental ? { day, balance, listing } : [];
  });
  return anchors.sort((a, b) => compareDays(a.day, b.day) || (a.listing?.id ?? "").localeCompare(b.listing?.id ?? ""));
}

/** Weighs the readings of the questions against pairs of balances. */
class Scales {
  readonly #rows: Sighted[];
  readonly #currencies: (string | undefined)[];
  readonly #questions: readonly Question[];
  readonly #anchors: readonly Anchor[];
  readonly #offsets = new Map<Anchor, Amount>();
  readonly #answers = new Map<Anchor, Map<Anchor, Map<Question, boolean>>>();

  constructor(clusters: readonly Cluster[], questions: readonly Question[], anchors: readonly Anchor[]) {
    const all = [...clusters, ...questions.map(({ held }) => held)];
    this.#rows = [...clusters.map(sightedOf), ...questions.map(({ one }) => one)];
    this.#currencies = all.map(({ head }) => head.row.currency);
    this.#questions = questions;
    this.#anchors = anchors;
  }

  /** Whether the held row is a repeat, if some two balances tell and no two say otherwise. */
  answer(question: Question): boolean | undefined {
    const { when, head } = question.held;
    const last = Math.max(when, question.candidate.when);
    const near = this.#anchors.filter(
      ({ day, balance }) =>
        Math.abs(dayNumber(day) - when) <= ARBITRATION_DAYS && fits(balance.currency, head.row.currency),
    );
    const before = near.filter(
      (anchor) => dayNumber(anchor.day) <= last + EDGE_DAYS && weightOf(question, anchor) === ZERO,
    );
    const after = near.filter((anchor) => weightOf(question, anchor) !== ZERO && isBehind(question, anchor));
    const answers = new Set<boolean | undefined>();
    for (const first of before.slice(-NEAREST_BALANCES)) {
      for (const second of after.slice(0, NEAREST_BALANCES)) answers.add(this.#between(first, second).get(question));
    }
    answers.delete(undefined);
    return answers.size === 1 ? answers.has(true) : undefined;
  }

  #between(first: Anchor, second: Anchor): Map<Question, boolean> {
    const ofFirst = this.#answers.get(first) ?? new Map<Anchor, Map<Question, boolean>>();
    const answers = ofFirst.get(second) ?? this.#weigh(first, second);
    this.#answers.set(first, ofFirst.set(second, answers));
    return answers;
  }

  #weigh(first: Anchor, second: Anchor): Map<Question, boolean> {
    // Some banks put one balance, or none but zero, under every file.
    const isConstant = first.balance.type === second.balance.type && first.balance.amount === second.balance.amount;
    if (isConstant && first.listing !== second.listing) return new Map();
    const weights = new Map<Question, Amount>();
    for (const question of this.#questions) {
      const weight = subtractAmounts(weightOf(question, second), weightOf(question, first));
      if (weight !== ZERO && fits(second.balance.currency, question.held.head.row.currency))
        weights.set(question, weight);
    }
    const readings = readingsThatFit([...weights.values()], subtractAmounts(this.#offset(second), this.#offset(first)));
    const settled = [...weights.keys()].flatMap((question, index) => {
      const answers = new Set(readings.map((areTwo) => !areTwo[index]));
      return answers.size === 1 ? [[question, answers.has(true)] as const] : [];
    });
    return new Map(settled);
  }

  /** The balance less all that it includes, with every held row taken for a repeat. */
  #offset(anchor: Anchor): Amount {
    const known = this.#offsets.get(anchor);
    if (known) return known;
    const rows = this.#rows.filter((_, index) => fits(anchor.balance.currency, this.#currencies[index]));
    const included = sumAmounts(rows.map((row) => amountIncluded(anchor, row, DATING_DAYS + 1)));
    const offset = subtractAmounts(anchor.balance.amount, included);
    this.#offsets.set(anchor, offset);
    return offset;
  }
}

function fits(currency: string | undefined, other: string | undefined): boolean {
  return !currency || !other || currency === other;
}

/** What the balance includes more if the two rows are two. */
function weightOf({ one, two }: Question, anchor: Anchor): Amount {
  const included = (row: Sighted): Amount => amountIncluded(anchor, row, DATING_DAYS + 1);
  return subtractAmounts(two.map(included).reduce(addAmounts), included(one));
}

/** A row entered by hand is a repeat only if the bank has had the time to book it, and the other. */
function isBehind({ held, candidate }: Question, { day }: Anchor): boolean {
  return !candidate.isByHand || day >= held.day;
}

/** Each way to choose weights that add up to the remainder. */
function readingsThatFit(weights: readonly Amount[], remainder: Amount): boolean[][] {
  const isOneWay = new Set(weights.map(isNegative)).size <= 1;
  if (weights.length > MOST_QUESTIONS && !isOneWay) return [];
  const choices =
    weights.length > MOST_QUESTIONS
      ? [weights.map(() => false), weights.map(() => true)]
      : Array.from({ length: 2 ** weights.length }, (_, bits) => weights.map((_, index) => (bits >> index) % 2 === 1));
  return choices.filter((chosen) => sumAmounts(weights.filter((_, index) => chosen[index])) === remainder);
}
