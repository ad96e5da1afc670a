import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { itWith } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

const PLUGIN = `export default { name: "odd", apiVersion: 1, providers: [{ name: "odd", description: "", create() {},
  userSettings: [{ name: "region", description: "It's [here]: $(touch ran) \\\\", choices: ["east", "$(touch ran)"] }] }] };`;

/** What is typed after the program's name, and all that must then be offered. */
const CASES = {
  lis: ["listaccs", "listbal", "listtrans", "listtransfers"],
  "import-": ["import-aqbanking"],
  "user re": ["refresh", "remove", "resume"],
  "-D jobs --quiet user pa": ["password"],
  "--database=x jobs resolve 1 --not": ["--not-sent"],
  "import-aqbanking --dr": ["--dry-run"],
  "sync --pinf": ["--pinfile"],
  "jobs list --queue p": ["pending"],
  "convert --date-order=d": ["dmy"],
  "convert a --to q": ["qif"],
  "user add --provider o": ["odd", "ofx"],
  "user add --line-ends c": ["crlf"],
  "user add --region ": ["east"],
  "completion ": ["bash", "fish", "zsh"],
  "import mar": ["march.ofx", "marks"],
  "export -o march": ["march.ofx"],
  "-D mar": ["marks"],
  "sync --fromdate mar": [],
  "status mar": [],
};

// Bash and zsh complete only at a terminal. zsh lends one, types each line and a tab, and prints what was offered.
const typist = (shell) => `
zmodload zsh/zpty
zpty shell ${shell}
zpty -w shell 'source ./setup; echo READY$?'
zpty -r shell output '*READY0*'
for line in "$@"; do
  zpty -n -w shell "banking-tool $line"$'\\t'
  zpty -r shell output '*OFFERED*END*'
  print -r -- \${\${output##*OFFERED}%%END*}
  zpty -n -w shell $'\\x05\\x15'
done
zpty -d shell`;

const BASH_SETUP = `source ./script
report() { _banking_tool "$@"; echo "OFFERED \${COMPREPLY[*]} END"; COMPREPLY=(); }
[[ $(complete -p banking-tool) == *_banking_tool* ]] && complete -F report banking-tool`;

const zshSetup = (load) => `autoload -U compinit; ${load}
compadd() { local -a found; (( \${@[(I)-[ODA]]} )) || builtin compadd -O found "$@"; offered+=($found); builtin compadd "$@" }
report() { offered=(); _main_complete; compstate[insert]=; compstate[list]=; print -r "OFFERED $offered END" }
zle -C report complete-word report; bindkey -e; bindkey '^I' report`;

const SHELLS = [
  { name: "bash", setup: BASH_SETUP, args: ["zsh", "-fc", typist("bash --norc"), "zsh"] },
  { name: "zsh", setup: zshSetup("compinit -uD; source ./script"), args: ["zsh", "-fc", typist("zsh -f"), "zsh"] },
  {
    name: "zsh",
    how: "from the fpath",
    setup: zshSetup("cp script marks/_banking-tool; fpath+=($PWD/marks); compinit -uD"),
    args: ["zsh", "-fc", typist("zsh -f"), "zsh"],
  },
  {
    name: "fish",
    setup: 'source script; for line in $argv; echo (complete -C "banking-tool $line" | cut -f1); end',
    args: ["fish", "setup"],
  },
];

describe.each(SHELLS)("$name", ({ name, how = "when sourced", setup, args: [program, ...args] }) => {
  itWith(name, program)(`completes commands, flags, choices and paths ${how}`, async () => {
    const tool = createTool();
    put(tool.home, "odd.mjs", PLUGIN);
    put(tool.home, "config.yaml", "plugins: [./odd.mjs]");
    for (const file of ["march.ofx", "marks/a"]) put(tool.folder, file, "");
    put(tool.folder, "script", (await tool.ok(`completion ${name}`)).stdout);
    put(tool.folder, "setup", setup);
    const options = { cwd: tool.folder, env: { ...tool.env, TERM: "xterm" }, timeout: 60_000 };
    const { stdout, stderr } = await promisify(execFile)(program, [...args, ...Object.keys(CASES)], options);
    const words = (line) => line.split(/\s+/).flatMap((word) => word.replace(/^.*=(?=.)|[/=]$/g, "") || []);
    const offered = stdout.split("\n").map((line) => [...new Set(words(line))].sort());
    expect(Object.fromEntries(Object.keys(CASES).map((line, index) => [line, offered[index]]))).toEqual(CASES);
    expect(stderr).toBe("");
    expect(readdirSync(tool.folder)).not.toContain("ran");
  });
});

it("names the shells that it knows", async () => {
  const { code, stderr } = await createTool().run("completion csh");
  expect([code, stderr]).toEqual([1, expect.stringContaining("bash, zsh, fish")]);
});
