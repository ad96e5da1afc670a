import { daysBetween } from "@banking-tool/sdk";
import { expect, it } from "vitest";
import { openHistory, through } from "../support/history.ts";
import { cutIntoDeliveries, dice, inventLife } from "../support/life.ts";

const LIVES = Number(process.env.BANKING_LIVES ?? 30);
const FIRST_SEED = Number(process.env.BANKING_FIRST_SEED ?? 1);

async function asDelivered({ format, statement, at }) {
  if (!format) return [statement];
  // CSV and QIF cannot say that a statement is empty.
  return statement.transactions.length === 0 ? [] : through(format, statement, at);
}

/** Imports in random order, with repeats and undos. Returns the files that stay. */
async function importAtRandom({ deliver, history }, accountId, { needed, extra }, random) {
  const steps = [...needed, ...extra, random.pick(needed), random.pick(needed)];
  const undone = [];
  const kept = [];
  for (const step of random.shuffle(steps)) {
    const statements = await asDelivered(step);
    if (random.chance(0.15)) await history.undo((await deliver(statements, { accountId })).id);
    const { id } = await deliver(statements, { accountId });
    if (extra.includes(step) && random.chance(0.4)) undone.push(id);
    else kept.push(statements);
  }
  for (const id of undone) await history.undo(id);
  return kept;
}

/** What is left of each list once rows with one amount and dates at most `slack` days apart are paired. */
function unpaired(truth, rows, slack) {
  const surplus = [...rows];
  const lost = truth.filter(([date, amount]) => {
    const index = surplus.findIndex((row) => row.amount === amount && Math.abs(daysBetween(row.date, date)) <= slack);
    return index < 0 || !surplus.splice(index, 1);
  });
  return { lost, surplus };
}

it(`loses and doubles no row in ${LIVES} invented lives`, { timeout: 5000 * LIVES }, async () => {
  const store = await openHistory();
  const total = { rows: 0, held: 0, listed: 0, foundByCheck: [], faults: [] };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + LIVES; seed++) {
    const random = dice(seed);
    const life = inventLife(random);
    const [id, twin] = [`${seed}`, `${seed} again`];
    const kept = await importAtRandom(store, id, cutIntoDeliveries(life, random), random);
    const rows = await store.history.transactions({ accounts: { id } });
    const review = await store.history.review({ accounts: { id } });
    const [check] = await store.history.check({ id });
    const { lost, surplus } = unpaired(life.truth, rows, life.bank.datesCsvEarlier ? 2 : 0);
    const isUnderReview = (date, amount) =>
      review.some((item) => item.amount === amount && Math.abs(daysBetween(item.date, date)) <= 3);
    const wrong = [
      ...lost.filter(([date, amount]) => !isUnderReview(date, amount)).map((row) => `${seed}: lost ${row.join(" ")}`),
      ...surplus
        .filter(({ date, amount }) => !isUnderReview(date, amount))
        .map((row) => `${seed}: doubled ${row.date} ${row.amount}`),
    ];
    const hasTrueBalances = !life.bank.datesCsvEarlier && !life.bank.statesOneBalance;
    (check.status === "differs" && hasTrueBalances ? total.foundByCheck : total.faults).push(...wrong);
    total.rows += life.truth.length;
    total.held += review.filter(({ held }) => held).length;
    total.listed += review.filter(({ held }) => !held).length;

    await store.deliver(random.shuffle(kept).flat(), { accountId: twin });
    const [once, piecemeal] = [await store.lines(twin), await store.lines(id)];
    if (once.join() !== piecemeal.join()) {
      const lines = [...once, ...piecemeal].filter((line) => !once.includes(line) || !piecemeal.includes(line));
      total.faults.push(`${seed}: depends on the order of imports: ${lines}`);
    }
    if (check.status === "differs" && hasTrueBalances && lost.length + surplus.length === 0) {
      total.faults.push(`${seed}: check raises a false alarm ${JSON.stringify(check.differences)}`);
    }
  }
  if (process.env.BANKING_LIVES) console.info({ ...total, faults: total.faults.length });
  expect(total.faults).toEqual([]);
  expect(total.foundByCheck).toEqual([]);
  expect(total.held / total.rows).toBeLessThan(0.001);
});
