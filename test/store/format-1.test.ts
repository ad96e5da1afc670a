import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { openSqlite } from "../../packages/core/src/store/sqlite.ts";
import { root } from "../support/outside.ts";
import { REAL_PASSPHRASE } from "../support/quick-keys.cjs";
import { openFor, startBank } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";

// A data folder as the first release wrote it. It is never made again: every later release must open this one.
const FOLDER = join(root, "test/samples/format-1");
const expected = JSON.parse(readFileSync(`${FOLDER}.expected.json`, "utf8"));

function copyOfSample() {
  const tool = createTool({ BANKING_PASSPHRASE: REAL_PASSPHRASE });
  cpSync(FOLDER, tool.home, { recursive: true });
  return tool;
}

const open = () => openFor(copyOfSample(), { now: () => new Date(expected.now) });

it("the sample holds every kind of record", async () => {
  const db = await openSqlite(join(copyOfSample().home, "banking.db"));
  const tables = await db.tableNames();
  expect(tables.length).toBeGreaterThan(20);
  for (const table of tables) expect(await db.query(`SELECT * FROM ${table} LIMIT 1`), table).toHaveLength(1);
  await db.close();
});

it("a data folder in format 1 opens whole", async () => {
  const { users, accounts, queue, schedules, history, books } = await open();
  const jobs = await Promise.all((await queue.list({ queue: "all" })).map(({ id }) => queue.get(id)));
  const rows = await history.transactions({ pending: true });
  expect({
    now: expected.now,
    users: await users.list(),
    accounts: await accounts.find(),
    jobs,
    schedules: await schedules.list(),
    imports: await history.imports(),
    books: await books.view({ pending: true }),
    sightings: await Promise.all(
      rows.map(async ({ id }) => (await history.explain(id)).sightings.map(({ rule }) => rule)),
    ),
    review: await history.review(),
    check: await history.check(),
  }).toMatchObject(expected);
});

it("its password, its payment keys and its history still do their work", async () => {
  const banking = await open();
  const bank = await startBank({ today: expected.now.slice(0, 10), historyDays: 7 });
  await banking.users.edit("bank", { settings: { url: bank.url } });
  const [account] = await banking.accounts.find({ accountNumber: "daily" });
  const { deliveries, failures } = await banking.sync({ accounts: { id: account.id } });
  expect([failures, deliveries]).toMatchObject([[], [{ added: 0, known: bank.rows("1001").length }]]);

  const deleted = { type: "transfer", account, amount: "1:USD", party: { accountNumber: "1002" }, key: "deleted" };
  expect(await banking.queue.enqueue(deleted)).toMatchObject({ status: "done" });
});
