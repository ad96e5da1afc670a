import assert from "node:assert/strict";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { noSlowerThan } from "./goals.mjs";
import { longRounds, race, runProcess, withLibrary } from "./measure.mjs";
import { addDays, makeRows, writeRows } from "./statements.mjs";
import { jsonIn } from "./tallies.mjs";

const ROWS_PER_DAY = 3;

/** An import into a fresh copy of the data folder `from`, or into an empty one. */
function importInto({ folder, tool }, from, file, expected) {
  return {
    name: from ?? "empty history",
    before() {
      rmSync(join(folder, "home"), { recursive: true, force: true });
      if (from) cpSync(join(folder, from), join(folder, "home"), { recursive: true });
    },
    command: tool("home", "import", file, "--json"),
    check(output) {
      const [{ added, known, review }] = jsonIn(output);
      assert.deepEqual({ added, known, review }, { ...expected, review: 0 });
    },
  };
}

async function yearToDate(bench) {
  const days = Math.max(2, bench.scaled(365));
  const [rows, file] = [makeRows(days * ROWS_PER_DAY, { days }), join(bench.folder, "year.ofx")];
  const writeUpTo = (day) =>
    writeRows(file, "ofx1", rows.slice(0, day * ROWS_PER_DAY), { lastDay: addDays(rows[0].day, day - 1) });
  await withLibrary(bench, "earlier", async ({ history }) => {
    for (let day = 1; day < days; day++) {
      await writeUpTo(day);
      await history.import(file);
    }
  });
  await writeUpTo(days);
  const [ours, base] = await race(bench.folder, bench.repeats, [
    importInto(bench, "earlier", file, { added: ROWS_PER_DAY, known: rows.length - ROWS_PER_DAY }),
    importInto(bench, undefined, file, { added: rows.length, known: 0 }),
  ]);
  return [noSlowerThan(`year-to-date file number ${days}`, ours, base, 3)];
}

async function secondFormat(bench) {
  const rows = makeRows(bench.scaled(100_000));
  const [first, second] = [join(bench.folder, "first.ofx"), join(bench.folder, "second.sta")];
  await writeRows(first, "ofx1", rows);
  await writeRows(second, "mt940", rows);
  await runProcess(bench.folder, bench.tool("earlier", "import", first));
  const [ours, base] = await race(bench.folder, longRounds(bench), [
    importInto(bench, "earlier", second, { added: 0, known: rows.length }),
    importInto(bench, undefined, second, { added: rows.length, known: 0 }),
  ]);
  return [noSlowerThan(`MT940 over OFX, ${rows.length.toLocaleString("en")} rows`, ours, base, 5)];
}

export const OVERLAP_ROWS = { ytd: yearToDate, second: secondFormat };
