import { existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { BankingError, decodeText, isFormatError, messageOf } from "@banking-tool/sdk";
import type { Group } from "./group.ts";
import { parseGwenDb } from "./parse.ts";

/** AqBanking's settings as they lie on disk. */
export interface SettingsFolder {
  /** The `settings6` folder. */
  path: string;
  users: Group[];
  accounts: Group[];
  /** What all OFX users share. */
  backend: Group | undefined;
  /** Other things of the user's that lie there, and what to do about them. */
  leftBehind: string[];
  /** Files that cannot be read. */
  errors: string[];
}

/** Reads a `settings6` folder, or the folder that holds it. Nothing is written. */
export function readSettingsFolder(given: string | undefined): SettingsFolder {
  const path = locate(resolve(given || process.env.AQBANKING_HOME || join(homedir(), ".aqbanking")));
  const errors: string[] = [];
  const attempt = <Item>(place: string, read: () => Item[]): Item[] => {
    try {
      return existsSync(place) ? read() : [];
    } catch (error) {
      errors.push(isFormatError(error) ? error.at({ file: place }).message : `${place}: ${messageOf(error)}`);
      return [];
    }
  };
  const filesIn = (folder: string): string[] =>
    attempt(folder, () => readdirSync(folder))
      .filter((name) => name.endsWith(".conf"))
      .sort()
      .map((name) => join(folder, name));
  const parse = (file: string): Group[] => attempt(file, () => [parseGwenDb(decodeText(readFileSync(file)))]);

  const leftBehind = filesIn(join(dirname(path), "imexporters", "csv", "profiles")).map(
    (file) => `The CSV profile ${file} stays there. It works as it is with --profile-file.`,
  );
  if (parse(join(path, "shared", "certs.conf")).some((certs) => certs.variables.size + certs.children.length > 0)) {
    leftBehind.push("The certificates that you accepted in AqBanking. For a private authority, set --ca-file.");
  }
  return {
    path,
    users: filesIn(join(path, "users")).flatMap(parse),
    accounts: filesIn(join(path, "accounts")).flatMap(parse),
    backend: parse(join(path, "backends", "aqofxconnect.conf"))[0],
    leftBehind,
    errors,
  };
}

function locate(folder: string): string {
  const holdsSettings = (path: string): boolean => ["users", "aqbanking"].some((part) => existsSync(join(path, part)));
  const found = [join(folder, "settings6"), folder].find(holdsSettings);
  if (found) return found;
  const advice = holdsSettings(join(folder, "settings"))
    ? "It has those of an older version, which AqBanking 6 converts when it first runs."
    : "Name the folder that holds settings6.";
  throw new BankingError("no-aqbanking-settings", `There are no AqBanking 6 settings in ${folder}. ${advice}`);
}

/** A variable's value, unless it is blank. */
export function field(group: Group | undefined, path: string): string | undefined {
  return group?.text(path)?.trim() || undefined;
}
