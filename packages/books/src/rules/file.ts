import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { importUrl } from "@banking-tool/core";
import { BankingError, decodeText, decodeUtf8, FormatError, messageOf, saveFile } from "@banking-tool/sdk";
import { keptRules } from "./kept.ts";
import type { RuleFunction, Rules } from "./model.ts";
import type { NewRule } from "./save.ts";

export function rulesPath(home: string): string {
  return join(home, "rules.yaml");
}

/** The data folder's `rules.yaml`, if there is one. */
export function rulesFileIn(home: string): string | undefined {
  return existsSync(rulesPath(home)) ? rulesPath(home) : undefined;
}

/** Reads a file that the user named. `what` says what it is for. */
export async function readUserFile(file: string, what: string): Promise<string> {
  return decodeText(await readBytes(file, what));
}

/** The same for a file that is written for us, and so must be UTF-8. */
export async function readOwnFile(file: string, what: string): Promise<string> {
  return decodeUtf8(await readBytes(file, what), file);
}

async function readBytes(file: string, what: string): Promise<Buffer> {
  try {
    return await readFile(file);
  } catch (error) {
    const reason = (error as NodeJS.ErrnoException).code === "ENOENT" ? "there is no such file." : messageOf(error);
    throw new BankingError("file-unreadable", `The ${what} ${file} cannot be read: ${reason}`);
  }
}

/** `home` is a data folder that may keep them parsed. */
export async function loadRules(file: string | undefined, home?: string): Promise<Rules | undefined> {
  if (file === undefined) return undefined;
  const text = await readOwnFile(file, "rules file");
  // The YAML library loads only for a run that needs it.
  const parse = async (): Promise<Rules> => (await import("./parse.ts")).parseRules(text, file);
  const rules = await (home === undefined ? parse() : keptRules(home, file, text, parse));
  if (rules.module) rules.module.run = await loadModule(rules.module.path, { file, line: rules.module.line });
  return rules;
}

async function loadModule(path: string, place: { file: string; line: number }): Promise<RuleFunction> {
  const file = resolve(dirname(place.file), path);
  const refuse = (reason: string): never => {
    throw new FormatError("bad-rules", `the module ${file} ${reason}`, place);
  };
  if (!existsSync(file)) refuse("does not exist. Its path starts at the rules file's folder.");
  const loaded = await importUrl<{ default?: unknown }>(pathToFileURL(file).href).catch((error: unknown) =>
    refuse(`cannot be loaded: ${messageOf(error)}`),
  );
  if (typeof loaded.default !== "function") refuse("needs `export default function (row, account) { ... }`.");
  return loaded.default as RuleFunction;
}

/** The file's text and rules with one more rule. It need not exist yet. */
export async function withNewRule(
  file: string,
  rule: NewRule,
): Promise<{ before: string; text: string; rules: Rules }> {
  const [{ parseRules }, { withRule }] = await Promise.all([import("./parse.ts"), import("./save.ts")]);
  const bytes = existsSync(file) ? await readBytes(file, "rules file") : Buffer.from("");
  parseRules(decodeUtf8(bytes, file), file);
  // With its byte order mark and its own line ends.
  const before = bytes.toString();
  const text = withRule(before, rule);
  return { before, text, rules: parseRules(text, file) };
}

/** Returns a way to take the rule out again, which leaves alone a file that has changed since. */
export async function saveRule(file: string, rule: NewRule): Promise<() => Promise<void>> {
  const { before, text } = await withNewRule(file, rule);
  await saveFile(file, text);
  return async () => {
    if ((await readFile(file, "utf8")) === text) return saveFile(file, before);
    throw new BankingError("rules-changed", `${file} has changed since the rule was saved. Remove the rule there.`);
  };
}
