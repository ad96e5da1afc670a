import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import envPaths from "env-paths";

/** The data folder: the given one, else `BANKING_HOME`, else the platform's usual place. */
export function dataFolder(given?: string): string {
  return resolve(given || process.env.BANKING_HOME || envPaths("banking-tool", { suffix: "" }).data);
}

/** The user's own, the place where AqBanking keeps a user's, and the shipped ones. */
export function profileFolders(home: string): string[] {
  return [join(home, "profiles"), join(home, "imexporters", "csv", "profiles"), shippedProfiles()];
}

// The sources and the bundle lie at different depths below the package's root.
function shippedProfiles(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "config", "profiles")) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, "config", "profiles");
}
