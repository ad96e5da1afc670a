import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { changing, openUser } from "../support/ofx-bank.ts";
import { itWith } from "../support/outside.ts";
import { scratch } from "../support/scratch.ts";

const OWN = { party: { accountNumber: "1002" } };
const ELSEWHERE = { party: { name: "Ada", bankCode: "021000021", accountNumber: "5550001" } };
const ADDRESS = { street: "1 Main St", city: "Springfield", state: "IL", postalCode: "62701", phone: "555-0100" };
const BILL = { bill: true, purpose: "Rent & <water>", party: { name: "A & B", accountNumber: "77", address: ADDRESS } };
const MONTHLY = { recurrence: { frequency: "monthly", count: 3 }, date: "2025-04-01" };
const ORDERS = { "within the bank": OWN, "to another bank": ELSEWHERE, "for a bill": BILL };

const LOST_REPLY = { kind: "drop", when: "after" };
const LOST_REQUEST = { kind: "drop", when: "before" };

const withId = (id) => (reply) => reply.replace(/<TRNUID>[^<]*<\/TRNUID>/, id && `<TRNUID>${id}</TRNUID>`);
const asRefusal = (reply) => reply.replace(/<INTRARS>.*<\/INTRARS>/s, "").replace(/(<TRNUID>.*?<CODE>)0/s, "$110504");

/** A bank that pays every repeat, unless the options say otherwise. */
async function openPayer({ bank, ...options } = {}) {
  const world = await openUser({ bank: { paysRepeats: true, ...bank }, ...options });
  const { queue } = world.banking;
  const account = await world.account("1001");
  const request = (order) => ({ type: "transfer", account, amount: "12.34", currency: "USD", ...order });
  const run = async (job) => (await queue.execute({ jobs: [job.id] })).jobs[0];
  return {
    ...world,
    request,
    async pay(order = OWN, fault = undefined) {
      if (fault) world.bank.fault({ ...fault, only: "payment", times: 1 });
      return run(await queue.enqueue(request(order)));
    },
    poll(job, seconds = 5) {
      world.wait(seconds);
      return run(job);
    },
    sent: () => world.bank.requests.filter(({ kinds }) => kinds.includes("payment")),
  };
}

