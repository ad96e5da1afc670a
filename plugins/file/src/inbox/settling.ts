import type { Stats } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { checkFileSize, type Host, isLiveDatabase } from "@banking-tool/sdk";
import type { InboxFile } from "./listing.ts";

/** How long a file must stay as it is before it counts as whole. */
const QUIET_MS = 1500;

/** Waits until the newest file has had its quiet time. Old files cost no wait. */
export async function letSettle(files: readonly InboxFile[], host: Host): Promise<void> {
  // The change time, because copying programs set the modification time back.
  const newest = files.reduce((time, file) => Math.max(time, file.stats.ctimeMs), 0);
  const wait = Math.min(QUIET_MS, newest + QUIET_MS - Date.now());
  if (wait > 0) await host.sleep(wait);
}

/** The file's bytes, or undefined if it has changed since it was listed. */
export async function readIfSettled(file: InboxFile): Promise<Uint8Array | undefined> {
  // Reading it would drop the lock that this process may hold on it.
  if (isLiveDatabase(file.path)) throw new Error("it is a database");
  checkFileSize(file.path, file.stats.size);
  if (!isUnchanged(file.stats, await stat(file.path))) return undefined;
  const bytes = await readFile(file.path);
  return isUnchanged(file.stats, await stat(file.path)) ? bytes : undefined;
}

function isUnchanged(before: Stats, after: Stats): boolean {
  return before.size === after.size && before.mtimeMs === after.mtimeMs;
}
