import { CENTS } from "../cells/amounts.ts";
import { figuresIn, size } from "./arithmetic.ts";
import { type Column, holdsAmounts, isFilled, type Survey, valuesOf } from "./survey.ts";

const TOTAL = /total|gesamt|totaal/i;
const RATE = /rate|kurs|koers|taux|cambio/i;

/** A total that is the amount with its tax, tip or fee in every row is what moved. */
export function chooseTotal(survey: Survey): void {
  const amount = survey.columnOf("amount");
  if (!amount || TOTAL.test(amount.name)) return;
  const amounts = figuresIn(amount);
  const figures = survey.all.filter((column) => column !== amount && isFilled(column) && holdsAmounts(column));
  for (const total of survey.unused.filter((column) => figures.includes(column) && TOTAL.test(column.name))) {
    const totals = figuresIn(total);
    const gaps = amounts.map((figure = 0n, row) => size((totals[row] ?? 0n) - figure));
    if (!gaps.some(Boolean) || gaps.some((gap, row) => gap * 2n > size(amounts[row] ?? 0n))) continue;
    const extra = figures.find(
      (column) => column !== total && figuresIn(column).every((figure = 0n, row) => size(figure) === gaps[row]),
    );
    if (!extra) continue;
    survey.replace("amount", [total]);
    if (extra === survey.columnOf("fee")) survey.replace("includedFee", [extra]);
    return;
  }
}

/** Beside amounts in changing currencies and their rates, a column that every row fills may be what they cost at home. */
export function convertedBeside(survey: Survey): Column | undefined {
  const [amount, currency] = [survey.columnOf("amount"), survey.columnOf("currency")];
  const rate = survey.all.find((column) => RATE.test(column.name) && isFilled(column) && holdsAmounts(column));
  if (!amount || !currency || !rate) return undefined;
  const currencies = valuesOf(currency);
  const isAtHome = ({ currency: own }: Column): boolean => currencies.some((one) => one !== (own ?? currencies[0]));
  return survey.unused.find(
    (column) =>
      column.roles.size === 0 &&
      column.filled.length === column.cells.length &&
      column.filled.some((cell) => CENTS.test(cell)) &&
      holdsAmounts(column) &&
      column !== rate &&
      isAtHome(column),
  );
}
