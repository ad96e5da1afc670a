import { addDays } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { ANNA, messagesAt, OTTO, ordersAt, person, withFintsLogin } from "../support/fints-bank.ts";

const TODAY = "2026-03-18";
const BATCH = [
  { amount: "10.00", party: ANNA },
  { amount: "20.50", party: OTTO, purpose: "Miete März" },
];
const mandate = (id, more) => ({ creditorId: "DE98ZZZ09999999999", id, date: "2025-01-01", ...more });
const DEBITS = BATCH.map((payment, index) => ({
  ...payment,
  mandate: mandate(`M${index}`, { sequence: ["first", "recurring"][index] }),
}));
const paymentOrders = (bank) => ordersAt(bank).filter((_, index) => bank.requests[index].kinds.includes("payment"));

async function start(options = {}) {
  let today = TODAY;
  const now = () => new Date(`${today}T18:00:00Z`);
  const setup = await withFintsLogin({
    historyDays: 3,
    ...options,
    today,
    usesPinFile: true,
    library: { now, ...options.library },
  });
  const { bank, banking } = setup;
  /** Runs the queue, perhaps on a later day, and gives the job as it then stands. */
  const later = async (job, days = 0) => {
    today = addDays(today, days);
    bank.setToday(today);
    await banking.queue.execute();
    return banking.queue.get(job.id);
  };
  return { ...setup, later };
}

