import {
  type Amount,
  addAmounts,
  addDays,
  compareDays,
  isNegative,
  multiplyAmounts,
  parseAmount,
  subtractAmounts,
  sumAmounts,
  ZERO,
} from "@banking-tool/sdk";
import type { StatedBalance } from "../../store/history/balances.ts";
import { dayNumber } from "../days.ts";
import { groupBy } from "../group.ts";
import { type Anchor, amountIncluded, closingDay, type Sighted, sightingsOf } from "../included.ts";
import type { Listing } from "../listing.ts";
import { BY_HAND_DAYS, hasOneTaker } from "./by-hand.ts";
import { mayFitByChance } from "./chance.ts";
import { type Cluster, daysApart } from "./cluster.ts";
import { DATING_DAYS } from "./dating.ts";
import { LoosePurchases } from "./loose-purchases.ts";
import { nameKey } from "./names.ts";
import type { Overlaps } from "./overlaps.ts";
import { ARBITRATION_DAYS, answer, hasBetterDate } from "./questions.ts";

const NEAREST_BALANCES = 3;
// Beyond so many readings between two balances, they are not tried.
const MOST_READINGS = 5000;
// Balances and rows this far apart are compared by their dates alone.
const EDGE_DAYS = 14;
const CHOICE_DAYS = 7;

interface Question {
  held: Cluster;
  candidate: Cluster;
  /** The two as one transaction, and as two. */
  one: Sighted;
  two: Sighted[];
}

interface Answer {
  isRepeat: boolean;
  /** Where the balances told only how many of several equal rows are repeats: which were taken for them. */
  choice?: ReadonlyMap<Question, boolean>;
}

