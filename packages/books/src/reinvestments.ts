import { cashlessReinvestments } from "@banking-tool/core";
import { absoluteAmount, ZERO } from "@banking-tool/sdk";
import type { Register } from "./lines.ts";

/** Takes the amount from the reinvestments that moved no cash. */
export function markReinvestments({ lines }: Register): void {
  const trades = lines.filter(({ row }) => row.trade);
  const cashless = cashlessReinvestments(trades.map(({ row }) => row));
  for (const line of trades.filter(({ row }) => cashless.has(row))) {
    line.reinvested = absoluteAmount(line.row.amount);
    line.row = { ...line.row, amount: ZERO };
  }
}
