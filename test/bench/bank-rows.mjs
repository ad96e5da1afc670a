import assert from "node:assert/strict";
import { join } from "node:path";
import { noSlowerThan } from "./goals.mjs";
import { race, runProcess, withLibrary } from "./measure.mjs";
import { addDays, writeStatement } from "./statements.mjs";
import { jsonIn } from "./tallies.mjs";

const BANK_HISTORY_DAYS = 30;
const ROWS_PER_DAY = 20;

function addUser(banking, name, { url, org, fid, bankCode, login, password }) {
  const settings = { url, org, fid, bankCode, login };
  return banking.users.add({ name, provider: "ofx", settings, secrets: { password } });
}

/** An account with ten years of rows from a file, then the bank's own month, and some new rows before each run. */
async function syncSide(bench, rows) {
  const [home, file] = [`home-${rows}`, join(bench.folder, "past.ofx")];
  const bank = await bench.startBank({ historyDays: BANK_HISTORY_DAYS });
  const account = { bankCode: bank.bankCode, number: "1001", currency: "USD" };
  const lastDay = addDays(bank.today(), -BANK_HISTORY_DAYS - 1);
  const { count } = await writeStatement(file, "ofx1", bench.scaled(rows), { account, lastDay });
  await withLibrary(bench, home, (banking) => addUser(banking, "bank", bank));
  await runProcess(bench.folder, bench.tool(home, "import", file));
  assert.equal((await withLibrary(bench, home, (banking) => banking.accounts.find())).length, bank.accounts.length);
  const command = bench.tool(home, "sync", "--json");
  await runProcess(bench.folder, command);
  let posted = 0;
  return {
    name: `${count.toLocaleString("en")} rows`,
    command,
    before() {
      for (let row = 0; row < ROWS_PER_DAY; row++) bank.post("1001", { amount: `-${++posted}.07`, payee: "Kiosk" });
    },
    check(output) {
      const added = jsonIn(output).reduce((sum, delivery) => sum + delivery.added, 0);
      assert.equal(added, ROWS_PER_DAY);
    },
  };
}

async function syncing(bench) {
  const sides = [await syncSide(bench, 1_000_000), await syncSide(bench, 1000)];
  const [ours, base] = await race(bench.folder, bench.repeats * 3, sides);
  return [noSlowerThan(`a day's sync into ${ours.name}`, ours, base, 1.5)];
}

/** Each login has a bank of its own, and is asked for a month of one account's rows and its balance. */
async function loginsSide(bench, count) {
  const home = `home-${count}`;
  const banks = [];
  await withLibrary(bench, home, async (banking) => {
    for (let index = 0; index < count; index++) {
      const bank = await bench.startBank({ historyDays: BANK_HISTORY_DAYS });
      // All sandbox banks have one bank code, so each needs other account numbers.
      const customer = Array.from({ length: index + 1 }, (_, number) => bank.addLogin(`customer${number}`)).at(-1);
      await addUser(banking, `bank${index}`, { ...bank, login: customer.login, password: customer.password });
      bank.configure({ latency: 200 });
      banks.push({ bank, rows: customer.rows(customer.accounts[0].number).length });
    }
  });
  return {
    name: count === 1 ? "one login" : `${count} logins`,
    command: bench.tool(home, "exec"),
    before: () =>
      runProcess(bench.folder, bench.tool(home, "request", "--account", "*001", "--balance", "--transactions")),
    async check(output) {
      const { context } = await (await bench.library.openFormats({ home: bench.folder })).read(output);
      const booked = context.accounts
        .flatMap(({ transactions }) => transactions)
        .filter(({ status }) => status === "booked");
      assert.equal(
        booked.length,
        banks.reduce((sum, { rows }) => sum + rows, 0),
      );
    },
  };
}

async function manyLogins(bench) {
  const sides = [await loginsSide(bench, 50), await loginsSide(bench, 1)];
  const [ours, base] = await race(bench.folder, bench.repeats, sides);
  return [noSlowerThan(`exec for ${ours.name}`, ours, base, 4)];
}

export const BANK_ROWS = { sync: syncing, logins: manyLogins };
