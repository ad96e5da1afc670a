import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import {
  decodeText,
  isFormatError,
  messageOf,
  type ProfileInfo,
  type ProfileOptions,
  quote,
  UsageError,
} from "@banking-tool/sdk";
import type { Grid } from "../grid/grid.ts";
import { hasOnlyWords } from "../infer/row-shapes.ts";
import { hasNames, TOP_ROWS } from "../infer/tables.ts";
import { keyOf } from "../vocabulary/fold.ts";
import { BUILT_IN_PROFILES } from "./built-in.ts";
import type { Profile } from "./profile.ts";

const AQBANKING_FOLDER = "/usr/share/aqbanking/imexporters/csv/profiles";
const YAML_FILE = /\.ya?ml$/i;
const CONF_FILE = /\.conf$/i;
const HEADER_ENTRY = /^header:(.*(?:\n(?![a-z]).*)*)/m;

/** The profile that `--profile` or `--profile-file` asks for. */
export async function requestedProfile(options: ProfileOptions): Promise<Profile | undefined> {
  const { profile: name, profileFile, profileFolders = [] } = options;
  if (profileFile) return pickFromFile(await loadProfiles(profileFile), name, profileFile);
  if (!name) return undefined;
  const wanted = (profile: Profile): boolean => profile.name?.toLowerCase() === name.toLowerCase();
  for (const folder of profileFolders) {
    const found = await findIn(folder, name, wanted);
    if (found) return found;
  }
  const found = BUILT_IN_PROFILES.find(wanted) ?? (await findIn(AQBANKING_FOLDER, name, wanted));
  if (found) return found;
  throw new UsageError("unknown-profile", `There is no CSV profile ${quote(name)}.`);
}

/** The same for reading. Classic scripts pass the profile "default" for any file, and detection reads that layout too. */
export async function requestedForReading(options: ProfileOptions): Promise<Profile | undefined> {
  return options.profile?.toLowerCase() === "default" && !options.profileFile ? undefined : requestedProfile(options);
}

/** The profile whose header the file has: from the first folder with one, that with the most names. */
export async function matchProfile(grid: Grid, folders: readonly string[] = []): Promise<Profile | undefined> {
  const headers = grid.rows.slice(0, TOP_ROWS).filter(hasOnlyWords);
  if (headers.length === 0) return undefined;
  const letters = headers.flatMap((row) => row.cells.map(keyOf)).join();
  const best = (profiles: readonly Profile[]): Profile | undefined =>
    profiles
      .filter(({ header }) => header && headers.some((row) => hasNames(row, header)))
      // Answers that were saved for a header again include the earlier ones.
      .sort((a, b) => (a.ifOpen && b.ifOpen ? savedAt(b) - savedAt(a) : 0))
      .sort((a, b) => (b.header?.length ?? 0) - (a.header?.length ?? 0))[0];
  for (const folder of folders) {
    const files = filesIn(folder, YAML_FILE).filter((file) => mayMatch(readProfileText(file), letters));
    const match = best((await Promise.all(files.map(loadProfiles))).flat());
    if (match) return match;
  }
  return best(BUILT_IN_PROFILES);
}

function savedAt({ file = "" }: Profile): number {
  return statSync(file).mtimeMs;
}

/** Each name once, as `--profile` would find it. */
export async function listProfiles(folders: readonly string[]): Promise<ProfileInfo[]> {
  const inFolder = async (folder: string): Promise<Profile[]> => {
    const files = [...filesIn(folder, YAML_FILE), ...filesIn(folder, CONF_FILE)];
    return (await Promise.all(files.map((file) => loadProfiles(file).catch(brokenProfile(file))))).flat();
  };
  const own = await Promise.all(folders.map(inFolder));
  const listed = new Map<string, ProfileInfo>();
  for (const { name = "", description, file } of [
    ...own.flat(),
    ...BUILT_IN_PROFILES,
    ...(await inFolder(AQBANKING_FOLDER)),
  ]) {
    if (!listed.has(name.toLowerCase())) listed.set(name.toLowerCase(), { name, description, file });
  }
  return [...listed.values()];
}

/** Stands for a file that cannot be read, so that it neither hides the others nor goes unnoticed. */
function brokenProfile(file: string): (error: unknown) => Profile[] {
  return (error) => {
    if (!isFormatError(error)) throw error;
    return [{ name: stemOf(file), description: `Cannot be used: ${error.message}`, file }];
  };
}

/** Ours are known by their file's name, AqBanking's by their `name` key. */
async function findIn(
  folder: string,
  name: string,
  wanted: (profile: Profile) => boolean,
): Promise<Profile | undefined> {
  const sameStem = (file: string): boolean => stemOf(file).toLowerCase() === name.toLowerCase();
  const yaml = filesIn(folder, YAML_FILE).find(sameStem);
  if (yaml) return (await loadProfiles(yaml))[0];
  const mentions = (file: string): boolean => readProfileText(file).toLowerCase().includes(name.toLowerCase());
  const confs = filesIn(folder, CONF_FILE).filter((file) => sameStem(file) || mentions(file));
  const profiles = (await Promise.all(confs.map(loadProfiles))).flat();
  return profiles.find(wanted) ?? profiles.find(({ file = "" }) => sameStem(file));
}

function pickFromFile(profiles: readonly Profile[], name: string | undefined, file: string): Profile {
  const [first, ...others] = profiles;
  if (first && others.length === 0) return first;
  const found = profiles.find((profile) => profile.name?.toLowerCase() === (name ?? "default").toLowerCase());
  if (found) return found;
  const names = profiles.map((profile) => profile.name).join(", ");
  throw new UsageError("unknown-profile", `${file} holds several profiles. Choose one with --profile: ${names}.`);
}

/**
 * Whether each name after `header:` occurs in the file's header. It spares most imports the YAML
 * parser, and keeps a broken profile from stopping those that it has nothing to do with.
 */
function mayMatch(text: string, letters: string): boolean {
  const names = HEADER_ENTRY.exec(text)?.[1]?.replace(/(^|\s)#.*/g, "");
  return names?.split(/[,\n]/).every((name) => name.includes("\\") || letters.includes(keyOf(name))) ?? false;
}

async function loadProfiles(file: string): Promise<Profile[]> {
  const text = readProfileText(file);
  if (CONF_FILE.test(file) || (!YAML_FILE.test(file) && /^\s*params\s*\{/im.test(text))) {
    return (await import("./conf-profile.ts")).parseConfProfiles(text, stemOf(file), file);
  }
  return [(await import("./yaml-profile.ts")).parseYamlProfile(text, stemOf(file), file)];
}

function readProfileText(file: string): string {
  try {
    return decodeText(readFileSync(file));
  } catch (error) {
    throw new UsageError("unreadable-profile", `The profile ${file} cannot be read: ${messageOf(error)}`);
  }
}

function filesIn(folder: string, pattern: RegExp): string[] {
  try {
    const names = readdirSync(folder).filter((name) => pattern.test(name) && !name.startsWith("."));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw new UsageError("unreadable-profile", `The profiles in ${folder} cannot be read: ${messageOf(error)}`);
  }
}

function stemOf(file: string): string {
  return basename(file, extname(file));
}
