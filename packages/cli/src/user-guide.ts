import {
  checkSetting,
  flagOf,
  messageOf,
  type NewUser,
  type ProviderDefinition,
  type SettingChanges,
  type SettingSpec,
  UsageError,
} from "@banking-tool/client";
import type { TerminalPrompt } from "./prompts.ts";
import type { Session } from "./session.ts";

interface Given {
  name?: string;
  provider?: string;
  settings: SettingChanges;
  secrets: Record<string, string>;
  passwordCommand?: string;
}

/** Completes `user add`: on a terminal by asking, elsewhere by saying what is missing. */
export async function askForMissing(
  session: Session,
  providers: readonly ProviderDefinition[],
  given: Given,
): Promise<NewUser> {
  const { prompt } = session;
  const names = providers.map(({ name }) => name).join(", ");
  const choices = providers.map(({ name, description }) => ({ value: name, label: name, hint: description }));
  const provider = given.provider ?? (await prompt?.select("How do you reach your bank?", choices));
  const definition = providers.find(({ name }) => name === provider);
  if (!definition) throw new UsageError("unknown-provider", `--provider must be one of: ${names}.`);
  const name =
    given.name ??
    (await prompt?.text("A name for this login, such as mybank", (answer) => (answer ? undefined : "Type a name.")));
  if (!name) throw new UsageError("missing-argument", "Give the user a name: `user add NAME --provider ...`.");
  const settings = prompt
    ? await askForSettings(prompt, definition.userSettings ?? [], given.settings)
    : given.settings;
  const secrets = { ...given.secrets };
  for (const spec of definition.secrets ?? []) {
    const hasSource =
      (spec.name === "password" && given.passwordCommand) || (spec.pinFileKey && session.globals.pinfile);
    if (!spec.required || spec.name in secrets || hasSource) continue;
    if (!prompt) {
      const ways =
        spec.name === "password"
          ? "--password-stdin, --password-command or a PIN file with -P"
          : `${flagOf(spec.name)}-stdin`;
      throw new UsageError("missing-argument", `The ${spec.name} is missing. Give ${ways}.`);
    }
    secrets[spec.name] = await prompt.ask({ message: spec.description, secret: true });
  }
  return { ...given, name, provider: definition.name, settings, secrets };
}

/** Somebody who left out a required setting is also offered those that most users need. */
async function askForSettings(
  prompt: TerminalPrompt,
  specs: readonly SettingSpec[],
  given: SettingChanges,
): Promise<SettingChanges> {
  const open = specs.filter((spec) => given[spec.name] === undefined && spec.default === undefined);
  const settings = { ...given };
  if (!open.some((spec) => spec.required)) return settings;
  for (const spec of open.filter(({ required, common }) => required || common)) {
    const question = spec.required ? spec.description : `${spec.description} (Enter for none)`;
    settings[spec.name] = await prompt.text(question, (answer) => whatIsWrong(spec, answer));
  }
  return settings;
}

function whatIsWrong(spec: SettingSpec, answer: string): string | undefined {
  if (!answer.trim()) return spec.required ? "This one is needed." : undefined;
  try {
    checkSetting(spec, answer);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
