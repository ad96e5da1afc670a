import { describe, expect, it } from "vitest";
import { changing, openUser } from "../support/ofx-bank.ts";

const essence = (rows) => rows.map(({ date, amount }) => `${date} ${amount}`).sort();
const booked = (statement) => statement.transactions.filter((row) => row.status === "booked");
const statementOf = (context, number) => context.accounts.find((account) => account.accountNumber === number);
const statuses = (jobs) => jobs.map((job) => job.status);
const openChanged = (change) => openUser({ rewrite: changing("<STMTRQ>", change) });
const BOTH = [
  ["transactions", "1001"],
  ["transactions", "1002"],
];

describe("statements", () => {
  it.each(["102", "220"])("of all accounts come in one request in version %s", async (ofxVersion) => {
    const { ask, bank } = await openUser({ settings: { ofxVersion } });
    const numbers = bank.accounts.map(({ number }) => number);
    const before = bank.requests.length;
    const { context, failures } = await ask(
      ...numbers.flatMap((number) => [
        ["balance", number],
        ["transactions", number],
      ]),
      ["holdings", "1004"],
      ["standing-orders", "1001"],
    );
    expect(failures).toEqual([]);
    expect(context.warnings).toEqual([]);
    expect(bank.requests.length - before).toBe(1);
    expect(bank.requests.at(-1).text.match(/<(CC|INV)?STMTRQ>/g)).toHaveLength(4);
    for (const number of numbers) {
      expect(essence(booked(statementOf(context, number)))).toEqual(essence(bank.rows(number)));
    }
    expect(statementOf(context, "1001").balances[0]).toMatchObject({
      type: "booked",
      amount: bank.balance("1001").booked,
    });
    expect(statementOf(context, "1004").holdings).toHaveLength(bank.positions().length);
    expect(statementOf(context, "1001").standingOrders).toMatchObject([
      { frequency: "monthly", amount: expect.stringMatching(/^-/), counterparty: { accountNumber: "1002" } },
    ]);
  });

  it("list pending rows where the profile offers them", async () => {
    const { ask, bank } = await openUser();
    bank.post("1003", { amount: "-7.77", payee: "Cafe", type: "POS", date: "2025-03-16" });
    const [card] = (await ask(["transactions", "1003"])).context.accounts;
    expect(card.transactions.filter((row) => row.status === "pending")).toHaveLength(bank.pending("1003").length);
    expect(card.coverage.listsPending).toBe(true);
  });

  it("include both ends of a period, and cover no more", async () => {
    const { ask, bank } = await openUser();
    for (const date of ["2025-02-28", "2025-03-01", "2025-03-05", "2025-03-06"]) {
      bank.post("1001", { amount: "-1.00", payee: "Edge", date });
    }
    const range = { from: "2025-03-01", to: "2025-03-05" };
    const [statement] = (await ask(["transactions", "1001", range])).context.accounts;
    const within = bank.rows("1001").filter(({ date }) => date >= range.from && date <= range.to);
    expect(essence(statement.transactions)).toEqual(essence(within));
    expect(statement.coverage.days).toEqual([range]);
  });

  it("join periods that touch, and keep others apart", async () => {
    const { ask, bank } = await openUser();
    const periods = [
      ["02-10", "02-12"],
      ["02-12", "02-15"],
      ["03-01", "03-02"],
    ];
    const { context } = await ask(
      ...periods.map(([from, to]) => ["transactions", "1001", { from: `2025-${from}`, to: `2025-${to}` }]),
    );
    expect(bank.requests.at(-1).text.match(/<STMTRQ>/g)).toHaveLength(2);
    expect(context.accounts[0].coverage.days).toEqual([
      { from: "2025-02-10", to: "2025-02-15" },
      { from: "2025-03-01", to: "2025-03-02" },
    ]);
  });

  it("claim only what was asked of a bank that ignores dates, and say what they leave out", async () => {
    const { ask, bank } = await openUser({
      rewrite: (text, forward) => forward(text.replace(/<DT(START|END)>.*/g, "")),
    });
    bank.post("1001", { amount: "-1.00", payee: "Late" });
    const range = { from: "2025-03-01", to: "2025-03-05" };
    const { context } = await ask(["transactions", "1001", range]);
    expect(context.accounts[0].coverage.days).toEqual([range]);
    expect(context.accounts[0].transactions.every(({ date }) => date <= range.to)).toBe(true);
    expect(context.warnings.join()).toContain("after 2025-03-05");
  });

  it("hold no rows and cover no days when only a balance was asked for", async () => {
    const { ask } = await openUser({ rewrite: (text, forward) => forward(text.replace("<INCLUDE>N", "<INCLUDE>Y")) });
    const [statement] = (await ask(["balance", "1001"])).context.accounts;
    expect(statement).toMatchObject({ transactions: [], coverage: { days: [] } });
  });

  it("get the names of securities that the bank lists only on request", async () => {
    const rewrite = changing("<INVSTMTRQ>", (reply) => reply.replace(/<SECLISTMSGSRSV1>.*<\/SECLISTMSGSRSV1>/s, ""));
    const { ask } = await openUser({ rewrite });
    const [{ holdings }] = (await ask(["holdings", "1004"])).context.accounts;
    expect(holdings.length > 0 && holdings.every((holding) => holding.ticker)).toBe(true);
  });
});

