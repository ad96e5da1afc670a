import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const MEMORY = "/dev/shm";
const NEEDED_BYTES = 4e9;

// A container's is often small, or runs no programs.
function memoryServes() {
  if (process.env.TMPDIR || !existsSync("/proc/mounts")) return false;
  const options = readFileSync("/proc/mounts", "utf8")
    .match(new RegExp(` ${MEMORY} tmpfs .*`, "g"))
    ?.at(-1);
  if (!options || options.includes("noexec")) return false;
  const { bavail, bsize } = statfsSync(MEMORY);
  return bavail * bsize > NEEDED_BYTES;
}

/** Gives the run one temporary folder, in memory if it can be: no test cuts the power, so none need wait for a disk. */
export default function setup() {
  const folder = mkdtempSync(join(memoryServes() ? MEMORY : tmpdir(), "banking-"));
  // PostgreSQL may run as another user.
  chmodSync(folder, 0o1777);
  process.env.TMPDIR = folder;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
