import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inject } from "vitest";

/**
 * Does the work once for the whole run, in a folder of that name, and gives its result, which must fit in JSON.
 * Test files run in several processes: the first to come does the work, and the others wait for it.
 */
export async function onceForRun(name, work) {
  const folder = join(inject("outside"), name);
  const outcome = `${folder}.json`;
  if (mkdirSync(folder, { recursive: true })) {
    const ended = await work(folder).then(
      (result) => ({ result }),
      (error) => ({ failure: error.stack }),
    );
    writeFileSync(`${outcome}.draft`, JSON.stringify(ended));
    renameSync(`${outcome}.draft`, outcome);
  }
  while (!existsSync(outcome)) await sleep(50);
  const { result, failure } = JSON.parse(readFileSync(outcome, "utf8"));
  if (failure) throw new Error(failure);
  return result;
}
