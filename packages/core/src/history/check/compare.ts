import {
  type Amount,
  absoluteAmount,
  addAmounts,
  addDays,
  compareAmounts,
  subtractAmounts,
  ZERO,
} from "@banking-tool/sdk";
import { groupBy } from "../group.ts";
import type { Difference } from "../types.ts";
import type { Checkpoint } from "./checkpoints.ts";
import type { Readings } from "./readings.ts";

/** What two neighbouring balances say about the rows between them. */
export interface Step extends Difference {
  /**
   * `assumed`: they fit if one was struck before its day was over. `cancelled`: a later balance fits again.
   * `entered`: they fit only without the rows that the user entered. `unposted`: they fit if some purchases
   * were posted days after their date. `unlisted`: they fit if one includes a row that its statement lacks.
   * `short`: one is of a statement too short to list all that it may include.
   */
  outcome: "fits" | "assumed" | "cancelled" | "differs" | "entered" | "unposted" | "unlisted" | "short";
  ends: readonly [Checkpoint, Checkpoint];
}

export interface Comparison {
  steps: Step[];
  /** The balances that agree with a neighbour as they stand. */
  agreeing: Checkpoint[];
}

/** A checkpoint with the offset that is taken for it. */
interface Reading {
  checkpoint: Checkpoint;
  offset: Amount;
  isAssumed: boolean;
  /** What it takes the balance to include beyond its own statement, if that may be wrong. */
  unlisted?: Amount;
}

// So many balances that all fit only if they lag behind their rows show that the bank's do.
const HABITUAL = 3;

export async function compareBalances(checkpoints: readonly Checkpoint[], readings: Readings): Promise<Comparison> {
  const taken = withoutLooseAssumptions(await read(checkpoints, readings));
  const lastWithOffset = new Map(taken.map(({ offset }, index) => [offset, index]));
  const counts = groupBy(taken, ({ offset }) => offset);
  for (const fellows of counts.values()) if (fellows.length > 1) await markUnlisted(fellows, readings);
  const comparison: Comparison = { steps: [], agreeing: [] };
  let cancelledUntil = 0;
  for (const [index, reading] of taken.entries()) {
    const { checkpoint, offset } = reading;
    const isPassing = index < cancelledUntil && offset !== taken[cancelledUntil]?.offset;
    const hasPartner = (counts.get(offset) ?? []).filter((other) => !other.isAssumed).length > 1;
    if (!isPassing && offset === checkpoint.offset && hasPartner) comparison.agreeing.push(checkpoint);
    if (index >= cancelledUntil) cancelledUntil = lastWithOffset.get(offset) ?? index;
    const next = taken[index + 1];
    if (!next || isPassing) continue;
    const ends = [checkpoint, next.checkpoint] as const;
    const amount =
      next.offset === offset ? subtractAmounts(asShown(next), asShown(reading)) : subtractAmounts(next.offset, offset);
    const isCancelled = next.offset !== offset && index < cancelledUntil;
    const outcome = isCancelled ? "cancelled" : await outcomeOf(reading, next, amount, readings);
    comparison.steps.push({ from: addDays(checkpoint.day, 1), to: next.checkpoint.day, ends, outcome, amount });
  }
  return comparison;
}

async function outcomeOf(first: Reading, next: Reading, amount: Amount, readings: Readings): Promise<Step["outcome"]> {
  const fit = first.offset === next.offset;
  if (fit && !first.isAssumed && !next.isAssumed) return amount === ZERO ? "fits" : "unlisted";
  if (await readings.isMatterOfPosting(amount, first.checkpoint, next.checkpoint)) return "unposted";
  const isShort =
    first.checkpoint.stated.listingId !== next.checkpoint.stated.listingId &&
    ((await readings.isMatterOfStart(first.checkpoint, next.checkpoint)) ||
      (await readings.isMatterOfStart(next.checkpoint, first.checkpoint)));
  return isShort ? "short" : fit ? "assumed" : "differs";
}

function asShown({ checkpoint, offset, isAssumed, unlisted = ZERO }: Reading): Amount {
  return isAssumed ? checkpoint.offset : addAmounts(offset, unlisted);
}

/** Of balances that fit each other, the outer ones have no other behind them to show that they are read rightly. */
async function markUnlisted(fellows: readonly Reading[], readings: Readings): Promise<void> {
  for (const inwards of [fellows, fellows.toReversed()]) {
    const doubts = new Map<Reading, Amount>();
    for (const reading of inwards.slice(0, HABITUAL)) {
      const unlisted = reading.isAssumed ? undefined : await readings.unlisted(reading.checkpoint, reading.offset);
      if (!unlisted) break;
      doubts.set(reading, unlisted);
    }
    if (doubts.size < HABITUAL) for (const [reading, unlisted] of doubts) reading.unlisted = unlisted;
  }
}

