import { statSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { type SettingSpec, type Settings, type SettingValue, UsageError } from "@banking-tool/sdk";
import { isSafeForCredentials } from "./addresses.ts";

/** New values; null, or an empty text, returns a setting to its default. */
export type SettingChanges = Record<string, SettingValue | null | undefined>;

/** The flag that gives a setting: `bankCode` is `--bank-code`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The settings after the changes, each checked against its specification and given its type. */
export function changeSettings(specs: readonly SettingSpec[], current: Settings, changes: SettingChanges): Settings {
  const settings = { ...current };
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) continue;
    const spec = specs.find((candidate) => candidate.name === name);
    if (!spec) throw new UsageError("unknown-setting", `This provider has no setting ${flagOf(name)}.`);
    if (value === null || value === "") delete settings[name];
    else settings[name] = checkSetting(spec, value);
  }
  const missing = specs.filter((spec) => spec.required && (settings[spec.name] ?? spec.default) === undefined);
  if (missing.length === 0) return settings;
  const list = missing.map((spec) => `${flagOf(spec.name)} (${spec.description})`).join(", ");
  throw new UsageError("missing-setting", `Missing: ${list}.`);
}

export function withDefaults(specs: readonly SettingSpec[] = [], settings: Settings): Settings {
  const defaults = specs.flatMap((spec) => (spec.default === undefined ? [] : [[spec.name, spec.default]]));
  return { ...Object.fromEntries(defaults), ...settings };
}

/** The value in its setting's type, or a `UsageError` that says what it must be. */
export function checkSetting(spec: SettingSpec, value: SettingValue): SettingValue {
  const text = String(value).trim();
  const refuse = (need: string): never => {
    throw new UsageError("bad-setting", `${flagOf(spec.name)} must be ${need}.`);
  };
  if (/^\w+:\/\/[^/]*:[^/]*@/.test(text)) refuse("an address without a password, which would be stored in plain text");
  const choice = spec.choices?.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
  if (spec.choices && choice === undefined) refuse(`one of ${spec.choices.join(", ")}`);
  switch (spec.type) {
    case "boolean":
      if (/^(true|yes|on|1)$/i.test(text)) return true;
      return /^(false|no|off|0)$/i.test(text) ? false : refuse("true or false");
    case "integer":
      return /^\d{1,12}$/.test(text) ? Number(text) : refuse("a whole number");
    case "url":
      return URL.canParse(text) && isSafeForCredentials(new URL(text))
        ? text
        : refuse("an https:// address (plain http:// is for this machine alone)");
    case "folder":
    case "file": {
      const path = resolve(text.replace(/^~(?=$|\/)/, homedir()));
      const stats = statSync(path, { throwIfNoEntry: false });
      const fits = spec.type === "folder" ? stats?.isDirectory() : stats?.isFile();
      return fits ? path : refuse(`a ${spec.type} that exists, and ${path} is none`);
    }
    default:
      return choice ?? text;
  }
}

export function checkTimeZone(timeZone: string): string {
  if (timeZone === "UTC") return timeZone;
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone }).resolvedOptions().timeZone;
  } catch {
    throw new UsageError("bad-time-zone", `"${timeZone}" is not a time zone. Give one such as Europe/Berlin.`);
  }
}
