import { FormatError, quote } from "@banking-tool/sdk";
import { writtenAmount } from "../cells/amounts.ts";
import { settleWith } from "../profiles/profile.ts";
import { directionInText } from "../vocabulary/cell-words.ts";
import { amountsIn, explainsBalance, netOf, neverTogether, precedesAmounts, sameAmounts } from "./column-figures.ts";
import { type Column, holdsAmounts, isFilled, isSigned, type Survey } from "./survey.ts";

/** More would be no statement, and trying their pairs would take long. */
const MOST_FIGURES = 12;

/** Finds the money among columns whose names say nothing, or refuses. */
export function chooseByContent(survey: Survey): void {
  const figures = survey.unused.filter((column) => column.roles.size === 0 && isFilled(column) && holdsAmounts(column));
  const numeric = figures.filter(looksLikeMoney);
  const named = survey.columnOf("balance");
  for (const balance of named ? [named] : numeric.toReversed()) {
    // With a balance to prove them, whole numbers can be amounts too, as a spreadsheet saves them.
    const others = figures.filter((column) => column !== balance);
    if (others.length > MOST_FIGURES) break;
    if (chooseAmount(survey, others, balance) || chooseSides(survey, others, balance)) return;
  }
  chooseWithoutBalance(survey, numeric);
}

function chooseWithoutBalance(survey: Survey, figures: readonly Column[]): void {
  // Beside signed amounts, a column of zeros is no side of its own.
  const numeric = figures.some(isSigned) ? figures.filter((column) => movesIn(column) > 0) : figures;
  const [first] = numeric;
  // Dates and plain numbers with no text could be anything that is measured daily.
  const hasText = survey.unused.some((column) => isFilled(column) && !holdsAmounts(column));
  if (!first || !(hasText || first.filled.some((cell) => /[.,]\d\d(?!\d)/.test(cell)))) {
    const reason = `no column holds amounts. If one does, name it. ${settleWith("columns: { amount: NAME or NUMBER }")}`;
    throw new FormatError("missing-amount", reason, { line: survey.line });
  }
  const debit = numeric.length === 2 && neverTogether(numeric) ? debitOf(survey, numeric) : undefined;
  if (numeric.every((column) => sameAmounts(first, column))) survey.choose("amount", [first]);
  else if (debit) {
    survey.choose("debit", [debit]);
    survey.choose(
      "credit",
      numeric.filter((column) => column !== debit),
    );
  } else throw ambiguous(survey, numeric, "amount");
}

/** Of two sides, the one with the minus. Else the first, as is the custom, if the rows bear that out. */
function debitOf(survey: Survey, sides: readonly Column[]): Column | undefined {
  const signed = sides.filter(isSigned);
  const [first, second] = sides;
  if (signed.length > 0 || !first || !second) return signed.length === 1 ? signed[0] : undefined;
  const votes = first.cells.map((cell, row) => {
    const direction = directionInText(survey.all.map(({ cells }) => cells[row]).join(" "));
    return direction ? ((direction === "out") === /[1-9]/.test(cell) ? 1 : -1) : 0;
  });
  const lead = votes.reduce((sum: number, vote) => sum + vote, 0);
  // With no word to go by: most rows of an account are spending.
  if (lead < 0 || (lead === 0 && movesIn(first) <= 2 * movesIn(second))) return undefined;
  survey.doubts.push(`column ${first.index + 1} is taken as money out. If the signs are wrong, give --invert.`);
  return first;
}

/** Looks for the one column that moves a balance. */
function chooseAmount(survey: Survey, columns: readonly Column[], balance: Column): boolean {
  const amount = columns.find((column) => explainsBalance(amountsIn(column), balance) && !hasPartner(column, columns));
  if (!amount) return false;
  survey.choose("amount", [amount]);
  if (balance.index < amount.index && precedesAmounts(balance, amountsIn(amount))) survey.setAside([balance]);
  else survey.choose("balance", [balance]);
  return true;
}

/** Looks for the pair of debit and credit that moves a balance. */
function chooseSides(survey: Survey, columns: readonly Column[], balance: Column): boolean {
  const pairs = columns.flatMap((lowers) => columns.map((raises) => ({ lowers, raises })));
  const pair = pairs.find(
    ({ lowers, raises }) =>
      lowers !== raises && neverTogether([lowers, raises]) && explainsBalance(netOf(lowers, raises), balance, true),
  );
  if (!pair) return false;
  const { lowers, raises } = pair;
  // Debits come first and are the more. If such a column raises the balance, that is a card's debt.
  const isDebt = raises.index < lowers.index && movesIn(raises) > movesIn(lowers) && !isSigned(lowers);
  survey.choose("debit", [isDebt ? raises : lowers]);
  survey.choose("credit", [isDebt ? lowers : raises]);
  survey.choose("balance", [balance]);
  return true;
}

function movesIn(column: Column): number {
  return column.filled.filter((cell) => /[1-9]/.test(cell)).length;
}

function hasPartner(column: Column, columns: readonly Column[]): boolean {
  const mayBeSide = (other: Column): boolean => other !== column && (movesIn(other) > 0 || !isSigned(column));
  return columns.some((other) => mayBeSide(other) && neverTogether([column, other]));
}

/** Check numbers, account numbers and counters are bare digits. */
function looksLikeMoney(column: Column): boolean {
  return column.filled.some((cell) => !/^'?[\d ]+'?$/.test(cell) && writtenAmount(cell));
}

export function ambiguous(survey: Survey, rivals: readonly Column[], field: string): FormatError {
  const [first, second] = rivals.map((column) => column.index + 1);
  const sides = field === "amount" && rivals.length === 2 && neverTogether(rivals);
  const fix = sides ? `columns: { debit: ${first}, credit: ${second} }` : `columns: { ${field}: ${first} }`;
  const names = rivals
    .slice(0, 6)
    .map(({ name, index }) => `column ${index + 1}${name && ` ${quote(name)}`}`)
    .join(" or ");
  const reason = `the ${sides ? "money out" : field} could be ${names}. Say which, by name or number. ${settleWith(fix)}`;
  return new FormatError("ambiguous-columns", reason, { line: survey.line });
}
