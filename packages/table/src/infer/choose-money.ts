import { CENTS } from "../cells/amounts.ts";
import { currencyCode, isCurrencySign } from "../cells/currencies.ts";
import { GUESSED, PARTLY_KNOWN } from "../vocabulary/column-names.ts";
import type { Role } from "../vocabulary/language.ts";
import { findDirection } from "./choose-direction.ts";
import { amountsIn, neverTogether, sameAmounts, shareExplained } from "./column-figures.ts";
import { ambiguous, chooseByContent } from "./money-by-content.ts";
import { type Column, holdsAmounts, isFilled, isSigned, mostly, type Survey } from "./survey.ts";

const holdsCurrencies = mostly((cell) => currencyCode(cell) || isCurrencySign(cell));

/** Chooses the amount, or debit and credit, and the columns that go with them. */
export function chooseMoney(survey: Survey): void {
  // An "Ending balance" that no dated row fills is stated once, below them.
  survey.chooseBest("balance", (column) => holdsAmounts(column) && (isFilled(column) || !/ending/i.test(column.name)));
  survey.setAside(survey.named("balance", holdsAmounts));
  survey.chooseBest("foreignAmount", holdsAmounts);
  survey.chooseBest("foreignCurrency", holdsCurrencies);
  survey.chooseBest("partAmount", holdsAmounts);
  const fees = survey.named("fee", holdsAmounts);
  survey.setAside(fees);
  if (!survey.isGiven("amount", "debit", "credit") && !chooseByName(survey, fees.length > 0)) chooseByContent(survey);
  const amount = survey.columnOf("amount");
  if (!amount?.roles.has("net")) survey.choose("fee", fees.slice(0, 1));
  if (amount) survey.choose("direction", findDirection(survey, amount));
  chooseCurrency(survey, amount ?? survey.columnOf("debit") ?? survey.columnOf("credit"));
}

function chooseByName(survey: Survey, hasFee: boolean): boolean {
  const amounts = bestAmounts(survey, hasFee);
  const debit = bestOf(survey.named("debit", holdsAmounts), "debit");
  const credit = bestOf(
    survey.named("credit", (column) => column !== debit[0] && holdsAmounts(column)),
    "credit",
  );
  const sides = [...debit, ...credit];
  const [amount] = amounts;
  const signedThroughout =
    amounts.length === 1 && amount && isSigned(amount) && amount.filled.length === amount.cells.length;
  const clash = areNoSides(debit[0], credit[0]);
  if (clash && !amount) throw ambiguous(survey, sides, "amount");
  const sidesSayMore = debit.length > 0 && credit.length > 0 && sides.some(isFilled) && !signedThroughout && !clash;
  if (amount && !sidesSayMore) {
    survey.choose("amount", sole(survey, amounts, "amount"));
    survey.setAside(sides);
    return true;
  }
  survey.choose("debit", sole(survey, debit, "debit"));
  survey.choose("credit", sole(survey, credit, "credit"));
  survey.setAside(amounts);
  chooseOtherSide(survey);
  // A column called Amount is the amount whatever it holds, so that its first bad row is named.
  if (sides.length === 0) survey.chooseBest("amount");
  return sides.length > 0 || survey.chosen.amount !== undefined;
}

/** "Amount sent" and "Amount received" in one row are the same money in two currencies. */
function areNoSides(debit: Column | undefined, credit: Column | undefined): boolean {
  if (debit?.roles.get("debit") !== GUESSED || credit?.roles.get("credit") !== GUESSED) return false;
  const together = debit.cells.filter((cell, row) => /[1-9]/.test(cell) && /[1-9]/.test(credit.cells[row] ?? ""));
  return together.length * 2 > debit.cells.length;
}

/** Where only one side has a known name, the other is the column of amounts that fills its gaps. */
function chooseOtherSide(survey: Survey): void {
  const [debit, credit] = [survey.columnOf("debit"), survey.columnOf("credit")];
  const known = debit ?? credit;
  if (!known || (debit && credit)) return;
  const fillsGaps = (column: Column): boolean =>
    column.roles.size === 0 && isFilled(column) && holdsAmounts(column) && neverTogether([known, column]);
  const beside = survey.unused.filter((column) => Math.abs(column.index - known.index) === 1 && fillsGaps(column));
  if (beside.length === 1 && beside[0]?.filled.some((cell) => CENTS.test(cell)))
    survey.choose(debit ? "credit" : "debit", beside);
}

/** The columns with the best claim to be the amount. More than one is a tie. */
function bestAmounts(survey: Survey, hasFee: boolean): Column[] {
  const roles: Role[] = hasFee ? ["billed", "net", "amount", "figure"] : ["billed", "amount", "figure", "net"];
  const tiers = roles.map((role) => bestOf(survey.named(role, holdsAmounts), role));
  const best = tiers.find((tier) => tier.some(isFilled)) ?? tiers.find((tier) => tier.length > 0) ?? [];
  // Beside a currency column, a plain "Amount" is what was paid and "Amount in EUR" what was booked.
  const booked = best.filter((column) => column.currency);
  return booked.length > 0 && survey.named("currency", holdsCurrencies).length > 0 ? booked : best;
}

/** Of columns in order of rank, those whose names are known as well as the first one's. */
function bestOf(columns: readonly Column[], role: Role): Column[] {
  const tier = (column: Column): number => Math.floor((column.roles.get(role) ?? 0) / PARTLY_KNOWN);
  const usable = columns.some(isFilled) ? columns.filter((column) => column.currency || isFilled(column)) : columns;
  const best = usable.filter((column) => usable[0] && tier(column) === tier(usable[0]));
  // "Charges" and "Payments" may both name debits; then the second is the credit.
  return role === "debit" ? best.filter((column, index) => index === 0 || !column.roles.has("credit")) : best;
}

/** Settles a tie, or refuses. Columns that never share a row, as `CAD$` and `USD$`, are one. */
function sole(survey: Survey, rivals: readonly Column[], field: string): readonly Column[] {
  const [first, ...others] = rivals;
  if (!first || others.every((other) => sameAmounts(first, other))) return rivals.slice(0, 1);
  if (rivals.every((column) => column.currency) && neverTogether(rivals)) return rivals;
  const balance = survey.columnOf("balance");
  const shares = rivals.map((column) => (balance ? shareExplained(amountsIn(column), balance) : 0));
  const best = Math.max(...shares);
  const confirmed = rivals.filter((_, index) => best > 0.5 && shares[index] === best);
  const [sure] = confirmed;
  if (sure && confirmed.every((column) => sameAmounts(sure, column))) return [sure];
  throw ambiguous(survey, rivals, field);
}

/** Of several currency columns, the amount's is the nearest, and rather the one after it. */
function chooseCurrency(survey: Survey, money: Column | undefined): void {
  if (!money || money.currency) return;
  const byContent = (column: Column): boolean =>
    (column.roles.size === 0 || column.index === money.index - 1) &&
    column.cells.length > 0 &&
    column.cells.every((cell) => isCurrencySign(cell));
  const named = survey.named("currency", (column) => holdsCurrencies(column));
  const candidates = named.length > 0 ? named : survey.unused.filter(byContent);
  const distance = (column: Column): number =>
    (isFilled(column) ? 0 : survey.all.length) + Math.abs(column.index - money.index - 0.25);
  survey.choose("currency", candidates.sort((a, b) => distance(a) - distance(b)).slice(0, 1));
}
