import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { camt, MEMBERS, openClub, pain002 } from "../support/club.ts";
import { ANNA, withFintsLogin } from "../support/fints-bank.ts";

const TWICE = { code: "payment-booked-wrong", jobId: "1", message: expect.stringContaining("paid twice") };

async function collected() {
  const club = await openClub();
  const { order } = await club.send();
  const { queue } = club.banking;
  const removeFile = () => rmSync(join(club.tool.folder, "out", `${order.reference}.xml`));
  return {
    ...club,
    queue,
    sent: order,
    removeFile,
    book: () => club.receive(camt(club.day(), [{ amount: "135.00", batch: order.reference }])),
    async withdraw() {
      removeFile();
      await queue.resolve("1", { sent: false });
    },
  };
}

it("does not call an order not sent while its file is in the outbox", async () => {
  const { queue, removeFile, statuses, sent } = await collected();
  await expect(queue.resolve("1", { sent: false, force: true })).rejects.toMatchObject({
    code: "order-still-there",
    message: expect.stringContaining(`${sent.reference}.xml`),
  });
  expect(await statuses()).toEqual(["pending", "pending", "pending"]);
  removeFile();
  expect((await queue.resolve("1", { sent: false })).status).toBe("failed");
});

describe("a payment that was given up and is booked", () => {
  const archived = async (club) => {
    await club.withdraw();
    await club.queue.archive("1");
  };
  const reported = (status) => (club) => club.receive(pain002(club.sent.reference, status));

  it.each([
    ["the user called it not sent", (club) => club.withdraw()],
    ["it was archived too", archived],
    ["the user gave up one of the batch", ({ queue }) => queue.resolve("1", { sent: false, payments: ["K-2"] })],
    ["the bank rejected the file", reported("RJCT")],
    ["the bank cancelled the file", reported("CANC")],
  ])("needs a person when %s", async (_, giveUp) => {
    const club = await collected();
    await giveUp(club);
    await club.book();
    expect(await club.items()).toMatchObject([TWICE]);
    await club.queue.archive("1");
    expect(await club.items()).toEqual([]);
  });

  it("needs nobody when the same job was tried again", async () => {
    const club = await collected();
    await club.withdraw();
    await club.queue.retry("1");
    await club.queue.execute();
    await club.book();
    expect([await club.statuses(), await club.items()]).toEqual([["paid", "paid", "paid"], []]);
  });

  it("needs a person when it is approved in the bank's app later", async () => {
    const { bank, banking, pay } = await withFintsLogin({ historyDays: 5, fints: { approval: "never", maxPolls: 1 } });
    await banking.queue.resolve((await pay()).id, { sent: false });
    bank.fints.approve();
    expect((await banking.sync()).context.warnings).toContainEqual(TWICE.message);
    expect(await banking.status()).toMatchObject([TWICE]);
  });
});

describe("a payment that fails at once", () => {
  it("is an item until it is tried again", async () => {
    const { tool, banking, send, items } = await openClub();
    rmSync(join(tool.folder, "out"), { recursive: true });
    await send();
    const message = expect.stringMatching(/3 payments failed.*\(ENOENT: no such file or directory\)/);
    expect(await items()).toMatchObject([{ code: "payment-rejected", message }]);
    mkdirSync(join(tool.folder, "out"));
    await banking.queue.retry("1");
    await banking.queue.execute();
    expect(await items()).toEqual([]);
  });

  it.each([
    ["for want of funds", {}, { amount: "9999999" }],
    ["over the payee's name", { payees: { [ANNA.iban]: "Somebody Else" } }, {}],
  ])("%s is an item until it is dismissed", async (_, fints, order) => {
    const { banking, pay } = await withFintsLogin({ historyDays: 5, fints });
    const { id } = await pay(order);
    const items = await banking.status();
    expect(items).toMatchObject([{ code: "payment-rejected", jobId: id }]);
    await banking.attention.dismiss(items[0].id);
    expect(await banking.status()).toEqual([]);
  });
});

describe("a single payment that repeats an earlier one", () => {
  it("is refused, whatever its key, while a batch holds it", async () => {
    const { queue, account } = await collected();
    const single = (more) => queue.enqueue({ type: "debitnote", account, ...MEMBERS[0], ...more });
    const refusal = {
      code: "duplicate-payment",
      message: expect.stringContaining("The batch of job 1 holds an equal payment"),
      remedy: { override: "allow-repeat" },
    };
    await expect(single({ key: "one" })).rejects.toMatchObject(refusal);
    await expect(single({})).rejects.toMatchObject(refusal);
    await queue.resolve("1", { sent: true });
    await queue.delete("1");
    await expect(single({ key: "one" })).rejects.toMatchObject(refusal);
    expect(await queue.list()).toEqual([]);
    expect((await single({ key: "more", amount: "46" })).status).toBe("waiting");
    expect((await single({ key: "one", allowRepeat: true })).status).toBe("waiting");
  });

  it("goes through with a key of its own and a warning, if that was a single one", async () => {
    const { queue, account } = await collected();
    const order = { type: "debitnote", account, ...MEMBERS[0], amount: "46" };
    const { id } = await queue.enqueue({ ...order, key: "one" });
    const notesOf = async (more) => (await queue.preview({ ...order, key: "two", ...more })).prepared.notes.join();
    expect(await notesOf({})).toContain(`Job ${id} holds an equal payment`);
    expect(await notesOf({ allowRepeat: true })).not.toContain("equal");
  });
});
