import { copyFileSync, cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openSqlite } from "../../packages/core/src/store/sqlite.ts";
import { CLUB_IBAN, CREDITOR_ID, camt, ibanOf, MEMBERS, openClub } from "../support/club.ts";
import { root } from "../support/outside.ts";
import { bothStores } from "../support/postgres.ts";
import { openFor, withLogin } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";

const [IDA, JAN, KIM] = MEMBERS;
const withKim = (changes) => ({ payments: [IDA, JAN, { ...KIM, ...changes }] });
const forAll = (mandate) => ({
  payments: MEMBERS.map((member) => ({ ...member, mandate: { ...member.mandate, ...mandate } })),
});

describe("a key", () => {
  it("refuses an order that differs in any one field that reaches the bank", async () => {
    const { banking, order, day, send } = await openClub();
    const changes = [
      withKim({ party: { ...KIM.party, name: "Kim Korn" } }),
      withKim({ party: { ...KIM.party, bic: "GENODEM1GLS" } }),
      withKim({ party: { ...KIM.party, iban: ibanOf(9) } }),
      withKim({ party: { ...KIM.party, address: { city: "Bochum", country: "DE" } } }),
      withKim({ purpose: "DUES" }),
      withKim({ purpose: undefined, creditorReference: "RF18539007547034" }),
      withKim({ endToEndId: "OWN-1" }),
      withKim({ date: day(8) }),
      withKim({ mandate: { ...KIM.mandate, sequence: "first" } }),
      withKim({ mandate: { ...KIM.mandate, date: "2022-05-02" } }),
      withKim({ mandate: { ...KIM.mandate, id: "K-4" } }),
      forAll({ scheme: "B2B" }),
      forAll({ creditorId: "DE98ABC09999999999" }),
      { date: day(8) },
      { type: "transfer" },
    ];
    for (const queue of [() => banking.queue.enqueue(order()), send]) {
      await queue();
      for (const change of changes) {
        await expect(banking.queue.enqueue(order(change)), JSON.stringify(change)).rejects.toMatchObject({
          code: "key-reused",
        });
      }
    }
  });

  it("gives the same job for the same order in other words, also once its date has passed", async () => {
    const { banking, order, day, send, wait } = await openClub();
    const date = day(5);
    await send({ date });
    wait(30);
    const respelled = [
      { payments: MEMBERS.toReversed() },
      forAll({ scheme: "core", sequence: "RCUR", creditorId: CREDITOR_ID }),
      {},
    ];
    for (const change of respelled)
      expect(await banking.queue.enqueue(order({ date, ...change }))).toMatchObject({ id: "1" });
  });

  it("does not send the old creditor id after the account's was corrected", async () => {
    const { banking, account, order } = await openClub();
    await banking.queue.enqueue(order());
    await banking.accounts.edit(account, { settings: { creditorId: "DE98ABC09999999999" } });
    await expect(banking.queue.enqueue(order())).rejects.toMatchObject({ code: "key-reused" });
  });

  it("outlives its account's removal, and is free for another account", async () => {
    const { banking, account, order, send } = await openClub();
    await banking.queue.resolve((await send()).id, { sent: true });
    await banking.accounts.remove(account, { force: true });
    const add = (iban) =>
      banking.accounts.add({ user: "club", iban, owner: "Club", currency: "EUR", settings: account.settings });
    expect(await banking.queue.enqueue(order({ account: await add(CLUB_IBAN) }))).toMatchObject({ id: "1" });
    expect(await banking.queue.enqueue(order({ account: await add(ibanOf(50)) }))).toMatchObject({ id: "2" });
  });
});

describe.each(bothStores())("on $store, a key pays once", ({ it, database }) => {
  it.each([
    "twin pay backup merge restore",
    "twin backup pay merge restore",
    "backup pay twin merge restore",
    "twin pay merge backup restore",
    "twin backup merge order restore",
    "backup twin merge order restore",
  ])("through %s", async (steps) => {
    const { bank, banking, tool } = await withLogin({ paysRepeats: true, database: await database() });
    const find = async (accountNumber) => (await banking.accounts.find({ accountNumber }))[0];
    const order = async () => {
      const account = (await find("1001")) ?? (await find("ACT-1001"));
      return banking.queue.enqueue({
        type: "transfer",
        account,
        amount: "25:USD",
        party: { accountNumber: "1002" },
        key: "rent",
      });
    };
    const file = join(tool.folder, "saved");
    const actions = {
      order,
      twin: () => banking.accounts.add({ accountNumber: "ACT-1001" }),
      pay: () => order().then(() => banking.queue.execute()),
      backup: () => banking.backup(file),
      merge: async () => banking.accounts.merge(await find("1001"), await find("ACT-1001")),
      restore: () => banking.restore(file),
    };
    for (const step of [...steps.split(" "), "pay"]) await actions[step]();
    expect(await banking.payments.list()).toHaveLength(1);
    expect(bank.payments()).toHaveLength(steps.includes("pay") ? 1 : 0);
  });
});

describe("data restored without its later record", () => {
  it.each(["restore", "copy"])("by %s sends nothing until the user has confirmed", async (way) => {
    const { banking, tool, order, send, day, files } = await openClub();
    const file = join(tool.folder, "saved");
    await banking.backup(file);
    await send();
    const elsewhere = createTool();
    mkdirSync(elsewhere.home);
    if (way === "copy") copyFileSync(file, join(elsewhere.home, "banking.db"));
    const restored = await openFor(elsewhere);
    // A second restore must not count as one that knows the later payments.
    for (const _ of [1, 2]) await restored.restore(file);
    await expect(restored.queue.enqueue(order())).rejects.toMatchObject({ code: "restore-unconfirmed" });
    const [item] = await restored.status();
    expect(item.message).toMatch(new RegExp(`backup of ${day()}.*keys are unknown`));
    expect([files().length, await restored.queue.list()]).toEqual([1, []]);
    await restored.attention.dismiss(item.id);
    await restored.restore(file);
    expect([await restored.status(), await restored.queue.enqueue(order({ key: "next" }))]).toMatchObject([
      [],
      { status: "waiting" },
    ]);
  });
});

