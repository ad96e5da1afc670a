import type { Proof } from "@banking-tool/sdk";
import type { Figure } from "./figures.ts";
import { layoutOf } from "./headers.ts";
import { overlap } from "./lines.ts";
import { balanceOf, type Reading, type Row, readingsOf, type Side, sumOf } from "./readings.ts";
import type { Section } from "./sections.ts";
import { showsDirection, signedByKinds, signedBySteps } from "./steps.ts";
import { hasLetters, type Money } from "./tokens.ts";
import { meetsTotals, missedTotal } from "./totals.ts";
import { amountOf, unitsOf } from "./units.ts";
import { unnamedEnds } from "./unnamed-ends.ts";

/** The figures that may belong to some rows, and those among them that must. */
export interface Stated {
  near: readonly Figure[];
  own: readonly Figure[];
  /** The other amounts outside the rows, whose labels say nothing that is known. */
  unnamed: readonly Money[];
  /** The rows have no cents, so a whole number is as good a figure as any. */
  isRound: boolean;
}

export interface Proved extends Reading {
  proof: Exclude<Proof, "none">;
  opening?: Figure;
  closing?: Figure;
  /** The balances beside the rows all fit. */
  running: boolean;
  /** The first of them that does not, where the opening and closing balances prove the rows all the same. */
  misprint?: Row;
}

export interface Misfit {
  page: number;
  reason: string;
}

interface Chain {
  /** The balance before the first row, as the first balance beside a row implies. */
  start: bigint;
  steps: number;
  misfits: { row: Row; expected: bigint }[];
}

const COST_OF_MISPRINT = 5;

/** The plainest readings that the statement's own figures prove. Their rows are oldest first where balances tell. */
export function prove(sections: readonly Section[], stated: Stated): Proved[] {
  let best: Proved[] = [];
  for (const reading of readingsOf(sections)) {
    if (best[0] && reading.cost > best[0].cost) continue;
    const hasBalances = reading.rows.some(({ entry }) => entry.balance);
    const ordered = hasBalances ? [reading, { ...reading, rows: reading.rows.toReversed() }] : [reading];
    const stepped = hasBalances && !reading.tried ? ordered.flatMap((each) => stepsOf(each, stated)) : [];
    const worded = hasBalances || reading.tried || reading.cost > 0 ? [] : signedByKinds(reading);
    for (const candidate of [...ordered, ...stepped, ...worded]) {
      const proved = byBalances(candidate, stated) ?? byTotals(candidate, stated) ?? byUnnamedEnds(candidate, stated);
      if (!proved || (best[0] && proved.cost > best[0].cost)) continue;
      best = best[0]?.cost === proved.cost ? [...best, proved] : [proved];
    }
  }
  return best;
}

/** Rows that lead from the opening to the closing balance are all there. */
export function isWhole({ opening, closing }: Proved): boolean {
  return opening?.kind === "opening" && closing?.kind === "closing";
}

function stepsOf(reading: Reading, { near }: Stated): Reading[] {
  const openings = candidates(near, "opening").map(({ money }) => balanceOf(money, reading.side));
  return signedBySteps(reading, openings);
}

function chainOf({ rows, side }: Reading): Chain | undefined {
  let chain: Chain | undefined;
  let balance = 0n;
  for (const row of rows) {
    balance += row.amount;
    if (!row.entry.balance) continue;
    const written = balanceOf(row.entry.balance, side);
    if (!chain) chain = { start: written - balance, steps: 0, misfits: [] };
    else if (written === balance) chain.steps++;
    else chain.misfits.push({ row, expected: balance });
    balance = written;
  }
  return chain;
}

function candidates(figures: readonly Figure[], kind: "opening" | "closing"): Figure[] {
  const isBinding = (figure: Figure): boolean => figure.kind === kind;
  const loose = figures.filter((figure) => figure.kind === "balance" || figure.kind === "carried");
  return [...figures.filter(isBinding), ...loose];
}

/** A balance that is called the opening or closing one must be met, or a page is missing. */
function endsOf({ near, own, isRound }: Stated, kind: "opening" | "closing"): { figures: Figure[]; binding: boolean } {
  const binding = own.some((figure) => figure.kind === kind && (figure.money.sure || isRound));
  const figures = candidates([...new Set([...own, ...near])], kind);
  // Rows that stop a day short lead to that day's balance in a list of them.
  const isOnTheWay = ({ kind, line }: Figure): boolean =>
    kind === "carried" || (kind === "balance" && line.tokens[0]?.date !== undefined && !line.tokens.some(hasLetters));
  return { binding, figures: binding ? figures.filter((figure) => !isOnTheWay(figure)) : figures };
}

