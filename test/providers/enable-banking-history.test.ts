import { addDays } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { brief, failed, openConnected, openWorld, TODAY } from "../support/enable-banking.ts";
import { put, scratch } from "../support/scratch.ts";

const DAY = 24;
const NUMBERS = ["1001", "1002", "1003"];
const CHECKING = { accounts: { accountNumber: "1001" } };

async function expectExactHistory({ bank, banking, rows, items }) {
  for (const number of NUMBERS) expect(brief(await rows(number))).toEqual(brief(bank.rows(number)));
  expect(await banking.history.review()).toEqual([]);
  expect(await items()).toEqual([]);
}

describe("transactions", () => {
  it("come whole straight after the consent, and cover no day before the first", async () => {
    const world = await openConnected({ bank: { historyDays: 400 } });
    await expectExactHistory(world);
    expect(await world.covered("1001")).toEqual([{ from: world.firstDay, to: TODAY }]);
    world.pass(3 * DAY);
    await world.banking.sync();
    expect(await world.banking.history.check(CHECKING.accounts)).toMatchObject([{ status: "agrees", gaps: [] }]);
  });

  it.each(
    [
      [],
      ["empty-pages"],
      ["repeated-last-page"],
      ["overlapping-pages", "empty-pages"],
      ["renumbered-references"],
      ["changing-references"],
      ["running-balances"],
      ["doubled-row", "running-balances"],
      ["signed-amounts", "value-dates-only"],
      ["other-statuses"],
      ["pending-apart"],
      ["refuses-pending"],
      ["ignores-filters"],
      ["available-only"],
      ["positive-card-debt"],
    ].map((quirks) => [quirks]),
  )("are each there once, day after day, at a bank with %j", async (quirks) => {
    const world = await openConnected({ face: { quirks, pageSize: 7 }, bank: { historyDays: 45 } });
    for (let day = 0; day < 3; day++) {
      world.pass(DAY);
      expect((await world.banking.sync()).failures).toEqual([]);
      const pending = (await world.rows("1003", { pending: true })).filter(({ status }) => status === "pending");
      expect(brief(pending)).toEqual(quirks.includes("refuses-pending") ? [] : brief(world.bank.pending("1003")));
    }
    await expectExactHistory(world);
  });

  it("keep the other party, the purpose and the mandate, and no id of the bank's", async () => {
    const { bank, banking, rows } = await openConnected();
    const iban = "NL91ABNA0417164300";
    bank.post("1001", { amount: "-9.99", payee: "Gym", memo: "June\nMember 7", iban, mandateId: "M-7" });
    await banking.sync();
    const row = (await rows("1001")).find(({ payee }) => payee === "Gym");
    expect(row).toMatchObject({ purpose: "June\nMember 7", counterparty: { iban }, mandateId: "M-7", currency: "EUR" });
    expect(row.externalId).toBeUndefined();
  });

  it("that are neither booked nor pending draw a warning", async () => {
    const { first } = await openConnected({ face: { quirks: ["other-statuses"] } });
    expect(first.context.warnings).toEqual(NUMBERS.map(() => expect.stringMatching(/-77.77 .*\(OTHR\)/)));
  });

  it("that a bank doubles with no proof show in the balance check", async () => {
    const { bank, banking, change, pass, items } = await openConnected();
    pass(DAY);
    bank.post("1002", { amount: "5.00", payee: "Twice" });
    pass(2 * DAY);
    change({ quirks: ["doubled-row"] });
    await banking.sync({ accounts: { accountNumber: "1002" } });
    expect(await banking.history.check({ accountNumber: "1002" })).toMatchObject([{ status: "differs" }]);
    expect(await items()).not.toEqual([]);
  });

  it("of a given range are those and no others", async () => {
    const { bank, banking } = await openConnected({ face: { quirks: ["ignores-filters"] } });
    const range = { from: "2025-05-03", to: "2025-05-20" };
    await banking.queue.request({ ...CHECKING, types: ["transactions"], ...range });
    const [statement] = (await banking.queue.execute()).context.accounts;
    const truth = bank.rows("1001").filter(({ date }) => range.from <= date && date <= range.to);
    expect(brief(statement.transactions)).toEqual(brief(truth));
  });

  it("that a CSV file brought too are there once", async () => {
    const world = await openWorld();
    const lines = world.bank.rows("1001").map(({ date, payee, amount }) => `${date},${payee},${amount}\n`);
    const file = put(scratch(), "giro.csv", `Date,Description,Amount\n${lines.slice(0, -10).join("")}`);
    await world.banking.history.import(file, { account: world.bank.accounts[0].iban, currency: "EUR" });
    await world.add();
    await world.consent();
    await world.banking.sync();
    expect(await world.banking.accounts.find()).toHaveLength(3);
    await expectExactHistory(world);
  });

  it("cover no day when a page fails, even between two equal rows, and are completed by the next run", async () => {
    const world = await openWorld({ face: { quirks: ["refused-key"] } });
    const newestFirst = world.bank.rows("1001").toReversed();
    const pageSize = newestFirst.findIndex(({ payee }) => payee === "Corner Coffee") + 1;
    world.change({ pageSize });
    await world.add();
    await world.consent();
    for (let run = 0; run < 2; run++) {
      expect(failed(await world.banking.sync())).toContain("1001 transactions request-refused");
      expect([(await world.rows("1001")).length, await world.covered("1001")]).toEqual([pageSize, []]);
    }
    world.change({ quirks: [] });
    expect((await world.banking.sync()).failures).toEqual([]);
    await expectExactHistory(world);
  });

  it("are not stored when a later page cannot be read", async () => {
    const { bank, banking, add, consent, rows } = await openWorld({ face: { pageSize: 5 } });
    await add();
    await consent();
    bank.fault({ kind: "slow", ms: 0, times: 1 });
    bank.fault({ kind: "garbled", times: 1 });
    expect(failed(await banking.sync(CHECKING))).toEqual(["1001 transactions not-json"]);
    expect(await rows("1001")).toEqual([]);
  });

  it.each([[[]], [["no-first-day"]], [["silent-cut"]]])(
    "that the bank no longer gives are a gap until a new consent brings them: %j",
    async (quirks) => {
      const world = await openConnected({ face: { quirks } });
      const { banking, pass, covered, items, asked } = world;
      pass(120 * DAY);
      const { failures, context } = await banking.sync();
      expect(failures).toEqual([]);
      expect(context.warnings.join().includes("did not give the days")).toBe(!quirks.includes("silent-cut"));
      const [, later] = await covered("1001");
      expect(later.from >= addDays(TODAY, 30)).toBe(true);
      expect(await items()).toEqual(NUMBERS.map(() => "coverage-gap"));
      const before = asked("transactions").length;
      await banking.sync(CHECKING);
      expect(asked("transactions")).toHaveLength(before + 1);

      await world.consent();
      await banking.sync();
      await expectExactHistory(world);
    },
  );
});

