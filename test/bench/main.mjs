// npm run bench -- [ROW...] [--repeats 3] [--scale 1]
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, machine, tmpdir, totalmem, type } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { bundle, root } from "../../packages/build/src/bundle.mjs";
import { BANK_ROWS } from "./bank-rows.mjs";
import { BOOKS_ROWS } from "./books-rows.mjs";
import { FILE_ROWS } from "./file-rows.mjs";
import { OVERLAP_ROWS } from "./overlap-rows.mjs";
import { WEB_ROWS } from "./web-rows.mjs";

const ROWS = { ...FILE_ROWS, ...OVERLAP_ROWS, ...BOOKS_ROWS, ...BANK_ROWS, ...WEB_ROWS };
const WIDTHS = [36, 30, 16, 30, 18, 17, 0];

const options = { repeats: { type: "string", default: "3" }, scale: { type: "string", default: "1" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [repeats, scale] = [Number(values.repeats), Number(values.scale)];
if (!positionals.every((name) => Object.hasOwn(ROWS, name)) || !(repeats >= 1 && scale > 0)) {
  console.error(`Usage: npm run bench -- [${Object.keys(ROWS).join("|")}]... [--repeats 3] [--scale 1]`);
  process.exit(1);
}

// Inside the checkout, so that it finds the dependencies and `config/`.
const dist = join(root, "node_modules/.cache", `banking-bench-${process.pid}`);
const built = (name) => import(pathToFileURL(join(dist, name)).href);

/** Gives a row a folder, the built command and library, and banks, and clears them away after it. */
async function runRow(row) {
  const folder = mkdtempSync(join(tmpdir(), "banking-bench-"));
  const banks = [];
  try {
    return await row({
      folder,
      repeats,
      scaled: (rows) => Math.ceil(rows * scale),
      tool: (home, ...words) => [process.execPath, join(dist, "cli.js"), "-D", join(folder, home), ...words],
      library: await built("index.js"),
      async startBank(settings) {
        banks.push(await (await built("testing.js")).startSandboxBank(settings));
        return banks.at(-1);
      },
    });
  } finally {
    await Promise.all(banks.map((bank) => bank.close()));
    rmSync(folder, { recursive: true, force: true });
  }
}

const print = (...cells) => console.log(cells.map((cell = "", index) => cell.padEnd(WIDTHS[index])).join(""));
const figures = (side) =>
  side && `${side.seconds.toFixed(3)} s (${side.cpuSeconds.toFixed(2)}) ${side.megabytes.toFixed(0).padStart(5)} MB`;

const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, ${memory}, ${type()} ${machine()}`);
console.log(`Node ${process.version}, load ${loadavg()[0].toFixed(2)}, medians of ${repeats} or more runs`);
if (scale !== 1) console.log(`At a scale of ${scale}: the goals are meant for full size.`);
print("\nWork ", "Ours: time (CPU), peak", "Beside", "", "Ratio", "Goal");
try {
  await bundle(dist);
  for (const name of positionals.length > 0 ? positionals : Object.keys(ROWS)) {
    try {
      for (const { work, ours, peer, figure, goal, reached } of await runRow(ROWS[name])) {
        print(work, figures(ours), peer?.name, figures(peer), figure, goal, reached ? "reached" : "MISSED");
      }
    } catch (error) {
      console.error(`${name} failed: ${error.message}`);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(dist, { recursive: true, force: true });
}
