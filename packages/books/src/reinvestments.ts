import { absoluteAmount, type Transaction, ZERO } from "@banking-tool/sdk";
import type { Register } from "./lines.ts";

/**
 * OFX gives a reinvestment the total of its purchase, although the income that pays for it never
 * was cash. It moves money only where the broker lists that income as a row of its own.
 */
export function markReinvestments({ lines }: Register): void {
  const keyOf = ({ date, amount, trade }: Transaction): string =>
    `${date} ${trade?.securityId} ${absoluteAmount(amount)}`;
  const paidOut = new Set(lines.flatMap(({ row }) => (row.trade?.action === "income" ? [keyOf(row)] : [])));
  for (const line of lines) {
    const { row } = line;
    if (row.trade?.action !== "reinvest" || row.amount === ZERO || paidOut.has(keyOf(row))) continue;
    line.reinvested = absoluteAmount(row.amount);
    line.row = { ...row, amount: ZERO };
  }
}