describe("a payment", () => {
  it.each(Object.entries(ORDERS))("%s is pending until the bank pays it", async (_, order) => {
    const { pay, poll, bank } = await openPayer({ bank: { settlement: "manual" } });
    const job = await pay(order);
    expect([job.status, (await poll(job)).status]).toEqual(["pending", "pending"]);
    expect(bank.payments()).toMatchObject([{ trnuid: job.order.reference, amount: "12.34", from: "1001" }]);
    bank.settle(bank.payments()[0].id);
    expect((await poll(job)).status).toBe("done");
  });

  it("for a bill falls due after the bank's processing days", async () => {
    const { pay, bank } = await openPayer({ bank: { daysToPay: 2, daysOff: ["SATURDAY", "SUNDAY"] } });
    expect((await pay(BILL)).status).toBe("pending");
    expect(bank.payments()).toMatchObject([{ due: "2025-03-18" }]);
  });

  it.each(["AVAIL", "PEND"])("for a bill is refused while the enrolment is %s", async (billPayStatus) => {
    const { pay, bank, banking, sent } = await openPayer({ bank: { billPayStatus } });
    await expect(pay(BILL)).rejects.toThrow(/bill payment is not active/);
    expect(sent()).toEqual([]);
    bank.configure({ billPayStatus: "ACTIVE" });
    await banking.users.refresh("home");
    expect((await pay(BILL)).status).toBe("done");
  });

  it("takes the type of the user's own account, and else checking", async () => {
    const { pay, bank } = await openPayer();
    expect([(await pay(OWN)).status, (await pay(ELSEWHERE)).status]).toEqual(["done", "done"]);
    expect(bank.payments()).toMatchObject([
      { service: "intrabank", to: { accountType: "savings" } },
      { service: "interbank", to: { accountType: "checking", bankCode: "021000021" } },
    ]);
  });

  it.each(["full", "lite"])("fails when a bank with %s synchronisation later finds no funds", async (sync) => {
    const { pay, poll, bank } = await openPayer({ bank: { sync } });
    const job = await pay({ ...OWN, date: "2025-03-20" });
    expect(bank.payments()).toMatchObject([{ due: "2025-03-20", status: "accepted" }]);
    bank.fail(bank.payments()[0].id, "no-funds");
    expect(await poll(job)).toMatchObject({ status: "failed", error: { code: "insufficient-funds" } });
  });

  it("stays pending while the bank cannot be asked", async () => {
    const { pay, poll, bank } = await openPayer({ bank: { settlement: "manual" } });
    const job = await pay();
    bank.fault({ kind: "ofx-status", code: 2000, at: "sign-on" });
    expect(await poll(job)).toMatchObject({ status: "pending", error: { code: "bank-error" } });
  });

  it("stays pending, with no error, at a bank that has no profile and no way to ask", async () => {
    const rewrite = (text, forward) => (text.includes("SYNCRQ>") ? { status: 400 } : forward(text));
    const { pay, poll } = await openPayer({ bank: { profile: "nobody", settlement: "manual" }, rewrite });
    expect(await poll(await pay())).toMatchObject({ status: "pending", error: null });
  });

  it.each([
    ["20250314", "done"],
    ["20250315", "pending"],
  ])("whose reply has no processing code but is posted on %s is %s", async (day, status) => {
    const rewrite = changing("<INTRARQ>", (reply) =>
      reply.replace(/(<\/XFERINFO>).*(<\/INTRARS>)/s, `$1<DTPOSTED>${day}</DTPOSTED>$2`),
    );
    const { pay } = await openPayer({ rewrite });
    expect((await pay()).status).toBe(status);
  });

  it.each([
    [["-12.34"], "done"],
    [["-0.50"], "pending"],
    [["-12.34", "12.34"], "pending"],
  ])("that the bank names only in statement rows of %j is %s", async (amounts, status) => {
    const { pay, poll, relay } = await openPayer({
      bank: { sync: "lite", settlement: "manual" },
      rewrite: (text, forward) => forward(text),
    });
    let serverId = "";
    const row = (amount) =>
      `<STMTTRN><TRNTYPE>XFER</TRNTYPE><DTPOSTED>20250314</DTPOSTED><TRNAMT>${amount}</TRNAMT><FITID>${amount}</FITID><SRVRTID>${serverId}</SRVRTID></STMTTRN>`;
    relay.rewrite = async (text, forward) => {
      const reply = await forward(text);
      serverId ||= /<SRVRTID>([^<]*)/.exec(reply)?.[1] ?? "";
      if (text.includes("<REFRESH>")) return reply.replace(/<INTRATRNRS>.*<\/INTRATRNRS>/s, "");
      return reply.replace("</BANKTRANLIST>", `${amounts.map(row).join("")}</BANKTRANLIST>`);
    };
    expect(await poll(await pay())).toMatchObject({ status, error: null });
  });

  it("stays pending, with no error, when the bank refuses a refresh that its profile never promised", async () => {
    const rewrite = async (text, forward) =>
      text.includes("SYNCRQ>")
        ? { status: 400 }
        : (await forward(text)).replace(/<REFRESHSUPT>\w(<\/REFRESHSUPT>)?/g, "");
    const { pay, poll } = await openPayer({ bank: { sync: "lite", settlement: "manual" }, rewrite });
    expect(await poll(await pay())).toMatchObject({ status: "pending", error: null });
  });

  const cancellable = Object.entries(ORDERS).flatMap(([name, order]) => [
    [name, order],
    [`${name}, monthly,`, { ...order, ...MONTHLY }],
  ]);

  it.each(cancellable)("%s can be cancelled", async (_, order) => {
    const { pay, bank, banking } = await openPayer({ bank: { settlement: "manual" } });
    expect((await banking.queue.cancel((await pay(order)).id)).status).toBe("cancelled");
    expect(bank.payments()).toMatchObject([{ status: "cancelled" }]);
  });

  it("is found paid when it is too late to cancel", async () => {
    const { pay, bank, banking } = await openPayer({ bank: { settlement: "manual" } });
    const job = await pay();
    bank.settle(bank.payments()[0].id);
    await expect(banking.queue.cancel(job.id)).rejects.toThrow(/is done/);
  });

  it("as a standing order is listed", async () => {
    const { pay, ask } = await openPayer();
    await pay({ ...BILL, ...MONTHLY });
    const { context } = await ask(["standing-orders", "1001"]);
    expect(context.accounts[0].standingOrders.at(-1)).toMatchObject({
      amount: "-12.34",
      payee: "A & B",
      purpose: BILL.purpose,
      count: 3,
      firstDate: "2025-04-01",
    });
  });

  it("as a standing bill payment is listed where the bank lists no accounts", async () => {
    const { banking, ask } = await openUser({ bank: { listsAccounts: false } });
    const account = await banking.accounts.add({ user: "home", accountNumber: "1001", type: "checking" });
    await banking.queue.enqueue({ type: "transfer", account, amount: "12.34", currency: "USD", ...BILL, ...MONTHLY });
    await banking.queue.execute();
    const { context } = await ask(["standing-orders", "1001"]);
    expect(context.accounts[0].standingOrders.map(({ payee }) => payee)).toContain("A & B");
  });

  it("fails when the bank refuses it, and again when it is retried", async () => {
    const { pay, poll, bank, banking } = await openPayer({ bank: { paysRepeats: false } });
    const job = await pay({ ...OWN, amount: "9999999.00" });
    expect(job).toMatchObject({ status: "failed", error: { code: "insufficient-funds" } });
    expect((await poll(await banking.queue.retry(job.id))).status).toBe("failed");
    expect(bank.payments()).toEqual([]);
  });

  it.each([
    ["done", "an acceptance with another TRNUID", withId("1")],
    ["done", "an acceptance with none", withId("")],
    ["failed", "a refusal with the TRNUID 0", (reply) => withId("0")(asRefusal(reply))],
  ])("is %s after %s", async (status, _, change) => {
    const { pay } = await openPayer({ bank: { profile: "nobody" }, rewrite: changing("<INTRARQ>", change) });
    expect((await pay()).status).toBe(status);
  });

  it("goes plainly to a bank that refuses the synchronisation that it promised", async () => {
    const rewrite = (text, forward) => (text.includes("SYNCRQ>") ? { status: 400 } : forward(text));
    expect((await (await openPayer({ rewrite })).pay()).status).toBe("done");
  });

  it("fails unsent when the bank cannot be reached", async () => {
    const { pay, bank } = await openPayer({ bank: { profile: "nobody" } });
    await bank.close();
    expect(await pay()).toMatchObject({ status: "failed", sentAt: undefined, error: { code: "unreachable" } });
  });

  it("fails when another order makes its token stale", async () => {
    const { pay, bank, relay } = await openPayer({ rewrite: (text, forward) => forward(text) });
    relay.rewrite = async (text, forward) => {
      if (text.includes("<INTRARQ>")) await forward(text.replace(/<TRNUID>[^<]*/, "<TRNUID>other"));
      return forward(text);
    };
    expect(await pay()).toMatchObject({ status: "failed", error: { code: "out-of-step" } });
    expect(bank.payments()).toMatchObject([{ trnuid: "other" }]);
  });

  it("is not repeated for a cookie: a query fetches that first", async () => {
    const { pay, sent } = await openPayer({ bank: { cookieFirst: true, sync: "none" } });
    expect((await pay()).status).toBe("done");
    expect(sent()).toHaveLength(1);
  });

  it("is not repeated for a challenge", async () => {
    const prompt = { ask: async () => "green", confirm: async () => true };
    const { pay, sent, bank, banking } = await openPayer({ bank: { sync: "none", paysRepeats: true }, prompt });
    bank.configure({ challenges: [{ id: "MFA5", answer: "green" }] });
    expect((await pay()).status).toBe("needs-person");
    expect([sent().length, bank.payments().length]).toEqual([1, 0]);
    expect((await banking.queue.execute()).jobs).toMatchObject([{ status: "done" }]);
    expect(bank.payments()).toHaveLength(1);
  });

  it("is not sent in a currency that the account turns out not to have", async () => {
    const { pay, sent } = await openPayer();
    expect(await pay({ ...OWN, currency: "EUR" })).toMatchObject({
      status: "failed",
      error: { code: "order-refused" },
    });
    expect(sent()).toEqual([]);
  });
});

