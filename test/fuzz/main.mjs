// npm run fuzz -- [TARGET...] [--seconds 300] [--from SEED | --seed SEED]
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { startFuzzer } from "./fuzzer.mjs";

const options = { seconds: { type: "string", default: "300" }, from: { type: "string" }, seed: { type: "string" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const first = Number(values.seed ?? values.from ?? Math.floor(Math.random() * 1e9));

function* seedsFor(milliseconds) {
  const deadline = Date.now() + milliseconds;
  let seed = first;
  do yield seed++;
  while (values.seed === undefined && Date.now() < deadline);
}

let kept;
function report(target, { seed, message, input }) {
  kept ??= mkdtempSync(join(tmpdir(), "banking-fuzz-faults-"));
  const file = join(kept, `${target}-${seed}`);
  writeFileSync(file, input);
  console.log(`${message}\n    The input is in ${file}`);
  process.exitCode = 1;
}

const fuzzer = await startFuzzer({ patienceMs: 10_000 });
try {
  const targets = positionals.length > 0 ? positionals : fuzzer.targets;
  const unknown = targets.find((target) => !fuzzer.targets.includes(target));
  if (unknown) throw new Error(`There is no target "${unknown}". Choose from: ${fuzzer.targets.join(", ")}.`);
  console.log(`Seeds from ${first}`);
  for (const target of targets) {
    const { read, refused, faults } = await fuzzer.run(target, seedsFor((values.seconds * 1000) / targets.length));
    console.log(`${target.padEnd(18)}${read} read, ${refused} refused, ${faults.length} faults`);
    for (const fault of faults) report(target, fault);
  }
} finally {
  await fuzzer.close();
}
