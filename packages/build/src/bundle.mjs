import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundleCommand } from "./command.mjs";

export const root = fileURLToPath(new URL("../../../", import.meta.url));

/** How the project's TypeScript becomes code that Node runs from inside the package. */
export function bundleOptions() {
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return {
    absWorkingDir: root,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    // Libraries that every start needs are dev dependencies, and so are bundled: that starts faster.
    external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
    banner: {
      js: 'import { createRequire as bundledRequire } from "node:module"; const require = bundledRequire(import.meta.url);',
    },
    define: { PACKAGE_VERSION: JSON.stringify(manifest.version) },
    logLevel: "error",
  };
}

/** One run for the library's entries, so that they share their classes and each `import()` is a lazy chunk. */
export async function bundle(outdir) {
  rmSync(outdir, { recursive: true, force: true });
  const entryPoints = {
    index: "packages/client/src/public.ts",
    plugin: "packages/sdk/src/public.ts",
    testing: "packages/testing/src/index.ts",
  };
  const { metafile } = await build({ ...bundleOptions(), entryPoints, outdir, metafile: true });
  copyWorkers(outdir);
  const inputs = [
    ...Object.keys(metafile.inputs),
    ...(await bundleCommand(outdir, bundleOptions())),
    ...(await bundlePage(join(outdir, "web"))),
  ];
  writeFileSync(join(outdir, "THIRD-PARTY-LICENSES.txt"), licensesOf(inputs));
}

/** The web page, for the browser. Gives the files that went into it. */
async function bundlePage(outdir) {
  const inPage = (name) => `packages/web/page/${name}`;
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [
      { in: inPage("main.tsx"), out: "page" },
      { in: inPage("styles/page.css"), out: "page" },
      { in: inPage("index.html"), out: "index" },
      { in: inPage("icon.svg"), out: "icon" },
    ],
    loader: { ".html": "copy", ".svg": "copy" },
    outdir,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
    metafile: true,
    logLevel: "error",
  });
  return Object.keys(metafile.inputs);
}

/** A worker's script is plain JavaScript that imports only libraries, and is looked for beside the code that starts it. */
export function copyWorkers(outdir) {
  const sources = ["packages", "plugins"]
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name, "src")))
    .filter(existsSync);
  for (const folder of sources) {
    for (const name of readdirSync(folder)) {
      if (name.endsWith("-worker.mjs")) copyFileSync(join(folder, name), join(outdir, name));
    }
  }
}

/** A bundled library's licence must travel with its code. */
function licensesOf(inputs) {
  const folders = new Set(inputs.flatMap((input) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const texts = [...folders].sort().map((folder) => {
    const text = licenseIn(join(root, folder));
    if (!text) throw new Error(`${folder} has no licence text, and so cannot be bundled.`);
    return `${folder.split("node_modules/").at(-1)}\n\n${text}`;
  });
  return texts.join("\n\n");
}

/** Some libraries have theirs at the end of their README. */
function licenseIn(folder) {
  const textOf = (pattern) => {
    const file = readdirSync(folder).find((name) => pattern.test(name));
    return file ? readFileSync(join(folder, file), "utf8") : "";
  };
  return textOf(/^licen[cs]e/i) || /^#+ licen[cs]e\s+(.*Copyright.*)/ims.exec(textOf(/^readme/i))?.[1];
}