describe("an order", () => {
  it("is previewed without credentials, with a note on the purpose", async () => {
    const { banking, request, bank } = await openPayer();
    const { prepared } = await banking.queue.preview(request({ ...ELSEWHERE, purpose: "Rent" }));
    expect(prepared.preview).toContain("<INTERRQ>");
    expect(prepared.preview).not.toContain(bank.password);
    expect(prepared.notes.join()).toContain("carries no purpose");
  });

  it("is refused with its reason", async () => {
    const { banking, request } = await openPayer();
    const refusals = [
      [{ party: { accountNumber: "1001" } }, "paying account itself"],
      [{ party: { accountNumber: "1004" } }, "no transfers to account 1004"],
      [{ party: { iban: "DE89370400440532013000" } }, "carries no IBAN"],
      [{ party: { accountNumber: "1".repeat(23) } }, "22 characters"],
      [{ ...BILL, party: { ...BILL.party, name: "n".repeat(33) } }, "32 characters"],
      [{ bill: true, ...ELSEWHERE }, "payee's address"],
    ];
    for (const [order, words] of refusals) await expect(banking.queue.enqueue(request(order))).rejects.toThrow(words);
  });
});

describe("a lost reply", () => {
  const afterPaying = [
    LOST_REPLY,
    { kind: "http-status", status: 500, when: "after" },
    { kind: "garbled" },
    { kind: "cut-off" },
    { kind: "html", when: "after" },
  ];

  it.each(afterPaying)("of the kind %o is settled by synchronising", async (fault) => {
    const { pay, poll, sent } = await openPayer();
    const job = await pay(OWN, fault);
    expect(job.error.message).not.toMatch(/try again/i);
    expect([job.status, (await poll(job)).status]).toEqual(["unknown", "done"]);
    expect(sent()).toHaveLength(1);
  });

  it.each([
    ["is about another amount", (reply) => withId("1")(reply).replace("12.34", "12.35")],
    ["is about another recipient", (reply) => withId("0")(reply).replace(">1002<", ">1003<")],
    ["refuses another TRNUID", (reply) => withId("1")(asRefusal(reply))],
    ["has no wrapper", (reply) => reply.replace(/<BANKMSGSRSV1>.*<\/BANKMSGSRSV1>/s, "")],
    [
      "is a general sign-on error",
      (reply) => reply.replace(/<BANKMSGSRSV1>.*<\/BANKMSGSRSV1>/s, "").replace("<CODE>0", "<CODE>2000"),
    ],
    ["calls it a duplicate", (reply) => reply.replace(/(<TRNUID>.*?<CODE>)0/s, "$12019")],
    ["gives both an error and an id", (reply) => reply.replace(/(<TRNUID>.*?<CODE>)0/s, "$12000")],
    ["is only a cookie", () => ({ headers: { "set-cookie": "a=b" } })],
  ])("is assumed when the reply %s", async (_, change) => {
    const { pay, poll, sent } = await openPayer({
      bank: { profile: "nobody" },
      rewrite: changing("<INTRARQ>", change),
    });
    const job = await pay();
    expect([job.status, (await poll(job)).status]).toEqual(["unknown", "unknown"]);
    expect(sent()).toHaveLength(1);
  });

  it.each(Object.entries(ORDERS))(
    "to a request %s that never arrived leads to the same file again",
    async (_, order) => {
      const { pay, poll, sent, bank } = await openPayer();
      const job = await pay(order, LOST_REQUEST);
      expect((await poll(job)).status).toMatch(/done|pending/);
      expect(sent().map(({ text }) => text)).toEqual([sent()[0].text, sent()[0].text]);
      expect(bank.payments()).toHaveLength(1);
    },
  );

  it("after a timeout is waited out, and the late original is then refused", async () => {
    const { pay, poll, sent, bank } = await openPayer({ settings: { timeout: 2 } });
    const hold = bank.hold({ only: "payment" });
    const job = await pay();
    expect((await poll(job)).status).toBe("unknown");
    expect(sent()).toHaveLength(1);
    expect((await poll(job, 60)).status).toBe("done");
    await hold.release();
    expect(bank.payments()).toHaveLength(1);
  });

  it.each([LOST_REPLY, LOST_REQUEST])("of the kind %o is settled by file recovery", async (fault) => {
    const { pay, poll, ask, bank } = await openPayer({ bank: { sync: "lite", fileRecovery: true } });
    const job = await pay(OWN, fault);
    expect((await poll(job)).status).toBe("done");
    expect(bank.payments()).toHaveLength(1);
    await ask(["balance", "1001"]);
    expect(bank.requests.at(-1).text).toContain('NEWFILEUID="NONE"');
  });

  it.each([
    ["there is no profile", { profile: "nobody", fileRecovery: true }, {}, 5],
    ["the bank keeps no history", { sync: "lite" }, {}, 5],
    ["the bank has lost its history", { losesHistory: true }, {}, 5],
    ["a day has passed", {}, {}, 86_400],
    ["file recovery would not be prompt", { sync: "lite", fileRecovery: true }, {}, 3600],
    ["files have no id", { sync: "lite", fileRecovery: true }, { fileUid: false }, 5],
  ])("stays unknown, with nothing sent again, when %s", async (_, bank, settings, seconds) => {
    const { pay, poll, sent } = await openPayer({ bank, settings });
    const job = await pay(OWN, bank.losesHistory ? LOST_REPLY : LOST_REQUEST);
    expect((await poll(job, seconds)).status).toBe("unknown");
    expect(sent()).toHaveLength(1);
  });

  it("stays unknown when the bank has withdrawn file recovery since", async () => {
    const { pay, poll, sent, bank } = await openPayer({ bank: { sync: "lite", fileRecovery: true } });
    const job = await pay(OWN, LOST_REPLY);
    bank.configure({ fileRecovery: false });
    expect((await poll(job)).status).toBe("unknown");
    expect(sent()).toHaveLength(1);
  });

  const withoutHistory = (reply) => reply.replace(/<INTRATRNRS>.*<\/INTRATRNRS>/s, "");

  it.each([
    ["file recovery", { sync: "lite" }, (reply) => reply.replaceAll("<RESPFILEER>N", "<RESPFILEER>Y")],
    ["a history, and moves its token", { settlement: "manual" }, withoutHistory],
    ["a history, and books the order", {}, (reply) => withoutHistory(reply).replace(/<TOKEN>\d+/, "<TOKEN>0")],
  ])("is not sent again to a bank that only claims %s", async (_, options, change) => {
    const rewrite = async (text, forward) => {
      const reply = await forward(text.replace("<REJECTIFMISSING>Y", "<REJECTIFMISSING>N"));
      return text.includes("<INTRARQ>") ? { status: 502 } : change(reply);
    };
    const { pay, poll, bank } = await openPayer({ bank: options, rewrite });
    const job = await pay();
    expect((await poll(job)).status).toBe("unknown");
    expect(bank.payments()).toHaveLength(1);
  });

  it.each([{ profile: "nobody" }, { sync: "lite" }])("holds back nothing at a bank with %j", async (options) => {
    const { pay, bank } = await openPayer({ bank: options });
    expect([(await pay(OWN, LOST_REPLY)).status, (await pay(ELSEWHERE)).status]).toEqual(["unknown", "done"]);
    expect(bank.payments()).toHaveLength(2);
  });

  it("holds back the login's other payments until it is settled", async () => {
    const { pay, poll, bank, banking } = await openPayer();
    const lost = await pay(OWN, LOST_REPLY);
    const held = await pay(ELSEWHERE);
    expect(held).toMatchObject({ status: "failed", error: { code: "other-payment-unknown" } });
    await poll(lost);
    expect((await poll(await banking.queue.retry(held.id))).status).toBe("done");
    expect(bank.payments()).toHaveLength(2);
  });

  it("in a restored backup is looked up and never sent", async () => {
    const { banking, request, open, sent, wait } = await openPayer();
    const paid = await banking.queue.enqueue(request(OWN));
    await banking.queue.enqueue(request(ELSEWHERE));
    const file = join(scratch(), "backup");
    await banking.backup(file);
    await banking.queue.execute({ jobs: [paid.id] });
    const restored = await open({ home: scratch() });
    await restored.restore(file);
    wait(600);
    expect((await restored.queue.execute()).jobs.map((job) => job.status)).toEqual(["done", "unknown"]);
    expect(sent()).toHaveLength(1);
  });
});

