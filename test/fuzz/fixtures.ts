import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

// The fuzzer is bundled into a folder of its own, and starts in the checkout.
export const fixture = (path) => readFileSync(join(process.cwd(), path));

export function fixturesIn(folder, pattern = /^(?!.*\.expected\.json$)/) {
  const names = readdirSync(join(process.cwd(), folder)).filter((name) => pattern.test(name));
  return names.sort().map((name) => fixture(join(folder, name)));
}

export const samples = (plugin, pattern) => fixturesIn(`plugins/${plugin}/samples`, pattern);
export const ownFixtures = (pattern) => fixturesIn("test/fuzz/fixtures", pattern);
