import type { Stats } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { BankingError, messageOf } from "@banking-tool/sdk";

export interface InboxFile {
  path: string;
  /** Its subfolders within the inbox, then its own name. */
  segments: string[];
  stats: Stats;
}

export interface Unreadable {
  path: string;
  error: BankingError;
}

export interface Listing {
  files: InboxFile[];
  /** Files and subfolders that could not be looked at. */
  failed: Unreadable[];
}

const UNFINISHED = /\.(part|partial|filepart|crdownload|download|tmp)$/i;
// Hidden files, the lock files of office programs, and what Windows leaves in folders.
const CLUTTER = /^(\.|~\$|thumbs\.db$|desktop\.ini$)/i;

/** Every file of the inbox and its subfolders that may be a statement, in order of name. */
export async function listInbox(inbox: string, outbox: string | undefined): Promise<Listing> {
  const listing: Listing = { files: [], failed: [] };
  const visited = new Set<string>();

  async function walk(folder: string, segments: string[]): Promise<void> {
    const names = await readdir(folder);
    for (const name of withoutClutter(names).sort()) {
      const path = join(folder, name);
      await visit(path, [...segments, name]).catch((error: unknown) => listing.failed.push(unreadable(path, error)));
    }
  }

  async function visit(path: string, segments: string[]): Promise<void> {
    const stats = await stat(path);
    if (stats.isFile()) listing.files.push({ path, segments, stats });
    if (!stats.isDirectory()) return;
    const real = await realpath(path);
    if (visited.has(real)) return;
    visited.add(real);
    await walk(path, segments);
  }

  try {
    visited.add(await realpath(inbox));
    if (outbox) visited.add(await realpath(outbox).catch(() => outbox));
    await walk(inbox, []);
  } catch (error) {
    const advice = "Create or mount it, or name another with `banking-tool user edit NAME --inbox DIR`.";
    throw new BankingError("inbox-missing", `The inbox ${inbox} cannot be opened (${messageOf(error)}). ${advice}`);
  }
  return listing;
}

export function unreadable(path: string, cause: unknown): Unreadable {
  return {
    path,
    error: new BankingError("file-unreadable", `${path} cannot be read (${messageOf(cause)}).`, { cause }),
  };
}

/** Firefox keeps an empty file under the final name for as long as it writes to NAME.part. */
function withoutClutter(names: string[]): string[] {
  const present = new Set(names);
  return names.filter((name) => !CLUTTER.test(name) && !UNFINISHED.test(name) && !present.has(`${name}.part`));
}
