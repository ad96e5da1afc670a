import type { Direction } from "@banking-tool/table";
import type { Figure } from "./figures.ts";
import { type Reading, type Row, sumOf } from "./readings.ts";
import { unitsOf } from "./units.ts";

const DIRECTIONS = ["in", "out"] as const;

/** Whether the rows' sum is stated, or else that of the money in and that of the money out. */
export function meetsTotals({ rows }: Reading, figures: readonly Figure[]): boolean {
  const totals = figures.filter(({ kind, money }) => kind === "total" && unitsOf(money.size) !== 0n);
  const isStated = (part: readonly Row[]): boolean => {
    const sum = sumOf(part);
    return totals.some(
      ({ money, direction }) =>
        (unitsOf(money.size) === sum && direction !== "out") || (unitsOf(money.size) === -sum && direction !== "in"),
    );
  };
  const sides = DIRECTIONS.map((direction) => sideOf(rows, direction)).filter((side) => side.length > 0);
  // Where all rows go one way, another total may be that of a missing page.
  if (sides.length < 2)
    return new Set(totals.map(({ money }) => money.size)).size === 1 ? isStated(rows) : areSubtotals(totals, rows);
  return isStated(rows) || sides.every(isStated);
}

/** Each is that of the rows since the last, as a cardholder's is, and no row is left. */
function areSubtotals(totals: readonly Figure[], rows: readonly Row[]): boolean {
  const isAbove = ({ entry }: Row, total: Figure | undefined): boolean => entry.line.index < (total?.line.index ?? 0);
  return (
    rows.every((row) => isAbove(row, totals.at(-1))) &&
    totals.every((total, at) => {
      const sum = sumOf(rows.filter((row) => isAbove(row, total) && !isAbove(row, totals[at - 1])));
      return unitsOf(total.money.size) === (sum < 0n ? -sum : sum);
    })
  );
}

/** A total of all money in, or of all money out, that the rows do not come to. Each page may have its own. */
export function missedTotal({ rows }: Reading, figures: readonly Figure[], start: bigint): Figure | undefined {
  return DIRECTIONS.flatMap((direction) => {
    const totals = figures.filter((figure) => figure.isOfAll && figure.direction === direction);
    const sizes = totals.map(({ money }) => unitsOf(money.size));
    // A reversal may lessen its column's total, and the opening balance may count as money in.
    const inColumn = rows.filter(({ entry }) => entry.column?.kind === direction);
    const sums = [sideOf(rows, direction), ...(inColumn.length > 0 ? [inColumn] : [])].flatMap((part) =>
      direction === "in" ? [sumOf(part), sumOf(part) + start] : -sumOf(part),
    );
    const isMet = [...sizes, sizes.reduce((sum, size) => sum + size, 0n)].some((size) => sums.includes(size));
    return isMet ? [] : totals;
  })[0];
}

/** A total that is more than all rows of its direction. Of two on a line, the one that is met shows the other's. */
export function exceedingTotal(
  { rows }: Reading,
  figures: readonly Figure[],
  start: bigint,
  balances: ReadonlySet<bigint>,
): Figure | undefined {
  const totals = figures.filter((figure) => figure.kind === "total");
  const sums = { in: sumOf(sideOf(rows, "in")), out: -sumOf(sideOf(rows, "out")) };
  const isMet = (direction: Direction, among: readonly Figure[]): boolean =>
    sums[direction] > 0n && among.some(({ money }) => unitsOf(money.size) === sums[direction]);
  return totals.find((total, at) => {
    const beside = [totals[at - 1], totals[at + 1]].flatMap((other) => (other?.line === total.line ? other : []));
    const direction = total.direction ?? (isMet("in", beside) ? "out" : isMet("out", beside) ? "in" : undefined);
    if (!direction || isMet(direction, totals)) return false;
    const size = unitsOf(total.money.size);
    // The balance may stand beside them, and the opening balance may count as money in.
    return size > sums[direction] && !balances.has(size) && size !== sums[direction] + start;
  });
}

/** Whether a total that names its direction has the rows that go that way. */
export function isDirectedByTotal({ rows }: Reading, figures: readonly Figure[]): boolean {
  const sums = { in: sumOf(sideOf(rows, "in")), out: -sumOf(sideOf(rows, "out")) };
  return figures.some(
    ({ direction, money }) => direction && sums[direction] !== 0n && sums[direction] === unitsOf(money.size),
  );
}

function sideOf(rows: readonly Row[], direction: Direction): Row[] {
  return rows.filter(({ amount }) => (direction === "in" ? amount > 0n : amount < 0n));
}
