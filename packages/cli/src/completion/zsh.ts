import { shellWord } from "../system-timers.ts";
import type { Flag, Place, Values } from "./tree.ts";

export function* zshScript(places: readonly Place[]): Iterable<string> {
  yield "#compdef banking-tool\n\n";
  for (const place of places) yield `${functionName(place.path)}() {\n${body(place).join("\n")}\n}\n\n`;
  // It is either loaded from the fpath to complete a line, or sourced.
  yield 'if [[ $funcstack[1] == _banking-tool ]]; then _banking_tool "$@"; else compdef _banking_tool banking-tool; fi\n';
}

function functionName(path: string): string {
  return `_banking_tool${path.replaceAll("/", "__")}`;
}

function body({ commands, flags, values }: Place): string[] {
  const call = (start: string, rest: readonly string[]): string =>
    [`  ${start}`, ...[...flags.flatMap(flagSpecs), ...rest].map(shellWord)].join(" \\\n    ");
  if (commands.length === 0) return [call("_arguments", [`*:argument:${action(values)}`])];
  const described = commands.flatMap(({ names, description }) => names.map((name) => `${name}:${description}`));
  return [
    "  local curcontext=$curcontext state state_descr line",
    "  local -A opt_args",
    `  local -a names=(${described.map(shellWord).join(" ")})`,
    `${call("_arguments -C", ["(-): :->command", "(-)*:: :->rest"])} && return`,
    "  case $state:$line[1] in",
    "    command:*) _describe command names ;;",
    ...commands.map(({ names, path }) => `    rest:(${names.join("|")})) ${functionName(path)} ;;`),
    "    *) return 1 ;;",
    "  esac",
  ];
}

function flagSpecs({ names, description, values }: Flag): string[] {
  const explanation = `[${description.replace(/[\\[\]:]/g, "\\$&")}]`;
  if (!values) return names.map((name) => name + explanation);
  return names.map((name) => `*${name}${name.startsWith("--") ? "=" : "+"}${explanation}:value:${action(values)}`);
}

function action(values: Values): string {
  if (values === "files") return "_files";
  if (values === "folders") return "_files -/";
  return values.length > 0 ? `(${values.join(" ")})` : " ";
}
