import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BankingError, PassingError } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { bothStores } from "../support/postgres.ts";
import { put, scratch } from "../support/scratch.ts";
import { deliverRow, scriptedBank } from "../support/scripted-bank.ts";

const DAY = 86_400_000;

it.each(["pending", "cancelled"])("does not take a query that is settled as %s for done", async (status) => {
  const script = { answer: () => ({ status }) };
  const { banking, codes } = await scriptedBank(script);
  const { jobs, failures } = await banking.sync();
  expect([jobs[0].status, failures[0].code, await codes()]).toEqual(["failed", "unanswered", ["fetch-failed"]]);
  script.answer = () => ({ status: "done" });
  await banking.sync();
  expect(await codes()).toEqual([]);
});

it("shows a bank's message once, and a provider's own notice in place of the failure", async () => {
  const answer = async (_, host, results) => {
    results.context.messages.push({ subject: "Fees", text: "They rise in May." });
    await host.attention.raise({ code: "feed-down", message: "The feed is down." });
    throw new BankingError("feed-down", "No rows came.");
  };
  const { banking, codes } = await scriptedBank({ answer });
  await banking.sync();
  expect((await codes()).sort()).toEqual(["bank-message", "feed-down"]);
  for (const { id } of await banking.status()) await banking.attention.dismiss(id);
  await banking.sync();
  expect(await codes()).toEqual([]);
});

it("keeps a notice through its user's renaming, and ends it with the user", async () => {
  const remedy = { action: "authorize", user: "bank" };
  const answer = (_job, _host, { context }) =>
    void Object.assign(context, { notices: [{ code: "x", message: "X.", remedy }] });
  const { banking, codes } = await scriptedBank({ answer });
  await banking.sync();
  await banking.users.edit("bank", { name: "other" });
  expect(await banking.status()).toMatchObject([{ user: "other", remedy: { user: "other" } }]);
  await banking.users.remove("other");
  expect(await codes()).toEqual([]);
});

describe.each(bothStores())("the afterSync command on $store", ({ it, database }) => {
  async function hooked(script) {
    const home = scratch();
    put(home, "config.yaml", `afterSync: test ! -e ${home}/broken && cat >> ${home}/seen\n`);
    const lines = () => readFileSync(join(home, "seen"), "utf8").trim().split("\n");
    const seen = () => lines().flatMap((line) => JSON.parse(line).transactions.map(({ payee }) => payee));
    const url = await database();
    return { seen, url, ...(await scriptedBank(script, { home, database: url })) };
  }

  it("gets the rows of a query that another command finishes", async () => {
    const script = { answer: () => Promise.reject(new PassingError("down", "Down.")) };
    const { banking, seen } = await hooked(script);
    await banking.sync();
    script.answer = (...args) => deliverRow(...args, "late");
    await banking.queue.execute();
    expect(seen()).toEqual(["late"]);
  });

  it("is offered rows again until it succeeds, and gets each once from runs side by side", async () => {
    let count = 0;
    const { banking, home, seen, codes } = await hooked({ answer: (...args) => deliverRow(...args, `row ${++count}`) });
    const broken = put(home, "broken", "");
    expect((await banking.sync()).failures).toMatchObject([{ code: "after-sync-failed" }]);
    await banking.sync();
    expect(await codes()).toEqual(["after-sync-failed"]);
    rmSync(broken);
    await Promise.all([banking.sync(), banking.sync({ from: "2020-01-01" })]);
    expect([seen(), await codes()]).toEqual([["row 1", "row 2", "row 3", "row 4"], []]);
  });

  it("needs nobody once it is taken out of the settings, and gets its rows if it comes back", async () => {
    const script = { answer: (...args) => deliverRow(...args, "only") };
    const { banking, home, url, seen, codes } = await hooked(script);
    const broken = put(home, "broken", "");
    await banking.sync();
    const without = await scriptedBank(script, { home, database: url, configFile: put(home, "plain.yaml", "") });
    await without.banking.sync();
    expect([await without.codes(), await codes()]).toEqual([[], ["after-sync-waiting"]]);
    rmSync(broken);
    await banking.sync();
    expect([seen(), await codes()]).toEqual([["only"], []]);
  });

  it("is owed the rows of an interrupted run", async () => {
    const stop = new AbortController();
    const answer = (...args) => {
      deliverRow(...args, "only");
      stop.abort();
    };
    const { banking, seen, codes } = await hooked({ answer });
    await banking.sync({ signal: stop.signal });
    expect(await codes()).toEqual(["after-sync-waiting"]);
    await banking.sync();
    expect([seen(), await codes()]).toEqual([["only"], []]);
  });
});

it.each([{ every: "6h" }, { cron: "0 * * * *" }])("goes on with %o after a run with the clock ahead", async (when) => {
  const start = Date.now();
  let ahead = 0;
  const { banking, codes } = await scriptedBank({}, { now: () => new Date(start + ahead * DAY) });
  await banking.schedules.add({ name: "often", ...when });
  ahead = 365;
  await banking.schedules.run();
  ahead = 30;
  expect(await codes()).toEqual(["clock-wrong"]);
  expect((await banking.schedules.run()).jobs).toMatchObject([{ status: "done" }]);
  expect([(await banking.schedules.run()).jobs, await codes()]).toEqual([[], []]);
  ahead = 30.25;
  expect((await banking.schedules.run()).schedules).toEqual(["often"]);
});

it("says when an account's last delivery lies in the future, until the next one", async () => {
  let ahead = 365;
  const answer = (...args) => deliverRow(...args, `row ${ahead}`);
  const { banking, codes } = await scriptedBank({ answer }, { now: () => new Date(Date.now() + ahead * DAY) });
  await banking.sync();
  ahead = 0;
  expect(await codes()).toContain("clock-wrong");
  await banking.sync();
  expect(await codes()).not.toContain("clock-wrong");
});
