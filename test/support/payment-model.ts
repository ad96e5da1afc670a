import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { openBanking } from "@banking-tool/client";
import { expect } from "vitest";
import { openSqlite } from "../../packages/core/src/store/sqlite.ts";
import { diceFor } from "./dice.mjs";
import { scratch } from "./scratch.ts";
import { mortalConnections } from "./sudden-death.ts";

const STEPS_IN_A_LIFE = 40;
const REFUSALS = ["duplicate-payment", "key-reused", "restore-unconfirmed", "wrong-status", "not-retryable"];

/** For each status but `unknown`, what may be true at the bank. It may know more than it has told. */
const TRUE_IF = {
  waiting: [undefined],
  pending: ["open", "paid", "rejected", "returned"],
  paid: ["paid", "returned"],
  // A bank that books gross takes a rejected payment back in a row of its own.
  rejected: [undefined, "rejected", "returned"],
  returned: ["returned"],
  cancelled: [undefined],
};

/**
 * Gives about `payments` payments through a provider, mixed at random with repeats, corrections, merges, backups,
 * restores, two handles, kills and lost replies. After every step, nothing may be at the bank twice, and each status
 * must be true or `unknown`. Every payment has an amount of its own, by which it is known.
 *
 * `route.start({ banking, folder, dice })` starts a fresh bank, adds its login, and returns:
 * - `account`, and `request(amounts)`: the fields of an order with these amounts, without account and key
 * - `largestBatch`: 1 if it takes no batches
 * - `received()`: `{ amount, state }` for every payment that reached the bank, repeats included, where `state` is
 *   `open`, `paid`, `rejected` or `returned`
 * - `loseReply()` and `mend()`: optional; a fault for the next order, and its end
 * - `work(banking, { finish })`: optional; the bank decides on some orders, or on all, and tells of them
 * - `close()`: optional
 *
 * `route.library` holds further options for `openBanking`. Returns how often each thing happened.
 */
export async function runPaymentModel(route, { payments, seed = 1 }) {
  const tally = { payments: 0 };
  const death = mortalConnections();
  const base = scratch();
  for (let life = seed; tally.payments < payments; life++) {
    const folder = join(base, String(life));
    mkdirSync(folder);
    await new Life(route, { folder, seed: life, death, tally }).live();
    rmSync(folder, { recursive: true });
  }
  return tally;
}

class Life {
  orders = [];
  steps = [];
  cents = 100;
  keys = 0;

  constructor(route, { seed, ...world }) {
    Object.assign(this, { route, seed, dice: diceFor(seed), ...world });
  }

  async live() {
    this.handles = [await this.open("home"), await this.open("home")];
    this.bank = await this.route.start({ banking: this.handles[0], folder: this.folder, dice: this.dice });
    const weights = { order: 8, repeat: 3, race: 2, kill: 3, loseReply: 2, correct: 3, execute: 2, work: 4, tidy: 3 };
    const rare = { merge: 1, mergeAndRestore: 1, backup: 1, restore: 1, restoreElsewhere: 1 };
    const actions = Object.entries({ ...weights, ...rare }).flatMap(([name, weight]) => Array(weight).fill(name));
    try {
      await this.backup();
      for (let step = 0; step < STEPS_IN_A_LIFE; step++) await this.take(this.dice.pick(actions));
      await this.take("finish");
    } finally {
      for (const handle of this.handles) await handle.close();
      await this.bank.close?.();
    }
  }

  async take(action) {
    this.steps.push(action);
    this.count(action);
    await this[action]();
    await this.check(this.banking);
  }

  async check(banking) {
    const where = `seed ${this.seed}: ${this.steps.join(" ")}`;
    const received = await this.bank.received();
    const states = new Map(received.map(({ amount, state }) => [amount, state]));
    expect(received.length, `paid twice, ${where}`).toBe(states.size);
    const records = await banking.payments.list();
    // An order that was replaced leaves a second record of its payments, which is not paid.
    const live = records.filter(({ jobId }) => !this.orders.some((order) => order.replaced === jobId));
    const untrue = live.filter(
      ({ amount, status }) => status !== "unknown" && !TRUE_IF[status].includes(states.get(amount)),
    );
    expect(untrue, where).toEqual([]);
    const known = new Set(live.map(({ amount }) => amount));
    expect(
      received.filter(({ amount }) => !known.has(amount)),
      `forgotten, ${where}`,
    ).toEqual([]);
    return { live, states };
  }

  count(what, number = 1) {
    this.tally[what] = (this.tally[what] ?? 0) + number;
  }

  get banking() {
    return this.dice.pick(this.handles);
  }

  open(home) {
    const options = { database: "", passphrase: "model", timing: { retryDelaysMs: [] }, ...this.route.library };
    return openBanking({ home: join(this.folder, home), ...options });
  }

  amount() {
    this.cents += 1 + this.dice.below(40);
    this.count("payments");
    return `${Math.floor(this.cents / 100)}.${String(this.cents % 100).padStart(2, "0")}`;
  }

  newOrder() {
    const size = this.dice.oneIn(2) ? 1 : 1 + this.dice.below(this.bank.largestBatch);
    const order = { key: `key-${this.keys++}`, amounts: Array.from({ length: size }, () => this.amount()) };
    this.orders.push(order);
    return order;
  }

