import { amountByOwnMark, writtenAmount } from "../cells/amounts.ts";
import type { Column } from "./survey.ts";

/** A column's figure in each sampled row, in hundred-millionths. */
export type Figures = readonly (bigint | undefined)[];

const DECIMALS = 8;
const parsed = new WeakMap<Column, Figures>();

export function figuresIn(column: Column): Figures {
  const figures = parsed.get(column) ?? column.cells.map(figureIn);
  parsed.set(column, figures);
  return figures;
}

function figureIn(cell: string): bigint | undefined {
  const written = cell === "" || cell.length > 36 ? undefined : writtenAmount(cell);
  const [whole, fraction = ""] = (written && amountByOwnMark(written))?.split(".") ?? [];
  return whole === undefined ? undefined : BigInt(whole + fraction.padEnd(DECIMALS, "0").slice(0, DECIMALS));
}

export function size(figure: bigint): bigint {
  return figure < 0n ? -figure : figure;
}

/** How well a column of amounts explains a column of balances. */
export interface Fit {
  /** How often the balance or the amounts moved between two balances. */
  steps: number;
  /** The steps in which both moved by as much, whichever way. */
  explained: number;
  /** Of those, how many more went the amounts' way than against it. */
  agreement: number;
  /** The rows fit when read from the last to the first. */
  upwards: boolean;
}

/** `chains` tells apart the rows of several currencies or accounts, each of which has its own balance. */
export function fitOf(amounts: Figures, balances: Figures, chains: readonly string[]): Fit {
  const [down, up] = [follow(amounts, balances, chains, false), follow(amounts, balances, chains, true)];
  return up.explained > down.explained ? up : down;
}

function follow(amounts: Figures, balances: Figures, chains: readonly string[], upwards: boolean): Fit {
  const fit: Fit = { steps: 0, explained: 0, agreement: 0, upwards };
  const open = new Map<string | undefined, { balance: bigint; moved: bigint }>();
  for (let count = 0; count < balances.length; count++) {
    const row = upwards ? balances.length - 1 - count : count;
    const [balance, chain] = [balances[row], open.get(chains[row])];
    if (chain) chain.moved += amounts[row] ?? 0n;
    if (balance === undefined) continue;
    open.set(chains[row], { balance, moved: 0n });
    if (!chain || (balance === chain.balance && chain.moved === 0n)) continue;
    fit.steps++;
    if (size(balance - chain.balance) !== size(chain.moved)) continue;
    fit.explained++;
    fit.agreement += balance - chain.balance === chain.moved ? 1 : -1;
  }
  return fit;
}

export function risesAndFalls(balance: Column): boolean {
  const figures = figuresIn(balance).filter((figure) => figure !== undefined);
  const changes = figures.slice(1).map((figure, row) => figure - (figures[row] ?? figure));
  return changes.some((change) => change > 0n) && changes.some((change) => change < 0n);
}

export function sameAmounts(left: Column, right: Column): boolean {
  const others = figuresIn(right);
  return figuresIn(left).every((amount, row) => amount === others[row]);
}

/** In how many rows the column has a figure other than zero. */
export function movesIn(column: Column): number {
  return figuresIn(column).filter(Boolean).length;
}

export function neverTogether(columns: readonly Column[]): boolean {
  const all = columns.map(figuresIn);
  return (all[0] ?? []).every((_, row) => all.filter((figures) => figures[row]).length < 2);
}
