import { subtractAmounts } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { bankWithRawClient, codes, tag, tags, wrapped } from "../support/raw-ofx.ts";

const cancellation = (trnuid, id) => wrapped("INTRA", trnuid, tag("INTRACANRQ", tag("SRVRTID", id)));
const statuses = (bank) => bank.payments().map(({ status }) => status);
/** Each transfer reply as its TRNUID, status code and processing code. */
const told = (reply) =>
  reply
    .findAll("INTRATRNRS")
    .map((one) => [one.text("TRNUID"), one.findText("CODE"), one.findText("XFERPRCCODE")].join(" ").trim());

describe("orders", () => {
  it("books a transfer on both sides", async () => {
    const { bank, ask, transfer } = await bankWithRawClient();
    const before = bank.balance("1001").booked;
    expect(told(await ask({ BANK: transfer("a") }))).toEqual(["a 0 POSTEDON"]);
    expect(bank.payments()).toMatchObject([{ trnuid: "a", from: "1001", amount: "12.34", status: "paid" }]);
    expect(bank.balance("1001").booked).toBe(subtractAmounts(before, "12.34"));
    expect(bank.rows("1002").at(-1)).toMatchObject({ amount: "12.34", paymentId: bank.payments()[0].id });
  });

  it.each([
    [{ TRNAMT: "-1" }, 2012],
    [{ TRNAMT: "1.001" }, 2012],
    [{ TRNAMT: "99999" }, 10504],
    [{ TRNAMT: "1", DTDUE: "20250616" }, 2014],
    [{ TRNAMT: "1", DTDUE: "20251340" }, 2020],
  ])("refuses %j with %i", async (fields, code) => {
    const { bank, ask, transfer } = await bankWithRawClient();
    expect(codes(await ask({ BANK: transfer("a", fields) }))).toEqual([0, code]);
    expect(bank.payments()).toEqual([]);
  });

  it("answers a repeat with 2019, unless it pays repeats", async () => {
    const { bank, ask, transfer } = await bankWithRawClient();
    expect(codes(await ask({ BANK: transfer("a") + transfer("a") }))).toEqual([0, 0, 2019]);
    bank.configure({ paysRepeats: true });
    await ask({ BANK: transfer("a") });
    expect(bank.payments().map(({ trnuid }) => trnuid)).toEqual(["a", "a"]);
  });

  it("pays a dated transfer on its day, and cancels one until then", async () => {
    const { bank, ask, transfer } = await bankWithRawClient();
    const dated = (trnuid, TRNAMT) => transfer(trnuid, { TRNAMT, DTDUE: "20250620" });
    await ask({ BANK: dated("a", "5") + dated("b", "6") + dated("c", "99999") });
    const [paid, cancelled] = bank.payments().map(({ id }) => id);
    expect(codes(await ask({ BANK: cancellation("x", cancelled) }))).toEqual([0, 0]);
    expect(statuses(bank)).toEqual(["accepted", "cancelled", "accepted"]);
    bank.setToday("2025-06-20");
    expect(statuses(bank)).toEqual(["paid", "cancelled", "no-funds"]);
    const late = cancellation("y", paid) + cancellation("z", cancelled) + cancellation("w", "1");
    expect(codes(await ask({ BANK: late }))).toEqual([0, 2016, 2017, 2018]);
  });

  it("tells how a bill stands until the test settles it", async () => {
    const { bank, ask, account } = await bankWithRawClient({ settlement: "manual" });
    const fields = tags({ TRNAMT: "80", PAYEEID: "42", PAYACCT: "A-1", DTDUE: "20250617", MEMO: "June" });
    await ask({ BILLPAY: wrapped("PMT", "a", tag("PMTRQ", tag("PMTINFO", account("1001"), fields))) });
    const [{ id }] = bank.payments();
    const inquiry = { BILLPAY: wrapped("PMTINQ", "q", tag("PMTINQRQ", tag("SRVRTID", id))) };
    expect((await ask(inquiry)).findText("PMTPRCCODE")).toBe("WILLPROCESSON");
    bank.settle(id);
    expect((await ask(inquiry)).findText("PMTPRCCODE")).toBe("PROCESSEDON");
    expect(bank.rows("1001").at(-1)).toMatchObject({ amount: "-80.00", memo: "June" });
    expect(() => bank.fail(id)).toThrow("no undecided payment");
  });

  it("lists its own standing order and new ones", async () => {
    const { ask, account, sync } = await bankWithRawClient();
    const order = tag("INTRARQ", tag("XFERINFO", account("1001"), account("1002", "TO"), tag("TRNAMT", "20")));
    await ask({ BANK: wrapped("RECINTRA", "a", tag("RECINTRARQ", tag("RECURRINST", tag("FREQ", "WEEKLY")), order)) });
    const listed = (await ask({ BANK: sync("RECINTRA", { REFRESH: "Y" }) })).findAll("RECINTRARS");
    expect(listed.map((one) => `${one.findText("FREQ")} ${one.findText("TRNAMT")}`)).toEqual([
      "MONTHLY 250.00",
      "WEEKLY 20.00",
    ]);
  });
});

