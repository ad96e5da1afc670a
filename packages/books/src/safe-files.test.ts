import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate, setTimeout } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { withFileLock } from "./safe-files.ts";

it("lets one at a time past a dead holder's lock, and leaves nothing behind", async () => {
  const folder = mkdtempSync(join(tmpdir(), "lock-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, ".main.lock"), `${spawnSync("true").pid} ${hostname()}`);
  let inside = 0;
  async function work() {
    inside++;
    await setTimeout(5);
    return inside--;
  }
  const runs = [];
  for (let count = 0; count < 12; count++) {
    runs.push(withFileLock(join(folder, "main"), work));
    await setImmediate();
  }
  expect(Math.max(...(await Promise.all(runs)))).toBe(1);
  expect(readdirSync(folder)).toEqual([]);
});
