import { type Amount, addDays, type DayRange, subtractAmounts } from "@banking-tool/sdk";
import { best, groupBy } from "../group.ts";
import type { Difference } from "../types.ts";
import type { Checkpoint } from "./checkpoints.ts";
import type { Readings } from "./readings.ts";

/** What the balances of one currency say about the rows. */
interface Comparison {
  /** Whether any two balances could be compared. */
  compared: boolean;
  differences: Difference[];
  /** Differences that a later balance cancels. */
  passing: Difference[];
  /** Those that agree with a neighbour as they stand. */
  agreeing: Checkpoint[];
}

/** A checkpoint with the offset that is taken for it. */
interface Reading {
  checkpoint: Checkpoint;
  offset: Amount;
}

export async function compareBalances(
  checkpoints: readonly Checkpoint[],
  covered: readonly DayRange[],
  readings: Readings,
): Promise<Comparison> {
  const result: Comparison = { compared: false, differences: [], passing: [], agreeing: [] };
  // A balance belongs to the covered range that it lies in, or that starts or ends next to it.
  const runs = groupBy(
    checkpoints,
    ({ day }) =>
      covered.find(({ from, to }) => addDays(from, -1) <= day && day <= to) ??
      covered.find(({ to }) => day === addDays(to, 1)),
  );
  for (const run of runs.values()) compareRun(await read(run, readings), result);
  return result;
}

/** Reads each balance in the way that fits a neighbour, if there is one, and leaves out those that prove nothing. */
async function read(run: readonly Checkpoint[], readings: Readings): Promise<Reading[]> {
  const optionsOf = async (index: number): Promise<Amount[]> => {
    const checkpoint = run[index];
    if (!checkpoint) return [];
    return [checkpoint.offset, ...readings.duringTheDay(checkpoint), ...(await readings.asThenListed(checkpoint))];
  };
  const asStated = groupBy(run, ({ offset }) => offset);
  const taken: Reading[] = [];
  for (const [index, checkpoint] of run.entries()) {
    let offset = taken.at(-1)?.offset;
    if (offset !== checkpoint.offset) {
      const options = await optionsOf(index);
      const next = offset && options.includes(offset) ? [offset] : await optionsOf(index + 1);
      offset = best(options, (option) => (next.includes(option) ? (asStated.get(option)?.length ?? 0) : undefined));
    }
    if (offset || !checkpoint.isAhead) taken.push({ checkpoint, offset: offset ?? checkpoint.offset });
  }
  return taken;
}

function compareRun(run: readonly Reading[], result: Comparison): void {
  const lastWithOffset = new Map(run.map(({ offset }, index) => [offset, index]));
  const counts = groupBy(run, ({ offset }) => offset);
  let cancelledUntil = 0;
  for (const [index, { checkpoint, offset }] of run.entries()) {
    const isPassing = index < cancelledUntil && offset !== run[cancelledUntil]?.offset;
    if (!isPassing && offset === checkpoint.offset && (counts.get(offset)?.length ?? 0) > 1) {
      result.agreeing.push(checkpoint);
    }
    if (index >= cancelledUntil) cancelledUntil = lastWithOffset.get(offset) ?? index;
    const next = run[index + 1];
    if (!next) continue;
    result.compared = true;
    if (next.offset === offset || isPassing) continue;
    const days = { from: addDays(checkpoint.day, 1), to: next.checkpoint.day };
    const difference = { ...days, amount: subtractAmounts(next.offset, offset) };
    (index < cancelledUntil ? result.passing : result.differences).push(difference);
  }
}
