#!/usr/bin/env node
// Runs the bundled command with the code that the build compiled. Another version of Node ignores that, and compiles anew.

// An `import` of these would load all that they offer.
const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { Script } = process.getBuiltinModule("node:vm");

const SOURCE = `${import.meta.dirname}/command.js`;
export const COMPILED = `${import.meta.dirname}/command.compiled`;

export const script = new Script(readFileSync(SOURCE, "latin1"), {
  filename: SOURCE,
  cachedData: existsSync(COMPILED) ? readFileSync(COMPILED) : undefined,
});
script.runInThisContext()({ url: import.meta.url, importUrl: (url) => import(url) }, createRequire(import.meta.url));
