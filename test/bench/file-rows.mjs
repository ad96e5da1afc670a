import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pdfOf } from "../support/pdf.mjs";
import { PLAIN_LAYOUT, printedStatement } from "../support/printed-statements.mjs";
import { faster, noBigger, noSlowerThan, withinMemory, withinTime } from "./goals.mjs";
import { longRounds, race, runProcess } from "./measure.mjs";
import { writeStatement } from "./statements.mjs";
import * as tallies from "./tallies.mjs";

const peerFile = (name) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));
const inNode = (name, script, tally) => ({
  name,
  tally,
  command: (file) => [process.execPath, peerFile(script), file],
});
const aqbanking = (...flags) => ({
  name: "aqbanking-cli",
  tally: tallies.aqbanking,
  command: (file, folder) => ["aqbanking-cli", "-D", join(folder, "aqbanking"), "-n", "import", "-f", file, ...flags],
});

const OFX_JS = inNode("ofx-js", "ofx-js.mjs", tallies.ofxJs);
const MT940JS = inNode("mt940js", "mt940js.cjs", tallies.mt940js);

async function statementFor({ folder, scaled }, format, rows) {
  const file = join(folder, `${rows}.${format}`);
  const truth = await writeStatement(file, format, scaled(rows));
  return { file, truth, label: `${truth.count.toLocaleString("en")} rows` };
}

const agreesWith = (truth, tally, name) => async (output) =>
  assert.deepEqual(await tally(output), truth, `${name} gives another count or sum than the statement has`);

function peerSide({ folder }, { name, command, tally }, { file, truth }) {
  return { name, command: command(file, folder), check: agreesWith(truth, tally, name) };
}

function converting(format, rows, peer, factor) {
  return async (bench) => {
    const statement = await statementFor(bench, format, rows);
    const command = bench.tool("home", "convert", statement.file, "--to", "json");
    const [ours, theirs] = await race(bench.folder, bench.repeats, [
      { command, check: agreesWith(statement.truth, tallies.ourContext, "convert") },
      peerSide(bench, peer, statement),
    ]);
    return [faster(`convert ${format}, ${statement.label}`, ours, theirs, factor), noBigger(ours, theirs)];
  };
}

/** An import into an empty data folder or, `again`, into what the last one left. */
function importSide({ folder, tool }, { file, truth, label }, { again = false } = {}) {
  return {
    name: label,
    before: () => again || rmSync(join(folder, "home"), { recursive: true, force: true }),
    command: tool("home", "import", file, "--json"),
    async check(output, round) {
      const [{ added, known }] = tallies.jsonIn(output);
      assert.deepEqual([added, known], again ? [0, truth.count] : [truth.count, 0]);
      if (round > 0) return;
      const listed = await runProcess(folder, tool("home", "listtrans", "--history", "--json"));
      await agreesWith(truth, tallies.ourListing, "the history")(listed.output);
    },
  };
}

async function importing(bench) {
  const statement = await statementFor(bench, "ofx1", 100_000);
  const [first, second, theirs] = await race(bench.folder, bench.repeats, [
    importSide(bench, statement),
    importSide(bench, statement, { again: true }),
    peerSide(bench, aqbanking("--importer=ofx"), statement),
  ]);
  return [faster(`import, ${statement.label}`, first, theirs, 2), faster("import again", second, theirs, 2)];
}

async function importingMillion(bench) {
  const [large, small] = [await statementFor(bench, "ofx1", 1_000_000), await statementFor(bench, "ofx1", 100_000)];
  const [ours, base] = await race(bench.folder, longRounds(bench), [
    importSide(bench, large),
    importSide(bench, small),
  ]);
  return [noSlowerThan(`import, ${large.label}`, ours, base, 12), withinMemory(ours, 400)];
}

async function listingBalances(bench) {
  const { file, truth, label } = await statementFor(bench, "ofx1", 100_000);
  await runProcess(bench.folder, bench.tool("home", "import", file));
  const check = (output) => assert.equal(tallies.centsOf(tallies.jsonIn(output)[0].amount), truth.cents);
  check((await runProcess(bench.folder, bench.tool("home", "listbal", "--history", "--json"))).output);
  // Runs this short vary more, and cost little.
  const [ours, bare] = await race(bench.folder, bench.repeats * 7, [
    { command: bench.tool("home", "listbal", "--history") },
    { name: "node -e 0", command: [process.execPath, "-e", "0"] },
  ]);
  return [noSlowerThan(`listbal --history, ${label}`, ours, bare, 3)];
}

async function readingPdf({ folder, repeats, tool }) {
  const { pages, rows, opening, closing } = printedStatement(1, { ...PLAIN_LAYOUT, count: 20 * PLAIN_LAYOUT.perPage });
  const file = join(folder, "statement.pdf");
  writeFileSync(file, pdfOf(pages));
  const check = agreesWith({ count: rows.length, cents: closing - opening }, tallies.ourContext, "convert");
  const [ours] = await race(folder, repeats, [{ command: tool("home", "convert", file, "--to", "json"), check }]);
  return [withinTime(`convert pdf, ${pages.length} pages`, ours, 2)];
}

export const FILE_ROWS = {
  ofx1: converting("ofx1", 100_000, OFX_JS, 5),
  ofx2: converting("ofx2", 100_000, OFX_JS, 2),
  mt940: converting("mt940", 100_000, MT940JS, 2.5),
  csv: converting("csv", 100_000, aqbanking("--importer=csv", `--profile-file=${peerFile("aqbanking-csv.conf")}`), 10),
  camt: converting("camt", 20_000, aqbanking("--importer=xml", "--profile=camt_053_001_04"), 14),
  pdf: readingPdf,
  import: importing,
  million: importingMillion,
  listbal: listingBalances,
};
