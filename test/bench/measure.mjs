import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";

export const PASSPHRASE = "benchmark";

/** Runs a whole process under GNU time, with its standard output in a file. Throws unless it exits 0. */
export async function runProcess(folder, command) {
  const [output, usage] = [join(folder, "output"), join(folder, "usage")];
  const env = { PATH: process.env.PATH, HOME: folder, BANKING_PASSPHRASE: PASSPHRASE };
  const stdout = openSync(output, "w");
  const child = spawn("time", ["-o", usage, "-f", "%U %S %M", ...command], { env, stdio: ["ignore", stdout, "pipe"] });
  // Only now, since the time that a fork takes grows with this process, and would hide a short run's.
  const started = performance.now();
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, "close")]);
  const seconds = (performance.now() - started) / 1000;
  closeSync(stdout);
  if (code !== 0) throw new Error(`${command.join(" ")} exited ${code}\n${stderr}`);
  const [user, system, kilobytes] = readFileSync(usage, "utf8").split(" ").map(Number);
  return { output, seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024 };
}

/** Works on a data folder through the built library, and closes it before any command runs. */
export async function withLibrary({ folder, library }, home, work) {
  const banking = await library.openBanking({ home: join(folder, home), database: "", passphrase: PASSPHRASE });
  try {
    return await work(banking);
  } finally {
    await banking.close();
  }
}

/** Runs of many seconds vary less, and cost much. */
export const longRounds = ({ repeats }) => Math.ceil(repeats / 3);

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Runs the sides in turn, so that a change in the machine's load meets them all, and gives each one's
 * medians. A side has a `name`, a `command`, and perhaps an untimed `before()` and `check(output, round)`.
 */
export async function race(folder, rounds, sides) {
  const runs = sides.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, { before, command, check }] of sides.entries()) {
      await before?.();
      const run = await runProcess(folder, command);
      await check?.(run.output, round);
      runs[index].push(run);
    }
  }
  return sides.map(({ name }, index) => {
    const middle = (field) => median(runs[index].map((run) => run[field]));
    return { name, seconds: middle("seconds"), cpuSeconds: middle("cpuSeconds"), megabytes: middle("megabytes") };
  });
}