describe("each kind of payment", () => {
  it.each([
    ["HKCCS", {}],
    ["HKCCS", { date: TODAY }],
    ["HKCCM", { payments: BATCH }],
    ["HKIPZ", { instant: true }],
    ["HKIPM", { instant: true, payments: BATCH }],
  ])("%s is paid at once (%j)", async (order, request) => {
    const { bank, pay } = await start();
    const job = await pay(request);
    expect(job.status).toBe("done");
    expect(paymentOrders(bank)).toEqual([`HKVPP ${order} HKTAN`]);
    expect(bank.payments()).toMatchObject(
      job.order.payments.map(({ amount, party: { iban }, endToEndId }) => ({
        amount,
        to: { iban },
        status: "paid",
        sepa: { endToEndId },
      })),
    );
  });

  it.each([
    ["HKCSE", { date: "2026-03-24" }],
    ["HKCME", { date: "2026-03-24", payments: BATCH }],
    ["HKDSE", { type: "debitnote", ...DEBITS[0] }],
    ["HKDME", { type: "debitnote", date: "2026-03-24", payments: DEBITS }],
    ["HKBSE", { type: "debitnote", mandate: mandate("B1", { scheme: "B2B" }) }],
  ])("%s is pending until a statement shows it, and costs no login before its day", async (order, request) => {
    const { bank, pay, later } = await start();
    const job = await pay(request);
    expect([job.status, paymentOrders(bank)]).toEqual(["pending", [expect.stringContaining(order)]]);
    const before = bank.requests.length;
    expect((await later(job)).status).toBe("pending");
    expect(bank.requests).toHaveLength(before);
    expect((await later(job, 7)).status).toBe("done");
  });

  it.each([{ camt: "asked" }, { camt: "none" }])(
    "one that is only accepted is settled by a statement with %j",
    async (fints) => {
      const { bank, pay, later } = await start({ settlement: "manual", fints });
      const job = await pay();
      expect([job.status, (await later(job)).status]).toEqual(["pending", "pending"]);
      bank.settle(bank.payments()[0].id);
      expect((await later(job)).status).toBe("done");
    },
  );

  it("an instant transfer that the bank is slow to confirm is paid when it is asked after", async () => {
    const { bank, pay, later } = await start({ fints: { instantUndecided: true } });
    const job = await pay({ instant: true });
    expect([job.status, (await later(job)).status]).toEqual(["pending", "done"]);
    expect(ordersAt(bank).at(-2)).toBe("HKIPS");
  });

  it.each([
    ["settle", "done"],
    ["fail", "failed"],
  ])("an undecided instant transfer is asked after (%s)", async (decision, status) => {
    const { bank, pay, later } = await start({ settlement: "manual" });
    const job = await pay({ instant: true });
    expect([job.status, (await later(job)).status]).toEqual(["pending", "pending"]);
    bank[decision](bank.payments()[0].id);
    expect((await later(job)).status).toBe(status);
  });

  it.each([
    "urn:iso:std:iso:20022:tech:xsd:pain.001.003.03",
    "sepade:xsd:pain.001.001.09_GBIC_4.xsd",
    "sepade.pain.001.001.03.xsd",
  ])("is written as %s where the bank takes only that", async (descriptor) => {
    const { pay } = await start({ fints: { painFormats: [descriptor] } });
    expect((await pay({ purpose: "Grüße & ça va" })).status).toBe("done");
  });

  it("has one sequence type in a batch", async () => {
    const { banking, account, pay } = await start();
    const request = { type: "debitnote", account, payments: DEBITS };
    const { notes, preview } = (await banking.queue.preview(request)).prepared;
    expect(notes.join()).toContain("First debits are sent as recurring");
    expect(preview.match(/(?<=<SeqTp>)\w+/g)).toEqual(["RCUR"]);
    const last = { ...DEBITS[1], mandate: mandate("M9", { sequence: "final" }) };
    await expect(pay({ ...request, payments: [DEBITS[0], last] })).rejects.toThrow(/one sequence type/);
    const firsts = [DEBITS[0], { ...last, mandate: mandate("M9", { sequence: "first" }) }];
    expect((await banking.queue.preview({ ...request, payments: firsts })).prepared.preview).toContain("FRST");
  });

  it("never has an unstructured address, which is all that the German formats of 2013 can hold", async () => {
    const { banking, account, pay } = await start({ fints: { painFormats: ["pain.001.003.03", "pain.008.003.02"] } });
    const address = { street: "Seeweg 1", city: "Zug", country: "CH" };
    const party = { name: "Urs", iban: "CH9300762011623852957", bic: "UBSWCHZH80A", address };
    const { prepared } = await banking.queue.preview({ type: "transfer", account, amount: "1", party });
    expect(prepared.notes.join()).toContain("addresses are left out");
    expect(prepared.preview).not.toContain("PstlAdr");
    await expect(pay({ type: "debitnote", ...DEBITS[0], party })).rejects.toThrow(/outside the EEA needs one/);
    expect((await pay({ type: "debitnote", ...DEBITS[0], party: { ...ANNA, address } })).status).toBe("pending");
  });

  it("is refused before it is queued when the bank's parameters rule it out", async () => {
    const { banking, pay } = await start({ fints: { painFormats: ["pain.001.002.02"] } });
    await expect(pay()).rejects.toThrow(/none of the SEPA formats.*pain.001.002.02/);
    await expect(pay({ date: "2027-06-01" })).rejects.toThrow(/at most 360 days ahead/);
    await expect(pay({ party: { ...ANNA, iban: "NL00ABNA0417164300" } })).rejects.toThrow(/check digits/);
    await expect((await start({ fints: { tanMethods: [] } })).pay()).rejects.toThrow(/no way to give one/);
    expect(await banking.queue.list()).toEqual([]);
  });
});

