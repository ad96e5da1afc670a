import { type Direction, likelyDirection } from "@banking-tool/table";
import { balanceOf, type Reading, type Row, sumOf } from "./readings.ts";
import { directionOfKind, headingDirection } from "./vocabulary.ts";

// Where amounts have one column and no signs, each balance tells which way the rows before it went.

const LONGEST_STEP = 10;
const COST_OF_STEPS = 0.75;

/** From each of the balances that the rows may start at, and from none. Only readings that differ from the given one. */
export function signedBySteps(reading: Reading, openings: readonly bigint[]): Reading[] {
  const { rows, side } = reading;
  const [first] = rows;
  if (!first || rows.every(isSigned)) return [];
  const reached = first.entry.balance && balanceOf(first.entry.balance, side);
  const implied =
    reached === undefined || isSigned(first) ? [undefined] : [reached - first.amount, reached + first.amount];
  return [...new Set([...openings, ...implied])].flatMap((start): Reading | [] => {
    const signed: Row[] = [];
    let [balance, step] = [start, [] as Row[]];
    for (const row of rows) {
      step.push(row);
      if (!row.entry.balance) continue;
      const next = balanceOf(row.entry.balance, side);
      const solved =
        balance === undefined ? (step.every(isSigned) ? step : undefined) : solveStep(step, next - balance);
      if (!solved) return [];
      signed.push(...solved);
      [balance, step] = [next, []];
    }
    return step.every(isSigned) && signed.some((row, at) => row !== rows[at])
      ? { ...reading, rows: [...signed, ...step], cost: reading.cost + COST_OF_STEPS, tried: true }
      : [];
  });
}

/**
 * With no balances beside them, bare amounts are money in where their text says so, and else money out. This is one
 * trial, and holds only if the balances or totals bear it out.
 */
export function signedByKinds(reading: Reading): Reading[] {
  const { rows, side } = reading;
  if (rows.some(({ entry }) => entry.amount?.sign === "minus" || entry.amount?.sign === "plus")) return [];
  const signed = rows.map((row) => {
    if (isSigned(row)) return row;
    const isPayment = side === "debt" && headingDirection(textOf(row)) === "payments";
    const isIn = (kindOf(row) ?? (isPayment ? "in" : likelyDirection(textOf(row)))) === "in";
    return isIn === row.amount > 0n ? row : { ...row, amount: -row.amount };
  });
  const incomes = new Set(signed.flatMap(({ amount }) => (amount > 0n ? amount : [])));
  // Two equal amounts add up either way round.
  const isOpen = signed.some((row) => incomes.has(-row.amount) && !isSigned(row) && !kindOf(row));
  const isMixed = incomes.size > 0 && signed.some(({ amount }) => amount < 0n);
  return isMixed && !isOpen && signed.some((row, at) => row !== rows[at])
    ? [{ ...reading, rows: signed, cost: COST_OF_STEPS, tried: true, byKinds: true }]
    : [];
}

/**
 * No step proves the first row, unless it states the balance before it too. A bare amount has a direction if all that
 * go the other way look different, or if its text names its kind, and the balances bear out every other row that does so.
 */
export function showsDirection(row: Row, { rows, side }: Reading): boolean {
  const start = row.entry.balance && balanceOf(row.entry.balance, side) - row.amount;
  if (row.entry.texts[0]?.some(({ money, apart }) => apart && money?.sure && balanceOf(money, side) === start))
    return true;
  const differs = ({ entry }: Row): boolean =>
    entry.amount !== undefined && (entry.amount.sign !== "none" || entry.column?.name !== row.entry.column?.name);
  const isOpposite = (each: Row): boolean => each.amount * row.amount < 0n;
  const isSetOff = rows.some((each) => differs(each) && isOpposite(each)) && rows.filter(isOpposite).every(differs);
  const isBorneOut = (each: Row): boolean => kindOf(each) !== (each.amount < 0n ? "in" : "out") || each.amount === 0n;
  return isSigned(row) || isSetOff || (kindOf(row) !== undefined && rows.every(isBorneOut));
}

function kindOf(row: Row): Direction | undefined {
  return directionOfKind(textOf(row));
}

function textOf({ entry }: Row): string {
  return entry.texts.flatMap((tokens) => tokens.map(({ text }) => text)).join(" ");
}

function isSigned({ entry, amount }: Row): boolean {
  return amount === 0n || entry.amount?.sign !== "none" || entry.column?.kind !== "amount";
}

/** Undefined unless exactly one choice of signs gives the change. */
function solveStep(rows: readonly Row[], change: bigint): Row[] | undefined {
  const open = rows.filter((row) => !isSigned(row));
  if (open.length > LONGEST_STEP) return undefined;
  const solutions = Array.from({ length: 2 ** open.length }, (_, bits) =>
    rows.map((row) => (open.includes(row) && (bits >> open.indexOf(row)) & 1 ? { ...row, amount: -row.amount } : row)),
  ).filter((signed) => sumOf(signed) === change);
  return solutions.length === 1 ? solutions[0] : undefined;
}
