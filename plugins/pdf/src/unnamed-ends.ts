import type { Figure } from "./figures.ts";
import type { Stated } from "./proof.ts";
import { balanceOf, type Reading, sumOf } from "./readings.ts";
import { unitsOf } from "./units.ts";

// A balance may stand in a sentence, or under a label in any language. The rows' sum finds it all the same.

/** Against a pair of figures that fits by chance. */
const ODDS = 1000;

/**
 * The two figures that the rows lead between, where one or both have no known label. Only those that have one are
 * given: the others may as well be totals or limits.
 */
export function unnamedEnds(
  { rows, side }: Reading,
  { own, unnamed, isRound }: Stated,
): { opening?: Figure; closing?: Figure } | undefined {
  // Rows that all go one way may be one section, and the two figures a total with and without it.
  if (!rows.some(({ amount }) => amount > 0n) || !rows.some(({ amount }) => amount < 0n)) return undefined;
  const named = own.filter(({ kind, money }) => kind !== "total" && (money.sure || isRound));
  const others = unnamed.filter(({ size, sure }) => unitsOf(size) !== 0n && (sure || isRound));
  const [starts, ends] = (["opening", "closing"] as const).map((kind) => {
    const fitting = named.filter((figure) => figure.kind === kind || figure.kind === "balance");
    const free = fitting.some((figure) => figure.kind === kind) ? [] : others;
    return new Set([...fitting.map(({ money }) => money), ...free].map((money) => balanceOf(money, side)));
  }) as [Set<bigint>, Set<bigint>];
  const sum = sumOf(rows);
  if (Math.abs(Number(String(sum).replace(/0+$/, ""))) <= ODDS * starts.size * Math.max(1, ends.size - 1))
    return undefined;
  for (const start of starts) {
    const at = (value: bigint): Figure[] => named.filter(({ money }) => balanceOf(money, side) === value);
    const [opened, closed] = [at(start), at(start + sum)];
    if (!ends.has(start + sum) || opened.length + closed.length < named.length) continue;
    return {
      opening: opened.find(({ kind }) => kind === "opening"),
      closing: closed.find(({ kind }) => kind === "closing"),
    };
  }
  return undefined;
}