/** Answers the questions that the bank's balances settle: where only one reading fits them. */
export function arbitrate(clusters: readonly Cluster[], overlaps: Overlaps, balances: readonly StatedBalance[]): void {
  const { listings } = overlaps.rows;
  const questions = clusters
    .flatMap((held) => questionOf(held) ?? [])
    .filter(({ candidate }) => !candidate.isByHand || hasOneTaker(candidate, clusters));
  if (questions.length === 0) return;
  const asked = new Set(questions.flatMap(({ held, candidate }) => [held, candidate]));
  const rest = clusters.filter((one) => !one.mergedInto && !asked.has(one) && !one.isByHand && isOrWasBooked(one));
  const loose = new LoosePurchases(rest, listings);
  const anchors = anchorsOf(balances, listings).filter((anchor) => !loose.blur(anchor));
  const scales = new Scales(rest, questions, anchors, loose);
  for (const [{ held, candidate }, isRepeat] of questions.map((one) => [one, scales.answer(one)] as const)) {
    if (isRepeat !== undefined && !mayFitByChance(held, candidate, isRepeat, overlaps)) answer(held, isRepeat);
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
  const dated = !isHold && hasBetterDate(held, candidate) ? row : other;
  return { held, candidate, one: { ...dated, sightings }, two: [row, other] };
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
  readonly #loose: LoosePurchases;
  readonly #offsets = new Map<Anchor, Amount>();
  readonly #answers = new Map<Anchor, Map<Anchor, Map<Question, Answer>>>();

  constructor(
    clusters: readonly Cluster[],
    questions: readonly Question[],
    anchors: readonly Anchor[],
    loose: LoosePurchases,
  ) {
    // Several rows may be held beside one, which counts once if they all repeat it.
    const firsts = [...groupBy(questions, ({ candidate }) => candidate).values()].map(([first]) => first);
    const all = [...clusters, ...firsts.map(({ held }) => held)];
    this.#rows = [...clusters.map(sightedOf), ...firsts.map(({ one }) => one)];
    this.#currencies = all.map(({ head }) => head.row.currency);
    this.#questions = questions;
    this.#anchors = anchors;
    this.#loose = loose;
  }

  /** Whether the held row is a repeat, if some two balances tell and no two say otherwise. */
  answer(question: Question): boolean | undefined {
    const answers = this.#answersTo(question);
    const sure = new Set(answers.filter(({ choice }) => !choice).map(({ isRepeat }) => isRepeat));
    if (sure.size > 0) return sure.size > 1 ? undefined : [...sure][0];
    // A choice falls as a whole if other balances overrule a part of it.
    const isOverruled = ([fellow, chosen]: [Question, boolean]): boolean =>
      this.#answersTo(fellow).some(({ isRepeat, choice }) => !choice && isRepeat !== chosen);
    const [first] = answers;
    return [...(first?.choice ?? [])].some(isOverruled) ? undefined : first?.isRepeat;
  }

  #answersTo(question: Question): Answer[] {
    const { when, head } = question.held;
    const last = Math.max(when, question.candidate.when);
    const near = this.#anchors.filter(
      ({ day, balance }) =>
        Math.abs(dayNumber(day) - when) <= ARBITRATION_DAYS && fits(balance.currency, head.row.currency),
    );
    const before = near.filter(
      (anchor) =>
        dayNumber(anchor.day) <= last + EDGE_DAYS &&
        weightOf(question, anchor) === ZERO &&
        !mayStartAfter(question, anchor),
    );
    const after = near.filter((anchor) => weightOf(question, anchor) !== ZERO && isBehind(question, anchor));
    return before
      .slice(-NEAREST_BALANCES)
      .reverse()
      .flatMap((first) =>
        after
          .slice(0, NEAREST_BALANCES)
          .filter((second) => !this.#loose.blurCount(head.row.amount, first, second))
          .flatMap((second) => this.#between(first, second).get(question) ?? []),
      );
  }

  #between(first: Anchor, second: Anchor): Map<Question, Answer> {
    const ofFirst = this.#answers.get(first) ?? new Map<Anchor, Map<Question, Answer>>();
    const answers = ofFirst.get(second) ?? this.#weigh(first, second);
    this.#answers.set(first, ofFirst.set(second, answers));
    return answers;
  }

  #weigh(first: Anchor, second: Anchor): Map<Question, Answer> {
    // Some banks put one balance, or none but zero, under every file.
    const isConstant = first.balance.type === second.balance.type && first.balance.amount === second.balance.amount;
    if (isConstant && first.listing !== second.listing) return new Map();
    // A statement whose rows do not add up has left out a row, which may have any amount.
    const isAmiss = ({ listing, balance, day }: Anchor): boolean =>
      listing?.statedOpening !== undefined && balance.type === "booked" && first.day < day && day <= second.day;
    if (this.#anchors.some(isAmiss)) return new Map();
    const weights = new Map<Question, Amount>();
    for (const question of this.#questions) {
      const weight = subtractAmounts(weightOf(question, second), weightOf(question, first));
      if (weight !== ZERO && fits(second.balance.currency, question.held.head.row.currency))
        weights.set(question, weight);
    }
    // Equal purchases weigh the same, so the balances tell how many of them are repeats. At one edge, any will do.
    const kinds = [
      ...groupBy(weights, ([{ held }, weight]) => `${weight} ${nameKey(held.head.row).split(" ")[0]}`).values(),
    ];
    const remainder = subtractAmounts(this.#offset(second), this.#offset(first));
    const readings = readingsThatFit(
      kinds.map((kind) => [kind[0][1], kind.length]),
      remainder,
    );
    const answers = new Map<Question, Answer>();
    for (const [index, kind] of kinds.entries()) {
      const [count, ...others] = new Set(readings.map((counts) => counts[index]));
      if (count === undefined || others.length > 0) continue;
      const isChoice = count > 0 && count < kind.length;
      if (isChoice && !areAtOneEdge(kind.map(([question]) => question))) continue;
      // The further apart two rows are, the likelier they are two.
      const ranked = kind
        .map(([question]) => question)
        .sort((a, b) => daysApart(b.held, b.candidate) - daysApart(a.held, a.candidate));
      const chosen = new Map(ranked.map((question, rank) => [question, rank >= count]));
      for (const [question, isRepeat] of chosen)
        answers.set(question, { isRepeat, choice: isChoice ? chosen : undefined });
    }
    return answers;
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

function areAtOneEdge(questions: readonly Question[]): boolean {
  const days = questions.map(({ held }) => held.when);
  const sources = questions.map(({ held, candidate }) =>
    [held, candidate]
      .map(({ head }) => head.listing.source)
      .sort()
      .join(),
  );
  return Math.max(...days) - Math.min(...days) <= CHOICE_DAYS && new Set(sources).size === 1;
}

function fits(currency: string | undefined, other: string | undefined): boolean {
  return !currency || !other || currency === other;
}

/** What the balance includes more if the two rows are two. */
function weightOf({ one, two }: Question, anchor: Anchor): Amount {
  const included = (row: Sighted): Amount => amountIncluded(anchor, row, DATING_DAYS + 1);
  return subtractAmounts(two.map(included).reduce(addAmounts), included(one));
}

/** A statement that starts on the day of one of the rows, and lacks it, may have it in its opening balance. */
function mayStartAfter({ two }: Question, { listing }: Anchor): boolean {
  return two.some(
    ({ day, sightings }) => day === listing?.span.from && !sightings.some((seen) => seen.listing === listing),
  );
}

/** Whether the bank had had the time to book both rows. A file without balances may show the day of purchase. */
function isBehind({ held, candidate }: Question, { day }: Anchor): boolean {
  if (candidate.isByHand) return day >= addDays(candidate.day, BY_HAND_DAYS.after);
  const mayBeUnposted = ({ hasBookingDate, when }: Cluster): boolean =>
    !hasBookingDate && dayNumber(day) < when + DATING_DAYS;
  return !mayBeUnposted(held) && !mayBeUnposted(candidate);
}

/** Each way to take so many of each kind of weight that they add up to the remainder. */
function readingsThatFit(kinds: readonly (readonly [weight: Amount, count: number])[], remainder: Amount): number[][] {
  if (kinds.reduce((ways, [, count]) => ways * (count + 1), 1) > MOST_READINGS) {
    const isOneWay = new Set(kinds.map(([weight]) => isNegative(weight))).size === 1;
    return isOneWay && remainder === ZERO ? [kinds.map(() => 0)] : [];
  }
  let readings = [{ counts: [] as number[], sum: ZERO }];
  for (const [weight, most] of kinds) {
    readings = readings.flatMap(({ counts, sum }) =>
      Array.from({ length: most + 1 }, (_, count) => ({
        counts: [...counts, count],
        sum: addAmounts(sum, multiplyAmounts(weight, parseAmount(String(count)))),
      })),
    );
  }
  return readings.filter(({ sum }) => sum === remainder).map(({ counts }) => counts);
}
