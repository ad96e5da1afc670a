import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** What `config.yaml` may hold. */
export interface Config {
  /** It need not exist. */
  file: string;
  /** Where relative paths in it start. */
  folder: string;
  plugins: string[];
  currency?: string;
  afterSync?: string;
  machine?: string;
  leaseSeconds?: number;
  pluginTimeoutSeconds?: number;
}

/** Reads the named file, which must exist, or else the data folder's, which need not. */
export async function loadConfig(home: string, named?: string): Promise<Config> {
  const file = named ? resolve(named) : join(home, "config.yaml");
  const folder = dirname(file);
  if (!named && !existsSync(file)) return { file, folder, plugins: [] };
  const { readConfigFile } = await import("./config-file.ts");
  return { file, folder, ...readConfigFile(file) };
}
