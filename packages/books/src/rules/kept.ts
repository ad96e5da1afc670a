import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { saveFile } from "@banking-tool/sdk";
import type { Rules } from "./model.ts";

const CACHE_FILE = "rules.cache";

interface Kept {
  /** All that the rules follow from. */
  origin: string;
  rules: Rules;
}

/**
 * Parsing a few hundred rules takes longer than a short command's own work, so the data folder keeps the last result.
 * It serves only the very same text, file name and installation.
 */
export async function keptRules(home: string, file: string, text: string, parse: () => Promise<Rules>): Promise<Rules> {
  const { serialize, deserialize } = process.getBuiltinModule("node:v8");
  const cache = join(home, CACHE_FILE);
  const program = fileURLToPath(import.meta.url);
  const origin = [process.version, program, statSync(program, { throwIfNoEntry: false })?.ctimeMs, file, text].join(
    "\0",
  );
  try {
    const kept: Kept = deserialize(readFileSync(cache));
    if (kept.origin === origin) return kept.rules;
  } catch {
    // It is missing or damaged, and is written anew.
  }
  const rules = await parse();
  // A full disk must not stop a command that only reads.
  await saveFile(cache, serialize({ origin, rules } satisfies Kept)).catch(() => {});
  return rules;
}
