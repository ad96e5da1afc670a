import { readFile, rm, stat, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BankingError, messageOf } from "@banking-tool/sdk";

const RETRY_MS = 50;
// A holder on another machine cannot be asked whether it lives.
const ABANDONED_AFTER_MS = 5 * 60_000;
const UNSIGNED_AFTER_MS = 5_000;

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

export function writeFailure(file: string, error: unknown): BankingError {
  const reason = codeOf(error) === "ENOENT" ? "its folder does not exist." : messageOf(error);
  return new BankingError("write-failed", `${file} cannot be written: ${reason}`, { cause: error });
}

/**
 * Runs `work` while no other process does so for this file. Not proper-lockfile: where several waited for a
 * dead holder's lock, it let two in at once in 12 of 20 trials.
 */
export async function withFileLock<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  const lock = join(dirname(file), `.${basename(file)}.lock`);
  while (!(await take(lock, file))) {
    if (await isAbandoned(lock)) await breakLock(lock, file);
    await sleep(RETRY_MS);
  }
  try {
    return await work();
  } finally {
    await rm(lock, { force: true });
  }
}

async function take(lock: string, file: string): Promise<boolean> {
  try {
    await writeFile(lock, `${process.pid} ${hostname()}`, { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    // On a full disk the lock has been made, and only its content failed.
    if (["ENOSPC", "EDQUOT", "EFBIG"].includes(codeOf(error) ?? "")) await rm(lock, { force: true });
    throw writeFailure(file, error);
  }
}

/** One process at a time, or a slower one would remove the lock that a faster one has taken since. */
async function breakLock(lock: string, file: string): Promise<void> {
  const turn = `${lock}.break`;
  if (!(await take(turn, file))) {
    if (await isAbandoned(turn)) await rm(turn, { force: true });
    return;
  }
  try {
    if (await isAbandoned(lock)) await rm(lock, { force: true });
  } finally {
    await rm(turn, { force: true });
  }
}

async function isAbandoned(lock: string): Promise<boolean> {
  const holderOf = (): Promise<string> => readFile(lock, "utf8").catch(() => "");
  const [holder, info] = await Promise.all([holderOf(), stat(lock).catch(() => undefined)]);
  if (!info) return false;
  if (Date.now() - info.mtimeMs > (holder ? ABANDONED_AFTER_MS : UNSIGNED_AFTER_MS)) return true;
  // A holder that ended in good order has given up the lock, which may be another's by now.
  return hasEnded(holder) && (await holderOf()) === holder;
}

function hasEnded(holder: string): boolean {
  const [pid, host] = holder.split(" ");
  if (host !== hostname()) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}
