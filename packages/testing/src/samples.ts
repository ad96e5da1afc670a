import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readStatements } from "@banking-tool/core";
import { type Importer, isFormatError, type ReadOptions } from "@banking-tool/sdk";
import type { Check } from "./check.ts";

const EXPECTED = ".expected.json";

/**
 * A check for each file in a folder: reading `NAME` must give what `NAME.expected.json` holds, a
 * context or an error. That file may also hold `options`. With `UPDATE_SAMPLES=1` it is written.
 */
export function sampleChecks(folder: string, importers: readonly Importer[], options: ReadOptions = {}): Check[] {
  return readdirSync(folder)
    .filter((name) => !name.endsWith(EXPECTED))
    .map((name) => ({ name, run: () => checkSample(folder, name, importers, options) }));
}

async function checkSample(
  folder: string,
  name: string,
  importers: readonly Importer[],
  common: ReadOptions,
): Promise<void> {
  const path = join(folder, name + EXPECTED);
  const expected: { options?: ReadOptions } = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
  const file = { name, bytes: readFileSync(join(folder, name)) };
  const outcome = await readStatements(importers, file, { ...common, ...expected.options }).then(
    ({ format, context }) => ({ format, context }),
    (error: unknown) => {
      if (!isFormatError(error)) throw error;
      return { error: { code: error.code, message: error.message } };
    },
  );
  const actual = `${JSON.stringify({ options: expected.options, ...outcome }, null, 2)}\n`;
  if (process.env.UPDATE_SAMPLES) return writeFileSync(path, actual);
  assert.ok(existsSync(path), `${name}${EXPECTED} is missing. Run with UPDATE_SAMPLES=1, then read what it wrote.`);
  assert.deepEqual(JSON.parse(actual), expected);
}
