import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { rematch } from "../../packages/core/src/history/rematch.ts";
import { scratch } from "../support/scratch.ts";
import { live, openStore } from "./lives/live.ts";

const LIVES = Number(process.env.BANKING_LIVES ?? 40);
// Nothing was tuned on the seeds from here on. To work on the matching, take others.
const FIRST_SEED = Number(process.env.BANKING_FIRST_SEED ?? 910_001);

async function liveAll(seeds) {
  const total = { rows: 0, review: 0, agrees: 0, differs: 0, unverifiable: 0, faults: [] };
  const folder = scratch();
  for (const seed of seeds) {
    const store = await openStore(join(folder, `${seed}.db`));
    for (const { rows, review, status, faults } of await live(store, seed)) {
      total.rows += rows;
      total.review += review.length;
      total[status]++;
      total.faults.push(...faults.map((fault) => `${seed}: ${fault}`));
    }
    await store.db.close();
    rmSync(join(folder, `${seed}.db`));
  }
  return total;
}

it(`loses and doubles no row in ${LIVES} invented lives`, { timeout: 5000 * LIVES }, async () => {
  const total = await liveAll(Array.from({ length: LIVES }, (_, index) => FIRST_SEED + index));
  if (process.env.BANKING_LIVES) console.info(total);
  expect(total.faults).toEqual([]);
  expect(total.review / total.rows).toBeLessThan(0.002);
});

it.each([
  ["balances fit two strangers of one price", 713_662],
  ["balances fit two members of one first name", 817_387],
  ["two files meet in a balance by chance", 824_951],
  ["a hold and a booking share a day", 673_360],
  ["two holds lie days apart in two sources", 306_549],
  ["a run of fares is dated two ways", 710_652],
  ["a question waits beside a hold", 800_052],
  ["other balances overrule a choice among equal fares", 731_474],
  ["a late row stands in for one that a statement left out", 730_676],
  ["a run of fares starts long before the last import", 741_437],
  ["a hold that the bank dropped fits the balances", 744_427],
  ["a short statement starts before some purchases were posted", 750_782],
  ["two card statements share a day and a common price", 751_393],
  ["the first balances all show a row that was corrected", 733_015],
  ["balances fit a settled purchase and an equal hold after it", 761_419],
  ["a coffee that the files leave out makes balances fit two of one day", 824_933],
  ["the first balance lacks a late row from before its statement", 364_453],
  ["a last card statement has one day and a round price", 1_110_592],
  ["a corrected row seems to lie at the edge of card statements", 1_409_468],
  ["a statement's opening balance includes a purchase of its first day", 1_419_467],
  ["an intraday report has the last day's only row", 1_422_848],
  ["a download lies across two card statements that share fares", 1_502_773],
  ["a run of coffees is paired one off across an opening balance", 770_555],
  ["two sources' last files have rows of the same one day", 772_199],
])("loses and doubles no row where %s", async (_, seed) => expect((await liveAll([seed])).faults).toEqual([]));

it("keeps what matching all days at once gives, where a file of weeks later shows how two sources date", async () => {
  const store = await openStore(join(scratch(), "life.db"));
  const [{ review }] = await live(store, 1_000_041);
  await store.db.transaction((tx) => rematch(tx, "1", [{ from: "2024-02-01", to: "2024-06-30" }]));
  expect(await store.history.review()).toEqual(review);
  expect(review).toHaveLength(1);
  await store.db.close();
});
