import { draft, encodeBody, writeMessage } from "@banking-tool/fints-wire";
import { addDays, latestBalance } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { daysAndAmounts, OTTO, ordersAt, person, withFintsLogin } from "../support/fints-bank.ts";

const TODAY = "2026-03-18";
const at = (options = {}) => ({
  ...options,
  today: TODAY,
  usesPinFile: true,
  library: { now: () => new Date(`${TODAY}T18:00:00Z`), ...options.library },
});
const booked = (rows) => rows.filter(({ status }) => status === "booked");
const covered = async (banking, account) => (await banking.history.coverage({ id: account.id }))[0].covered;
const FORMATS = [{ camt: "asked" }, { camt: "none" }];

describe.each(FORMATS)("statements with %j", (format) => {
  it.each([
    {},
    { pageSize: 3 },
    { pageSize: 7, paging: "empty-page", utf8: true },
    { pageSize: 7, tanFor: ["statements"] },
  ])("give the bank's rows and balances once, with %j", async (fints) => {
    const { bank, banking, account, query } = await withFintsLogin(at({ fints: { ...format, ...fints } }));
    const details = { iban: OTTO.iban, endToEndId: "R-2026-17", mandateId: "M7", creditorId: "DE98ZZZ09999999999" };
    bank.post("1001", { amount: "-45.60", payee: "Müller & Söhne", memo: "Käse, 3 kg", ...details });
    for (let count = 0; count < 8; count++) bank.post("1001", { amount: "-2.80", payee: "Kiosk", date: "2026-03-10" });
    const { job, statement, context } = await query("transactions");
    expect([job.status, context.warnings]).toEqual(["done", []]);
    expect(daysAndAmounts(statement.transactions)).toEqual(daysAndAmounts(bank.rows("1001")));
    const { iban, ...ids } = details;
    expect(statement.transactions.at(-1)).toMatchObject({ purpose: "Käse, 3 kg", counterparty: { iban }, ...ids });
    expect(latestBalance(statement.balances, "booked").amount).toBe(bank.balance("1001").booked);
    await query("transactions", { from: "2026-03-10" });
    const history = await banking.history.transactions({ accounts: { id: account.id } });
    expect(daysAndAmounts(history)).toEqual(daysAndAmounts(bank.rows("1001")));
    expect((await banking.history.check({ id: account.id }))[0].status).toBe("agrees");
  });

  it("list pending rows until they are booked", async () => {
    let today = TODAY;
    const library = { now: () => new Date(`${today}T18:00:00Z`) };
    const { bank, banking, accounts } = await withFintsLogin(
      at({ fints: { ...format, cards: "statements" }, library }),
    );
    bank.post("1003", { amount: "-77.70", payee: "Hotel Sonne", type: "POS", date: addDays(TODAY, 2) });
    for (const day of [TODAY, addDays(TODAY, 4)]) {
      today = day;
      bank.setToday(day);
      expect((await banking.sync()).failures).toEqual([]);
      const rows = await banking.history.transactions({ accounts: { id: accounts[2].id }, pending: true });
      expect(daysAndAmounts(rows.filter(({ status }) => status === "pending"))).toEqual(
        daysAndAmounts(bank.pending("1003")),
      );
      expect(rows.filter(({ amount }) => amount === "-77.70")).toMatchObject([
        { status: day === TODAY ? "pending" : "booked" },
      ]);
    }
  });

  it("cover the days asked for, also when they have no rows", async () => {
    const { banking, accounts, query } = await withFintsLogin(at({ fints: format }));
    const range = { from: "2026-03-05", to: "2026-03-15" };
    const { job, statement } = await query("transactions", { number: "1002", ...range });
    expect([job.status, statement.transactions]).toEqual(["done", []]);
    expect(await covered(banking, accounts[1])).toEqual([range]);
  });

  it("cover no day that the bank has cut off or no longer keeps", async () => {
    const { bank, banking, accounts, query } = await withFintsLogin(
      at({ historyDays: 200, fints: { ...format, cutsRange: true } }),
    );
    const { context } = await query("transactions", { from: "2025-10-01" });
    expect(context.warnings.join()).toContain("3997");
    expect((await covered(banking, accounts[0]))[0].from >= addDays(TODAY, -90)).toBe(true);
    bank.configure({ fints: { cutsRange: false } });
    await query("transactions", { from: "2020-01-01" });
    expect(await covered(banking, accounts[0])).toEqual([
      { from: expect.toBeOneOf([addDays(TODAY, -200), addDays(TODAY, -199)]), to: TODAY },
    ]);
  });
});

