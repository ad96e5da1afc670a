import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { openStore } from "@banking-tool/core";
import { expect, vi } from "vitest";
import { selectEventsOf } from "../../packages/core/src/store/jobs.ts";
import { itWithPostgres, newDatabase, ownServer, untilCommitted } from "../support/postgres.ts";
import { freePort } from "../support/postgres-server.ts";
import { essence, openFor, settingsFor, startBank, withLogin } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

itWithPostgres(
  "four workers run 1,000 jobs over 100 logins once each, while one is killed and the server crashes",
  async () => {
    const bank = await startBank({ historyDays: 10 });
    const server = await ownServer();
    const tool = createTool({ BANKING_DATABASE_URL: server.database });
    const banking = await openFor(tool);
    const logins = Array.from({ length: 100 }, (_, index) => bank.addLogin(`login${index}`));
    for (const { login, password, accounts } of logins) {
      await banking.users.add({
        name: login,
        provider: "ofx",
        settings: settingsFor(bank, login),
        secrets: { password },
        check: false,
      });
      await banking.accounts.add({ user: login, accountNumber: accounts[0].number, type: "checking" });
    }
    for (let day = 10; day < 20; day++)
      await banking.queue.request({ types: ["transactions"], from: `2020-01-${day}` });
    bank.configure({ latency: 100 });
    const finished = async () => (await banking.queue.list({ queue: "finished" })).length;
    const held = logins.filter((_, index) => index % 10 === 9).map(({ login }) => bank.hold({ login }));

    const victim = tool.start("-D victim exec");
    await held[0].reached;
    const names = ["a", "b", "c"];
    const workers = names.map((name) => tool.start(`-D ${name} exec`, { env: { PGAPPNAME: name } }));
    // One that starts while the server is down rightly exits 2.
    await untilCommitted(tool.env.BANKING_DATABASE_URL, names);
    await vi.waitFor(async () => expect(await finished()).toBeGreaterThan(100), { timeout: 100_000, interval: 250 });
    victim.child.kill("SIGKILL");
    await server.crashAndRestart();
    expect(await finished()).toBeLessThan(1000);
    await Promise.all(held.map((hold) => hold.release()));
    for (const { done } of workers) expect(await done).toMatchObject({ code: 0 });

    const jobs = await banking.queue.list();
    expect(jobs.filter((job) => job.status === "done")).toHaveLength(1000);
    const [db, ids] = [await openStore(tool.home, server.database, new Date()), jobs.map(({ id }) => id)];
    const trails = await selectEventsOf(db, ids).finally(() => db.close());
    for (const id of ids) {
      const statuses = trails.get(id).map(({ status }) => status);
      expect(statuses.join(" ")).toMatch(/^(waiting running )+done$/);
    }
    for (const login of logins) {
      const { number } = login.accounts[0];
      expect(login.peakConversations()).toBe(1);
      expect(essence(await banking.history.transactions({ accounts: { accountNumber: number } }))).toEqual(
        essence(login.rows(number)),
      );
    }
  },
  300_000,
);

itWithPostgres("a data folder moves in whole, is closed behind it, and can be backed up from there", async () => {
  const { bank, tool } = await withLogin();
  await tool.ok("sync");
  await tool.ok("transfer --account 1001 --raccount 1002 --value 5:USD --key k");
  async function state(env) {
    const lists = [];
    for (const words of ["listtrans --history", "jobs list", "listaccs", "imports list"])
      lists.push(await tool.json(words, { env }));
    return lists;
  }
  const before = await state();
  const env = { BANKING_DATABASE_URL: await newDatabase() };

  await tool.ok("move-to-postgres", { env });
  expect(await state(env)).toEqual(before);
  expect(await tool.run("exec")).toMatchObject({ code: 2, stderr: expect.stringContaining("BANKING_DATABASE_URL") });
  await tool.ok("-D other-machine exec", { env });
  expect(bank.payments()).toHaveLength(1);

  await tool.ok("backup saved", { env });
  await tool.ok("-D restored restore saved");
  expect(await state({ BANKING_HOME: join(tool.folder, "restored") })).toEqual(await state(env));
  expect((await tool.run("-D restored move-to-postgres", { env })).code).toBe(3);
});

itWithPostgres("an inbox's jobs stay on the machine that has it", async () => {
  const tool = createTool({ BANKING_DATABASE_URL: await newDatabase() });
  for (const machine of ["desk", "server"]) put(tool.folder, `${machine}/config.yaml`, `machine: ${machine}\n`);
  mkdirSync(join(tool.folder, "inbox"));
  await tool.ok("-D desk user add files --provider file --inbox inbox");
  await tool.ok("-D server schedule add hourly --every 1h");
  await tool.ok("-D server schedule run");
  expect((await tool.ok("-D server exec")).stderr).toContain("left for desk");
  expect(await tool.json("jobs list")).toMatchObject([{ status: "waiting" }]);
  await tool.ok("-D desk schedule run");
  expect(await tool.json("jobs list")).toMatchObject([{ status: "done" }]);
});

itWithPostgres("a database that cannot be reached exits 2 without showing its password", async () => {
  const { code, stderr } = await createTool().run(
    `listaccs --database postgres://me:s3cret@127.0.0.1:${await freePort()}/none`,
  );
  expect([code, stderr.includes("PostgreSQL"), stderr.includes("s3cret")]).toEqual([2, true, false]);
});