function byBalances(reading: Reading, stated: Stated): Proved | undefined {
  const { rows, side } = reading;
  const sum = sumOf(rows);
  const [openings, closings] = [endsOf(stated, "opening"), endsOf(stated, "closing")];
  const find = (figures: readonly Figure[], value: bigint, other?: Figure): Figure | undefined =>
    figures.find((figure) => figure !== other && balanceOf(figure.money, side) === value);
  const chain = chainOf(reading);
  if (chain?.misfits.length === 0) {
    const opening = find(openings.figures, chain.start);
    const closing = find(closings.figures, chain.start + sum, opening);
    const isDirected = (first: Row): boolean => showsDirection(first, reading) || meetsTotals(reading, stated.own);
    const starts = opening || (!openings.binding && rows[0]?.entry.balance && isDirected(rows[0]));
    const ends = closing ? true : !closings.binding && rows.at(-1)?.entry.balance;
    // A balance that is carried forward last is carried to a page that is not there.
    const isCut = closing?.kind === "carried" && stated.own.some((figure) => figure.kind === "closing");
    const hasEnds = opening && closing;
    if (
      starts &&
      ends &&
      !isCut &&
      !losesAnEnd(reading, opening, closing) &&
      (chain.steps > 0 || opening) &&
      (hasEnds || (reading.dropped.length < rows.length && !missedTotal(reading, stated.own, chain.start)))
    ) {
      return { ...reading, proof: "balances", opening, closing, running: true };
    }
  }
  // One misprinted balance spoils the step to it and the step from it.
  if (chain && (reading.cost > 0 || reading.tried || chain.misfits.length > 2)) return undefined;
  for (const opening of openings.figures) {
    const figures = [...closings.figures, ...(closings.binding ? [] : totalsFrom(opening, reading, stated))];
    const closing = find(figures, balanceOf(opening.money, side) + sum, opening);
    // Rows that cancel out fit any balance that is printed twice.
    if (!closing || (sum === 0n && (opening.kind !== "opening" || closing.kind !== "closing" || reading.cost > 0)))
      continue;
    if ((openings.binding && opening.kind !== "opening") || (!opening.money.sure && !stated.isRound)) continue;
    const isBackward =
      opening.kind !== "opening" && closing.kind !== "closing" && opening.line.index > closing.line.index;
    const cost = reading.cost + (chain ? COST_OF_MISPRINT : 0) + (isBackward ? 0.25 : 0);
    return { ...reading, cost, proof: "balances", opening, closing, running: false, misprint: chain?.misfits[0]?.row };
  }
  return undefined;
}

/** A card may list its previous balance like a row, and call the new one their total. */
function totalsFrom(opening: Figure, { rows, cost, tried }: Reading, { own }: Stated): Figure[] {
  const isListed = opening.kind === "opening" && unitsOf(opening.money.size) !== 0n && cost === 0 && !tried;
  const end = rows.at(-1)?.entry.line.index ?? 0;
  return isListed ? own.filter(({ kind, direction, line }) => kind === "total" && !direction && line.index > end) : [];
}

/** The total of a column includes an opening balance that stands in it. */
function isListedLikeRow({ kind, line, token, money }: Figure, { rows: [first] }: Reading): boolean {
  const { header, column } = first?.entry ?? {};
  const isInColumn = header && column?.kind === "amount" && line.index > header.to && overlap(column, token) > 0;
  return kind === "opening" && isInColumn === true && unitsOf(money.size) !== 0n;
}

/** Only the opening balance shows that a table's first lines are no rows, and only the closing balance its last. */
function losesAnEnd({ rows, dropped }: Reading, opening: Figure | undefined, closing: Figure | undefined): boolean {
  const [oldest = 0, newest = 0] = [rows[0], rows.at(-1)].map((row) => row?.entry.line.index);
  const forward = newest < oldest ? -1 : 1;
  const layouts = new Set(rows.map(({ entry }) => layoutOf(entry.header)));
  return dropped.some(({ line: { index }, header }) => {
    const [isBefore, isAfter] = [(oldest - index) * forward > 0, (index - newest) * forward > 0];
    return layouts.has(layoutOf(header)) && ((isBefore && !opening) || (isAfter && !closing));
  });
}

