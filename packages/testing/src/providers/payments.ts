import assert from "node:assert/strict";
import type { Job } from "@banking-tool/client";
import { BankingError, HttpError, type HttpRequest, toAmount } from "@banking-tool/sdk";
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

  "never calls a payment failed after HTTP 500": (trial) => payDespiteStatus(trial, 500),
  "never calls a payment failed after HTTP 503": (trial) => payDespiteStatus(trial, 503),

  async "sends the amount that was ordered"(trial): Promise<void> {
    const requests: HttpRequest[] = [];
    trial.spy.http = (real) => (request) => {
      requests.push(request);
      return real(request);
    };
    const ordered = (await pay(trial)).order?.payments[0]?.amount;
    const amounts = await trial.bank.amountsReceived?.();
    if (amounts) assert.deepEqual(amounts.map(toAmount), [ordered], `The bank got ${amounts}, and not ${ordered}.`);
    else if (requests.length > 0) {
      const advice = "If its bank takes amounts in another form, give the bank `amountsReceived`.";
      assert.ok(requests.flatMap(amountsIn).includes(ordered), `No request holds the amount ${ordered}. ${advice}`);
    }
  },
};

/** The bank takes the payment, and a gateway in front of it answers with an error. */
async function payDespiteStatus(trial: Trial, status: number): Promise<void> {
  trial.spy.http = (real) => async (request) => {
    const before = await received(trial);
    const response = await real(request);
    if ((await received(trial)) !== 1 || before !== 0) return response;
    return { status, headers: {}, body: new TextEncoder().encode("<html>Sorry</html>") };
  };
  await pay(trial);
  await assertPaidOnce(trial);
}

/** Every decimal number in a request, whether it is written plainly, as a form or in base64. */
function amountsIn({ url, body = "" }: HttpRequest): unknown[] {
  const text = Buffer.from(body).toString("latin1");
  const all = [url.replace(/^\w+:\/\/[^/]*/, ""), text, Buffer.from(text, "base64").toString("latin1")].join(" ");
  const numbers = all.replace(/%2C/gi, ",").match(/(?<![\d.])\d+(?:[.,]\d+)?/g) ?? [];
  return numbers.map((number) => toAmount(number.replace(",", ".")));
}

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
