import { compareDays, type Day, joinRanges, type Statement } from "@banking-tool/sdk";

/** Makes one statement of an account's consecutive ones. Those that overlap may repeat rows, and stay apart. */
export function joinConsecutive(statements: readonly Statement[]): Statement[] {
  const accounts = new Map<unknown, Statement[]>();
  for (const statement of statements) {
    const { accountNumber, bankCode, type, currency } = statement;
    const key = accountNumber ? JSON.stringify([accountNumber, bankCode, type, currency]) : statement;
    const known = accounts.get(key);
    if (known) known.push(statement);
    else accounts.set(key, [statement]);
  }
  return [...accounts.values()].flatMap(joinOneAccount);
}

function joinOneAccount(statements: Statement[]): Statement[] {
  const runs: Statement[][] = [];
  let lastRowDay = "";
  for (const statement of statements.toSorted((a, b) => compareDays(firstDay(a), firstDay(b)))) {
    const run = runs.at(-1);
    if (run && statement.transactions.every((row) => row.date > lastRowDay)) run.push(statement);
    else runs.push([statement]);
    for (const { date } of statement.transactions) if (date > lastRowDay) lastRowDay = date;
  }
  return runs.flatMap((run) => (run.length === 1 ? run : joinRun(run)));
}

function firstDay(statement: Statement): Day {
  return statement.coverage?.days?.[0]?.from ?? ("" as Day);
}

function joinRun(run: Statement[]): Statement {
  const latest = run.at(-1);
  return {
    ...latest,
    balances: run.flatMap((statement) => statement.balances),
    transactions: run.flatMap((statement) => statement.transactions),
    holdings: run.findLast((statement) => statement.holdings)?.holdings,
    openOrders: run.findLast((statement) => statement.openOrders)?.openOrders,
    coverage: { ...latest?.coverage, days: joinRanges(run.flatMap((statement) => statement.coverage?.days ?? [])) },
  };
}
