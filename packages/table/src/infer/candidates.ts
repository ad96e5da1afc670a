import { CENTS } from "../cells/amounts.ts";
import { type Figures, type Fit, figuresIn, fitOf, movesIn, neverTogether, size } from "./arithmetic.ts";
import { type Column, holdsAmounts, isFilled, isSigned, type Survey } from "./survey.ts";

/** One way to read a table's money: `amount`, or `debit` and `credit`. */
export interface Candidate {
  amount?: readonly Column[];
  debit?: readonly Column[];
  credit?: readonly Column[];
  /** Comes on top of the amount. */
  fee?: Column;
  balance: Column;
}

export interface Weighed extends Candidate, Fit {
  /** How many rows it gives an amount. */
  filled: number;
}

/** More would be no statement, and trying their pairs would take long. */
const MOST_FIGURES = 12;
const TELLING_AMOUNTS = 5;

/**
 * The reading that explains the most steps of a running balance, whatever the columns are called.
 * Names only break ties. Undefined if none explains more than half.
 */
export function bestCandidate(survey: Survey, isFixed: boolean): Weighed | undefined {
  const figures = survey.all.filter((column) => mayBeMoney(survey, column));
  const [balance, fee] = [survey.columnOf("balance"), survey.columnOf("fee")];
  const [amount, debit, credit] = (["amount", "debit", "credit"] as const).map((field) => survey.columnsOf(field));
  const chosen = [amount, debit, credit].flatMap((columns) => columns ?? []);
  const chains = chainsOf(survey);
  const weigh = (candidate: Candidate): Weighed => {
    const amounts = amountsOf(candidate);
    return { ...candidate, ...fitOf(amounts, figuresIn(candidate.balance), chains), filled: countOf(amounts) };
  };
  const named = balance ? [undefined, fee].map((fee) => weigh({ amount, debit, credit, fee, balance })) : [];
  const whole = named.find(isWhole);
  if (whole || figures.length > MOST_FIGURES) return whole;

  const balances = survey.isGiven("balance") ? (balance ? [balance] : []) : figures.filter(mayBeBalance).reverse();
  const plain = [...new Set([balance ?? [], balances].flat())].flatMap((balance): Candidate[] => {
    const others = isFixed ? [] : moneyAmong(figures.filter((column) => column !== balance));
    const byName = chosen.length > 0 && !chosen.includes(balance) ? [{ amount, debit, credit }] : [];
    return [...byName, ...others].map((money) => ({ ...money, balance }));
  });
  const weighed = plain.map(weigh);
  const withFees = weighed.some(isWhole) ? [] : plain.flatMap((one) => feesFor(one, figures).map(weigh));
  const isChosen = (one: Candidate): boolean => one.amount === amount && one.debit === debit;
  const best = [...weighed, ...withFees]
    .filter((one) => one.explained * 2 > one.steps && !mayBeCodes(one, figures))
    .sort((a, b) => b.explained - a.explained || Number(isChosen(b)) - Number(isChosen(a)) || b.filled - a.filled)[0];
  return best && (isChosen(best) || outweighsNames(best, chosen)) ? best : undefined;
}

/** Whether one running balance leads through all rows, so that they are all in one currency. */
export function hasOneBalance(survey: Survey): boolean {
  const balance = survey.columnOf("balance");
  if (!balance || balance.filled.length < balance.cells.length) return false;
  const [amount, debit, credit] = (["amount", "debit", "credit"] as const).map((field) => survey.columnsOf(field));
  return isWhole(fitOf(amountsOf({ amount, debit, credit, balance }), figuresIn(balance), []));
}

function isWhole({ explained, steps }: Fit): boolean {
  return steps > 0 && explained === steps;
}

/** One step may fit by chance, and is no reason to doubt a column that is plainly called the amount. */
function outweighsNames(best: Weighed, chosen: readonly Column[]): boolean {
  const isPlain = chosen.some(({ roles }) => roles.has("amount") || roles.has("debit") || roles.has("credit"));
  const isNamedBalance = best.balance.roles.has("balance");
  if (isPlain && best.amount?.some(({ roles }) => roles.has("fee") || roles.has("includedFee"))) return false;
  return !isPlain || isNamedBalance || (best.explained > 1 && best.explained * 5 >= best.steps * 4);
}

