import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { sampleChecks } from "@banking-tool/testing";
import { describe, it } from "vitest";
import { importers, readOptions } from "../support/importers.ts";
import { root } from "../support/outside.ts";

for (const plugin of readdirSync(join(root, "plugins"))) {
  const folder = join(root, "plugins", plugin, "samples");
  if (!existsSync(folder)) continue;
  describe(`${plugin} samples`, () => {
    for (const check of sampleChecks(folder, importers, readOptions)) it(check.name, check.run);
  });
}
