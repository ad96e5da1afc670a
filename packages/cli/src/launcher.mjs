#!/usr/bin/env node
// Runs the bundled command with the code that the build compiled. Another version of Node ignores that, and compiles anew.

// An `import` of these would load all that they offer.
const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { Script } = process.getBuiltinModule("node:vm");

// V8 refuses compiled code, Node's own too, while a flag is set. It has sized the heap already, so this one can go.
if (/--max.old.space.size/.test(`${process.env.NODE_OPTIONS} ${process.execArgv}`)) {
  process.getBuiltinModule("node:v8").setFlagsFromString("--max-old-space-size=0");
}

const launcher = { url: import.meta.url, importUrl: (url) => import(url), run };

/** The scripts that have run, by the file for their compiled code. */
export const scripts = new Map();

/** Runs one of the build's scripts, and gives its exports. */
export function run(name) {
  const [filename, compiled] = [`${import.meta.dirname}/${name}.js`, `${import.meta.dirname}/${name}.compiled`];
  const cachedData = existsSync(compiled) ? readFileSync(compiled) : undefined;
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  scripts.set(compiled, script);
  return script.runInThisContext()(launcher, createRequire(import.meta.url));
}

void run("command").main();
