import { describe, expect } from "vitest";
import { bothStores } from "../support/postgres.ts";
import { essence, killedAt, openFor, settingsFor, withLogin } from "../support/sandbox.ts";

describe.each(bothStores())("the queue on $store", ({ it, database }) => {
  const setUp = async (options = {}) => withLogin({ ...options, database: await database() });

  it("takes a job from enqueued to archived, and keeps its trail", async () => {
    const { bank, banking } = await setUp();
    const [account] = await banking.accounts.find({ accountNumber: "10*" });
    expect(await banking.queue.check({ type: "balance", account })).toMatchObject({ available: true, limits: {} });
    const job = await banking.queue.enqueue({ type: "balance", account });
    expect(job).toMatchObject({ type: "balance", accountNumber: "1001", queue: "enqueued", status: "waiting" });

    const { context, jobs, failures } = await banking.queue.execute();
    expect(failures).toEqual([]);
    expect(jobs).toMatchObject([{ id: job.id, queue: "finished", status: "done" }]);
    expect(context.accounts[0].balances).toContainEqual(
      expect.objectContaining({ type: "booked", amount: bank.balance("1001").booked }),
    );

    await banking.queue.archive(job.id);
    expect(await banking.queue.list()).toEqual([]);
    expect(await banking.queue.list({ queue: "archived" })).toMatchObject([{ id: job.id, status: "done" }]);
    const { history } = await banking.queue.get(job.id);
    expect(history.map(({ status }) => status)).toEqual(["waiting", "running", "done", "done"]);
    await banking.queue.delete(job.id);
    expect(await banking.queue.get(job.id)).toBeUndefined();
  });

  it("enqueues one application's identical query once, and lets only that one archive it", async () => {
    const { tool, banking, account } = await setUp();
    const other = await openFor(tool, { app: "other" });
    const first = await banking.queue.enqueue({ type: "transactions", account, from: "2025-01-01" });
    expect((await banking.queue.enqueue({ type: "transactions", account, from: "20250101" })).id).toBe(first.id);
    expect((await banking.queue.enqueue({ type: "transactions", account })).id).not.toBe(first.id);
    expect((await other.queue.enqueue({ type: "transactions", account, from: "2025-01-01" })).id).not.toBe(first.id);

    await expect(banking.queue.archive(first.id)).rejects.toMatchObject({ code: "wrong-status" });
    expect((await banking.queue.execute({ jobs: [first.id] })).jobs).toHaveLength(1);
    expect(await banking.queue.list({ queue: "enqueued" })).toHaveLength(2);
    await expect(other.queue.archive(first.id)).rejects.toMatchObject({ code: "foreign-job" });
  });

  it("retries a passing fault a few times, then leaves the query enqueued with its error", async () => {
    const { bank, banking, account } = await setUp();
    const job = await banking.queue.enqueue({ type: "balance", account });
    const before = bank.requests.length;
    bank.fault({ kind: "http-status", status: 503, times: 4 });
    const { failures } = await banking.queue.execute();
    expect(bank.requests.length - before).toBe(3);
    expect(failures).toMatchObject([{ jobId: job.id, message: expect.stringContaining("503") }]);
    expect(await banking.queue.get(job.id)).toMatchObject({
      status: "waiting",
      error: { message: expect.stringContaining("503") },
    });
    expect((await banking.queue.execute()).jobs).toMatchObject([{ status: "done", error: null }]);
  });

  it("runs different logins side by side, and one login's jobs never at once", async () => {
    const { bank, tool, banking, account } = await setUp();
    const second = bank.addLogin("second");
    await banking.users.add({
      name: "second",
      provider: "ofx",
      settings: settingsFor(bank, "second"),
      secrets: { password: second.password },
    });
    const held = bank.hold({ login: bank.login });
    const other = bank.hold({ login: "second" });
    await banking.queue.request({ types: ["balance"] });
    const firstRun = banking.queue.execute();
    await Promise.all([held.reached, other.reached]);

    const rival = await openFor(tool, { progress: (message) => message.startsWith("Waiting") && held.release() });
    const job = await rival.queue.enqueue({ type: "transactions", account });
    await other.release();
    expect((await rival.queue.execute({ jobs: [job.id] })).failures).toEqual([]);
    expect((await firstRun).failures).toEqual([]);
    expect(bank.peakConversations()).toBe(1);
  });

  it("is left sound by Ctrl-C", async () => {
    const { bank, tool, banking } = await setUp();
    await banking.queue.request({ types: ["transactions"], accounts: { accountNumber: "1001" } });
    const held = bank.hold();
    const run = tool.start("exec");
    await held.reached;
    run.child.kill("SIGINT");
    expect(await run.done).toMatchObject({ code: 3, stderr: expect.stringContaining("interrupted") });
    await held.release();
    expect(await banking.queue.list()).toMatchObject([{ status: "waiting" }]);
    expect((await banking.queue.execute()).failures).toEqual([]);
  });

  it("loses no job and doubles no row, wherever exec is killed", async () => {
    const { bank, tool, banking, account } = await setUp();
    let step = 0;
    for (let killed = true; killed; ) {
      bank.post("1001", { amount: "-2.50", payee: "Coffee" });
      const job = await banking.queue.enqueue({ type: "transactions", account });
      killed = (await tool.run("exec", killedAt(++step))).signal === "SIGKILL";
      const { status } = await banking.queue.get(job.id);
      const stored = (await banking.history.transactions()).length;
      // The rows and the job's status commit together.
      expect([status, stored === bank.rows("1001").length]).toBeOneOf([
        ["waiting", false],
        ["done", true],
      ]);
      expect((await banking.queue.execute()).failures).toEqual([]);
      expect(essence(await banking.history.transactions())).toEqual(essence(bank.rows("1001")));
    }
    expect(step).toBeGreaterThan(6);
  });

  it("frees at once the login of a worker that was killed while the bank answered", async () => {
    const { bank, tool, banking, account } = await setUp({ library: { timing: { busyWaitMs: 0 } } });
    await banking.queue.enqueue({ type: "transactions", account });
    const held = bank.hold({ when: "after" });
    const run = tool.start("exec");
    await held.reached;
    expect((await banking.queue.execute()).failures).toMatchObject([{ code: "login-busy" }]);
    run.child.kill("SIGKILL");
    await run.done;
    await held.release();
    expect((await banking.queue.execute()).failures).toEqual([]);
    expect(essence(await banking.history.transactions())).toEqual(essence(bank.rows("1001")));
  });

  it("keeps accounts and history when a user is removed, and finds them again", async () => {
    const { bank, banking, account } = await setUp();
    await banking.sync();
    const job = await banking.queue.enqueue({ type: "balance", account });
    await banking.users.remove("bank");
    expect(await banking.queue.get(job.id)).toMatchObject({ status: "cancelled" });
    await expect(banking.queue.enqueue({ type: "balance", account })).rejects.toMatchObject({ code: "no-user" });

    await banking.users.add({
      name: "again",
      provider: "ofx",
      settings: settingsFor(bank),
      secrets: { password: bank.password },
    });
    expect((await banking.sync()).deliveries).toMatchObject([{ added: 0 }]);
    expect(await banking.accounts.find({ user: "again" })).toHaveLength(4);
  });
});
