import { type Amount, absoluteAmount, type Day, isFormatError, sumAmounts } from "@banking-tool/sdk";
import type { Row } from "../grid/grid.ts";
import type { MoneyReader } from "./money-reader.ts";
import type { RowDates } from "./row-dates.ts";

/** One empty date could be a slip. */
const TELLING_DAYS = 2;

/**
 * Whether a table writes each date only on the day's first row, as printed statements do: no date
 * is repeated, and several have rows without one below them that are not their splits.
 */
export function writesDatesOnce(rows: readonly Row[], dates: RowDates, money: MoneyReader): boolean {
  const days = new Map<Day, Row[]>();
  let current: Row[] = [];
  for (const row of rows.filter((other) => money.hasAmount(other))) {
    const day = dates.dayOf(row);
    if (day && days.has(day)) return false;
    if (day) {
      current = [row];
      days.set(day, current);
    } else if (!dates.cellOf(row)) current.push(row);
  }
  const longer = [...days.values()].filter((day) => day.length > 1);
  return longer.length >= TELLING_DAYS && longer.filter((day) => isSplit(day, money)).length * 2 < longer.length;
}

function isSplit(rows: readonly Row[], money: MoneyReader): boolean {
  try {
    const [whole, ...parts] = rows.map((row): Amount => money.amountOf(row));
    return whole !== undefined && absoluteAmount(whole) === absoluteAmount(sumAmounts(parts));
  } catch (error) {
    // A bad amount is reported with its own row.
    if (isFormatError(error)) return false;
    throw error;
  }
}
