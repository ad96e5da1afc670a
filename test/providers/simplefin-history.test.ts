import { openBanking } from "@banking-tool/client";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { addDays, dayAt } from "@banking-tool/sdk";
import { describe, expect, it, onTestFinished } from "vitest";
import { scratch } from "../support/scratch.ts";

const TODAY = "2025-06-17";
const HOUR = 3_600_000;

/** The library and the bank on one clock. */
async function world(options = {}) {
  let time = Date.parse(`${TODAY}T18:00Z`);
  const now = () => new Date(time);
  const bank = await startSandboxBank({ clock: now, ...options });
  onTestFinished(bank.close);
  const banking = await openBanking({ home: scratch(), passphrase: "phrase", now, timing: { retryDelaysMs: [] } });
  onTestFinished(() => banking.close());
  const connect = (user = {}) =>
    banking.users.add({ name: "home", provider: "simplefin", secrets: { token: bank.simplefinToken() }, ...user });
  const rows = (accountNumber, filter) => banking.history.transactions({ accounts: { accountNumber }, ...filter });
  const covered = async (accountNumber) => (await banking.history.coverage({ accountNumber }))[0].covered;
  const asked = () => bank.requests.filter(({ kinds }) => kinds.includes("simplefin-accounts"));
  const pass = (hours) => {
    time += hours * HOUR;
  };
  return { bank, banking, connect, rows, covered, asked, pass, now };
}

const brief = (rows) => rows.map(({ date, amount }) => `${date} ${amount}`).sort();
const failed = ({ jobs }) =>
  jobs.filter((job) => job.error).map((job) => `${job.accountNumber} ${job.type} ${job.error.code}`);

