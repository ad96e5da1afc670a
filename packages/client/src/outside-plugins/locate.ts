import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire, register } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";

const IMPORTS_THIS_PACKAGE = /["']banking-tool(\/plugin)?["']/;

// A resolve hook for Node's module loader, which runs it in a thread of its own.
const FALL_BACK_ON_THIS_PACKAGE = `export const resolve = (specifier, context, next) =>
  Promise.resolve(next(specifier, context)).catch((error) => {
    if (!/^banking-tool(\\/plugin)?$/.test(specifier)) throw error;
    return next(specifier, { ...context, parentURL: ${JSON.stringify(import.meta.url)} });
  });`;

let isLent = false;

/** The file of a plugin. A package is looked for from the given folder, then beside this package. */
export function locate(specifier: string, folder: string): string {
  const path = resolve(folder, specifier);
  if (isAbsolute(specifier) || specifier.startsWith(".") || (/\.[cm]?js$/.test(specifier) && existsSync(path))) {
    if (!existsSync(path)) throw new Error(`there is no file ${path}.`);
    return statSync(path).isDirectory() ? entryOf(path) : path;
  }
  const found = findPackage(specifier, join(folder, "config.js")) ?? findPackage(specifier, import.meta.url);
  if (!found) throw new Error(`no such package is installed. Install it in ${folder} or beside banking-tool.`);
  return entryOf(found);
}

/** A plugin in the data folder cannot see a global install of this package, so it is lent the running one. */
export function lendThisPackage(file: string): void {
  if (isLent || seesThisPackage(realpathSync(file)) || !IMPORTS_THIS_PACKAGE.test(readFileSync(file, "utf8"))) return;
  register(`data:text/javascript,${encodeURIComponent(FALL_BACK_ON_THIS_PACKAGE)}`);
  isLent = true;
}

// `import` looks only in the folders above a file, and not along NODE_PATH.
function seesThisPackage(file: string): boolean {
  const root = findPackage("banking-tool", file);
  return root !== undefined && file.startsWith(dirname(dirname(root)));
}

function findPackage(name: string, from: string): string | undefined {
  return (createRequire(from).resolve.paths(name) ?? [])
    .map((modulesFolder) => join(modulesFolder, name))
    .find((root) => existsSync(join(root, "package.json")));
}

// `require.resolve` does not see an entry that is exported for `import` alone.
function entryOf(root: string): string {
  const manifestFile = join(root, "package.json");
  const manifest = existsSync(manifestFile) ? JSON.parse(readFileSync(manifestFile, "utf8")) : {};
  let entry = manifest.exports?.["."] ?? manifest.exports;
  while (entry && typeof entry !== "string") entry = entry.node ?? entry.import ?? entry.default ?? entry.require;
  return entry ? join(root, entry) : createRequire(import.meta.url).resolve(root);
}