/** Serial numbers and codes can fit each other in a few rows. Beside figures with cents, that proves nothing. */
function mayBeCodes(candidate: Candidate, figures: readonly Column[]): boolean {
  const { amount = [], debit = [], credit = [], balance } = candidate;
  const isBare = ({ roles, filled }: Column): boolean => roles.size === 0 && filled.every((cell) => /^\d+$/.test(cell));
  if (![...amount, ...debit, ...credit, balance].every(isBare)) return false;
  const hasCents = figures.some(({ filled }) => filled.every((cell) => CENTS.test(cell)));
  return hasCents && new Set(amountsOf(candidate)).size < TELLING_AMOUNTS;
}

function mayBeMoney(survey: Survey, column: Column): boolean {
  const isDate = [...(survey.columnsOf("date") ?? []), survey.columnOf("valueDate")].includes(column);
  const isCounter =
    column.cells.length > 1 && column.cells.every((cell, row) => row === 0 || isNext(column, cell, row));
  return !isDate && !isCounter && isFilled(column) && holdsAmounts(column) && !column.roles.has("quantity");
}

function isNext({ cells }: Column, cell: string, row: number): boolean {
  return /^\d+$/.test(cell) && Math.abs(Number(cell) - Number(cells[row - 1])) === 1;
}

function mayBeBalance({ roles }: Column): boolean {
  return !(["otherFigure", "foreignAmount", "fee", "debit", "credit"] as const).some((role) => roles.has(role));
}

/** Each column alone, and each pair that never shares a row. */
function moneyAmong(columns: readonly Column[]): Omit<Candidate, "balance">[] {
  const moving = columns.filter((column) => movesIn(column) > 0);
  const pairs = moving.flatMap((first, index) =>
    moving.slice(index + 1).flatMap((second) => (neverTogether([first, second]) ? [sidesOf(first, second)] : [])),
  );
  return [...moving.map((column) => ({ amount: [column] })), ...pairs];
}

function sidesOf(first: Column, second: Column): Omit<Candidate, "balance"> {
  const isSwapped = first.roles.has("credit") || second.roles.has("debit") || (isSigned(second) && !isSigned(first));
  return isSwapped ? { debit: [second], credit: [first] } : { debit: [first], credit: [second] };
}

function feesFor(candidate: Candidate, figures: readonly Column[]): Candidate[] {
  const { amount = [], debit = [], credit = [], balance } = candidate;
  const used = [...amount, ...debit, ...credit, balance];
  return figures.filter((fee) => !used.includes(fee) && movesIn(fee) > 0).map((fee) => ({ ...candidate, fee }));
}

function amountsOf({ amount = [], debit = [], credit = [], fee, balance }: Candidate): Figures {
  const [amounts, debits, credits] = [amount, debit, credit].map((columns) => columns.map(figuresIn));
  const fees = fee ? figuresIn(fee) : [];
  return balance.cells.map((_, row) => {
    const first = (columns: Figures[] = []): bigint => columns.find((figures) => figures[row])?.[row] ?? 0n;
    return first(amounts) + size(first(credits)) - size(first(debits)) - size(fees[row] ?? 0n);
  });
}

function countOf(amounts: Figures): number {
  return amounts.filter(Boolean).length;
}

function chainsOf(survey: Survey): string[] {
  const keys = survey.all.filter(({ roles }) => roles.has("ownAccount") || roles.has("accountName"));
  const [currency, ...others] = survey.all.filter(({ roles }) => roles.has("currency"));
  // Of several currency columns, one is that of the purchase.
  if (currency && others.length === 0) keys.push(currency);
  return (survey.all[0]?.cells ?? []).map((_, row) => keys.map(({ cells }) => cells[row]).join());
}
