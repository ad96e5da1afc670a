import { type Formats, flagOf } from "@banking-tool/client";
import { Argument, type Command } from "commander";
import { defineCommand } from "../command.ts";
import { bashScript } from "../completion/bash.ts";
import { fishScript } from "../completion/fish.ts";
import { type Choices, placesOf } from "../completion/tree.ts";
import { zshScript } from "../completion/zsh.ts";

// Our own scripts: @bomb.sh/tab, the library for commander, starts the program on each key press, needs the
// bash-completion package, and offers no file names.
const SCRIPTS = { bash: bashScript, zsh: zshScript, fish: fishScript };

export function completionCommand(program: Command): Command {
  return defineCommand<object, [keyof typeof SCRIPTS]>({
    usage: "completion",
    summary: "Print a script that completes commands and flags in a shell",
    details: "Write it again after an upgrade, or when you add a plugin.",
    examples: [
      "completion bash > ~/.local/share/bash-completion/completions/banking-tool",
      "completion zsh > ~/.zfunc/_banking-tool     # a folder in your fpath",
      "completion fish > ~/.config/fish/completions/banking-tool.fish",
    ],
    async run(session, _options, shell) {
      const choices = await pluginChoices(await session.formats());
      await session.output.write(SCRIPTS[shell](placesOf(program, choices)));
    },
  }).addArgument(new Argument("<shell>", "your shell").choices(Object.keys(SCRIPTS)));
}

async function pluginChoices(formats: Formats): Promise<Choices> {
  const parts = await formats.list();
  const named = (kind: string): string[] => parts.filter((part) => part.kind === kind).map((part) => part.name);
  const settings = formats.providers.flatMap(({ userSettings = [], accountSettings = [] }) => [
    ...userSettings,
    ...accountSettings,
  ]);
  return new Map([
    ...settings.flatMap(({ name, choices }) => (choices ? [[flagOf(name), choices] as const] : [])),
    ["--provider", named("provider")],
    ["--importer", named("importer")],
    ["--exporter", named("exporter")],
    ["--to", named("exporter")],
    ["--profile", named("profile")],
    ["--to-profile", named("profile")],
  ]);
}
