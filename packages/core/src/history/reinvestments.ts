import { absoluteAmount, type Transaction, ZERO } from "@banking-tool/sdk";

/**
 * OFX gives a reinvestment the total of its purchase, although the income that pays for it never
 * was cash. It moves money only where the broker lists that income as a row of its own.
 */
export function cashlessReinvestments(rows: readonly Transaction[]): Set<Transaction> {
  const keyOf = ({ date, amount, trade }: Transaction): string =>
    `${date} ${trade?.securityId} ${absoluteAmount(amount)}`;
  const paidOut = new Set(rows.filter(({ trade }) => trade?.action === "income").map(keyOf));
  return new Set(
    rows.filter((row) => row.trade?.action === "reinvest" && row.amount !== ZERO && !paidOut.has(keyOf(row))),
  );
}
