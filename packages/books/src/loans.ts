import {
  type AccountDetails,
  type Amount,
  absoluteAmount,
  compareAmounts,
  type Entry,
  isNegative,
  negateAmount,
  subtractAmounts,
  sumAmounts,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { amountInCell } from "./cells.ts";
import { isSplit, type Register } from "./lines.ts";

/** A row of a lender's file that says what a payment was for. Only the principal moves the loan. */
export interface LoanPayment {
  paid: Amount;
  principal: Amount;
  /** The rest of it, negative as all money out is. */
  costs: Entry[];
}

export const PRINCIPAL = /^(principal|capital|capitale|tilgung|aflossing|amortissement)( (amount|paid|payment))?$/i;
const TOTAL = /^(total |payment |transaction )?(amount|total|payment|betrag|rate|montant|importe|bedrag)$/i;
const COSTS: readonly (readonly [column: RegExp, category: string])[] = [
  [/^(interest|zinsen|zins|int[eé]r[eê]ts|intereses|interessi|rente)( (amount|paid|payment))?$/i, "Expenses:Interest"],
  [/^escrow( (amount|paid|payment))?$/i, "Expenses:Escrow"],
];

export function loanPaymentOf(row: Transaction, { type }: AccountDetails): LoanPayment | undefined {
  if (!row.sourceFields || (type ?? "loan") !== "loan") return undefined;
  const cells = Object.entries(row.sourceFields);
  const cell = (column: RegExp): Amount | undefined =>
    amountInCell(cells.find(([name]) => column.test(name.replace(/\s*\(.*\)$/, "")))?.[1] ?? "", row);
  const [principal = ZERO, stated] = [cell(PRINCIPAL), cell(TOTAL)];
  const costs = COSTS.map(([column, category]) => ({ category, amount: cell(column) ?? ZERO }));
  const sum = sumAmounts([principal, ...costs.map(({ amount }) => amount)]);
  const isExtraPayment = type === "loan" && principal !== ZERO && !isNegative(row.amount);
  if (sum === principal && !isExtraPayment) return undefined;
  // The reader has left either the principal or the whole payment as the row's amount.
  const isPrincipal = absoluteAmount(row.amount) === absoluteAmount(principal);
  const isWhole = type === "loan" && compareAmounts(absoluteAmount(row.amount), absoluteAmount(sum)) >= 0;
  if (!isPrincipal && !isWhole) return undefined;
  // Escrow counts when it is paid in, so not again when the lender pays it out.
  if (principal === ZERO && costs[0]?.amount === ZERO && isNegative(sum)) return { paid: ZERO, principal, costs: [] };
  if (principal === ZERO && isNegative(row.amount)) return undefined;
  const isUndone = isPrincipal && isNegative(row.amount);
  const signed = (amount: Amount): Amount => (isUndone ? negateAmount(absoluteAmount(amount)) : absoluteAmount(amount));
  const paid = signed(isPrincipal ? (stated ?? sum) : row.amount);
  const other = { category: "Expenses:Fees", amount: subtractAmounts(paid, signed(sum)) };
  return {
    paid,
    principal: signed(principal),
    costs: [...costs.map(({ category, amount }) => ({ category, amount: signed(amount) })), other]
      .filter(({ amount }) => amount !== ZERO)
      .map(({ category, amount }) => ({ category, amount: negateAmount(amount) })),
  };
}

/** The whole payment comes from another account, and its costs go out again. */
export function loanItems(paid: Amount, costs: readonly Entry[]): Entry[] {
  return [{ category: "Equity:Transfers", amount: paid }, ...costs];
}

/** Splits each payment by the lender's columns, unless a rule or the user has. */
export function markLoanPayments({ lines, statement }: Register): void {
  for (const line of lines) {
    const payment = loanPaymentOf(line.original, statement);
    if (!payment || (line.categoryBy === "edit" && (line.row.category || isSplit(line.row)))) continue;
    const { paid, principal, costs } = payment;
    const isRuled = line.categoryBy === "rule" && isSplit(line.row);
    const items = isRuled ? line.row.items : loanItems(paid, costs);
    line.row = { ...line.row, amount: principal, category: undefined, items };
    line.categoryBy = isRuled ? "rule" : "bank";
    line.paid = paid;
  }
}