/** Totals show that no row is missing or misread. They say nothing of directions, so the page must. */
function byTotals(reading: Reading, stated: Stated): Proved | undefined {
  const { rows, cost, tried } = reading;
  // Rows that do not lead from one stated balance to the other are not all there.
  const isBound =
    endsOf(stated, "opening").binding &&
    (candidates(stated.own, "closing").some(({ money }) => money.sure || stated.isRound) ||
      stated.own.some((figure) => isListedLikeRow(figure, reading)));
  if (isBound || ((tried || cost > 0) && !reading.byKinds) || chainOf(reading)?.misfits.length) return undefined;
  // A bill that brings nothing forward asks for the sum of its rows.
  const isBilled =
    !tried &&
    !rows.some(({ entry }) => entry.balance) &&
    rows.length > 1 &&
    !stated.near.some(({ kind }) => kind === "opening" || kind === "carried") &&
    stated.own.some(
      ({ kind, money }) =>
        (kind === "balance" || kind === "closing") &&
        (money.sure || stated.isRound) &&
        unitsOf(money.size) === sumOf(rows) * (reading.side === "debt" ? -1n : 1n),
    );
  return (isBilled || meetsTotals(reading, stated.own)) && !missedTotal(reading, stated.own, 0n)
    ? { ...reading, cost: cost + COST_OF_MISPRINT, proof: "totals", running: false }
    : undefined;
}

/** Figures without a name do not show which is the earlier, so the page must give the directions here too. */
function byUnnamedEnds(reading: Reading, stated: Stated): Proved | undefined {
  if (reading.tried || reading.cost > 0 || chainOf(reading) || missedTotal(reading, stated.own, 0n)) return undefined;
  const ends = unnamedEnds(reading, stated);
  const proof = ends?.opening || ends?.closing ? "balances" : "totals";
  return ends && { ...reading, ...ends, cost: COST_OF_MISPRINT + 1, proof, running: false };
}

/** The first figure that does not fit the plainest reading. */
export function misfitOf(sections: readonly Section[], stated: Stated, likely: Side): Misfit {
  const plain: Reading[] = [];
  for (const reading of readingsOf(sections)) {
    if (reading.cost > 0) break;
    plain.push(reading, { ...reading, rows: reading.rows.toReversed() });
  }
  plain.sort((a, b) => Number(b.side === likely) - Number(a.side === likely));
  const written = (units: bigint, side: Side): string => amountOf(side === "debt" ? -units : units);
  const stepped = plain.flatMap((reading) => (reading.side === likely ? stepsOf(reading, stated) : []));
  const chains = [...stepped, ...plain].flatMap((reading) => {
    const chain = chainOf(reading);
    return chain ? { ...chain, reading } : [];
  });
  const [chain] = chains.sort((a, b) => a.misfits.length - b.misfits.length);
  const [misfit] = chain?.misfits ?? [];
  const balance = misfit?.row.entry.balance;
  if (chain && misfit && balance) {
    const [{ side }, { line }] = [chain.reading, misfit.row.entry];
    const reason = `the balance ${written(balanceOf(balance, side), side)} does not fit: the rows before it lead to ${written(misfit.expected, side)}.`;
    return { page: line.page, reason };
  }
  const gaps = (chain ? [chain.reading] : plain).flatMap(({ rows, side }) => {
    const ends = (kind: "opening" | "closing"): Figure[] => stated.own.filter((figure) => figure.kind === kind);
    const [opening] = ends("opening");
    const start = chain?.start ?? (opening && balanceOf(opening.money, side));
    if (start === undefined) return [];
    return [[opening, start] as const, [ends("closing")[0], start + sumOf(rows)] as const].flatMap(
      ([figure, expected]) => {
        const gap = figure ? balanceOf(figure.money, side) - expected : 0n;
        return figure && gap !== 0n ? { figure, expected, side, gap: gap < 0n ? -gap : gap, count: rows.length } : [];
      },
    );
  });
  const [least] = gaps.sort((a, b) => Number(a.gap - b.gap));
  if (least) {
    const { figure, expected, side, gap, count } = least;
    const reason = `the ${figure.kind} balance ${written(balanceOf(figure.money, side), side)} does not fit: ${count === 1 ? "the one row that was found leads" : `the ${count} rows that were found lead`} to ${written(expected, side)}, a difference of ${amountOf(gap)}.`;
    return { page: figure.line.page, reason };
  }
  const missed = chain && missedTotal(chain.reading, stated.own, chain.start);
  const total = missed ?? stated.own.find(({ kind }) => kind === "total");
  const page = total?.line.page ?? sections[0]?.entries[0]?.line.page ?? 1;
  const opening = stated.own.find(({ kind }) => kind === "opening");
  if (!missed && opening && plain.some((reading) => meetsTotals(reading, stated.own)))
    return {
      page: opening.line.page,
      reason: `the rows that were found add up to their total, but do not lead from the opening balance ${opening.money.size} to a closing balance.`,
    };
  if (total)
    return {
      page,
      reason: `the total ${total.money.size} is not the sum of the rows that were found, and no balances prove them.`,
    };
  const first = chain?.steps && chain.reading.rows[0];
  if (first && !showsDirection(first, chain.reading))
    return {
      page,
      reason: `no opening balance shows whether the first row, of ${first.entry.amount?.size}, is money in or out.`,
    };
  return { page, reason: "no opening and closing balance, and no total, proves the rows that begin here." };
}
