import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "./outside.ts";

const entries = readdirSync(join(root, "plugins")).map((name) => join(root, "plugins", name, "src/index.ts"));
const plugins = await Promise.all(entries.filter(existsSync).map(async (entry) => (await import(entry)).default));

export const importers = plugins.flatMap((plugin) => plugin.importers ?? []);
export const exporters = plugins.flatMap((plugin) => plugin.exporters ?? []);
export const readOptions = { profileFolders: [join(root, "config/profiles")] };