describe("against the sandbox bank", () => {
  it("fetches a year in windows of 45 days, and then one request a sync", async () => {
    const { bank, banking, connect, rows, asked, pass } = await world();
    await connect();
    const { context, failures } = await banking.sync();
    expect(failures).toEqual([]);
    expect(brief(await rows("ACT-1001"))).toEqual(brief(bank.rows("1001")));
    expect(context.accounts.flatMap((account) => account.holdings)).toMatchObject(
      bank.positions().map(({ security, ...figures }) => ({ ticker: security.ticker, ...figures })),
    );
    const queries = asked().map(({ path }) => new URL(path, bank.url).searchParams);
    const widths = queries.slice(1).map((query) => (query.get("end-date") - query.get("start-date")) / 86_400);
    expect(widths).toEqual([45, 45, 45, 45, 45, 45, 45, 45, 6]);

    pass(5 * 24);
    await banking.sync();
    expect(asked()).toHaveLength(11);
    expect((await banking.history.check()).map(({ status }) => status)).not.toContain("differs");
    expect(await banking.history.check({ accountNumber: "ACT-1001" })).toMatchObject([{ status: "agrees", gaps: [] }]);
  });

  it("replaces holds by their bookings, which have other ids", async () => {
    const { bank, banking, connect, rows, pass } = await world();
    await connect({ settings: { historyDays: 40 } });
    const from = addDays(TODAY, -40);
    for (let day = 0; day < 4; day++, pass(24)) {
      await banking.sync();
      const all = await rows("ACT-1003", { pending: true });
      expect(brief(all.filter(({ status }) => status === "pending"))).toEqual(brief(bank.pending("1003")));
      expect(brief(await rows("ACT-1003"))).toEqual(brief(bank.rows("1003").filter(({ date }) => date >= from)));
    }
  });

  it("keeps an eager schedule within the daily quota, and catches up", async () => {
    const { bank, banking, connect, rows, asked, pass } = await world({ historyDays: 60 });
    await connect();
    const only = { accounts: { accountNumber: "ACT-1002" } };
    for (let run = 0; run < 20; run++, pass(1)) await banking.sync(only);
    const last = await banking.sync(only);
    expect(asked()).toHaveLength(22);
    expect(last.failures[0]).toMatchObject({
      code: "request-budget",
      message: expect.stringContaining("after 2025-06-18 18:01 UTC"),
    });
    pass(5);
    const row = bank.post("1002", { amount: "1.00", payee: "Late" });
    expect((await banking.sync(only)).failures).toEqual([]);
    expect(brief(await rows("ACT-1002"))).toContain(`${row.date} 1.00`);
  });

  it("shortens a range that no day's budget would buy, and says so", async () => {
    const { banking, connect, asked } = await world();
    const { accounts } = await connect({ settings: { dailyRequests: 4 } });
    const { limits } = await banking.queue.check({ type: "transactions", account: accounts[0] });
    expect(limits.historyDays).toBe(133);
    expect((await banking.queue.check({ type: "transfer", account: accounts[0] })).available).toBe(false);
    const { failures, context } = await banking.sync({ from: "2000-01-01" });
    expect([failures, asked().length]).toEqual([[], 4]);
    expect(context.warnings.join()).toContain(`fetched from ${addDays(TODAY, -133)}`);
  });

  it("stores nothing of a range that broke off, so that no hole is left", async () => {
    const { bank, banking, connect, rows } = await world();
    await connect();
    const first = bank.hold();
    const run = banking.sync();
    await first.reached;
    bank.fault({ kind: "http-status", status: 524, times: 1 });
    await first.release();
    expect(failed(await run)).toContain("ACT-1001 transactions server-error");
    expect(await rows("ACT-1001")).toEqual([]);
    await banking.sync();
    expect(brief(await rows("ACT-1001"))).toEqual(brief(bank.rows("1001")));
  });

  it("covers no days after an account's error, nor any before the server's history", async () => {
    const { bank, banking, connect, rows, covered } = await world({ historyDays: 90 });
    await connect();
    const errors = [{ code: "act.missingdata", message: "Incomplete", account: "1001" }];
    bank.fault({ kind: "simplefin-errors", errors, times: 1 });
    await banking.sync();
    expect(await covered("ACT-1001")).toEqual([]);
    expect(await covered("ACT-1003")).toEqual([{ from: bank.rows("1003")[0].date, to: TODAY }]);
    await banking.sync();
    expect(brief(await rows("ACT-1001"))).toEqual(brief(bank.rows("1001")));
  });

  it.each([
    [{ kind: "http-status", status: 302, headers: { location: "/simplefin/accounts" } }, "redirected", "failed"],
    [{ kind: "http-status", status: 429 }, "rate-limited", "failed"],
    [{ kind: "http-status", status: 200, body: "{}" }, "bad-reply", "failed"],
    [{ kind: "simplefin-errors", errors: [{ code: "con.auth", message: "Log in" }] }, "connection-error", "failed"],
    [{ kind: "simplefin-errors", errors: [{ code: "gen.auth", message: "Who?" }] }, "access-revoked", "waiting"],
  ])("after %j asks no more, and gives %s", async (fault, code, status) => {
    const { bank, banking, connect, asked } = await world();
    await connect();
    bank.fault(fault);
    const { jobs } = await banking.sync();
    expect(new Set(jobs.map((job) => `${job.error.code} ${job.status}`))).toEqual(new Set([`${code} ${status}`]));
    expect(asked()).toHaveLength(2);
  });

  it("knows its accounts when the server changes its version", async () => {
    const { bank, banking, connect } = await world({ simplefinVersion: 1 });
    const { accounts } = await connect({ settings: { historyDays: 40 } });
    bank.configure({ simplefinVersion: 2 });
    expect((await banking.sync()).failures).toEqual([]);
    expect((await banking.users.refresh("home")).accounts.map(({ id }) => id)).toEqual(accounts.map(({ id }) => id));
  });

  it("tells once of an account that is new at the server", async () => {
    const { bank, banking, connect } = await world();
    bank.fault({ kind: "simplefin-errors", errors: [], omit: ["1002"], only: "simplefin-accounts", times: 1 });
    await connect({ settings: { historyDays: 40 } });
    expect((await banking.sync()).context.warnings).toEqual([expect.stringContaining('"Rainy Day Savings"')]);
    expect((await banking.sync()).context.warnings).toEqual([]);
  });

  it.each(["merged after a sync", "merged before", "numbers match"])("keeps one history from OFX: %s", async (road) => {
    const { bank, banking, connect, pass } = await world({
      historyDays: 100,
      simplefinNumbers: road === "numbers match",
    });
    const { url, org, fid, bankCode, login, password } = bank;
    const settings = { url, org, fid, bankCode, login };
    const { accounts: old } = await banking.users.add({
      name: "old",
      provider: "ofx",
      settings,
      secrets: { password },
    });
    await banking.sync();
    await banking.users.remove("old");
    pass(10 * 24);
    bank.configure({ historyDays: 60 });

    const { accounts } = await connect();
    if (road === "merged after a sync") await banking.sync();
    for (const [index, account] of accounts.entries()) {
      if (road !== "numbers match") await banking.accounts.merge(old[index], account);
    }
    pass(24);
    expect((await banking.sync()).failures).toEqual([]);

    bank.configure({ historyDays: 111 });
    expect(await banking.accounts.find()).toHaveLength(4);
    expect(brief(await banking.history.transactions())).toEqual(
      brief(bank.accounts.flatMap(({ number }) => bank.rows(number))),
    );
    expect(await banking.status()).toEqual([]);
  });
});