  /** What a user's script does. Returns the job, or the code of a refusal. */
  async give({ key, amounts }, { banking = this.banking, send = true, account = this.bank.account.id } = {}) {
    const job = await refusable(banking.queue.enqueue({ ...this.bank.request(amounts), account, key }));
    if (job.id && send) await banking.queue.execute({ jobs: [job.id] });
    return job;
  }

  order() {
    return this.give(this.newOrder(), { send: !this.dice.oneIn(4) });
  }

  repeat() {
    return this.give(this.dice.pick(this.orders) ?? this.newOrder());
  }

  async race() {
    const order = this.newOrder();
    const [first, second] = await Promise.all(this.handles.map((banking) => this.give(order, { banking })));
    expect(first.id).toBe(second.id);
  }

  async kill() {
    const order = this.newOrder();
    const [doomed] = this.handles;
    if (!(await this.death.killAt(1 + this.dice.below(14), () => this.give(order, { banking: doomed })))) return;
    this.count("killed");
    await doomed.close();
    this.handles[0] = await this.open("home");
    // This process lives on, so the dead worker's lease is made to run out.
    const db = await openSqlite(join(this.folder, "home/banking.db"));
    await db.query("UPDATE leases SET expires_at = 0");
    await db.close();
    await this.check(this.banking);
    await this.give(order);
  }

  async loseReply() {
    const order = this.newOrder();
    this.bank.loseReply?.();
    await this.give(order);
    this.bank.mend?.();
    await this.check(this.banking);
    await this.give(order);
  }

  /** One amount is changed: first under the old key, then under a new one, and then as the refusal advises. */
  async correct() {
    const old = this.dice.pick(this.orders.filter(({ replaced }) => !replaced)) ?? this.newOrder();
    const job = await this.give(old, { send: false });
    if (old.replaced) return;
    const amounts = old.amounts.with(0, this.amount());
    expect(await this.give({ key: old.key, amounts })).toBe("key-reused");
    const corrected = { key: `key-${this.keys++}`, amounts };
    const { banking } = this;
    const records = await banking.payments.list({ jobId: job.id });
    const isHeld = records.slice(1).some(({ status }) => ["waiting", "pending", "unknown", "paid"].includes(status));
    if (isHeld) expect(await this.give(corrected)).toBe("duplicate-payment");
    if (job.status !== "waiting") return;
    await banking.queue.cancel(job.id);
    old.replaced = job.id;
    this.orders.push(corrected);
    this.count("replaced");
    await this.give(corrected);
  }

  execute() {
    return this.banking.queue.execute();
  }

  work() {
    return this.bank.work?.(this.banking, { finish: false });
  }

  /** The user looks at the bank, says what is there, and tries again what failed. */
  async tidy() {
    const { queue } = this.banking;
    await queue.execute();
    const received = new Map((await this.bank.received()).map(({ amount, state }) => [amount, state]));
    for (const { id, status, order } of await queue.list()) {
      if (!order) continue;
      const states = order.payments.map(({ amount }) => received.get(amount));
      if (status === "unknown") this.count("unknown");
      if (status === "unknown" && states.every((state) => state === "paid")) await queue.resolve(id, { sent: true });
      const isLost = status === "unknown" && states.every((state) => !state);
      if (isLost) await queue.resolve(id, { sent: false, force: true });
      const isWanted = !this.orders.some((given) => given.replaced === id) && !states.some(Boolean);
      if ((isLost || status === "failed") && isWanted) await refusable(queue.retry(id));
    }
    await queue.execute();
  }

  async twin() {
    return this.banking.accounts.add({ accountNumber: `TWIN-${this.keys++}` });
  }

  async merge() {
    await this.banking.accounts.merge(await this.twin(), this.bank.account);
  }

  async mergeAndRestore() {
    const twin = await this.twin();
    if (this.dice.oneIn(2)) await this.backup();
    await this.banking.accounts.merge(this.bank.account, twin);
    const [order] = this.orders;
    if (order) await this.give(order, { account: twin.id, send: false });
    await this.restore();
    await this.repeat();
  }

  async backup() {
    this.backedUp = this.orders.length;
    await this.banking.backup(join(this.folder, "saved"));
  }

  restore() {
    return this.banking.restore(join(this.folder, "saved"));
  }

  /** The scripts of later orders run on a folder that has never heard of them. */
  async restoreElsewhere() {
    const banking = await this.open(`elsewhere-${this.keys++}`);
    await banking.restore(join(this.folder, "saved"));
    for (const order of this.orders.slice(this.backedUp)) {
      expect(await this.give(order, { banking })).toBeOneOf(["restore-unconfirmed", "duplicate-payment"]);
    }
    await banking.queue.execute();
    await banking.close();
  }

  /** Once the bank has told all and the user has looked, every status is the whole truth. */
  async finish() {
    await this.tidy();
    await this.bank.work?.(this.banking, { finish: true });
    await this.tidy();
    const { live, states } = await this.check(this.banking);
    for (const { amount, status } of live) {
      const state = states.get(amount);
      if (state && state !== "open") expect(status, `seed ${this.seed}: ${amount}`).toBe(state);
      this.count(`ended ${status}`);
    }
  }
}

function refusable(promise) {
  return promise.catch((error) => {
    if (!REFUSALS.includes(error.code)) throw error;
    return error.code;
  });
}
