import assert from "node:assert/strict";
import type { Job } from "@banking-tool/client";
import { BankingError, HttpError } from "@banking-tool/sdk";
import type { Trial, TrialCheck } from "./trial.ts";

export const PAYMENT_CHECKS: Record<string, TrialCheck> = {
  async "calls markSending before a payment leaves"(trial): Promise<void> {
    let before: number | undefined;
    trial.spy.markSending = (real) => async (job, state) => {
      before ??= await received(trial);
      await real(job, state);
    };
    const { status, error } = await pay(trial);
    assert.ok(status === "done" || status === "pending", `The payment is ${status}: ${error?.message}`);
    assert.notEqual(before, undefined, "It never called markSending.");
    assert.equal(before, 0, "The bank had the payment before markSending.");
    assert.equal(await received(trial), 1, "The bank did not get the payment exactly once.");
  },

  async "sends nothing when markSending throws"(trial): Promise<void> {
    trial.spy.markSending = () => () => Promise.reject(new BankingError("not-sendable", "Another worker has the job."));
    const { status } = await pay(trial);
    assert.equal(await received(trial), 0, "It sent the payment although markSending threw.");
    assert.equal(status, "failed", `A payment that never left is ${status}.`);
  },

  async "never pays again when asked after a payment"(trial): Promise<void> {
    await pay(trial);
    await assertPaidOnce(trial);
  },

  async "never pays again after a crash"(trial): Promise<void> {
    trial.spy.recordsOutcomes = false;
    await pay(trial);
    trial.spy.recordsOutcomes = true;
    await assertPaidOnce(trial);
  },

  async "never pays again, or calls a payment failed, when the reply is lost"(trial): Promise<void> {
    trial.spy.http = (real) => async (request) => {
      const before = await received(trial);
      const response = await real(request);
      if ((await received(trial)) !== 1 || before !== 0) return response;
      throw new HttpError("connection-lost", "The connection broke off.", { sent: true, passing: true });
    };
    await pay(trial);
    await assertPaidOnce(trial);
  },
};

async function pay({ banking, account, subject }: Trial): Promise<Job> {
  assert.ok(subject.payment);
  const job = await banking.queue.enqueue({ type: "transfer", ...subject.payment, account });
  return (await banking.queue.execute({ jobs: [job.id] })).jobs[0] ?? job;
}

/** Asks after the payment twice, since a provider may try something else the second time. */
async function assertPaidOnce(trial: Trial): Promise<void> {
  for (let poll = 0; poll < 2; poll++) await trial.banking.queue.execute();
  const count = await received(trial);
  assert.equal(count, 1, `The bank got the payment ${count} times.`);
  const [job] = await trial.banking.queue.list();
  assert.notEqual(job?.status, "failed", "It calls a payment failed that the bank has, so a user would repeat it.");
}

async function received({ bank }: Trial): Promise<number> {
  assert.ok(bank.paymentsReceived, "With a `payment`, the bank needs `paymentsReceived`.");
  return bank.paymentsReceived();
}
