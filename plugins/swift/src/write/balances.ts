import type { Balance, Day, ExportOptions, Statement } from "@banking-tool/sdk";
import { addDays, latestBalance, requireBalances } from "@banking-tool/sdk";

export interface Frame {
  opening: Pick<Balance, "amount" | "date">;
  closing: Pick<Balance, "amount" | "date">;
}

/** The balances around the rows, with their days. */
export function frameOf(statement: Statement, today: Day, options: ExportOptions): Frame {
  const { opening, closing } = requireBalances(statement, "MT940", options);
  const rows = statement.transactions;
  const booked = latestBalance(statement.balances, "booked");
  const lastRow = rows.at(-1)?.date;
  const end = booked && (!lastRow || booked.date > lastRow) ? booked.date : (lastRow ?? today);
  const firstRow = rows[0]?.date;
  return {
    // By custom, the opening balance bears the day on which the previous statement closed.
    opening: { amount: opening, date: firstRow ? addDays(firstRow, -1) : end },
    closing: { amount: closing, date: end },
  };
}
