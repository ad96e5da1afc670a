import {
  type AccountDetails,
  absoluteAmount,
  type Entry,
  negateAmount,
  quote,
  type Transaction,
  UsageError,
} from "@banking-tool/sdk";
import { amountInCell } from "../cells.ts";
import { loanItems, loanPaymentOf, PRINCIPAL } from "../loans.ts";
import type { SplitPart } from "./model.ts";
import { splitAmount } from "./split.ts";

const sameName = (left: string, right: string): boolean => left.trim().toLowerCase() === right.trim().toLowerCase();

/** What the row's file has in a column that no field took. */
export function cellOf({ sourceFields = {} }: Transaction, column: string): string | undefined {
  return Object.entries(sourceFields).find(([name]) => sameName(name, column))?.[1];
}

/** The parts of a row, some of whose amounts may stand in its file's own columns. Throws `bad-split`. */
export function splitRow(row: Transaction, account: AccountDetails, parts: readonly SplitPart[]): Entry[] {
  const sized = withCells(row, parts);
  const payment = loanPaymentOf(row, account);
  if (!payment) return splitAmount(row.amount, row.currency, sized);
  // The principal stays on the loan, whatever the rule calls it.
  const principal = { category: "", amount: absoluteAmount(payment.principal) };
  const costs = sized
    .filter((_, index) => !PRINCIPAL.test(parts[index]?.column ?? ""))
    .map((part) => ({ ...part, amount: part.amount?.replace(/^-/, "") }));
  const items = splitAmount(negateAmount(payment.paid), row.currency, [principal, ...costs]);
  return loanItems(
    payment.paid,
    items.filter(({ category }) => category !== principal.category),
  );
}

function withCells(row: Transaction, parts: readonly SplitPart[]): SplitPart[] {
  const columns = parts.flatMap(({ column }) => column?.replace(/^-/, "") ?? []);
  if (columns.length > 0 && columns.every((column) => cellOf(row, column) === undefined)) {
    const others = Object.keys(row.sourceFields ?? {}).map((name) => quote(name));
    const advice = others.length > 0 ? ` It has ${others.join(", ")}.` : "";
    throw new UsageError("bad-split", `it has no column ${quote(columns[0] ?? "")}.${advice}`);
  }
  return parts.map(({ column, ...part }) => {
    if (column === undefined) return part;
    const cell = cellOf(row, column.replace(/^-/, "")) ?? "0";
    const amount = amountInCell(cell, row);
    if (!amount)
      throw new UsageError("bad-split", `its column ${quote(column)} holds ${quote(cell)}, which is no amount.`);
    return { ...part, amount: column.startsWith("-") ? negateAmount(amount) : amount };
  });
}