describe.each(["immediate", "confirmed", "polled", "stepwise"])("a payee check that is %s", (payeeCheck) => {
  const payees = { [ANNA.iban]: "Annabel Berg", [OTTO.iban]: "Somebody Else" };

  it.each([
    ["approval", {}],
    ["a typed TAN", { tanMethods: ["sms"] }],
    ["no TAN", { tanFor: [] }],
  ])("lets matching names through, with %s", async (_, fints) => {
    const { prompt, shown } = person(() => "123456");
    const { bank, pay } = await start({ fints: { payeeCheck, ...fints }, library: { prompt } });
    expect([(await pay()).status, (await pay({ payments: BATCH })).status]).toEqual(["done", "done"]);
    expect(bank.payments()).toHaveLength(3);
    expect(shown.filter(({ kind }) => kind === "choice")).toEqual([]);
  });

  it("declines a deviation when nobody is there, and goes on with the next payment", async () => {
    const { bank, banking, account } = await start({ fints: { payeeCheck, payees: { [ANNA.iban]: "Annabel Berg" } } });
    for (const payment of BATCH) await banking.queue.enqueue({ type: "transfer", account, ...payment });
    const message = expect.stringMatching(
      /nearly matches.*"Annabel Berg".*haftet die Bank nicht.*--accept-payee-mismatch/,
    );
    expect((await banking.queue.execute()).jobs).toMatchObject([
      { status: "failed", error: { code: "payee-mismatch", message } },
      { status: "done" },
    ]);
    bank.fints.approve();
    expect(bank.payments()).toMatchObject([{ amount: "20.50" }]);
  });

  it.each([
    ["yes", "done", 2],
    ["no", "failed", 0],
  ])("shows each deviation of a batch to a person who says %s", async (answer, status, paid) => {
    const { prompt, shown } = person(() => answer);
    const { bank, pay } = await start({ fints: { payeeCheck, payees }, library: { prompt } });
    expect((await pay({ payments: BATCH })).status).toBe(status);
    expect(shown[0].message).toMatch(/"Anna Berg" nearly matches.*\n.*"Otto Kern" does not match/);
    expect(bank.payments()).toHaveLength(paid);
  });

  it("pays a name that cannot be checked only when the order allows it", async () => {
    const { bank, pay } = await start({ fints: { payeeCheck, payees: { [ANNA.iban]: "" } } });
    expect((await pay()).error.message).toContain("could not be checked");
    expect((await pay({ amount: "5", acceptPayeeMismatch: true })).status).toBe("done");
    expect(bank.payments()).toHaveLength(1);
  });
});

it("says when a payee's name differs only in letters that SEPA lacks", async () => {
  const { pay } = await start({ fints: { payees: { [ANNA.iban]: "Anna Müller" } } });
  const refusalOf = async (name) => (await pay({ party: { ...ANNA, name } })).error.message;
  expect(await refusalOf("Anna Müller")).toContain("the same name");
  expect(await refusalOf("Anna Miller")).not.toContain("the same name");
});

describe("a bank that needs no confirmation of the payee check", () => {
  const fints = { payeeCheck: "unconfirmed", payees: { [ANNA.iban]: "Somebody Else" } };

  it("leaves a declined payment unknown while its app can still approve it", async () => {
    const { bank, pay, later } = await start({ fints });
    const job = await pay();
    expect(job).toMatchObject({
      status: "unknown",
      error: { message: expect.stringContaining("approving it there pays it") },
    });
    bank.fints.approve();
    expect((await later(job)).status).toBe("done");
  });

  it("may pay on the first message, which is then said", async () => {
    const { banking, account } = await start({ fints: { ...fints, tanFor: [] } });
    await banking.queue.enqueue({ type: "transfer", account, ...BATCH[0] });
    const { jobs, context } = await banking.queue.execute();
    expect(jobs).toMatchObject([{ status: "done" }]);
    expect(context.warnings.join()).toMatch(/without a question.*does not match/);
  });
});