describe("balances", () => {
  const balancesOf = ({ first }, number) =>
    first.context.accounts.find(({ accountNumber }) => accountNumber === number).balances;
  const booked = (world, number) => balancesOf(world, number).filter(({ type }) => type === "booked");

  it("are booked only where the bank says so, each on its day", async () => {
    const world = await openConnected();
    expect(booked(world, "1003")).toMatchObject(
      [
        { date: addDays(TODAY, -1) },
        { date: TODAY, amount: world.bank.balance("1003").booked, currency: "EUR" },
      ].reverse(),
    );
  });

  it.each([
    ["available-only", "1001"],
    ["positive-card-debt", "1003"],
  ])("of a bank with %s are not taken as booked", async (quirk, number) => {
    const world = await openConnected({ face: { quirks: [quirk] } });
    expect([booked(world, number), balancesOf(world, number).length > 0]).toEqual([[], true]);
  });

  it("that fail leave the transactions done, and can be switched off", async () => {
    const world = await openConnected({ face: { quirks: ["failing-balances"] } });
    expect(failed(world.first)).toEqual(NUMBERS.map((number) => `${number} balance bank-unavailable`));
    expect(brief(await world.rows("1001"))).toEqual(brief(world.bank.rows("1001")));
    await world.banking.users.edit("eu", { settings: { fetchBalances: false } });
    expect((await world.banking.sync()).failures).toEqual([]);
  });
});

