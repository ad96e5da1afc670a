import { execSync } from "node:child_process";
import { describe, expect, it, vi } from "vitest";
import { bothStores } from "../support/postgres.ts";
import { essence, killedAt, withLogin } from "../support/sandbox.ts";

const statementRequests = (bank) => bank.requests.filter(({ text }) => text.includes("<STMTRQ>")).length;

describe.each(bothStores())("schedules on $store", ({ it, database }) => {
  it("fetch balances once per due time with four runners racing", async () => {
    // Added in the past, so that each is due now and will not be again.
    const past = { now: () => new Date(Date.now() - 36 * 3600_000) };
    const { bank, tool, banking } = await withLogin({ database: await database(), library: past });
    for (const [round, name] of ["first", "second"].entries()) {
      await banking.schedules.add({ name, every: "1d", balance: true, accounts: { accountNumber: "1001" } });
      await Promise.all([1, 2, 3, 4].map(() => tool.ok("schedule run")));
      expect(statementRequests(bank)).toBe(round + 1);
    }
    expect(await banking.queue.list()).toMatchObject([
      { type: "balance", status: "done" },
      { type: "balance", status: "done" },
    ]);
    expect(await tool.json("listbal --history")).toContainEqual(
      expect.objectContaining({ type: "booked", amount: bank.balance("1001").booked }),
    );
  });
});

describe("a schedule", () => {
  async function withClock(start) {
    const clock = { now: new Date(start) };
    const setup = await withLogin({ library: { now: () => clock.now } });
    const runAt = async (time) => {
      clock.now = new Date(time);
      return setup.banking.schedules.run();
    };
    return { ...setup, runAt };
  }

  it("collapses missed runs into one, and keeps its rhythm", async () => {
    const { banking, runAt } = await withClock("2025-01-01T00:00:00Z");
    await banking.schedules.add({ name: "six", every: "6h", balance: true });
    expect((await runAt("2025-01-01T00:00:00Z")).schedules).toEqual(["six"]);
    expect((await runAt("2025-01-01T05:59:59Z")).schedules).toEqual([]);
    expect((await runAt("2025-01-04T07:00:00Z")).schedules).toEqual(["six"]);
    expect((await runAt("2025-01-04T07:00:01Z")).schedules).toEqual([]);
    expect(await banking.schedules.list()).toMatchObject([{ nextDueAt: "2025-01-04T12:00:00.000Z" }]);
  });

  it("runs once in the hour that the clocks repeat, in its stored time zone", async () => {
    const { banking, runAt } = await withClock("2025-10-25T12:00:00Z");
    await banking.schedules.add({ name: "night", cron: "30 2 * * *", timeZone: "Europe/Berlin", balance: true });
    const runs = [];
    for (const time of ["00:00", "00:31", "01:00", "01:31", "03:00"])
      runs.push(...(await runAt(`2025-10-26T${time}:00Z`)).schedules);
    expect(runs).toEqual(["night"]);
    expect(await banking.schedules.list()).toMatchObject([{ nextDueAt: "2025-10-27T01:30:00.000Z" }]);
  });

  it("backs off after a failure, shows in status, and recovers", async () => {
    const { bank, banking, runAt } = await withClock("2025-01-01T00:00:00Z");
    await banking.schedules.add({ name: "daily", every: "1d", balance: true });
    const fault = bank.fault({ kind: "http-status", status: 503 });
    expect((await runAt("2025-01-01T00:00:00Z")).failures).not.toEqual([]);
    expect(await banking.status()).toMatchObject([{ code: "schedule-failed" }]);
    fault.clear();
    expect((await runAt("2025-01-01T00:01:00Z")).jobs).toEqual([]);
    expect((await runAt("2025-01-01T00:10:00Z")).jobs).toHaveLength(4);
    expect(await banking.status()).toEqual([]);
  });

  it("is finished by the next runner when its own is killed", async () => {
    const { bank, tool } = await withLogin();
    await tool.ok("schedule add daily --account 1001 --every 1d");
    for (let step = 1; (await tool.json("jobs list")).length === 0; step++)
      await tool.run("schedule run", killedAt(step));
    expect(statementRequests(bank)).toBe(0);
    await tool.ok("schedule run");
    expect(essence(await tool.json("listtrans --history"))).toEqual(essence(bank.rows("1001")));
  });

  it("is carried out by the daemon until SIGTERM", async () => {
    const { bank, tool } = await withLogin();
    const daemon = tool.start("daemon");
    await tool.ok("schedule add often --account 1001 --every 1s --balance");
    await vi.waitFor(() => expect(statementRequests(bank)).toBeGreaterThan(1), { timeout: 60_000 });
    daemon.child.kill("SIGTERM");
    expect((await daemon.done).code).toBe(0);
  });

  it("prints a crontab line that works with no environment", async () => {
    const { tool } = await withLogin();
    const home = ["-D", "it's 100% mine"];
    const line = (await tool.ok([...home, "schedule", "install"])).stdout;
    const command = line.replace(/^(\S+ ){5}/, "").replaceAll("\\%", "%");
    expect(execSync(command, { env: {}, cwd: "/", encoding: "utf8" })).toBe("");
    expect(command).toContain(`${tool.folder}/it`);
    expect((await tool.ok([...home, "schedule", "install", "--systemd"])).stdout).toMatch(
      /ExecStart=\/.*100%% mine".* schedule run/,
    );
  });

  it.each([["--every 6"], ["--cron nonsense"], ["--every 1h --cron @daily"], ["--every 1h --time-zone Mars/Base"]])(
    "refuses %s",
    async (flags) => {
      const { tool } = await withLogin();
      expect((await tool.run(`schedule add bad ${flags}`)).code).toBe(1);
      expect(await tool.json("schedule list")).toEqual([]);
    },
  );
});