describe("every kind of request", () => {
  const DTDS = "/usr/share/libofx7/libofx/dtd";
  const validators = {
    160: (text) =>
      spawnSync("onsgmls", ["-s", `${DTDS}/opensp.dcl`, `${DTDS}/ofx160.dtd`, "-"], {
        input: text.slice(text.indexOf("<OFX>")),
      }),
    220: (input) => spawnSync("xmllint", ["--noout", "--nonet", "--dtdvalid", `${DTDS}/ofx201.dtd`, "-"], { input }),
  };
  // Version 2.2 is checked against the DTD of 2.0.1, which is older than these elements.
  const NEWER = /<(CLIENTUID|INCLUDEPENDING)>[^<]*(<\/\1>)?/g;

  for (const [ofxVersion, validate] of Object.entries(validators)) {
    itWith(
      "onsgmls",
      "xmllint",
      DTDS,
    )(`is valid by the DTD in version ${ofxVersion}`, async () => {
      const rewrite = changing("<INVSTMTRQ>", (reply) => reply.replace(/<SECLISTMSGSRSV1>.*<\/SECLISTMSGSRSV1>/s, ""));
      const { ask, pay, poll, bank, banking } = await openPayer({
        bank: { settlement: "manual" },
        settings: { ofxVersion },
        rewrite,
      });
      await ask(...bank.accounts.map(({ number }) => ["balance", number]), ["standing-orders", "1001"]);
      await ask(
        ...bank.accounts.map(({ number }) => ["transactions", number, { from: "2025-03-01", to: "2025-03-14" }]),
      );
      const singles = [
        ...Object.values(ORDERS),
        { party: { accountNumber: "1003" } },
        { bill: true, party: { payeeId: "9", accountNumber: "77" } },
      ];
      for (const order of [...singles, ...Object.values(ORDERS).map((one) => ({ ...one, ...MONTHLY }))]) {
        await banking.queue.cancel((await poll(await pay(order))).id);
      }
      await banking.users.changePassword("home", "another");
      const texts = bank.requests.map(({ text }) => (ofxVersion === "220" ? text.replace(NEWER, "") : text));
      const names =
        "PINCH PROF ACCTINFO STMT CCSTMT INVSTMT SECLIST PMTINQ INTRACAN INTERCAN PMTCANC RECINTRA RECINTER RECPMT RECPMTCANC";
      for (const name of names.split(" ")) expect(texts.join()).toContain(`<${name}RQ>`);
      const shapes = new Map(texts.map((text) => [text.match(/<\w+>/g).join(), text]));
      for (const text of shapes.values()) {
        const { status, stderr } = validate(text);
        expect(status, `${stderr}\n${text}`).toBe(0);
      }
    });
  }
});