describe("the bank's daily limit", () => {
  it("rests the login for six hours, and advises no sync meanwhile", async () => {
    const { bank, banking, pass, items } = await openConnected({ face: { dailyLimit: 2 } });
    await banking.sync();
    expect((await banking.sync()).jobs[0].error.message).toContain("after 2025-06-18 00:00 UTC");
    const asked = bank.requests.length;
    pass(5);
    expect((await banking.sync()).failures[0].message).toMatch(/before 2025-06-18 00:00 UTC\.$/);
    expect(bank.requests).toHaveLength(asked);
    // The time is left to the remedy.
    expect((await banking.status())[0].message).toMatch(/four fetches a day\.$/);
    const remedies = async () => (await banking.status()).map(({ remedy }) => remedy);
    expect(await remedies()).toEqual([{ action: "wait", user: "eu", until: "2025-06-18T00:00:00.000Z" }]);
    pass(2);
    expect(await remedies()).toEqual([{ action: "sync", user: "eu" }]);
    expect((await banking.sync()).failures).toEqual([]);
    expect(await items()).toEqual([]);
  });

  it("is spared: a sync makes two requests for an account", async () => {
    const { bank, banking } = await openConnected();
    const asked = bank.requests.length;
    await banking.sync();
    expect(bank.requests).toHaveLength(asked + 2 * NUMBERS.length);
  });

  it.each([
    ["with a person and an address", true, "192.0.2.7", ["Psu-Ip-Address"], "192.0.2.7"],
    ["with nobody there", false, "192.0.2.7", ["Psu-Ip-Address"], undefined],
    ["without an address", true, undefined, ["Psu-Ip-Address"], undefined],
    ["where the bank wants more", true, "192.0.2.7", ["Psu-Ip-Address", "Psu-Geo-Location"], undefined],
  ])(
    "is lifted only by a true and whole claim to be present: %s",
    async (_, attended, publicIp, requiredPsuHeaders, sent) => {
      const prompt = attended ? { ask: async () => "", confirm: async () => true } : undefined;
      const { first, asked } = await openConnected({ face: { requiredPsuHeaders }, settings: { publicIp }, prompt });
      expect(first.failures).toEqual([]);
      expect(asked("balances")[0].headers["psu-ip-address"]).toBe(sent);
    },
  );
});

describe("a refusal or a bad reply", () => {
  const error = (name, status) => ({ kind: "enable-banking-error", error: name, status });
  const reply = (body) => ({ kind: "http-status", status: 200, body: JSON.stringify(body) });
  const row = {
    status: "BOOK",
    credit_debit_indicator: "DBIT",
    transaction_amount: { amount: "1" },
    booking_date: TODAY,
  };

  it.each([
    [error("EXPIRED_SESSION", 401), "consent-needed", "needs-person"],
    [error("SESSION_DOES_NOT_EXIST", 404), "consent-needed", "needs-person"],
    [error("ASPSP_PSU_ACTION_REQUIRED", 400), "action-at-bank", "needs-person"],
    [error("UNAUTHORIZED_ACCESS", 401), "application-refused", "waiting"],
    [error("NO_ACCOUNTS_ADDED", 400), "application-refused", "waiting"],
    [error("ASPSP_TIMEOUT", 408), "bank-unavailable", "waiting"],
    [error("ACCOUNT_DOES_NOT_EXIST", 404), "account-unavailable", "failed"],
    [{ kind: "firewall" }, "http-status", "failed"],
    [{ kind: "html" }, "not-json", "failed"],
    [{ kind: "cut-off" }, "not-json", "failed"],
    [{ kind: "endless" }, "limit-exceeded", "failed"],
    [reply({}), "bad-reply", "failed"],
    [reply({ transactions: [row, { ...row, credit_debit_indicator: null }] }), "bad-reply", "failed"],
    [reply({ transactions: [row, { ...row, transaction_amount: { amount: "1,5" } }] }), "bad-reply", "failed"],
    [reply({ transactions: [row, { ...row, booking_date: null }] }), "bad-date", "failed"],
  ])("such as %j gives %s, stores no row, and is in the status until it is over", async (fault, code, status) => {
    const { bank, banking, add, consent, rows, items } = await openWorld({ bank: { historyDays: 20 } });
    await add({ maxReplySize: 500_000 });
    await consent();
    bank.fault({ ...fault, only: "enable-banking-transactions" });
    const { jobs } = await banking.sync(CHECKING);
    expect(jobs.find(({ type }) => type === "transactions")).toMatchObject({ status, error: { code } });
    expect([await rows("1001"), (await items()).length > 0]).toEqual([[], true]);
    bank.clearFaults();
    await banking.users.resume("eu");
    expect((await banking.sync()).failures).toEqual([]);
    expect(await items()).toEqual([]);
  });

  it("about one account spares the others", async () => {
    const { bank, banking } = await openConnected();
    bank.fault({ ...error("ASPSP_ACCOUNT_NOT_ACCESSIBLE", 400), account: "1001" });
    expect(failed(await banking.sync()).sort()).toEqual([
      "1001 balance account-unavailable",
      "1001 transactions account-unavailable",
    ]);
  });

  it("whose pages go round in a circle ends, and stores nothing", async () => {
    const { bank, banking, add, consent, rows } = await openWorld();
    await add();
    await consent();
    for (const key of ["a", "b", "a"])
      bank.fault({ ...reply({ transactions: [row], continuation_key: key }), times: 1 });
    expect(failed(await banking.sync(CHECKING))).toEqual(["1001 transactions limit-exceeded"]);
    expect(await rows("1001")).toEqual([]);
  });
});
