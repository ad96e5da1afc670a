import assert from "node:assert/strict";
import { HttpError, latestBalance, PAYMENT_TYPES, parseAmount, QUERY_TYPES } from "@banking-tool/sdk";
import { fetchAll, type Trial, type TrialCheck } from "./trial.ts";

const OFFLINE_METHODS = ["create", "init", "updateJob", "prepareOrder"];

export const QUERY_CHECKS: Record<string, TrialCheck> = {
  async "goes through its life cycle"(trial): Promise<void> {
    await fetchAll(trial);
    assert.deepEqual(trial.spy.thrown, [], `It threw: ${JSON.stringify(trial.spy.thrown)}`);
  },

  async "says what an account can do without the network or a secret"(trial): Promise<void> {
    const { banking, account, subject } = trial;
    for (const type of [...QUERY_TYPES, ...PAYMENT_TYPES]) {
      const { available, reason } = await banking.queue.check({ type, account });
      assert.ok(available || reason, `updateJob gives no reason why "${type}" is not available.`);
      const isPayment = PAYMENT_TYPES.some((payment) => payment === type);
      assert.ok(!(available && isPayment) || subject.payment, `It offers "${type}", so the checks need a \`payment\`.`);
    }
    if (subject.payment) await banking.queue.preview({ type: "transfer", ...subject.payment, account });
    const use = trial.spy.uses.find(({ method }) => OFFLINE_METHODS.includes(method));
    assert.ok(!use, `${use?.method} used ${use?.what}.`);
  },

  async "gives every job that it offers an outcome"({ banking, account, spy }): Promise<void> {
    await banking.queue.request({ accounts: { id: account.id }, types: QUERY_TYPES, ignoreUnsupported: true });
    const { jobs } = await banking.queue.execute();
    assert.ok(jobs.length > 0, "It offers no query.");
    for (const { id, type, status, error } of jobs) {
      assert.equal(status, "done", `The ${type} job is ${status}: ${error?.message}`);
      const count = spy.outcomes.filter((settled) => settled.id === id).length;
      assert.equal(count, 1, `The ${type} job was settled ${count} times.`);
    }
  },

  async "gives the bank's amounts and days exactly"(trial): Promise<void> {
    const { bank, banking, account } = trial;
    assert.ok(bank.rows.length > 0, "The bank has no `rows` to compare with.");
    await fetchAll(trial);
    assert.deepEqual(spell(await bookedRows(trial)), spell(bank.rows));
    if (bank.balance === undefined) return;
    const [statement] = (await banking.history.balances({ id: account.id })).accounts;
    assert.equal(latestBalance(statement?.balances ?? [], "booked")?.amount, parseAmount(bank.balance));
  },

  async "adds nothing when it fetches again"(trial): Promise<void> {
    await fetchAll(trial);
    const rows = spell(await bookedRows(trial));
    // From where the history ends, and then from its first day.
    for (const from of [undefined, rows[0]?.slice(0, 10)]) {
      await fetchAll(trial, from);
      assert.deepEqual(spell(await bookedRows(trial)), rows, "Fetching again changed the history.");
      assert.deepEqual(await trial.banking.history.review(), [], "Fetching again left rows for review.");
    }
  },

  async "does not call a job done when the bank is down"({ banking, spy }): Promise<void> {
    const unreachable = new HttpError("unreachable", "The bank cannot be reached.", { sent: false, passing: true });
    const error = { status: 500, headers: {}, body: new TextEncoder().encode("<html>Sorry</html>") };
    for (const answer of [() => Promise.reject(unreachable), () => Promise.resolve(error)]) {
      let asked = false;
      spy.http = () => () => {
        asked = true;
        return answer();
      };
      const done = (await banking.sync()).jobs.find((job) => job.status === "done");
      assert.ok(!(asked && done), `The ${done?.type} job is done, though the bank gave no answer.`);
    }
  },
};

async function bookedRows({ banking, account }: Trial): Promise<{ date: string; amount: string }[]> {
  const rows = await banking.history.transactions({ accounts: { id: account.id } });
  return rows.filter((row) => row.status === "booked");
}

function spell(rows: readonly { date: string; amount: string }[]): string[] {
  return rows.map(({ date, amount }) => `${date} ${parseAmount(amount)}`).sort();
}
