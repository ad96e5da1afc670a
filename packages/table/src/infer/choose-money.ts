import { CENTS } from "../cells/amounts.ts";
import { isCurrencyWord } from "../cells/currencies.ts";
import { GUESSED, PARTLY_KNOWN } from "../vocabulary/column-names.ts";
import type { Role } from "../vocabulary/language.ts";
import { figuresIn, movesIn, neverTogether, sameAmounts, size } from "./arithmetic.ts";
import { bestCandidate, type Weighed } from "./candidates.ts";
import { chooseBilledAmount, chooseCurrency, chooseForeignCurrency, holdsCurrencies } from "./choose-currency.ts";
import { findDirection } from "./choose-direction.ts";
import { chooseByContent, chooseMisplaced, whichColumn } from "./money-by-content.ts";
import { chooseTotal, convertedBeside } from "./rival-amounts.ts";
import { type Column, holdsAmounts, isFilled, isSigned, type Survey } from "./survey.ts";

/** Chooses the amount, or debit and credit, and the columns that go with them. Names propose, and balances decide. */
export function chooseMoney(survey: Survey): void {
  // An "Ending balance" that no dated row fills is stated once, below them.
  survey.chooseBest("balance", (column) => holdsAmounts(column) && (isFilled(column) || !/ending/i.test(column.name)));
  survey.setAside(survey.named("balance", holdsAmounts));
  survey.chooseBest("foreignAmount", holdsAmounts);
  survey.chooseBest("foreignCurrency", holdsCurrencies);
  survey.chooseBest("partAmount", holdsAmounts);
  survey.chooseBest("includedFee", holdsAmounts);
  const fees = survey.named("fee", holdsAmounts);
  survey.setAside(fees);
  const isFixed = survey.isGiven("amount", "debit", "credit");
  const isNamed = isFixed || chooseByName(survey, fees.length > 0);
  if (!survey.isGiven("includedFee", "units")) survey.choose("fee", fees.slice(0, 1));

  const proved = bestCandidate(survey, isFixed);
  if (proved) take(survey, proved);
  else if (!isNamed) chooseByContent(survey);
  else if (!isFixed) chooseMisplaced(survey);
  if (!isFixed) chooseBilledAmount(survey, proved !== undefined);
  if (survey.tie) settleTie(survey, survey.tie);
  const isOpen = !isFixed && !proved;
  if (isOpen && !survey.isGiven("fee", "includedFee")) chooseTotal(survey);

  const amount = survey.columnOf("amount");
  const fee = survey.columnOf("fee");
  const sides = [survey.columnOf("debit"), survey.columnOf("credit")];
  const isNet = amount?.roles.has("net") || sides.every((side) => /^net[ _]/i.test(side?.name ?? ""));
  if (fee && isNet && !proved?.fee && !survey.isGiven("fee")) {
    survey.replace("fee", undefined);
    survey.choose("includedFee", [fee]);
  }
  if (amount) survey.choose("direction", findDirection(survey, amount));
  chooseCurrency(survey, amount ?? survey.columnOf("debit") ?? survey.columnOf("credit"));
  chooseForeignCurrency(survey);
  const converted = isOpen && convertedBeside(survey);
  if (amount && converted) throw whichColumn(survey, "amount", [amount, converted]);
}

function take(survey: Survey, proved: Weighed): void {
  const { amount, debit, credit, balance, fee, agreement, upwards } = proved;
  survey.tie = undefined;
  // Of two sides without names, the one that lowers the balance is taken first. The signs are judged later.
  const isSwapped =
    agreement < 0 && debit && credit && ![...debit, ...credit].some((one) => isNamedSide(one) || isSigned(one));
  survey.replace("amount", amount);
  survey.replace("debit", isSwapped ? credit : debit);
  survey.replace("credit", isSwapped ? debit : credit);
  if (fee) survey.replace("fee", [fee]);
  const isBefore =
    upwards && agreement < 0 && !balance.roles.has("balance") && balance.index < (amount?.[0]?.index ?? 0);
  survey.replace("balance", isBefore && amount?.some(isSigned) ? undefined : [balance]);
  survey.setAside([balance]);
}