describe("an unusual reply", () => {
  const reversed = (reply) =>
    reply.replace(/<STMTTRNRS>.*<\/STMTTRNRS>/s, (all) =>
      all
        .match(/<STMTTRNRS>.*?<\/STMTTRNRS>/gs)
        .reverse()
        .join(""),
    );

  it.each([
    ["has TRNUIDs of its own, in another order", (reply) => reversed(reply.replace(/<TRNUID>[^<]*/g, "<TRNUID>0"))],
    [
      "repeats the first TRNUID",
      (reply, text) => reversed(reply.replace(/<TRNUID>[^<]*/g, /<TRNUID>[^<]*/.exec(text)[0])),
    ],
    ["pads account numbers", (reply) => reply.replaceAll("<ACCTID>", "<ACCTID>000")],
    ["masks account numbers", (reply) => reply.replaceAll("<ACCTID>1", "<ACCTID>XXXX")],
    ["is SGML", (reply) => `OFXHEADER:100\n\n${reply.slice(reply.indexOf("<OFX>")).replace(/([^>\s])<\/\w+>/g, "$1")}`],
  ])("is read when it %s", async (_, change) => {
    const { ask, bank } = await openChanged(change);
    const { context, failures } = await ask(...BOTH);
    expect(failures).toEqual([]);
    for (const [, number] of BOTH)
      expect(essence(booked(statementOf(context, number)))).toEqual(essence(bank.rows(number)));
  });

  it.each([
    ["leaves it out", (reply) => reply.replace(/<STMTTRNRS>.*?<\/STMTTRNRS>/s, ""), "leaves the account out"],
    ["is about another", (reply) => reply.replace("<ACCTID>1001", "<ACCTID>9009"), 'another account, "9009"'],
    ["has an impossible date", (reply) => reply.replace(/<DTPOSTED>\d{8}/, "<DTPOSTED>20250231"), "not a date"],
    ["has an impossible amount", (reply) => reply.replace(/<TRNAMT>[^<]*/, "<TRNAMT>lots"), "not an amount"],
  ])("fails one account alone when it %s", async (_, change, words) => {
    const { ask } = await openChanged(change);
    const { context, jobs } = await ask(...BOTH);
    expect(statuses(jobs)).toEqual(["failed", "done"]);
    expect(jobs[0].error.message).toContain(words);
    expect(jobs[0].error.message).toContain('login "demo"');
    expect(context.accounts.map((account) => account.accountNumber)).toEqual(["1002"]);
  });

  it("gives a refusal without a TRNUID to the account that is left", async () => {
    const { ask, bank } = await openChanged((reply) => reply.replace(/<TRNUID>[^<]*/g, "<TRNUID>0"));
    bank.fault({ kind: "ofx-status", code: 2004, at: "request", account: "1001" });
    const { jobs } = await ask(...BOTH);
    expect(jobs).toMatchObject([{ error: { code: "account-refused" } }, { status: "done" }]);
  });

  it.each([
    [{ kind: "cut-off" }, "failed", "cut off"],
    [{ kind: "html" }, "failed", "HTML page"],
    [{ kind: "http-status", status: 503 }, "waiting", "HTTP 503"],
    [{ kind: "drop", partWay: true }, "waiting", "broke off"],
  ])("stores nothing after %o", async (fault, status, words) => {
    const { ask, bank } = await openUser();
    bank.fault(fault);
    const { context, jobs } = await ask(...BOTH);
    expect(statuses(jobs)).toEqual([status, status]);
    expect(jobs[0].error.message).toContain(words);
    expect(jobs[0].error.message).toContain('login "demo"');
    expect(context.accounts).toEqual([]);
  });
});

describe("what an account can do", () => {
  it("follows from the profile and the account list", async () => {
    const { banking, account } = await openUser({ settings: { historyDays: 90 } });
    const check = async (type, number) => banking.queue.check({ type, account: await account(number) });
    expect(await check("transactions", "1001")).toEqual({ available: true, limits: { historyDays: 90 } });
    expect(await check("transfer", "1001")).toMatchObject({
      available: true,
      limits: { dated: true, cancellable: true },
    });
    for (const [type, number] of [
      ["transfer", "1004"],
      ["holdings", "1001"],
      ["debitnote", "1001"],
    ]) {
      expect(await check(type, number)).toMatchObject({ available: false, reason: expect.any(String) });
    }
  });

  it("is less where the bank says so", async () => {
    const rewrite = changing("RQ>", (reply) =>
      reply
        .replaceAll("<SUPTXDL>Y", "<SUPTXDL>N")
        .replace(/<(INTERXFER|BILLPAY)MSGSET>.*?<\/\1MSGSET>|<XFERPROF>.*?<\/XFERPROF>/gs, ""),
    );
    const { banking, account } = await openUser({ rewrite });
    for (const type of ["transactions", "transfer", "standing-orders"]) {
      expect((await banking.queue.check({ type, account: await account("1001") })).available).toBe(false);
    }
  });
});
