import { randomUUID } from "node:crypto";
import { link, open, readdir, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";

/** Where the order's file lies. Every attempt uses the same name. */
export function pathOf(folder: string, reference: string): string {
  return join(folder, `${reference}.xml`);
}

export function isPresent(path: string): Promise<boolean> {
  return stat(path).then(
    (stats) => stats.isFile(),
    () => false,
  );
}

/** Puts the whole text on disk under a hidden name, and returns its path. */
export async function writeDraft(folder: string, reference: string, text: string): Promise<string> {
  const path = join(folder, `.${reference}.${randomUUID()}.tmp`);
  const file = await open(path, "wx", 0o600);
  try {
    await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
  return path;
}

/** Removes the order's drafts, also those that a killed process left. One that cannot be removed does no harm. */
export async function removeDrafts(folder: string, reference: string): Promise<void> {
  const names = await readdir(folder).catch(() => []);
  const drafts = names.filter((name) => name.startsWith(`.${reference}.`) && name.endsWith(".tmp"));
  await Promise.allSettled(drafts.map((name) => rm(join(folder, name))));
}

/** Gives the draft its name in one step. Unlike a rename, a link fails with EEXIST rather than overwrite. */
export async function publish(draft: string, path: string): Promise<void> {
  await link(draft, path);
  await syncFolder(dirname(path)).catch(() => {
    // Windows and some network drives cannot sync a folder. The file is out all the same.
  });
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, "r");
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}
