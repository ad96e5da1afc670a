import { openBanking } from "@banking-tool/client";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { addDays } from "@banking-tool/sdk";
import { describe, expect, it, onTestFinished } from "vitest";
import { withEmptyStore } from "../support/empty-store.ts";

const TODAY = "2025-06-17";
const HOUR = 3_600_000;

/** The library and the bank on one clock. */
async function world(options = {}) {
  let time = Date.parse(`${TODAY}T18:00Z`);
  const now = () => new Date(time);
  const bank = await startSandboxBank({ clock: now, ...options });
  onTestFinished(bank.close);
  const banking = await openBanking({
    home: withEmptyStore(),
    passphrase: "phrase",
    now,
    timing: { retryDelaysMs: [] },
  });
  onTestFinished(() => banking.close());
  const connect = ({ settings, ...user } = {}) =>
    banking.users.add({
      name: "home",
      provider: "simplefin",
      settings: { requestPause: 0, ...settings },
      secrets: { token: bank.simplefinToken() },
      ...user,
    });
  const rows = (accountNumber, filter) => banking.history.transactions({ accounts: { accountNumber }, ...filter });
  const covered = async (accountNumber) => (await banking.history.coverage({ accountNumber }))[0].covered;
  const asked = () => bank.requests.filter(({ kinds }) => kinds.includes("simplefin-accounts"));
  const pass = (hours) => {
    time += hours * HOUR;
  };
  return { bank, banking, connect, rows, covered, asked, pass };
}

const brief = (rows) => rows.map(({ date, amount }) => `${date} ${amount}`).sort();
const failed = ({ jobs }) =>
  jobs.filter((job) => job.error).map((job) => `${job.accountNumber} ${job.type} ${job.error.code}`);

