import type { Place, Values } from "./tree.ts";

// Bash splits `--to=json` into three words.
const COMPLETER = `_banking_tool() {
  local place= values= flags= commands= rest= awaited= word index current=\${COMP_WORDS[COMP_CWORD]}
  for ((index = 1; index < COMP_CWORD; index++)); do
    word=\${COMP_WORDS[index]}
    if [[ -z $awaited ]]; then _banking_tool_step "$word"; elif [[ $word != = ]]; then awaited=; fi
  done
  _banking_tool_offers
  if [[ -n $awaited ]]; then current=\${current#=}
  elif [[ $current == -* ]]; then values=$flags
  else values=\${commands:-$rest}
  fi
  case $values in
    :files) compopt -o filenames 2>/dev/null; set -- -f ;;
    :folders) compopt -o filenames 2>/dev/null; set -- -d ;;
    *) set -- -W "$values" ;;
  esac
  COMPREPLY=()
  while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen "$@" -- "$current")
}

complete -F _banking_tool banking-tool
`;

export function* bashScript(places: readonly Place[]): Iterable<string> {
  yield '_banking_tool_step() {\n  case "$place $1" in\n';
  for (const { path, commands, flags } of places) {
    const pattern = (names: readonly string[]): string => names.map((name) => `'${path} ${name}'`).join("|");
    for (const command of commands) yield `    ${pattern(command.names)}) place=${command.path} ;;\n`;
    for (const { names, values } of flags) {
      if (values) yield `    ${pattern(names)}) awaited=yes values=${spell(values)} ;;\n`;
    }
  }
  yield "  esac\n}\n\n_banking_tool_offers() {\n  case $place in\n";
  for (const { path, commands, flags, values } of places) {
    const [commandNames, flagNames] = [commands, flags].map((entries) => spell(entries.flatMap(({ names }) => names)));
    yield `    '${path}') commands=${commandNames} rest=${spell(values)} flags=${flagNames} ;;\n`;
  }
  yield `  esac\n}\n\n${COMPLETER}`;
}

function spell(values: Values): string {
  return typeof values === "string" ? `:${values}` : `'${values.join(" ")}'`;
}
