import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { diceFor } from "../support/dice.mjs";
import { fintsTargets } from "./fints-replies.ts";
import { pdfTargets } from "./pdf.ts";
import { replyTargets } from "./replies.ts";
import { statementTargets } from "./statements.ts";
import { userFileTargets } from "./user-files.ts";
import { unlessRefused } from "./verdict.ts";

/**
 * A target is set up once and gives the function that tries one case: `(dice, keep, scratch)`. That
 * makes its input from the dice alone, passes it through `keep`, and has a scratch folder to itself.
 */
const TARGETS = { ...statementTargets, ...pdfTargets, ...userFileTargets, ...replyTargets, ...fintsTargets };

const [folder, inputFile] = process.argv.slice(2);
const prepared = new Map();

// On disk before it is tried, since a worker that hangs can no longer hand it over.
function keep(input) {
  writeFileSync(inputFile, input);
  return input;
}

async function tryCase({ target, seed }) {
  if (!prepared.has(target)) prepared.set(target, await TARGETS[target](folder));
  const scratch = join(folder, "case");
  rmSync(scratch, { recursive: true, force: true });
  mkdirSync(scratch);
  const wasRead = await unlessRefused(async () => {
    await prepared.get(target)(diceFor(seed), keep, scratch);
    return true;
  });
  return { outcome: wasRead ? "read" : "refused" };
}

process.on("message", async (request) => {
  process.send(await tryCase(request).catch((error) => ({ outcome: "crash", reason: error.stack })));
});
process.send(Object.keys(TARGETS));