/** Reads each balance in the way that fits a neighbour, if there is one, and leaves out those that prove nothing. */
async function read(checkpoints: readonly Checkpoint[], readings: Readings): Promise<Reading[]> {
  const known = new Map<Checkpoint, Reading[]>();
  const optionsOf = async (checkpoint: Checkpoint | undefined): Promise<Reading[]> => {
    if (!checkpoint) return [];
    const options = known.get(checkpoint) ?? [
      ...(await readings.shown(checkpoint)).map((offset) => ({ checkpoint, offset, isAssumed: false })),
      ...readings.assumed(checkpoint).map((offset) => ({ checkpoint, offset, isAssumed: true })),
    ];
    known.set(checkpoint, options);
    return options;
  };
  const taken: Reading[] = [];
  for (const [index, checkpoint] of checkpoints.entries()) {
    const asStated = { checkpoint, offset: checkpoint.offset, isAssumed: false };
    const before = taken.at(-1)?.offset;
    const following = checkpoints.slice(index + 1, index + 4);
    if (
      before === asStated.offset ||
      (!before && following.length > 1 && following.every(({ offset }) => offset === asStated.offset))
    ) {
      taken.push(asStated);
      continue;
    }
    const options = await optionsOf(checkpoint);
    // The balance before may be the odd one.
    const fitting =
      options.find(({ offset, isAssumed }) => !isAssumed && offset === before) ??
      options.find(({ offset, isAssumed }) => !isAssumed && offset === taken.at(-2)?.offset) ??
      options.find(({ offset }) => offset === before) ??
      (await fittingLater(options, following, optionsOf));
    if (!fitting && checkpoint.isDoubtful) continue;
    const reading = fitting ?? nearest(options, before) ?? asStated;
    if (reading.offset !== before) await readAnew(taken, reading.offset, optionsOf);
    taken.push(reading);
  }
  return taken;
}

/** The first balances may all have shown a row that was corrected later, and then fit the next one after all. */
async function readAnew(
  taken: Reading[],
  offset: Amount,
  optionsOf: (checkpoint: Checkpoint) => Promise<Reading[]>,
): Promise<void> {
  for (const { checkpoint } of taken) {
    if (!(await optionsOf(checkpoint)).some((option) => option.offset === offset && !option.isAssumed)) return;
  }
  for (const [index, { checkpoint }] of taken.entries()) taken[index] = { checkpoint, offset, isAssumed: false };
}

/** Where no reading fits, the one that comes closest names the amount that is really at fault. */
function nearest(options: readonly Reading[], before: Amount | undefined): Reading | undefined {
  if (!before) return undefined;
  const distance = ({ offset }: Reading): Amount => absoluteAmount(subtractAmounts(offset, before));
  return options.filter(({ isAssumed }) => !isAssumed).sort((a, b) => compareAmounts(distance(a), distance(b)))[0];
}

/** The option that the most of the next balances bear out, and of those the one that assumes least. */
async function fittingLater(
  options: readonly Reading[],
  following: readonly Checkpoint[],
  optionsOf: (checkpoint: Checkpoint) => Promise<Reading[]>,
): Promise<Reading | undefined> {
  const later: Reading[][] = [];
  for (const checkpoint of following) later.push(await optionsOf(checkpoint));
  const support = ({ offset, isAssumed }: Reading): number => {
    const fits = later.flatMap((theirs) => theirs.find((option) => option.offset === offset) ?? []);
    return fits.length * 10 - (fits.length > 0 ? [...fits, { isAssumed }].filter((one) => one.isAssumed).length : 0);
  };
  return options.filter((option) => support(option) > 0).sort((a, b) => support(b) - support(a))[0];
}

/** An assumption between two balances that fit without any is none. Elsewhere it stands, or its balance goes. */
function withoutLooseAssumptions(readings: readonly Reading[]): Reading[] {
  const byOffset = groupBy(readings, ({ offset }) => offset);
  return readings.flatMap((reading) => {
    if (!reading.isAssumed) return reading;
    const { checkpoint, offset } = reading;
    const fellows = byOffset.get(offset) ?? [];
    const shown = fellows.filter(({ isAssumed }) => !isAssumed).map((other) => other.checkpoint.day);
    const isBetween = shown.some((day) => day < checkpoint.day) && shown.some((day) => day > checkpoint.day);
    if (isBetween || fellows.length - shown.length >= HABITUAL) return { ...reading, isAssumed: false };
    return checkpoint.isDoubtful ? [] : reading;
  });
}