describe("synchronisation", () => {
  it("replays what a stale token missed, and refuses the order within", async () => {
    const { bank, ask, transfer, sync } = await bankWithRawClient({ paysRepeats: true, settlement: "manual" });
    const TOKEN = (await ask({ BANK: sync("INTRA", { TOKENONLY: "Y" }) })).findText("TOKEN");
    const guarded = { BANK: sync("INTRA", { TOKEN, REJECTIFMISSING: "Y" }, transfer("a")) };
    const first = await ask(guarded);
    expect(told(first)).toEqual(["a 0 WILLPROCESSON"]);
    expect(told(await ask(guarded))).toEqual(["a 0 WILLPROCESSON", "a 6502"]);
    expect(bank.payments()).toHaveLength(1);

    bank.fail(bank.payments()[0].id);
    await ask({ BANK: transfer("b", { TRNAMT: "99999" }) });
    const since = await ask({ BANK: sync("INTRA", { TOKEN: first.findText("TOKEN") }) });
    expect(told(since)).toEqual(["0 0 FAILEDON", "b 10504"]);
  });

  it("refuses a guard without a token, and a token that it never gave", async () => {
    const { bank, ask, transfer, sync } = await bankWithRawClient();
    const unguarded = await ask({ BANK: sync("INTRA", { REFRESH: "Y", REJECTIFMISSING: "Y" }, transfer("a")) });
    expect(told(unguarded)).toEqual(["a 6500"]);
    expect((await ask({ BANK: sync("INTRA", { TOKEN: "999" }, transfer("b")) })).findText("TOKEN")).toBe("-1");
    expect(bank.payments()).toEqual([]);
  });

  it.each([
    [{ sync: "full" }, ["a 0 POSTEDON"], ["0 0 POSTEDON"], undefined],
    [{ losesHistory: true }, [], ["0 0 POSTEDON"], "Y"],
    [{ sync: "lite" }, [], ["0 0 POSTEDON"], undefined],
    [{ sync: "none" }, [], [], undefined],
  ])("with %j replays %j and refreshes %j", async (settings, replayed, refreshed, lost) => {
    const { ask, transfer, sync } = await bankWithRawClient(settings);
    await ask({ BANK: transfer("a") });
    const replay = await ask({ BANK: sync("INTRA", { TOKEN: "0" }) });
    expect([told(replay), replay.findText("LOSTSYNC")]).toEqual([replayed, lost]);
    expect(told(await ask({ BANK: sync("INTRA", { REFRESH: "Y" }) }))).toEqual(refreshed);
  });

  it("recovers a file's reply until the client has acknowledged it", async () => {
    const { bank, text, transfer } = await bankWithRawClient({ fileRecovery: true, paysRepeats: true });
    const send = () => text({ BANK: transfer("a") }, { newFileUid: "F1" });
    expect(await send()).toBe(await send());
    expect(bank.payments()).toHaveLength(1);
    await text({}, { newFileUid: "F2", oldFileUid: "F1" });
    await send();
    expect(bank.payments()).toHaveLength(2);
  });
});
