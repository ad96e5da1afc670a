import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { decodeText, messageOf, SetupError } from "@banking-tool/sdk";

/** What `config.yaml` may hold. */
export interface Config {
  /** Where relative paths in it start. */
  folder: string;
  plugins: string[];
  afterSync?: string;
  machine?: string;
  leaseSeconds?: number;
  pluginTimeoutSeconds?: number;
}

const KEYS = ["plugins", "afterSync", "machine", "leaseSeconds", "pluginTimeoutSeconds"];

/** Reads the named file, which must exist, or else the data folder's, which need not. */
export async function loadConfig(home: string, named?: string): Promise<Config> {
  const file = named ? resolve(named) : join(home, "config.yaml");
  const folder = dirname(file);
  if (!named && !existsSync(file)) return { folder, plugins: [] };
  const { parse } = await import("yaml");
  try {
    return { folder, ...checked(parse(decodeText(readFileSync(file)), { schema: "failsafe" }) || {}) };
  } catch (error) {
    const [reason] = messageOf(error).split("\n");
    throw new SetupError("bad-config", `The settings in ${file} cannot be used: ${reason?.replace(/:$/, ".")}`);
  }
}

function checked(document: unknown): Omit<Config, "folder"> {
  if (typeof document !== "object" || Array.isArray(document))
    throw new Error("they must be lines such as `key: value`.");
  const values = document as Record<string, unknown>;
  const unknown = Object.keys(values).find((key) => !KEYS.includes(key));
  if (unknown) throw new Error(`there is no setting "${unknown}". There are: ${KEYS.join(", ")}.`);
  const text = (key: string, value = values[key]): string | undefined => {
    if (value !== undefined && typeof value !== "string") throw new Error(`"${key}" must be text.`);
    return value || undefined;
  };
  const seconds = (key: string): number | undefined => {
    const value = text(key);
    if (value !== undefined && !/^[1-9]\d{0,5}$/.test(value))
      throw new Error(`"${key}" must be a whole number above 0.`);
    return value === undefined ? undefined : Number(value);
  };
  return {
    plugins: [values.plugins].flat().flatMap((entry) => text("plugins", entry) ?? []),
    afterSync: text("afterSync"),
    machine: text("machine"),
    leaseSeconds: seconds("leaseSeconds"),
    pluginTimeoutSeconds: seconds("pluginTimeoutSeconds"),
  };
}
