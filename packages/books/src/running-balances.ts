import {
  type Amount,
  addAmounts,
  type Balance,
  type Statement,
  subtractAmounts,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";

/** What the balance beside a day's last row says the account started from, and the rows' sum before that day. */
interface DayEnd {
  row: Transaction;
  start: Amount;
  before: Amount;
}

/** The statement, with opening balances that follow from the balances beside its rows. */
export function withRunningBalances(statement: Statement): Statement {
  const rows = statement.transactions.filter((row) => !row.manual && row.status === "booked");
  const currencies = new Set(rows.filter((row) => row.runningBalance).map((row) => row.currency));
  const derived = [...currencies].flatMap((currency) =>
    openingsOf(dayEnds(rows.filter((row) => row.currency === currency))),
  );
  return derived.length === 0 ? statement : { ...statement, balances: [...statement.balances, ...derived] };
}

function dayEnds(rows: readonly Transaction[]): DayEnd[] {
  const ends: DayEnd[] = [];
  let before = ZERO;
  let sum = ZERO;
  for (const [index, row] of rows.entries()) {
    sum = addAmounts(sum, row.amount);
    if (rows[index + 1]?.date === row.date) continue;
    if (row.runningBalance) ends.push({ row, start: subtractAmounts(row.runningBalance, sum), before });
    before = sum;
  }
  return ends;
}

/** One for each run of days that agree. A column that never follows from the amounts is no balance. */
function openingsOf(ends: readonly DayEnd[]): Balance[] {
  const borneOut = ends.filter(
    ({ start }, index) => (index === 0 && ends.length <= 2) || start === ends[index + 1]?.start,
  );
  return borneOut
    .filter(({ start }, index) => start !== borneOut[index - 1]?.start)
    .map(({ row, start, before }) => ({
      type: "opening",
      date: row.date,
      amount: addAmounts(start, before),
      currency: row.currency,
    }));
}
