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

// Loading these takes as long as a short command's own work, and most commands use few of them.
const loadWhenUsed = {
  name: "load-when-used",
  setup(builder) {
    builder.onResolve({ filter: /^node:(crypto|child_process|tls|zlib)$/ }, ({ path }) => ({
      path,
      namespace: "late",
    }));
    builder.onLoad({ filter: /./, namespace: "late" }, ({ path }) => {
      const getters = Object.keys(process.getBuiltinModule(path)).map(
        (name) => `get ${name}() { return process.getBuiltinModule("${path}").${name}; }`,
      );
      return { contents: `module.exports = { ${getters.join(", ")} };` };
    });
  },
};

// undici's own entry would load its `fetch`, caches and mocks too. These are the parts that we use.
const UNDICI = `
  Object.assign(require("undici/lib/dispatcher/dispatcher").prototype, require("undici/lib/api"));
  module.exports = {
    Client: require("undici/lib/dispatcher/client"),
    buildConnector: require("undici/lib/core/connect"),
    get ProxyAgent() { return require("undici/lib/dispatcher/proxy-agent"); },
    get EnvHttpProxyAgent() { return require("undici/lib/dispatcher/env-http-proxy-agent"); },
  };`;

// Only some commands need these, so each is a script of its own.
const LIBRARIES = {
  // We speak HTTP/1.1 alone.
  undici: { contents: UNDICI, alias: { "node:http2": "data:text/javascript,exports.constants={}" } },
  // It looks at a global of Node's `fetch`, and the look would load that.
  pg: { contents: 'module.exports = require("pg");', define: { Response: "undefined" }, external: ["pg-native"] },
};

// Optimising undici's WebAssembly costs more than a sync saves by it. This comes last, since V8 refuses compiled
// code once a flag has changed.
const AFTER_UNDICI = 'process.getBuiltinModule("node:v8").setFlagsFromString("--liftoff-only");';

const librariesThroughLauncher = {
  name: "libraries-through-launcher",
  setup(builder) {
    const filter = new RegExp(`^(${Object.keys(LIBRARIES).join("|")})$`);
    builder.onResolve({ filter }, ({ path }) => ({ path, namespace: "script" }));
    builder.onLoad({ filter, namespace: "script" }, ({ path }) => ({
      contents: `module.exports = launcher.run("${path}"); ${path === "undici" ? AFTER_UNDICI : ""}`,
    }));
  },
};

/**
 * The command as scripts with their compiled code, which start in half the time that modules take.
 * Gives the files that went into them.
 */
export async function bundleCommand(outdir, options) {
  const inputs = await bundleScript(join(outdir, "command.js"), {
    ...options,
    entryPoints: ["packages/cli/src/main.ts"],
    external: options.external.filter((name) => !READ_THE_SETTINGS.includes(name)),
    define: { ...options.define, "import.meta.url": "launcher.url" },
    plugins: [importThroughLauncher, librariesThroughLauncher, loadWhenUsed],
  });
  for (const [name, { contents, ...own }] of Object.entries(LIBRARIES)) {
    const stdin = { contents, resolveDir: options.absWorkingDir };
    inputs.push(...(await bundleScript(join(outdir, `${name}.js`), { ...options, external: [], stdin, ...own })));
  }
  const launcher = join(outdir, "cli.js");
  copyFileSync(join(options.absWorkingDir, "packages/cli/src/launcher.mjs"), launcher);
  chmodSync(launcher, 0o755);
  saveCompiledCode(launcher, options.absWorkingDir);
  return inputs;
}

async function bundleScript(outfile, options) {
  const { metafile, outputFiles } = await build({
    ...options,
    outfile,
    format: "cjs",
    splitting: false,
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    lineLimit: 200,
    banner: { js: '(function (launcher, require) {"use strict"; const module = {};' },
    footer: { js: "return module.exports; })" },
    metafile: true,
    write: false,
  });
  for (const { path, text } of outputFiles) writeFileSync(path, inAscii(withOneShape(text)));
  return Object.keys(metafile.inputs);
}

/** esbuild wraps each module in an object with the file's name as its key, and V8 would make a class for each. */
function withOneShape(code) {
  return code.replace(/(?<=\b__(?:esm|commonJS)\(\{\s*)"[^"]+"(?=\()/g, "load");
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
     import { run, scripts } from ${JSON.stringify(pathToFileURL(launcher))};
     ${JSON.stringify(Object.keys(LIBRARIES))}.forEach(run);
     process.on("exit", () => scripts.forEach((script, file) => writeFileSync(file, script.createCachedData())));`,
  );
  try {
    // Where it fails, as without SQLite's driver, the command only starts more slowly.
    spawnSync(process.execPath, [saver, "-D", home, "balances"], { env: { HOME: home }, stdio: "ignore" });
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