describe("a batch under a new key", () => {
  const corrected = { key: "again", ...withKim({ amount: "50" }) };

  it("is refused while an earlier order holds its payments, and told how to replace that", async () => {
    const { banking, order } = await openClub();
    await banking.queue.enqueue(order());
    await expect(banking.queue.enqueue(order(corrected))).rejects.toMatchObject({
      code: "duplicate-payment",
      message: expect.stringContaining("Job 1 holds 2 of these 3 payments"),
      remedy: { action: "replace-order", jobId: "1", status: "waiting" },
    });
    await banking.queue.cancel("1");
    expect(await banking.queue.enqueue(order(corrected))).toMatchObject({ id: "2" });
    await expect(banking.queue.retry("1")).rejects.toMatchObject({ code: "duplicate-payment" });
    expect(await banking.queue.enqueue(order({ key: "twice", allowRepeat: true }))).toMatchObject({ id: "3" });
  });

  it.each([
    [undefined, 6, 2],
    [12, 11, 2],
  ])("after an order dated %s days ahead is refused for %s days", async (ahead, refused, more) => {
    const { banking, order, send, wait, day } = await openClub();
    await send({ date: ahead && day(ahead) });
    wait(refused);
    await expect(banking.queue.enqueue(order(corrected))).rejects.toMatchObject({ code: "duplicate-payment" });
    wait(more);
    expect(await banking.queue.enqueue(order(corrected))).toMatchObject({ id: "2" });
  });

  it("may collect again what was returned, and reuse the ids of an order that never left", async () => {
    const { banking, order, send, receive, day } = await openClub();
    const own = { payments: [{ ...JAN, endToEndId: "OWN-1" }] };
    await banking.queue.cancel((await banking.queue.enqueue(order({ ...own, key: "first" }))).id);
    await send(own);
    await receive(camt(day(), [{ amount: "-48.00", id: "OWN-1", reason: "AM04" }]));
    expect((await banking.payments.list()).map(({ status }) => status)).toEqual(["cancelled", "returned"]);
    await expect(banking.queue.enqueue(order({ ...own, key: "third" }))).rejects.toThrow("has the end-to-end id");
    expect(await banking.queue.enqueue(order({ key: "third", payments: [JAN] }))).toMatchObject({ id: "3" });
  });
});

it.each([
  [{ ...IDA, payments: undefined, executionDate: "2099-03-01" }, "executionDate"],
  [{ purpose: "For all" }, "purpose"],
  [withKim({ dueDate: "2099-03-01" }), "payments[2].dueDate"],
  [withKim({ party: { ...KIM.party, IBAN: "x" } }), "payments[2].party.IBAN"],
  [forAll({ type: "B2B" }), "payments[0].mandate.type"],
  [{ type: "transactions", key: undefined, payments: undefined, fromDate: "2024-01-01" }, "fromDate"],
])("enqueue refuses the unknown field in %#", async (changes, field) => {
  const { banking, order } = await openClub();
  await expect(banking.queue.enqueue(order(changes))).rejects.toMatchObject({
    code: "unknown-field",
    message: expect.stringContaining(`"${field}"`),
  });
});

it("payments of format 1 have records, and their keys and repeats are still known", async () => {
  const tool = createTool();
  cpSync(join(root, "test/samples/format-1"), tool.home, { recursive: true });
  // The sample has no return, so one is entered as that format did.
  const db = await openSqlite(join(tool.home, "banking.db"));
  await db.query("UPDATE payment_items SET state = 'returned' WHERE job_id = 18 AND position = 1");
  await db.query("UPDATE jobs SET flagged = 1 WHERE id = 18");
  const said = "a statement shows: Payment 8BDF4F9E8C59F3039F71AEF08D87-2 was returned (AM04: insufficient funds).";
  await db.query("INSERT INTO job_events VALUES (18, 99, '2025-01-01T00:00:00.000Z', 'pending', ?)", [said]);
  const [{ sent_at: sentAt }] = await db.query("SELECT sent_at FROM jobs WHERE id = 18");
  await db.close();
  const { payments, queue, attention } = await openFor(tool, { now: () => new Date(sentAt) });
  const records = await payments.list();
  expect(records.map(({ status }) => status).join(" ")).toBe(
    "paid rejected cancelled pending waiting pending returned unknown",
  );
  expect((await attention.list()).find(({ code }) => code === "payment-returned").message).toMatch(
    /Member 2.*insufficient/,
  );
  const dues = records.filter(({ jobId }) => jobId === "18");
  const given = dues.map(({ amount, currency, party, purpose, mandate }) => ({
    amount,
    currency,
    party,
    purpose,
    mandate,
  }));
  const order = { type: "debitnote", account: dues[0].accountId, key: "dues", payments: given };
  expect(await queue.enqueue(order)).toMatchObject({ id: "18" });
  await expect(queue.enqueue({ ...order, payments: [given[0]] })).rejects.toMatchObject({ code: "key-reused" });
  const archived = {
    type: "transfer",
    account: records[0].accountId,
    amount: "2:USD",
    party: { accountNumber: "1002" },
  };
  expect(await queue.enqueue({ ...archived, key: "archived" })).toMatchObject({ id: "12" });
  await expect(queue.enqueue({ ...archived, amount: "5:USD" })).rejects.toMatchObject({ code: "duplicate-payment" });
});
