import { formatAmount, type Transaction } from "@banking-tool/client";
import { money } from "../../wording.ts";

export function textOf({ payee, purpose }: Transaction): string {
  return [payee, purpose].filter(Boolean).join(": ");
}

export function describeRow(row: Transaction): string {
  return [row.date, money(row), textOf(row)].join("  ").trimEnd();
}

/** The row as JSON output has it, with at least its currency's decimals. */
export function forJson<Row extends Pick<Transaction, "amount" | "currency">>(
  row: Row,
): Omit<Row, "amount"> & { amount: string } {
  return { ...row, amount: formatAmount(row.amount, row.currency) };
}