describe("the TAN of a payment", () => {
  it("waits for a person when it must be typed and nobody is there", async () => {
    const { bank, banking, account, reopen } = await start({ fints: { tanMethods: ["sms"] } });
    for (const payment of BATCH) await banking.queue.enqueue({ type: "transfer", account, ...payment });
    expect((await banking.queue.execute()).jobs).toMatchObject(Array(2).fill({ status: "needs-person" }));
    expect([paymentOrders(bank).length, bank.payments()]).toEqual([1, []]);
    const attended = await reopen({ prompt: person(() => bank.fints.tan).prompt });
    expect((await attended.queue.execute()).jobs).toMatchObject(Array(2).fill({ status: "done" }));
    expect(bank.payments()).toHaveLength(2);
  });

  it.each([
    ["wrong", { tanMethods: ["sms"] }, () => "000000"],
    ["cancelled", { tanMethods: ["sms"] }, () => Promise.reject(new Error("Escape"))],
    ["declined in the app", { approval: "declined" }, undefined],
  ])("fails it when it is %s", async (_, fints, answer) => {
    const { bank, pay } = await start({ fints, library: { prompt: person(answer).prompt } });
    expect((await pay()).status).toBe("failed");
    bank.fints.approve();
    expect(bank.payments()).toEqual([]);
  });

  it.each([
    ["the bank's polls", { fints: { approval: "never", maxPolls: 2 } }],
    [
      "the user's time",
      { fints: { approval: "never", pollWait: 30, payeeCheck: "none" }, settings: { approvalTimeout: 1 } },
    ],
  ])("leaves it unknown when %s run out, holds the next one back, and finds a late approval", async (_, options) => {
    const { bank, banking, account, later } = await start(options);
    const job = await banking.queue.enqueue({ type: "transfer", account, ...BATCH[0] });
    const next = await banking.queue.enqueue({ type: "transfer", account, ...BATCH[1] });
    expect((await banking.queue.execute()).jobs).toMatchObject([{ status: "unknown" }, { status: "needs-person" }]);
    await banking.queue.cancel(next.id);
    expect((await later(job)).status).toBe("unknown");
    bank.fints.approve();
    expect((await later(job)).status).toBe("done");
    expect([paymentOrders(bank).length, bank.payments().length]).toEqual([1, 1]);
  });
});

describe("the bank's answer", () => {
  it.each([
    ["payment", "9210", "failed"],
    ["payment", "9010", "failed"],
    ["payment", "9255", "failed"],
    ["payment", "9250", "failed"],
    ["payment", "9000", "unknown"],
    ["payment", "9390", "unknown"],
    ["payment", "9800", "unknown"],
    ["challenge", "9230", "failed"],
    ["challenge", "9000", "unknown"],
    ["challenge", "9010", "unknown"],
    ["challenge", "9120", "unknown"],
    ["challenge", "9311", "unknown"],
    ["challenge", "9951", "unknown"],
    ["challenge", "3997", "pending"],
  ])("to the %s with %s leaves it %s, in the bank's words", async (only, code, status) => {
    const { bank, pay } = await start();
    bank.fault({ kind: "fints-code", code, message: "So steht es.", only });
    const job = await pay();
    expect(job.status).toBe(status);
    if (job.error) expect(job.error.message).toContain(`${code}: So steht es.`);
    expect(paymentOrders(bank)).toHaveLength(1);
  });

  it("names a lack of funds", async () => {
    const { pay } = await start();
    expect(await pay({ amount: "99999" })).toMatchObject({ status: "failed", error: { code: "insufficient-funds" } });
  });
});

describe("a lost reply", () => {
  const lose = (bank, only = "challenge") => bank.fault({ kind: "drop", when: "after", only, times: 1 });

  it.each([
    ["a booked row", { fints: { statusProtocol: false } }, {}, "done"],
    ["a pending row", { settlement: "manual", fints: { statusProtocol: false } }, {}, "pending"],
    ["the list of dated transfers", { fints: { statusProtocol: false } }, { date: "2026-04-01" }, "pending"],
    ["the list of dated debits", { fints: { statusProtocol: false } }, { type: "debitnote", ...DEBITS[0] }, "pending"],
    ["the bank's record of a dated batch", {}, { date: "2026-04-01", payments: BATCH }, "pending"],
    ["the bank's record of a refusal", {}, { amount: "99999" }, "failed"],
    ["nothing, if the bank shows nothing", { settlement: "manual", listsPending: false }, {}, "unknown"],
  ])("is settled by %s", async (_, options, request, status) => {
    const { bank, pay, later } = await start(options);
    lose(bank);
    const job = await pay(request);
    expect([job.status, (await later(job)).status]).toEqual(["unknown", status]);
    expect(paymentOrders(bank)).toHaveLength(1);
  });

  it("to a login sends no payment, and to a logout changes none", async () => {
    const { bank, pay } = await start();
    lose(bank, "sign-on");
    expect((await pay()).status).toBe("failed");
    lose(bank, "sign-off");
    expect((await pay({ amount: "2" })).status).toBe("done");
    expect(messagesAt(bank).filter((text) => text.includes("HKCCS"))).toHaveLength(1);
  });
});
