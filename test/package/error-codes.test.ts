import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { root } from "../support/outside.ts";

const read = (file) => readFileSync(join(root, file), "utf8");
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, code]) => code);
const union = found(read("packages/sdk/src/error-codes.ts"), /\| "([\w-]+)"/g);

function ownSource() {
  const folders = ["packages", "plugins"].flatMap((top) =>
    readdirSync(join(root, top)).map((name) => join(top, name, "src")),
  );
  return folders
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => /(?<!\.test|error-codes)\.ts$/.test(file))
    .map(read)
    .join("\n");
}

// That the source raises no other code is the type checker's part.
it("the documented error codes are those of the type, and each is in use", () => {
  const firstCells = found(read("docs/reference/errors.md"), /^\| (`.*?) \|/gm).join();
  expect(found(firstCells, /`([\w-]+)`/g)).toEqual(union);
  expect(new Set(union).size).toBe(union.length);
  const source = ownSource();
  expect(union.filter((code) => !source.includes(`"${code}"`))).toEqual([]);
});
