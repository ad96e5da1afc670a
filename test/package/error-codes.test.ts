import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { root } from "../support/outside.ts";

const read = (file) => readFileSync(join(root, file), "utf8");
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, code]) => code);
const union = found(read("packages/sdk/src/error-codes.ts"), /\| "([\w-]+)"/g);

function sourceOf(...folders) {
  const files = folders.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  return files
    .filter((file) => /(?<!\.test|error-codes)\.ts$/.test(file))
    .map(read)
    .join("\n");
}

it("the documented error codes are those of the type, and each is in use", () => {
  expect(found(read("docs/reference/errors.md"), /^\| `([\w-]+)`/gm)).toEqual(union);
  const source = sourceOf(...["sdk", "core", "client", "table"].map((name) => `packages/${name}/src`));
  expect(union.filter((code) => !source.includes(`"${code}"`))).toEqual([]);
});

it("every error of the queue and of payments has a documented code", () => {
  const thrown = found(
    sourceOf("packages/core/src/queue", "packages/core/src/payments"),
    /new \w+Error\(\s*"([a-z-]+)"/g,
  );
  expect(thrown.length).toBeGreaterThan(20);
  expect(thrown.filter((code) => !union.includes(code))).toEqual([]);
});
