import { oneLine } from "@banking-tool/client";
import type { Argument, Command, Option } from "commander";

/** What can be offered for a value: paths, or these words, which may be none. */
export type Values = "files" | "folders" | readonly string[];

export interface Entry {
  /** All its spellings. */
  names: string[];
  description: string;
}

export interface Flag extends Entry {
  /** Absent when it takes no value. */
  values?: Values;
}

/** The program or one of its commands. */
export interface Place {
  /** The names that lead to it, each after a slash: `/user/add`. Empty for the program. */
  path: string;
  commands: (Entry & { path: string })[];
  flags: Flag[];
  /** For the words that are neither. */
  values: Values;
}

// Flags and choices may come from a plugin. One that a shell could take for more than a word is not offered.
const PLAIN_WORD = /^[\w.+-]+$/;

/** By long flag: the choices that depend on the installed plugins. */
export type Choices = ReadonlyMap<string | undefined, readonly string[]>;

/** The program and all commands below it, each with the flags that work there. */
export function placesOf(command: Command, choices: Choices, path = "", global: readonly Option[] = []): Place[] {
  const help = command.createHelp();
  const shown = help.visibleOptions(command);
  // Commands take the program's flags too, but keep them out of their help.
  const inherited = global.filter(({ long }) => command.options.some((own) => own.hidden && own.long === long));
  const below = help.visibleCommands(command).filter((child) => command.commands.includes(child));
  const pathOf = (child: Command): string => `${path}/${child.name()}`;
  const place: Place = {
    path,
    commands: below.map((child) => ({
      path: pathOf(child),
      names: [child.name(), ...child.aliases()],
      description: oneLine(child.summary() || child.description()),
    })),
    flags: [...shown, ...inherited].map((option) => toFlag(option, choices)).filter(({ names }) => names.length > 0),
    values: command.registeredArguments.map(argumentValues).find((values) => values.length > 0) ?? [],
  };
  return [place, ...below.flatMap((child) => placesOf(child, choices, pathOf(child), command.parent ? global : shown))];
}

function toFlag(option: Option, choices: Choices): Flag {
  const placeholder = /[<[](.*)[>\]]/.exec(option.flags)?.[1];
  return {
    names: [option.short ?? "", option.long ?? ""].filter((name) => PLAIN_WORD.test(name)),
    description: oneLine(option.description),
    values:
      placeholder === undefined ? undefined : valuesOf(placeholder, option.argChoices ?? choices.get(option.long)),
  };
}

function argumentValues(argument: Argument): Values {
  return valuesOf(argument.name(), argument.argChoices);
}

function valuesOf(placeholder: string, choices: readonly string[] | undefined): Values {
  if (choices) return choices.filter((choice) => PLAIN_WORD.test(choice));
  if (placeholder.startsWith("file")) return "files";
  return placeholder === "folder" ? "folders" : [];
}