it("reads a statement in another CAMT version than it asked for", async () => {
  const { bank, query } = await withFintsLogin(at({ fints: { camt: "02" } }));
  expect(daysAndAmounts((await query("transactions")).statement.transactions)).toEqual(
    daysAndAmounts(bank.rows("1001")),
  );
});

describe("a statement that goes wrong", () => {
  it.each([
    [{ kind: "fints-code", code: "9010" }, "failed", /9010/],
    [{ kind: "fints-code", code: "9800" }, "failed", /broke off/],
    [{ kind: "fints-code", code: "9311" }, "waiting", /not available/],
    [{ kind: "drop" }, "waiting", /statement of account 1001/],
    [{ kind: "http-status", status: 503 }, "waiting", /HTTP 503/],
    [{ kind: "html" }, "failed", /not a FinTS message/],
    [{ kind: "garbled" }, "failed", /not a FinTS message/],
    [{ kind: "cut-off" }, "failed", /ends in the middle/],
    [{ kind: "endless" }, "failed", /larger|limit|more than/],
  ])("on a later page (%j) stores nothing and claims no days", async (fault, status, message) => {
    const { bank, banking, account, query } = await withFintsLogin(
      at({ fints: { pageSize: 5 }, settings: { maxReplySize: 500_000 } }),
    );
    bank.fault({ ...fault, only: "next-page" });
    const { job } = await query("transactions", { from: "2026-03-01" });
    expect(job).toMatchObject({ status, error: { message: expect.stringMatching(message) } });
    expect(await banking.history.transactions()).toEqual([]);
    expect(await covered(banking, account)).toEqual([]);
  });

  const lastPage = (...data) => {
    const done = { ...draft("HIRMS", 2, ["0020", "", "Ausgeführt."]), reference: 3 };
    return encodeBody(writeMessage({ dialogueId: "1", number: 3, segments: [done, ...data] }));
  };
  const camt = (text) => draft("HICAZ", 1, "", "", Buffer.from(`<Document><BkToCstmrAcctRpt><Rpt>${text}`));
  const END = "</Rpt></BkToCstmrAcctRpt></Document>";

  it.each([
    ["has no data", "asked", lastPage(), /holds no data/],
    ["has half a document", "asked", lastPage(camt("<Acct>")), /cannot be used/],
    [
      "is of another account",
      "asked",
      lastPage(camt(`<Acct><Id><IBAN>${OTTO.iban}</IBAN></Id></Acct>${END}`)),
      /another account/,
    ],
    [
      "has a row without an amount",
      "none",
      lastPage(draft("HIKAZ", 7, Buffer.from("\r\n:61:260318DNMSC\r\n-"))),
      /cannot be used/,
    ],
  ])("stores nothing when its last page %s", async (_, format, body, message) => {
    const { bank, banking, query } = await withFintsLogin(at({ fints: { pageSize: 5, camt: format } }));
    bank.fault({ kind: "http-status", status: 200, body, only: "next-page" });
    const error = { code: "bad-reply", message: expect.stringMatching(message) };
    expect((await query("transactions")).job).toMatchObject({ status: "failed", error });
    expect(await banking.history.transactions()).toEqual([]);
  });

  it("ends when the bank names the same page again", async () => {
    const { banking, query } = await withFintsLogin(at({ fints: { pageSize: 5, paging: "repeated-mark" } }));
    expect((await query("transactions")).job).toMatchObject({
      status: "failed",
      error: { message: expect.stringContaining("same page") },
    });
    expect(await banking.history.transactions()).toEqual([]);
  });

  it("leaves the other jobs to a new dialogue", async () => {
    const { bank, banking } = await withFintsLogin(at());
    bank.fault({ kind: "fints-code", code: "9800", only: "balance", times: 1 });
    const { jobs } = await banking.sync();
    expect(jobs.filter(({ status }) => status !== "done")).toMatchObject([{ type: "balance", status: "failed" }]);
  });

  it("passes on a warning that it does not know", async () => {
    const { bank, query } = await withFintsLogin(at());
    bank.fault({ kind: "fints-code", code: "3999", message: "Wartung am Sonntag", only: "statement" });
    const { job, context } = await query("transactions");
    expect([job.status, context.warnings]).toEqual(["done", [expect.stringContaining("3999: Wartung am Sonntag")]]);
  });
});

