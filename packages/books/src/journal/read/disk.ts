import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve, sep } from "node:path";
import { BankingError, decodeUtf8, messageOf } from "@banking-tool/sdk";

/** Texts that stand in for what is on the disk, by real path. */
export type Overlay = ReadonlyMap<string, string>;

/** One name for a file, however it is reached and whether or not it exists yet. */
export function realPath(path: string): string {
  const full = resolve(path);
  if (existsSync(full)) return realpathSync(full);
  return dirname(full) === full ? full : join(realPath(dirname(full)), basename(full));
}

/** Undefined when there is no such file. */
export function readBytes(path: string): Uint8Array | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw new BankingError("journal-unreadable", `The journal ${path} cannot be read: ${messageOf(error)}`);
  }
}

export function readText(path: string, overlay: Overlay): string | undefined {
  const standIn = overlay.get(path);
  if (standIn !== undefined) return standIn;
  const bytes = readBytes(path);
  return bytes && decodeUtf8(bytes, path);
}

const GLOB = /[*?[]/;

/** The files that an include names, in order. A plain name is given even if there is no such file. */
export function includedFiles(pattern: string, from: string, overlay: Overlay): string[] {
  const full = resolve(dirname(from), pattern.replace(/^~(?=\/)/, homedir()));
  if (!GLOB.test(pattern) || existsSync(full)) return [realPath(full)];
  const parts = full.split(sep);
  const wild = parts.slice(-pattern.slice(pattern.search(GLOB)).split("/").length);
  const folder = realPath(parts.slice(0, -wild.length).join(sep) || sep);
  const matcher = globPattern(wild.join("/"));
  const onDisk = existsSync(folder) ? readdirSync(folder, { recursive: wild.length > 1, encoding: "utf8" }) : [];
  const planned = [...overlay.keys()].filter((path) => path.startsWith(folder + sep));
  const names = new Set([...onDisk, ...planned.map((path) => path.slice(folder.length + 1))]);
  return [...names]
    .filter((name) => matcher.test(name.replaceAll(sep, "/")))
    .sort()
    .map((name) => realPath(join(folder, name)));
}

const GLOB_PARTS: Record<string, string> = { "**/": "(?:[^./][^/]*/)*", "*": "[^/]*", "?": "[^/]" };

function globPattern(glob: string): RegExp {
  const source = glob.replace(/\*\*\/|\[!?[\w-]+\]|[^\w/]/g, (part) => {
    if (part.length > 2 && part.startsWith("[")) return part.replace("[!", "[^");
    return GLOB_PARTS[part] ?? `\\${part}`;
  });
  return new RegExp(`^(?!\\.)${source}$`);
}
