import { describe, expect, it } from "vitest";
import { ANNA, fintsSettings, person, startFintsBank, withFintsLogin } from "../support/fints-bank.ts";
import { runPaymentModel } from "../support/payment-model.ts";

// PAYMENTS=2000 makes a long run, and SEED another one.
const PAYMENTS = Number(process.env.PAYMENTS ?? 60);

/** Each takes a payment through other messages. The sandbox bank pays every repeat. */
const BANKS = [
  { tanFor: [] },
  { approval: 0, payeeCheck: "confirmed", statusProtocol: false },
  { payeeCheck: "polled", camt: "none" },
  { tanMethods: ["sms"] },
];
const LOSSES = [{ kind: "drop" }, { kind: "http-status", status: 502 }, { kind: "garbled" }, { kind: "cut-off" }];
const { prompt } = person(() => "123456");

const FINTS_ROUTE = {
  library: { prompt: { ...prompt, confirm: async () => false } },
  async start({ banking, dice }) {
    const bank = await startFintsBank({ overdraft: true, historyDays: 3, fints: dice.pick(BANKS) });
    const user = {
      name: "bank",
      provider: "fints",
      settings: fintsSettings(bank),
      secrets: { password: bank.password },
    };
    const [account] = (await banking.users.add(user)).accounts;
    return {
      account,
      largestBatch: 3,
      request: (amounts) => ({ type: "transfer", payments: amounts.map((amount) => ({ amount, party: ANNA })) }),
      received: () => bank.payments().map(({ amount }) => ({ amount, state: "paid" })),
      loseReply() {
        const only = dice.pick(["sign-on", "payment", "payment", "payee-check", "challenge", "challenge", "sign-off"]);
        bank.fault({ ...dice.pick(LOSSES), when: dice.pick(["before", "after"]), only, times: 1 });
      },
      mend: bank.clearFaults,
    };
  },
};

it(
  "whatever happens, nothing is at the bank twice and each status is true or unknown",
  async () => {
    const tally = await runPaymentModel(FINTS_ROUTE, { payments: PAYMENTS, seed: Number(process.env.SEED ?? 1) });
    if (process.env.PAYMENTS) console.log(JSON.stringify(tally));
    for (const event of ["killed", "loseReply", "ended paid"]) expect(tally[event], event).toBeGreaterThan(0);
  },
  120_000 + PAYMENTS * 1000,
);

/** Lets `index` requests pass, and holds the next. Undefined if the run ends before it. */
async function holdMessage(bank, index, when, ended) {
  const holds = Array.from({ length: index + 1 }, () => bank.hold({ when }));
  const last = holds.pop();
  for (const hold of holds) void hold.reached.then(hold.release);
  const isReached = await Promise.race([last.reached.then(() => true), ended.then(() => false)]);
  if (!isReached) for (const hold of [...holds, last]) await hold.release();
  return isReached ? last : undefined;
}

/** A run's status must be true, and once the user has asked again it must be the whole truth where the bank has it. */
async function expectTruth({ bank, banking }, amount, where) {
  const atBank = () => bank.payments().filter((payment) => payment.amount === amount).length;
  const status = async () => (await banking.payments.list()).find((payment) => payment.amount === amount).status;
  // The user's finger reaches the app late.
  bank.fints.approve();
  expect(`${await status()} ${atBank()}`, where).toMatch(/^(paid 1|unknown [01]|(waiting|rejected) 0)$/);
  await banking.queue.execute();
  expect(`${await status()} ${atBank()}`, where).toMatch(/^(paid 1|(unknown|rejected) 0)$/);
}

describe.each([...BANKS, { tanFor: ["login", "payments"], approval: 2, payeeCheck: "stepwise" }])(
  "at a bank with %j",
  (fints) => {
    it("a reply lost at any message pays nothing twice", async () => {
      const setup = await withFintsLogin({ fints, historyDays: 3, library: { prompt } });
      const { bank, banking, account } = setup;
      const give = async (amount) => {
        const { id } = await banking.queue.enqueue({ type: "transfer", account, amount, party: ANNA, key: amount });
        await banking.queue.execute({ jobs: [id] });
      };
      const before = bank.requests.length;
      await give("0.50");
      const messages = bank.requests.length - before;
      expect(messages).toBeGreaterThanOrEqual(3);
      for (let index = 0; index < messages; index++) {
        for (const [when, cents] of [
          ["before", "01"],
          ["after", "02"],
        ]) {
          const amount = `${index + 1}.${cents}`;
          if (index > 0) bank.fault({ kind: "slow", ms: 0, times: index });
          bank.fault({ kind: "drop", when, times: 1 });
          await give(amount);
          await expectTruth(setup, amount, `${when} message ${index + 1}`);
          await give(amount);
        }
      }
      const amounts = bank.payments().map(({ amount }) => amount);
      expect(amounts).toEqual([...new Set(amounts)]);
    });
  },
);

it("a process killed at any message pays nothing twice", async () => {
  const setup = await withFintsLogin({ fints: { payeeCheck: "polled" }, historyDays: 3 });
  const { bank, banking, tool } = setup;
  let kills = 0;
  for (let index = 0; kills === index; index++) {
    const amount = `${index + 1}.00`;
    const script = [
      "transfer",
      "--account",
      "1001",
      "--riban",
      ANNA.iban,
      "--rname",
      ANNA.name,
      "--value",
      amount,
      "--key",
      amount,
      "-x",
    ];
    const run = tool.start(script);
    const held = await holdMessage(bank, index, "after", run.done);
    if (held) kills += Number(run.child.kill("SIGKILL"));
    await run.done;
    await held?.release();
    await tool.run(script);
    await expectTruth(setup, amount, `message ${index + 1}`);
    // Or the next run would ask after it, in messages of its own.
    for (const { id, status } of await banking.queue.list()) {
      if (status === "unknown") await banking.queue.resolve(id, { sent: false, force: true });
    }
  }
  // Login, order, payee check, confirmed order, poll and logout.
  expect(kills).toBe(6);
  expect(bank.payments().map(({ amount }) => amount)).toEqual(["1.00", "4.00", "5.00", "6.00", "7.00"]);
});