describe("a TAN for a statement", () => {
  it.each([
    ["sms", { kind: "text", secret: true, message: expect.stringContaining("TAN aus der SMS") }],
    ["chip", { kind: "text", message: expect.stringContaining("Karte einstecken.\nStartcode 8821") }],
    ["flicker", { kind: "text", message: expect.stringContaining("Startcode 8821") }],
    ["photo", { kind: "image", image: { mimeType: "image/png" } }],
    ["qr", { kind: "image", message: expect.stringMatching(/\nBitte den QR-Code scannen\.$/) }],
  ])("is asked for by %s, and the pages go on after it", async (method, challenge) => {
    const { prompt, shown } = person(() => " 123 456 ");
    const fints = { tanMethods: [method], tanFor: ["statements"], pageSize: 10 };
    const { bank, query } = await withFintsLogin(at({ fints, library: { prompt } }));
    expect((await query("transactions")).statement.transactions).toHaveLength(bank.rows("1001").length);
    expect(shown).toMatchObject([challenge]);
    if (shown[0].image) expect(Buffer.from(shown[0].image.bytes).toString("latin1")).toMatch(/^\x89PNG.*IEND....$/s);
  });

  it("needs a person when nobody is there, and leaves one challenge open at most", async () => {
    const fints = { tanMethods: ["sms"], tanFor: ["old-statements"], cards: "statements" };
    const { bank, banking, reopen } = await withFintsLogin({ historyDays: 100, fints });
    const { jobs } = await banking.sync();
    expect(jobs.filter(({ status }) => status !== "done")).toMatchObject(
      Array(3).fill({ type: "transactions", status: "needs-person" }),
    );
    expect(ordersAt(bank).filter((orders) => orders.includes("HKCAZ"))).toHaveLength(1);
    const attended = await reopen({ prompt: person(() => bank.fints.tan).prompt });
    expect((await attended.queue.execute()).failures).toEqual([]);
    expect([(await banking.sync()).failures, await banking.status()]).toEqual([[], []]);
  });

  it("is not asked for again when it was wrong", async () => {
    const { prompt, shown } = person(() => "000000");
    const { query } = await withFintsLogin(
      at({ fints: { tanMethods: ["sms"], tanFor: ["statements"] }, library: { prompt } }),
    );
    expect((await query("transactions")).job).toMatchObject({ status: "failed", error: { code: "tan-refused" } });
    expect(shown).toHaveLength(1);
  });

  it("says that the last one was wrong when it asks for the next", async () => {
    const { prompt, shown } = person(() => (shown.length === 1 ? "000000" : "123456"));
    const { banking } = await withFintsLogin(
      at({ fints: { tanMethods: ["sms"], tanFor: ["statements"] }, library: { prompt } }),
    );
    await banking.sync();
    const warned = shown.map(({ message }) => message.includes("The last TAN was refused"));
    expect(warned.slice(0, 3)).toEqual([false, true, false]);
  });

  it("that nobody has typed for old rows does not hold up recent ones", async () => {
    const { bank, banking } = await withFintsLogin(
      at({ historyDays: 100, fints: { tanMethods: ["sms"], tanFor: ["old-statements"] } }),
    );
    for (const _run of [1, 2]) expect((await banking.sync()).failures).not.toEqual([]);
    expect((await banking.sync({ from: bank.today() })).failures).toEqual([]);
  });

  it("is followed by the order again at a bank that only confirms it", async () => {
    const { bank, query } = await withFintsLogin(at({ fints: { tanFor: ["statements"], confirmsTanOnly: true } }));
    expect((await query("transactions")).statement.transactions).toHaveLength(bank.rows("1001").length);
  });

  it("is offered from then on to a bank that hides its need", async () => {
    const { bank, banking } = await withFintsLogin(at({ fints: { hidesTanNeed: true, camt: "none" } }));
    for (const _run of [1, 2]) expect((await banking.sync()).failures).toEqual([]);
    expect(ordersAt(bank).filter((orders) => orders === "HKKAZ")).toHaveLength(1);
  });

  it("is polled for only when the person says so, at a bank that allows no more", async () => {
    const { prompt, shown } = person(() => "");
    const fints = { tanFor: ["statements"], automaticPolling: false, approval: 2 };
    const { query } = await withFintsLogin(at({ fints, library: { prompt } }));
    expect((await query("transactions")).job.status).toBe("done");
    expect(shown).toHaveLength(2);
  });
});

