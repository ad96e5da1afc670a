import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { onTestFinished } from "vitest";
import { cliPath } from "./tool.ts";

export const KEYS = { enter: "\r", tab: "\t", up: "\x1b[A", down: "\x1b[B", interrupt: "\x03", clearLine: "\x15" };

const PATIENCE_MS = 60_000;

const shellWord = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/**
 * Runs a `createTool()` command in a real pseudo-terminal. Needs `itWith("script")`.
 *
 *     const terminal = inTerminal(tool, "review");
 *     await terminal.answer("The same?", "y");
 *     const { code, screen } = await terminal.done;
 */
export function inTerminal(tool, words, { env = {}, columns = 120 } = {}) {
  const args = typeof words === "string" ? words.split(" ") : words;
  const command = `stty cols ${columns} rows 50; exec ${[process.execPath, cliPath(), ...args].map(shellWord).join(" ")}`;
  const scriptArgs =
    process.platform === "linux" ? ["-qefc", command, "/dev/null"] : ["-q", "/dev/null", "sh", "-c", command];
  const child = spawn("script", scriptArgs, {
    cwd: tool.folder,
    env: { ...tool.env, TERM: "xterm-256color", LANG: "C.UTF-8", SHELL: "/bin/sh", ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  child.stdin.on("error", () => {});

  let raw = "";
  let seen = 0;
  let ended = false;
  child.stdout.setEncoding("utf8").on("data", (text) => {
    raw += text;
  });
  /** All that was shown so far, without colours and cursor movements. */
  const screen = () => stripVTControlCharacters(raw).replaceAll("\r", "");
  const done = new Promise((resolve) =>
    child.on("close", (code) => {
      ended = true;
      resolve({ code, raw, screen: screen() });
    }),
  );

  /** Waits until a text or pattern is shown, after whatever was last waited for. */
  async function waitFor(wanted) {
    for (const deadline = Date.now() + PATIENCE_MS; ; ) {
      const fresh = screen().slice(seen);
      const found = typeof wanted === "string" ? wanted : wanted.exec(fresh)?.[0];
      if (found !== undefined && fresh.includes(found)) {
        seen += fresh.indexOf(found) + found.length;
        return;
      }
      if (ended || Date.now() > deadline) throw new Error(`The terminal never showed ${wanted}:\n${screen()}`);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }

  const type = (keys) => void child.stdin.write(keys);

  /** Waits for a question, then types the answer and Enter. */
  async function answer(question, text) {
    await waitFor(question);
    type(text + KEYS.enter);
  }

  return { waitFor, type, answer, screen, done };
}
