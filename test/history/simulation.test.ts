import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratch } from "../support/scratch.ts";
import { live, openStore } from "./lives/live.ts";

const LIVES = Number(process.env.BANKING_LIVES ?? 40);
// Nothing was tuned on the seeds from here on. To work on the matching, take others.
const FIRST_SEED = Number(process.env.BANKING_FIRST_SEED ?? 900_001);

it(`loses and doubles no row in ${LIVES} invented lives`, { timeout: 5000 * LIVES }, async () => {
  const total = { rows: 0, review: 0, agrees: 0, differs: 0, unverifiable: 0, faults: [] };
  const folder = scratch();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + LIVES; seed++) {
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
  if (process.env.BANKING_LIVES) console.info(total);
  expect(total.faults).toEqual([]);
  expect(total.review / total.rows).toBeLessThan(0.002);
});