describe("against replies written by hand", () => {
  const seconds = (instant) => Date.parse(instant) / 1000;
  const row = (fields) => ({
    id: "t",
    posted: seconds("2025-06-10T12:00Z"),
    amount: "-1",
    description: "x",
    ...fields,
  });
  const account = (id, fields) => ({
    id,
    name: `Account ${id}`,
    currency: "USD",
    balance: "0",
    "balance-date": seconds(`${TODAY}T06:00Z`),
    transactions: [row()],
    ...fields,
  });

  /** A string such as "#1.5" is written as a bare number. */
  async function serving(accounts, user) {
    const parts = await world();
    const serve = (reply) => {
      const body = JSON.stringify(reply).replace(/"#([^"]+)"/g, "$1");
      parts.bank.clearFaults();
      parts.bank.fault({ kind: "http-status", status: 200, body, only: "simplefin-accounts" });
    };
    serve({ accounts });
    const added = await parts.connect({ settings: { historyDays: 100 }, ...user });
    return { ...parts, serve, added, result: await parts.banking.sync() };
  }

  it("keeps every digit of a number, and a row once though each window repeats it", async () => {
    const transactions = [row({ id: "#90071992547409931", amount: "#-90071992547409.93" })];
    const { rows } = await serving([account("A", { transactions })]);
    expect(await rows("A")).toMatchObject([{ externalId: "90071992547409931", amount: "-90071992547409.93" }]);
  });

  it("makes days in the user's zone, and takes posted 0 for pending", async () => {
    const late = seconds("2025-06-16T02:00Z");
    const transactions = [row({ posted: late }), row({ id: "h", amount: "-2", posted: 0, transacted_at: late })];
    const { rows } = await serving([account("A", { transactions })], { timeZone: "America/Chicago" });
    const all = await rows("A", { pending: true });
    expect(all.map(({ status, date }) => `${status} ${date}`).sort()).toEqual([
      "booked 2025-06-15",
      "pending 2025-06-15",
    ]);
  });

  it("fails only what is unreadable", async () => {
    const { result, rows } = await serving([
      account("A", { transactions: [row(), row({ id: "u", amount: "1,5" })] }),
      account("B", { transactions: [row({ posted: 1_750_000_000_000 })] }),
      account("C", { transactions: [row({ amount: null })] }),
      account("D", { holdings: [{ shares: "many" }] }),
    ]);
    expect(failed(result).filter((text) => /transactions|^D/.test(text))).toEqual([
      "A transactions bad-amount",
      "B transactions bad-date",
      "C transactions bad-reply",
      "D holdings bad-amount",
    ]);
    expect((await rows()).map(({ accountNumber }) => accountNumber)).toEqual(["D"]);
  });

  it("keeps apart two banks' accounts with one id, even when one is missing", async () => {
    const second = account("7", { conn_id: "B", transactions: [row({ amount: "-2" })] });
    const { banking, serve, rows } = await serving([account("7", { conn_id: "A" }), second]);
    serve({ accounts: [second] });
    expect(failed(await banking.sync())).toContain("7 transactions account-missing");
    expect([brief(await rows("7")), brief(await rows("7+2"))]).toEqual([["2025-06-10 -1.00"], ["2025-06-10 -2.00"]]);
  });

  it("covers no day after the server last looked, unless the account lies idle", async () => {
    const { covered, now } = await serving([
      account("A", { "balance-date": seconds("2025-06-12T06:00Z") }),
      account("B", { "balance-date": seconds("2024-01-01T06:00Z"), transactions: [] }),
    ]);
    expect(await covered("A")).toEqual([{ from: addDays(TODAY, -30), to: "2025-06-12" }]);
    expect(await covered("B")).toEqual([{ from: addDays(TODAY, -30), to: dayAt(now()) }]);
  });

  it("shows a custom currency as XXX", async () => {
    const { added } = await serving([account("A", { currency: "https://airline.example/miles" })]);
    expect(added).toMatchObject({ accounts: [{ currency: "XXX" }], warnings: [expect.stringContaining("XXX")] });
  });
});
