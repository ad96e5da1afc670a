import { directionOf, impliedDirection, isNeutral, isPayment } from "../vocabulary/cell-words.ts";
import { GUESSED } from "../vocabulary/column-names.ts";
import { risesAndFalls } from "./arithmetic.ts";
import { type Column, holdsAmounts, isSigned, type Survey, valuesOf } from "./survey.ts";

/** A column with more values than this holds texts, not kinds of booking. */
const MOST_KINDS = 12;
// "Credit" under "Card type" says nothing of the row.
const KIND_OF_ACCOUNT = /(account|card).?type|(konto|karten)(art|typ)/i;

/** The column that says which way the money went: by its name, else by its cells. */
export function findDirection(survey: Survey, amount: Column): Column[] {
  const unsigned = !isSigned(amount);
  const hasUnknownWords = (column: Column): boolean =>
    (column.roles.get("direction") ?? GUESSED) < GUESSED &&
    (column.cells.length === 0 || !holdsAmounts(column) || namesBothWays(column));
  const named = survey.named("direction", (column) => holdsDirections(column) || (unsigned && hasUnknownWords(column)));
  const unnamed = survey.unused.filter(
    ({ roles, name }) =>
      !roles.has("payee") && !roles.has("category") && !roles.has("status") && !KIND_OF_ACCOUNT.test(name),
  );
  const implied = unsigned
    ? [
        ...unnamed.filter(mayHoldKinds).filter(namesSpending),
        ...unnamed.filter((column) => isMarkBeside(column, amount)),
        ...unnamed.filter((column) => valuesOf(column).length <= 3 && namesBothWays(column)),
        ...survey.named("category", holdsKindsOfBothWays),
      ]
    : [];
  const all = [...new Set([...named, ...unnamed.filter(isPlainIndicator), ...implied])];
  return all.filter((column) => !marksBalance(column, survey.columnOf("balance"), all)).slice(0, 1);
}

/** "CR" after the balance may say that the account is in credit: where another column tells the way, or it never changes. */
function marksBalance(column: Column, balance: Column | undefined, rivals: readonly Column[]): boolean {
  if (!balance || column.index !== balance.index + 1) return false;
  const hasRival = rivals.some((other) => other.index > column.index && other.name === column.name);
  return hasRival || (valuesOf(column).length === 1 && risesAndFalls(balance));
}

function holdsDirections(column: Column): boolean {
  const values = valuesOf(column).filter((value) => !isNeutral(value));
  return values.length > 0 && values.every(directionOf);
}

/** A lone letter or dash all the way down may as well be a code for something else. */
function isPlainIndicator(column: Column): boolean {
  if (!holdsDirections(column)) return false;
  const values = valuesOf(column);
  const bothWays = new Set(values.map(directionOf)).size === 2;
  return bothWays || column.roles.has("type") || values.every((value) => value.length > 1);
}

function namesBothWays(column: Column): boolean {
  return new Set(valuesOf(column).flatMap((value) => directionOf(value) ?? [])).size === 2;
}

/** Categories such as "Deposit" and "Purchase" are kinds of booking. */
function holdsKindsOfBothWays(column: Column): boolean {
  const ways = valuesOf(column).flatMap((value) => impliedDirection(value) ?? []);
  return new Set(ways).size === 2 && ways.length * 2 > valuesOf(column).length;
}

function mayHoldKinds(column: Column): boolean {
  const { roles } = column;
  const fitsName = roles.has("type") || roles.has("bookingText") || roles.size === 0 || /^action$/i.test(column.name);
  return fitsName && valuesOf(column).length <= MOST_KINDS;
}

function namesSpending(column: Column): boolean {
  const values = valuesOf(column);
  return values.some(isSpending) || (values.some(isPayment) && values.some((value) => directionOf(value) === "in"));
}

function isSpending(kind: string): boolean {
  return kind.length > 1 && impliedDirection(kind) === "out";
}

/** Next to the amounts, a letter for money out or two words in turn are an indicator, in whatever language. */
function isMarkBeside(column: Column, amount: Column): boolean {
  const mark = column.cells.length > 2 && column.name !== "" ? /^\p{L}{1,20}$/u : /^\p{L}$/u;
  const isLetters = column.roles.size === 0 && column.cells.every((cell) => mark.test(cell));
  const isTelling = valuesOf(column).length === 2 || (column.name === "" && holdsDirections(column));
  return isLetters && isTelling && Math.abs(column.index - amount.index) === 1;
}