export function isNamedSide(column: Column): boolean {
  return column.roles.has("debit") || column.roles.has("credit");
}

/** Of rivals, the amount is the only one that every row fills, or the one from which the fee is gone. */
function settleTie(survey: Survey, { field, rivals }: NonNullable<Survey["tie"]>): void {
  const full = rivals.filter((column) => column.filled.length === column.cells.length && movesIn(column) > 0);
  const fee = survey.columnOf("fee");
  const isNet = (column: Column): boolean => rivals.some((gross) => fee && isLessFee(column, gross, fee));
  const isByName = rivals.every((column) => column.roles.size > 0) || full.some(isSigned);
  const [winner, other] = full.length === 1 && isByName ? full : rivals.filter(isNet);
  if (!winner || other || field !== "amount") throw whichColumn(survey, field, rivals);
  survey.replace("amount", [winner]);
  if (fee && isNet(winner)) {
    survey.replace("fee", undefined);
    survey.choose("includedFee", [fee]);
  }
  // Small debits beside the amount may be fees that come on top, and then the user is asked.
  const small = fee ? [] : rivals.filter((column) => column.roles.size === 0 && mayBeFeeOn(winner, column));
  survey.choose("fee", small.slice(0, 1));
  const loser = rivals.find((column) => column !== winner);
  if (loser && survey.chosen.foreignCurrency && !survey.chosen.foreignAmount) survey.choose("foreignAmount", [loser]);
}

function mayBeFeeOn(amount: Column, column: Column): boolean {
  const amounts = figuresIn(amount);
  const isSmallDebit = (figure: bigint | undefined, row: number): boolean =>
    !figure || (figure < 0n && size(figure) * 10n < size(amounts[row] ?? 0n));
  return movesIn(column) > 0 && figuresIn(column).every(isSmallDebit);
}

function isLessFee(net: Column, gross: Column, fee: Column): boolean {
  const [grosses, fees] = [figuresIn(gross), figuresIn(fee)];
  const fits = (figure: bigint | undefined, row: number): boolean =>
    figure === (grosses[row] ?? 0n) - size(fees[row] ?? 0n);
  return movesIn(fee) > 0 && figuresIn(net).every(fits);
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
  const sidesSayMore = debit.length > 0 && credit.length > 0 && sides.some(isFilled) && !signedThroughout && !clash;
  const isOutnamed = amount?.roles.get("figure") === GUESSED && sides.some(isPlainSide);
  if ((amount && !sidesSayMore && !isOutnamed) || clash) {
    chooseSole(survey, "amount", amount ? amounts : sides);
    survey.setAside(sides);
    return true;
  }
  chooseSole(survey, "debit", debit);
  chooseSole(survey, "credit", credit);
  survey.setAside(amounts);
  chooseOtherSide(survey);
  // A column called Amount is the amount whatever it holds, so that its first bad row is named.
  if (sides.length === 0) survey.chooseBest("amount");
  // "Operation amount" is the foreign one only beside another.
  const foreign = survey.columnOf("foreignAmount");
  const isAlone = !survey.unused.some(
    (column) => column.filled.some((cell) => CENTS.test(cell)) && holdsAmounts(column),
  );
  if (sides.length === 0 && !survey.chosen.amount && foreign && isFilled(foreign) && isAlone)
    survey.replace("amount", [foreign]);
  return sides.length > 0 || survey.chosen.amount !== undefined;
}

function isPlainSide(column: Column): boolean {
  return isFilled(column) && Math.min(...column.roles.values()) < PARTLY_KNOWN;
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

/** Columns that never share a row, as `CAD$` and `USD$`, are one. Others that differ are a tie. */
function chooseSole(survey: Survey, field: "amount" | "debit" | "credit", rivals: readonly Column[]): void {
  const [first, ...others] = rivals;
  const areCurrencies = rivals.every((column) => column.currency || isCurrencyWord(column.name));
  const areOne = others.length > 0 && areCurrencies && neverTogether(rivals);
  if (!first || others.every((other) => sameAmounts(first, other))) survey.choose(field, rivals.slice(0, 1));
  else if (areOne) survey.choose(field, rivals);
  else survey.tie = { field, rivals };
}
