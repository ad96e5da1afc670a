import type { Amount, Balance, Day, Transaction } from "@banking-tool/sdk";
import { addAmounts, addDays, latestBalance, subtractAmounts, sumAmounts, ZERO } from "@banking-tool/sdk";

export interface Frame {
  opening: Pick<Balance, "amount" | "date">;
  closing: Pick<Balance, "amount" | "date">;
  /** False when the source has no balance at all, and the statement opens with zero. */
  known: boolean;
}

/** The balances around the rows, worked out from whichever one the source has, so that they add up. */
export function frameOf(rows: readonly Transaction[], balances: readonly Balance[], today: Day): Frame {
  const booked = latestBalance(balances, "booked");
  const known = openingAmount(rows, booked, latestBalance(balances, "opening"));
  const amount = known ?? ZERO;
  const lastRow = rows.at(-1)?.date;
  const end = booked && (!lastRow || booked.date > lastRow) ? booked.date : (lastRow ?? today);
  const firstRow = rows[0]?.date;
  return {
    // By custom, the opening balance bears the day on which the previous statement closed.
    opening: { amount, date: firstRow ? addDays(firstRow, -1) : end },
    closing: { amount: addAmounts(amount, total(rows)), date: end },
    known: known !== undefined,
  };
}

function openingAmount(rows: readonly Transaction[], booked?: Balance, opening?: Balance): Amount | undefined {
  if (booked) return subtractAmounts(booked.amount, total(rows.filter((row) => row.date <= booked.date)));
  if (opening) return subtractAmounts(opening.amount, total(rows.filter((row) => row.date < opening.date)));
  const first = rows[0];
  return first?.runningBalance && subtractAmounts(first.runningBalance, first.amount);
}

function total(rows: readonly Transaction[]): Amount {
  return sumAmounts(rows.map((row) => row.amount));
}