describe("against the sandbox bank", () => {
  it("fetches a year in windows of 44 days, and then one request a sync", async () => {
    const { bank, banking, connect, rows, asked, pass } = await world({ simplefinQuirks: ["range-advisory"] });
    await connect();
    const { context, failures } = await banking.sync();
    expect([failures, context.warnings]).toEqual([[], []]);
    expect(brief(await rows("ACT-1001"))).toEqual(brief(bank.rows("1001")));
    expect(context.accounts.flatMap((account) => account.holdings)).toMatchObject(
      bank.positions().map(({ security, ...figures }) => ({ ticker: security.ticker, ...figures })),
    );
    const queries = asked().map(({ path }) => new URL(path, bank.url).searchParams);
    const widths = queries.slice(1).map((query) => (query.get("end-date") - query.get("start-date")) / 86_400);
    expect(widths).toEqual([44, 14, 44, 44, 44, 44, 44, 44, 44]);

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
    expect(limits.historyDays).toBe(130);
    expect((await banking.queue.check({ type: "transfer", account: accounts[0] })).available).toBe(false);
    const { failures, context } = await banking.sync({ from: "2000-01-01" });
    expect([failures, asked().length]).toEqual([[], 4]);
    expect(context.warnings.join()).toContain(`fetched from ${addDays(TODAY, -130)}`);
  });

  /** Syncs, with the fault on the request of that number. */
  async function syncFailingAt({ bank, banking }, number, fault) {
    bank.fault({ kind: "slow", ms: 0, times: number - 1 });
    bank.fault({ ...fault, times: 1 });
    return banking.sync();
  }

  it.each([
    [2, 524, "server-error"],
    [5, 524, "server-error"],
    [5, 429, "rate-limited"],
  ])("keeps what came before request %i met HTTP %i, and leaves no hole", async (number, status, code) => {
    const parts = await world();
    const { bank, banking, connect, rows } = parts;
    await connect({ settings: { dailyRequests: 40 } });
    const run = await syncFailingAt(parts, number, { kind: "http-status", status });
    expect(failed(run)).toContain(`ACT-1001 transactions ${code}`);
    expect(brief(await rows("ACT-1001"))).toEqual(expect.arrayContaining(brief(bank.rows("1001").slice(-20))));
    expect((await banking.history.check()).map(({ status }) => status)).not.toContain("differs");
    expect((await banking.sync()).failures).toEqual([]);
    expect(brief(await rows("ACT-1001"))).toEqual(brief(bank.rows("1001")));
    expect(await banking.status()).toEqual([]);
  });

  it("pauses between requests, and waits as long as the server asks", async () => {
    const parts = await world();
    await parts.connect({ settings: { historyDays: 100, requestPause: 100 } });
    const started = Date.now();
    const run = await syncFailingAt(parts, 2, { kind: "http-status", status: 429, headers: { "retry-after": "1" } });
    expect(run.failures).toEqual([]);
    expect(Date.now() - started).toBeGreaterThanOrEqual(1190);
    expect(parts.asked()).toHaveLength(5);
  });

  it("leaves a long wait to a later run", async () => {
    const parts = await world();
    const { bank, banking, connect, rows, asked, pass } = parts;
    await connect();
    const run = await syncFailingAt(parts, 5, { kind: "http-status", status: 429, headers: { "retry-after": "7200" } });
    expect(run.failures[0].message).toContain("after 2025-06-17 20:00 UTC");
    await banking.sync();
    expect(asked()).toHaveLength(6);
    pass(3);
    expect((await banking.sync()).failures).toEqual([]);
    expect(brief(await rows("ACT-1001"))).toEqual(brief(bank.rows("1001")));
  });

  it("passes on an advisory as a warning", async () => {
    const { bank, banking, connect, covered } = await world();
    await connect({ settings: { historyDays: 20 } });
    bank.fault({ kind: "simplefin-errors", errors: [{ code: "gen.api", message: "Exceeds recommended range" }] });
    const { failures, context } = await banking.sync();
    expect([failures, context.warnings]).toEqual([[], [expect.stringContaining("recommended range")]]);
    expect(await covered("ACT-1001")).toEqual([{ from: addDays(TODAY, -20), to: TODAY }]);
  });

  it.each([[[]], [["prefixed-connection"]]])("names a bank with a broken connection: %j", async (simplefinQuirks) => {
    const { bank, banking, connect } = await world({ simplefinQuirks });
    await connect({ settings: { historyDays: 20 } });
    const fault = bank.fault({ kind: "simplefin-errors", errors: [{ code: "con.auth", message: "Log in again" }] });
    expect(failed(await banking.sync())).toContain("ACT-1001 transactions connection-error");
    const message = expect.stringContaining("for Sandbox Bank: Log in again");
    expect(await banking.status()).toContainEqual(expect.objectContaining({ code: "connection-error", message }));
    fault.clear();
    await banking.sync();
    expect(await banking.status()).toEqual([]);
  });

  it("tells a firewall's refusal from the server's, and keeps token and access", async () => {
    const { bank, banking, connect } = await world({ historyDays: 20 });
    const secrets = { token: bank.simplefinToken() };
    bank.fault({ kind: "firewall", times: 1 });
    await expect(connect({ secrets })).rejects.toMatchObject({ code: "firewall-blocked" });
    await connect({ secrets });
    bank.fault({ kind: "firewall", times: 1 });
    expect(failed(await banking.sync())).toContain("ACT-1001 balance firewall-blocked");
    expect((await banking.sync()).failures).toEqual([]);
  });

  it.each(["user add", "a later sync"])("knows a brokerage account by the holdings in %s", async (when) => {
    const { bank, banking, connect, pass } = await world({
      simplefinQuirks: ["no-holdings-with-balances", "market-balance"],
    });
    const body = JSON.stringify({ accounts: [{ id: "ACT-1004", conn_id: "CON-1", currency: "USD" }] });
    if (when !== "user add")
      bank.fault({ kind: "http-status", status: 200, body, only: "simplefin-accounts", times: 1 });
    const { accounts } = await connect({ settings: { historyDays: 20 } });
    expect(accounts.at(-1).type).toBe(when === "user add" ? "investment" : undefined);
    for (let day = 0; day < 2; day++, pass(48)) await banking.sync();
    expect(await banking.accounts.find({ accountNumber: "ACT-1004" })).toMatchObject([{ type: "investment" }]);
    expect(await banking.status()).toEqual([]);
  });

  it("takes no placeholder for an available balance, and no login's name for the bank's", async () => {
    const { banking, connect } = await world({ simplefinQuirks: ["zero-available", "named-connection"] });
    await connect({ settings: { historyDays: 20 } });
    const card = (await banking.sync()).context.accounts.find(({ accountNumber }) => accountNumber === "ACT-1003");
    expect(card).toMatchObject({ bankName: "Sandbox Bank", balances: [{ type: "booked" }] });
  });

  it.each([50, 200])(
    "reports a feed that is %i days stale, and fetches those days when it catches up",
    async (days) => {
      const since = addDays(TODAY, -days);
      const { bank, banking, connect, rows, covered, asked, pass } = await world({ simplefinStaleSince: since });
      await connect();
      expect((await banking.sync()).failures).toEqual([]);
      expect((await covered("ACT-1001")).at(-1).to).toBe(since);
      const before = asked().length;
      await banking.sync();
      expect(asked().length - before).toBeLessThanOrEqual(3);
      const items = await banking.status();
      expect(items.map(({ code }) => code)).toEqual(Array(4).fill("stale-feed"));

      bank.configure({ simplefinStaleSince: undefined });
      pass(1);
      expect((await banking.sync()).failures).toEqual([]);
      expect(brief(await rows("ACT-1001"))).toEqual(brief(bank.rows("1001")));
      expect(await banking.status()).toEqual([]);
    },
  );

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

  const reported = (code, account) => ({ kind: "simplefin-errors", errors: [{ code, message: "Oops", account }] });

  it.each([
    ...[402, 429, 503].map((status) => ({ kind: "http-status", status })),
    ...["firewall", "html", "drop", "garbled", "cut-off"].map((kind) => ({ kind })),
    ...[reported("con.auth"), reported("act.failed", "1002"), reported("gen.other")],
    { kind: "simplefin-errors", errors: [], omit: ["1002"] },
  ])("has an item in the status for as long as %j lasts", async (fault) => {
    const { bank, banking, connect, pass } = await world();
    await connect({ settings: { historyDays: 20 } });
    await banking.sync();
    bank.fault(fault);
    await banking.sync();
    expect(await banking.status()).not.toEqual([]);
    bank.clearFaults();
    pass(6);
    await banking.sync();
    expect(await banking.status()).toEqual([]);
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

  it("covers no day after the server last looked", async () => {
    const { covered } = await serving([
      account("A", { "balance-date": seconds("2025-06-12T06:00Z") }),
      account("B", { "balance-date": seconds("2024-01-01T06:00Z"), transactions: [] }),
    ]);
    expect(await covered("A")).toEqual([{ from: addDays(TODAY, -30), to: "2025-06-12" }]);
    expect(await covered("B")).toEqual([]);
  });

  it("shows a custom currency as XXX", async () => {
    const { added } = await serving([account("A", { currency: "https://airline.example/miles" })]);
    expect(added).toMatchObject({ accounts: [{ currency: "XXX" }], warnings: [expect.stringContaining("XXX")] });
  });
});
