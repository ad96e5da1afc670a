import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished } from "vitest";
import { blocksOf, codeOf, PAGES } from "../support/manual.ts";
import { itWith } from "../support/outside.ts";
import { pdfOf } from "../support/pdf.mjs";
import { PLAIN_LAYOUT, printedStatement } from "../support/printed-statements.mjs";
import { runInResident } from "../support/resident.ts";
import { put, scratch } from "../support/scratch.ts";
import { cliPath, createTool } from "../support/tool.ts";

// A page's `sh` blocks run in order, in one shell and an empty folder. A `text` block straight after one is part of
// its output. Commands that need a real bank, or run until Ctrl-C, stand in `text` blocks of their own.

const STATEMENT =
  "Date,Payee,Amount,Balance,Currency\n2024-03-05,Grocer,-42.10,957.90,USD\n2024-03-08,Cinema,-12.00,945.90,USD\n";

/** `ownData` marks a page whose commands are meant for the reader's real data folder. */
const NEEDS = {
  "README.md": { ownData: true, files: { "Downloads/statement.csv": STATEMENT } },
  "docs/getting-started.md": { ownData: true, files: { "Downloads/statement.csv": STATEMENT } },
  "docs/pdf.md": {
    ownData: true,
    files: { "march.pdf": pdfOf(printedStatement(1, PLAIN_LAYOUT).pages), "password.txt": "open sesame\n" },
  },
  "docs/server.md": { ownData: true },
  "docs/sandbox.md": { programs: ["openssl", "curl"], afterEachBlock: "banking-tool status\n" },
};

// Blocks that begin with npm build and test the project itself.
const commandsOf = (page) => codeOf(page, "sh").filter((block) => !block.startsWith("npm "));

/** The shell's `banking-tool`. As `tool.run` does, it spares a process where that would make no difference. */
async function commandScript() {
  const server = createServer(async (socket) => {
    const [line] = await once(createInterface(socket), "line");
    const [settings, ...args] = Buffer.from(line, "base64").toString().split("\0").slice(0, -1);
    const env = Object.fromEntries(settings.split("\n").map((setting) => setting.split(/=(.*)/)));
    const { code, stdout, stderr } = await runInResident(cliPath(), { args, cwd: env.PWD, env });
    socket.end(`${stdout}\0${stderr}\0${code ?? 1}\n`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `#!/usr/bin/env bash
    [[ $BANKING_HOME && -c /dev/stdin && $1 != sandbox ]] || exec '${process.execPath}' '${cliPath()}' "$@"
    exec <>/dev/tcp/127.0.0.1/${server.address().port}
    echo "$(printf '%s\\0' "$(env)" "$@" | base64 | tr -d '\\n')" >&0
    IFS= read -rd '' stdout && IFS= read -rd '' stderr && read -r code || exit 1
    printf %s "$stdout"; printf %s "$stderr" >&2; exit $code`;
}

async function runInShell(script, tool) {
  const command = put(scratch(), "banking-tool", await commandScript());
  chmodSync(command, 0o755);
  const { BANKING_HOME, BANKING_PASSPHRASE, ...env } = { ...tool.env, PATH: `${dirname(command)}:${tool.env.PATH}` };
  const whole = `trap 'kill $(jobs -p) 2>/dev/null || true' EXIT\n${script}`;
  const options = { cwd: tool.folder, env, stdio: ["ignore", "pipe", "pipe"] };
  const shell = spawn("bash", ["-e", "-o", "pipefail", "-c", whole], options);
  onTestFinished(() => void shell.kill());
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) shell[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const [code] = await once(shell, "close");
  return { code, ...output };
}

for (const page of PAGES.filter((name) => commandsOf(name).length > 0)) {
  const { ownData = false, files = {}, programs = [], afterEachBlock = "" } = NEEDS[page] ?? {};

  itWith("bash", ...programs)(`the commands of ${page} run, and print what it shows`, async () => {
    const script = commandsOf(page)
      .map((block) => block + afterEachBlock)
      .join("");
    expect(script, "an example that is run may name no bank's address").not.toMatch(/--url[ =]['"]?http/);
    const tool = createTool();
    const { folder } = tool;
    for (const [name, content] of Object.entries(files)) put(folder, name, content);

    const { code, stdout, stderr } = await runInShell(script, tool);

    expect(code, stderr).toBe(0);
    for (const { language, text, follows } of blocksOf(page)) {
      if (language === "text" && follows === "sh") expect(stdout).toContain(text);
    }
    const usedOwnData = existsSync(join(folder, ".local")) || existsSync(join(folder, "Library"));
    expect(usedOwnData, "made-up rows must stay out of the reader's data").toBe(ownData);
  });
}
