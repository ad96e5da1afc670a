import { writtenAmount } from "../cells/amounts.ts";
import { currencyCode, isCurrencySign } from "../cells/currencies.ts";
import { figuresIn, size } from "./arithmetic.ts";
import { hasOneBalance } from "./candidates.ts";
import { type Column, holdsAmounts, isFilled, mostly, type Survey, valuesOf } from "./survey.ts";

// A share is quoted in one currency, and may be paid for in another.
const OF_SECURITY = /asset|instrument|security|price|pri[sx]|preis|koers|kurs/i;

export const holdsCurrencies = mostly((cell) => currencyCode(cell) || isCurrencySign(cell));

/** Of several currency columns, the amount's is the nearest, and rather the one after it. Each side may have one. */
export function chooseCurrency(survey: Survey, money: Column | undefined): void {
  if (!money || money.currency || survey.chosen.currency) return;
  const ofSides = [survey.columnOf("debit"), survey.columnOf("credit")].flatMap((side) =>
    survey.unused.filter((column) => side && column.index === side.index + 1 && holdsCurrencies(column)),
  );
  if (ofSides.length === 2 && ofSides.some(isFilled)) {
    survey.choose("currency", ofSides);
    return;
  }
  // With no foreign amount to belong to, a currency that follows the amount and never changes is its own.
  const foreign = survey.chosen.foreignAmount ? undefined : survey.columnOf("foreignCurrency");
  const isOwn = foreign?.index === money.index + 1 && showsCurrencies(foreign) && valuesOf(foreign).length === 1;
  if (isOwn && survey.named("currency").length === 0) {
    survey.replace("currency", [foreign]);
    return;
  }
  const byContent = (column: Column): boolean =>
    (column.roles.size === 0 || column.index === money.index - 1) && showsCurrencies(column);
  // "Valuta" is a date in one language and the currency in the next.
  const named = survey.named("currency", (column) => holdsCurrencies(column) || hasNoDigits(column));
  const mayBeOwn = (column: Column): boolean =>
    !OF_SECURITY.test(column.name) && (new Set(column.filled.map(currencyCode)).size < 2 || !hasOneBalance(survey));
  const found = named.length > 0 ? named : survey.unused.filter(byContent);
  const candidates = found.filter(mayBeOwn);
  survey.setAside(found.filter((column) => !candidates.includes(column)));
  const distance = (column: Column): number =>
    (isFilled(column) ? 0 : survey.all.length) + Math.abs(column.index - money.index - 0.25);
  survey.choose("currency", candidates.sort((a, b) => distance(a) - distance(b)).slice(0, 1));
}

/**
 * A card may name each purchase's currency and never its own. The column belongs to the foreign amount if it changes
 * just where that differs from the amount. The rows that were paid at home then show the account's currency.
 */
export function chooseForeignCurrency(survey: Survey): void {
  const [amount, currency] = [survey.columnOf("amount"), survey.columnOf("currency")];
  if (!amount || !currency || survey.chosen.foreignCurrency || survey.isGiven("currency")) return;
  const follows = currency.index === amount.index + 1;
  const beside = survey.unused.filter(
    (one) => !follows && Math.abs(one.index - currency.index) === 1 && mayBePaid(one),
  );
  const named = survey.columnOf("foreignAmount");
  const own = figuresIn(amount);
  for (const foreign of named ? [named] : beside) {
    const isAbroad = figuresIn(foreign).map((figure, row) => !!figure && size(figure) !== size(own[row] ?? 0n));
    const [home, other] = new Set(currency.cells.filter((cell, row) => cell && !isAbroad[row]));
    const abroad = currency.cells.filter((_, row) => isAbroad[row]);
    if (other || abroad.length === 0 || (home ? abroad.includes(home) : follows || !named)) continue;
    if (foreign.filled.some((cell) => writtenAmount(cell)?.currency)) continue;
    survey.replace("currency", undefined);
    survey.replace("foreignAmount", [foreign]);
    survey.replace("foreignCurrency", [currency]);
    amount.currency = home && currencyCode(home);
    return;
  }
}

function mayBePaid(column: Column): boolean {
  const isPlain = [...column.roles.keys()].every((role) => role === "figure" || role === "amount");
  return holdsAmounts(column) && !column.currency && isPlain;
}

function hasNoDigits({ filled }: Column): boolean {
  return filled.every((cell) => !/\d/.test(cell));
}

/** Whatever its name: every row has a short word, and at least every other one is a currency. */
function showsCurrencies(column: Column): boolean {
  const { cells } = column;
  const isShort = (cell: string): boolean => cell.length > 0 && cell.length < 8;
  return cells.length > 0 && cells.every(isShort) && hasNoDigits(column) && mostly(isCurrencySign)(column);
}

interface Priced {
  amount: Column;
  currency: Column;
}

/**
 * Where a row has its amount in two currencies, the account's is the one that never changes.
 * The two are known by being equal wherever their currencies are.
 */
export function chooseBilledAmount(survey: Survey, isProved: boolean): void {
  const priced = pricedColumns(survey);
  const chosen = survey.tie?.rivals ?? survey.columnsOf("amount") ?? [];
  for (const billed of priced.filter(({ currency }) => valuesOf(currency).length === 1)) {
    const paid = priced.find((other) => isPaidAs(billed, other));
    if (!paid || !chosen.some((column) => column === billed.amount || (!isProved && column === paid.amount))) continue;
    survey.tie = undefined;
    survey.replace("amount", [billed.amount]);
    survey.replace("currency", [billed.currency]);
    survey.replace("foreignAmount", [paid.amount]);
    survey.replace("foreignCurrency", [paid.currency]);
    return;
  }
}

/** The figures that have a currency beside them, on the same side throughout the table. */
function pricedColumns({ all }: Survey): Priced[] {
  const currencies = all.filter(showsCurrencies);
  const sides = [-1, 1].map((offset) =>
    currencies.flatMap((currency) => {
      const amount = all[currency.index + offset];
      const isAmount = amount && isFilled(amount) && holdsAmounts(amount) && !amount.roles.has("balance");
      return isAmount ? [{ amount, currency }] : [];
    }),
  );
  return sides.sort((a, b) => b.length - a.length)[0] ?? [];
}

function isPaidAs(billed: Priced, paid: Priced): boolean {
  const [own, other] = [figuresIn(billed.amount), figuresIn(paid.amount)];
  const rows = billed.currency.cells.map((currency, row) => ({
    isHome: currency === paid.currency.cells[row],
    isEqual: size(own[row] ?? 0n) === size(other[row] ?? 0n),
  }));
  // Where neither currency changes, the account's is the one that is named so.
  const isNamed = billed.currency.roles.has("currency") && !paid.currency.roles.has("currency");
  const isAbroad = isNamed && billed.amount.roles.has("figure") && rows.some(({ isHome }) => !isHome);
  return (valuesOf(paid.currency).length > 1 || isAbroad) && rows.every(({ isHome, isEqual }) => !isHome || isEqual);
}
