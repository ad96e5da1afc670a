import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { saveFile } from "@banking-tool/sdk";
import { makeFolder } from "../make-folder.ts";
import type { OwnFile } from "../store/backup-files.ts";

/** What the user writes in the data folder: settings, rules and forms with their modules, and profiles. */
const PLACES = [
  { folder: "", names: /^[^./\\][^/\\]*\.(ya?ml|[cm]?js)$/ },
  { folder: "profiles/", names: /^[^./\\][^/\\]*$/ },
  { folder: "imexporters/csv/profiles/", names: /^[^./\\][^/\\]*$/ },
];

export function readOwnFiles(home: string): OwnFile[] {
  return PLACES.flatMap(({ folder, names }) =>
    (existsSync(join(home, folder)) ? readdirSync(join(home, folder)) : [])
      .filter((name) => names.test(name) && statSync(join(home, folder, name), { throwIfNoEntry: false })?.isFile())
      .map((name) => ({ path: folder + name, bytes: readFileSync(join(home, folder, name)) })),
  );
}

/** Those that the data folder lacks or has otherwise. A path that no backup of ours would hold is left out. */
export function filesToRestore(home: string, files: readonly OwnFile[]): OwnFile[] {
  const present = new Map(readOwnFiles(home).map(({ path, bytes }) => [path, bytes]));
  return files.filter(
    ({ path, bytes }) =>
      PLACES.some(({ folder, names }) => path.startsWith(folder) && names.test(path.slice(folder.length))) &&
      !present.get(path)?.equals(bytes),
  );
}

export async function writeOwnFiles(home: string, files: readonly OwnFile[]): Promise<void> {
  for (const { path, bytes } of files) {
    makeFolder(dirname(join(home, path)), 0o700);
    await saveFile(join(home, path), bytes);
  }
}
