import fc from "fast-check";
import { expect, it } from "vitest";
import { killedAt, withLogin } from "../support/sandbox.ts";

const PAYMENTS = Number(process.env.PAYMENTS ?? 30);
const BANKS = [{ sync: "full" }, { sync: "lite", fileRecovery: true }, { sync: "none", profile: "nobody" }];

const fault = fc.oneof(
  fc.constant({}),
  fc.record({ kill: fc.integer({ min: 1, max: 12 }) }),
  fc.record({ killWhileHeld: fc.constantFrom("before", "after") }),
  {
    weight: 3,
    arbitrary: fc.record({
      atBank: fc.constantFrom(
        { kind: "drop" },
        { kind: "drop", partWay: true },
        { kind: "http-status", status: 502 },
        { kind: "html" },
        { kind: "garbled" },
        { kind: "cut-off" },
        { kind: "silent" },
      ),
      when: fc.constantFrom("before", "after"),
      times: fc.integer({ min: 1, max: 2 }),
    }),
  },
);

/** One run of a user's script, in a real process, with a fault; then the script again, as cron would. */
async function pay({ bank, tool, banking }, amount, { kill, killWhileHeld, atBank, when, times }) {
  const script = `transfer --account 1001 --raccount 1002 --value ${amount}:USD --key order-${amount} -x`;
  if (atBank) bank.fault({ ...atBank, when, times, only: "payment" });
  const held = killWhileHeld && bank.hold({ only: "payment", when: killWhileHeld });
  if (held) {
    const run = tool.start(script);
    await Promise.race([held.reached, run.done]);
    run.child.kill("SIGKILL");
    await run.done;
    await held.release();
  } else await tool.run(script, kill ? killedAt(kill) : {});
  if (kill) await tool.run(script);
  await banking.queue.execute();
  bank.clearFaults();
}

it.each(BANKS)(
  "random faults at a bank with %j double no payment and hide none",
  async (settings) => {
    // The library's clock is a minute ahead, so that it need not wait before it looks a lost order up.
    const library = { now: () => new Date(Date.now() + 70_000) };
    const setup = await withLogin({
      ...settings,
      paysRepeats: true,
      overdraft: true,
      settings: { timeout: 2 },
      library,
    });
    const { bank, banking } = setup;
    const tally = { done: 0, failed: 0, unknown: 0 };
    const faults = fc.sample(fault, { seed: BANKS.indexOf(settings), numRuns: Math.ceil(PAYMENTS / BANKS.length) });
    for (const [index, planned] of faults.entries()) {
      const amount = `${index + 1}.00`;
      await pay(setup, amount, planned);
      const job = await banking.queue.get(String(index + 1));
      const atBank = bank.payments().filter((payment) => payment.amount === amount).length;
      const truthful = [
        ["done", 1],
        ["failed", 0],
        ["unknown", 0],
        ["unknown", 1],
      ];
      expect([job.status, atBank], JSON.stringify(planned)).toBeOneOf(truthful);
      tally[job.status]++;
      // As a user would, after looking at the bank.
      if (job.status === "unknown") await banking.queue.resolve(job.id, { sent: atBank === 1 });
    }
    const paid = (await banking.queue.list()).filter((job) => job.status === "done");
    expect(bank.payments().map(({ amount }) => amount)).toEqual(paid.map((job) => job.order.payments[0].amount));
    expect(tally.done).toBeGreaterThan(0);
    if (process.env.PAYMENTS) console.log(JSON.stringify({ ...settings, ...tally, atBank: paid.length }));
  },
  PAYMENTS * 10_000,
);
