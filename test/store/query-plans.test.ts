import { expect, it } from "vitest";
import { ALL_DAYS } from "../../packages/core/src/history/days.ts";
import * as transactions from "../../packages/core/src/store/history/transactions.ts";
import { openHistory } from "../support/history.ts";

/** How SQLite would run what `read` asks. */
async function planOf(read) {
  const { db } = await openHistory();
  const steps = [];
  async function query(sql, params) {
    steps.push(...(await db.query(`EXPLAIN QUERY PLAN ${sql}`, params)).map(({ detail }) => detail));
    return [];
  }
  async function* batches(sql, params) {
    yield await query(sql, params);
  }
  await read({ query, batches });
  return steps.join("\n");
}

it.each([
  ["doubtful", (tx) => transactions.selectDoubtful(tx, "1")],
  ["doubtful", (tx) => transactions.selectQuestionDays(tx, "1")],
  ["pending", (tx) => transactions.selectPendingRows(tx, "1")],
  ["pending", (tx) => transactions.selectDaysInState(tx, "1", "pending")],
])("the few %s rows are found without going through the others", async (kind, read) => {
  const plan = await planOf(read);
  expect(plan).toContain(`${kind}_transactions`);
  expect(plan).not.toContain("transactions_by_");
});

it.each([
  ["rows", (tx) => transactions.selectRows(tx, "1", ALL_DAYS, false)[Symbol.asyncIterator]().next()],
  ["money", (tx) => transactions.selectMoney(tx, "1", ALL_DAYS, "EUR")],
])("an account's %s can be read by date without sorting it all first", async (_, read) => {
  const plan = await planOf(read);
  expect(plan).toContain("transactions_by_date");
  expect(plan).not.toMatch(/TEMP B-TREE FOR (GROUP|ORDER) BY/);
});
