import { addAmounts, addDays, type Balance, runningBalances, type Statement, ZERO } from "@banking-tool/sdk";

/** The statement, with an opening balance for each run of days on which the balances beside its rows agree. */
export function withRunningBalances(statement: Statement): Statement {
  const rows = statement.transactions.filter((row) => !row.manual && row.status === "booked");
  const ends = runningBalances(rows);
  if (ends.length === 0) return statement;
  const derived = [...new Set(ends.map(({ currency }) => currency))].flatMap((currency) => {
    const own = rows.filter((row) => row.currency === currency);
    const openings: Balance[] = [];
    let [next, expected] = [0, ZERO];
    for (const { date, amount } of ends.filter((end) => end.currency === currency)) {
      for (let row = own[next]; row && row.date <= date; row = own[++next]) expected = addAmounts(expected, row.amount);
      if (openings.length === 0 || amount !== expected)
        openings.push({ type: "opening", date: addDays(date, 1), amount, currency });
      expected = amount;
    }
    return openings;
  });
  return { ...statement, balances: [...statement.balances, ...derived] };
}
