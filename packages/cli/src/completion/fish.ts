import type { Flag, Place, Values } from "./tree.ts";

export function* fishScript(places: readonly Place[]): Iterable<string> {
  yield* placeFinder(places);
  yield "complete -c banking-tool -e\ncomplete -c banking-tool -f\n";
  for (const { path, commands, flags, values } of places) {
    const start = `complete -c banking-tool -n '__banking_tool_at ${path}/'`;
    for (const { names, description } of commands) yield `${start} ${offer(names)} -d ${quoted(description)}\n`;
    for (const flag of flags) yield `${start} ${flagWords(flag)} -d ${quoted(flag.description)}\n`;
    if (values.length > 0) yield `${start} ${offer(values)}\n`;
  }
}

/** A function that follows the words typed so far, stepping over the values of flags. */
function* placeFinder(places: readonly Place[]): Iterable<string> {
  yield `function __banking_tool_place
    set -l place ''
    set -l awaited no
    for word in $argv
        if test $awaited = yes
            set awaited no
            continue
        end
        switch "$place $word"
`;
  for (const { path, commands, flags } of places) {
    const branch = (names: readonly string[], action: string): string =>
      `            case ${names.map((name) => `'${path} ${name}'`).join(" ")}\n                ${action}\n`;
    for (const command of commands) yield branch(command.names, `set place ${command.path}`);
    const takingValues = flags.filter((flag) => flag.values).flatMap((flag) => flag.names);
    if (takingValues.length > 0) yield branch(takingValues, "set awaited yes");
  }
  yield `        end
    end
    echo "$place/"
end

function __banking_tool_at
    test (__banking_tool_place (commandline -opc)[2..]) = $argv[1]
end

`;
}

function flagWords({ names, values }: Flag): string {
  const words = names.map((name) => (name.startsWith("--") ? `-l ${name.slice(2)}` : `-s ${name.slice(1)}`));
  return [...words, ...(values ? ["-r", offer(values)] : [])].join(" ");
}

function offer(values: Values): string {
  if (values === "files") return "-F";
  return `-f -a '${values === "folders" ? "(__fish_complete_directories)" : values.join(" ")}'`;
}

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}
