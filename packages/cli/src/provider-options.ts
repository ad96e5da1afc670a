import {
  flagOf,
  type ProviderDefinition,
  type SettingChanges,
  type SettingSpec,
  UsageError,
} from "@banking-tool/client";
import { type Command, Option } from "commander";
import { globalFlags } from "./global-options.ts";
import type { Session } from "./session.ts";
import { inputLines } from "./standard-input.ts";

type Kind = "userSettings" | "accountSettings";
type Secrets = NonNullable<ProviderDefinition["secrets"]>;
type Parsed = Record<string, unknown> & { set?: Record<string, string> };

const SETTING = "setting ";

/** Its value is kept apart from the command's own options, whatever a provider calls it. */
class SettingOption extends Option {
  constructor(
    private readonly setting: string,
    flags: string,
    description: string,
  ) {
    super(flags, description);
  }

  override attributeName(): string {
    return SETTING + this.setting;
  }
}

/** Gives the command a flag for each setting of each provider. One whose name is taken is left to `--set`. */
export function withSettingFlags(command: Command, providers: readonly ProviderDefinition[], kind: Kind): Command {
  const taken = new Set([...globalFlags(), "--help", ...command.options.map((option) => option.long)]);
  for (const provider of providers) {
    for (const spec of provider[kind] ?? []) {
      const flag = flagOf(spec.name);
      if (taken.has(flag) || taken.has(flag.replace("--", "--no-"))) continue;
      taken.add(flag);
      const wordings = wordingsOf(providers, (other) => {
        const own = other[kind]?.find(({ name }) => name === spec.name);
        return own && describe(own);
      });
      const group = `Settings for ${[...wordings.keys()].join(", ")}:`;
      for (const option of optionsFor(spec, flag, joined(wordings))) command.addOption(option.helpGroup(group));
    }
  }
  return command;
}

/** By the provider's name, for those that `word` has a text for. */
function wordingsOf(
  providers: readonly ProviderDefinition[],
  word: (provider: ProviderDefinition) => string | undefined,
): Map<string, string> {
  const wordings = new Map<string, string>();
  for (const provider of providers) {
    const text = word(provider);
    if (text !== undefined) wordings.set(provider.name, text);
  }
  return wordings;
}

/** One flag serves several providers, and `--bank-code` is not a routing number for all of them. */
function joined(wordings: Map<string, string>): string {
  const different = new Set(wordings.values());
  const lines = different.size === 1 ? [...different] : [...wordings].map(([name, text]) => `${name}: ${text}`);
  return lines.join("\n");
}

function describe(spec: SettingSpec): string {
  const notes = [
    spec.choices?.join(", "),
    spec.required && "required",
    spec.default !== undefined && `default: ${spec.default}`,
  ];
  const remark = notes.filter(Boolean).join("; ");
  return remark ? `${spec.description} (${remark})` : spec.description;
}

function optionsFor(spec: SettingSpec, flag: string, description: string): Option[] {
  if (spec.type !== "boolean") return [new SettingOption(spec.name, `${flag} <${spec.type ?? "text"}>`, description)];
  const opposite = `Do not ${spec.description.replace(/^./, (letter) => letter.toLowerCase())}`;
  const pair = [
    new SettingOption(spec.name, flag, description),
    new SettingOption(spec.name, flag.replace("--", "--no-"), opposite),
  ];
  return pair.map((option) => option.hideHelp(option.negate !== (spec.default === true)));
}

/** The settings given as flags, also those of other providers, so that the library can refuse them. */
export function settingsOf(options: object): SettingChanges {
  const given = Object.entries(options).filter(([name]) => name.startsWith(SETTING));
  return {
    ...Object.fromEntries(given.map(([name, value]) => [name.slice(SETTING.length), value])),
    ...(options as Parsed).set,
  };
}

/** Each name once, in the order of the help and of the lines of standard input. */
function secretsOf(providers: readonly ProviderDefinition[]): Secrets {
  return [
    ...providers
      .flatMap((provider) => provider.secrets ?? [])
      .filter((spec, at, all) => all.findIndex(({ name }) => name === spec.name) === at),
  ];
}

function secretWording(provider: ProviderDefinition | undefined, secret: string): string | undefined {
  return provider?.secrets?.find(({ name }) => name === secret)?.description;
}

/** `--password-stdin` and its like. */
export function withSecretFlags(command: Command, providers: readonly ProviderDefinition[]): Command {
  for (const { name } of secretsOf(providers)) {
    const wordings = wordingsOf(providers, (provider) => secretWording(provider, name));
    command.addOption(
      new Option(`${flagOf(name)}-stdin`, joined(wordings)).helpGroup(
        "Secrets, one on each line of standard input, in this order:",
      ),
    );
  }
  return command;
}

/** The secrets that flags announce, from standard input. At a terminal they are asked for, so that none is shown. */
export async function readSecrets(
  session: Session,
  options: object,
  providers: readonly ProviderDefinition[],
  provider: string | undefined,
): Promise<Record<string, string>> {
  const own = providers.find(({ name }) => name === provider);
  const announced = secretsOf(providers).filter(({ name }) => (options as Parsed)[`${name}Stdin`]);
  const lines = announced.length === 0 || session.prompt ? [] : await inputLines();
  const secrets: Record<string, string> = {};
  for (const [index, { name, description }] of announced.entries()) {
    const message = secretWording(own, name) ?? description;
    const secret = session.prompt ? await session.prompt.ask({ message, secret: true }) : lines[index];
    if (!secret)
      throw new UsageError("empty-secret", `${flagOf(name)}-stdin was given, but standard input holds no ${name}.`);
    secrets[name] = secret;
  }
  return secrets;
}
