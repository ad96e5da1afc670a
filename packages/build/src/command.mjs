import { spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

// Every run with settings or rules needs these, and finding their many files takes longer than reading those.
const READ_THE_SETTINGS = ["yaml", "valibot"];

// A compiled script cannot `import()`, so the launcher does that for it.
const importThroughLauncher = {
  name: "import-through-launcher",
  setup(builder) {
    builder.onLoad({ filter: /core[\\/]src[\\/]import-url\.ts$/ }, () => ({
      contents: "export const importUrl = launcher.importUrl;",
    }));
  },
};

// Loading these is a tenth of a listing's time, and a listing uses neither.
const loadWhenUsed = {
  name: "load-when-used",
  setup(builder) {
    builder.onResolve({ filter: /^node:(crypto|child_process)$/ }, ({ path }) => ({ path, namespace: "late" }));
    builder.onLoad({ filter: /./, namespace: "late" }, ({ path }) => {
      const getters = Object.keys(process.getBuiltinModule(path)).map(
        (name) => `get ${name}() { return process.getBuiltinModule("${path}").${name}; }`,
      );
      return { contents: `module.exports = { ${getters.join(", ")} };` };
    });
  },
};

/**
 * The command as one script with its compiled code, which starts in half the time that modules take.
 * Gives the files that went into it.
 */
export async function bundleCommand(outdir, options) {
  const { metafile, outputFiles } = await build({
    ...options,
    entryPoints: ["packages/cli/src/main.ts"],
    outfile: join(outdir, "command.js"),
    format: "cjs",
    splitting: false,
    external: options.external.filter((name) => !READ_THE_SETTINGS.includes(name)),
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    lineLimit: 200,
    banner: { js: '(function (launcher, require) {"use strict"; const module = {};' },
    footer: { js: "})" },
    define: { ...options.define, "import.meta.url": "launcher.url" },
    plugins: [importThroughLauncher, loadWhenUsed],
    metafile: true,
    write: false,
  });
  for (const { path, text } of outputFiles) writeFileSync(path, inAscii(text));
  const launcher = join(outdir, "cli.js");
  copyFileSync(join(options.absWorkingDir, "packages/cli/src/launcher.mjs"), launcher);
  chmodSync(launcher, 0o755);
  saveCompiledCode(launcher, options.absWorkingDir);
  return Object.keys(metafile.inputs);
}

/** The launcher then need not decode it. esbuild leaves other characters only in regular expressions and raw templates, which all become such. */
function inAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** V8 compiles a function when it first runs, so the code is taken after a short command. */
function saveCompiledCode(launcher, folder) {
  const home = mkdtempSync(join(tmpdir(), "banking-build-"));
  copyFileSync(join(folder, "config/rules.example.yaml"), join(home, "rules.yaml"));
  const saver = join(home, "save.mjs");
  writeFileSync(
    saver,
    `import { writeFileSync } from "node:fs";
     import { COMPILED, script } from ${JSON.stringify(pathToFileURL(launcher))};
     process.on("exit", () => writeFileSync(COMPILED, script.createCachedData()));`,
  );
  try {
    // Where it fails, as without SQLite's driver, the command only starts more slowly.
    spawnSync(process.execPath, [saver, "-D", home, "balances"], { env: { HOME: home }, stdio: "ignore" });
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