it.each(["1001", "1003"])("gives the balance of account %s", async (number) => {
  const { bank, query } = await withFintsLogin(at());
  const { statement } = await query("balance", { number });
  expect(statement.balances[0]).toMatchObject({
    type: "booked",
    amount: bank.balance(number).booked,
    currency: "EUR",
    date: TODAY,
  });
  expect(statement.transactions).toEqual([]);
});

it("gives a card's rows from pages, up to the last day asked for", async () => {
  const { bank, query } = await withFintsLogin(at({ fints: { pageSize: 4 } }));
  const { statement } = await query("transactions", { number: "1003", to: "2026-03-10" });
  expect(daysAndAmounts(booked(statement.transactions))).toEqual(
    daysAndAmounts(bank.rows("1003").filter(({ date }) => date <= "2026-03-10")),
  );
});

it("gives holdings", async () => {
  const { bank, query } = await withFintsLogin(at());
  const { statement, context } = await query("holdings", { number: "1004" });
  expect(statement.holdings).toMatchObject(
    bank.positions().map(({ security, ...figures }) => ({ ...figures, name: security.name, date: TODAY })),
  );
  expect(context.securities).toMatchObject(Array(2).fill({ idType: "ISIN", currency: "EUR" }));
});

it("gives standing orders", async () => {
  const { bank, query } = await withFintsLogin(at());
  expect((await query("standing-orders")).statement.standingOrders).toMatchObject([
    {
      amount: "-250.00",
      currency: "EUR",
      frequency: "monthly",
      firstDate: "2026-04-02",
      counterparty: { iban: bank.accounts[1].iban },
    },
  ]);
});

it("offers for each account only what the bank allows", async () => {
  const { banking, accounts } = await withFintsLogin(at());
  const types = ["balance", "transactions", "holdings", "standing-orders", "transfer", "debitnote"];
  const offered = async (account) => {
    const checks = await Promise.all(types.map((type) => banking.queue.check({ type, account })));
    return types.filter((_, index) => checks[index].available).join(" ");
  };
  expect(await Promise.all(accounts.map(offered))).toEqual([
    "balance transactions standing-orders transfer debitnote",
    "balance transactions",
    "balance transactions",
    "holdings",
  ]);
});
