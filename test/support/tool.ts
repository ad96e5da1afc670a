import { spawn } from "node:child_process";
import { join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { root } from "./outside.ts";
import { scratch } from "./scratch.ts";

export const cliPath = () => join(inject("dist"), "cli.js");

/**
 * The built command with a data folder of its own. Words are split at spaces unless given as an array:
 * `await tool.ok("request --balance")`, `await tool.run(["import", file], { input, env })`.
 */
export function createTool(extraEnv = {}) {
  const folder = scratch();
  const home = join(folder, "home");
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    BANKING_HOME: home,
    BANKING_PASSPHRASE: "any phrase",
    NODE_OPTIONS: `--require ${JSON.stringify(join(root, "test/support/quick-keys.cjs"))}`,
    // Node 22 and later then compile the command once for the whole run.
    NODE_COMPILE_CACHE: join(inject("outside"), "compiled"),
    ...extraEnv,
  };

  /** Starts the command; `done` gives its exit code and output. */
  function start(words, options = {}) {
    const args = typeof words === "string" ? words.split(" ") : words;
    const child = spawn(process.execPath, [...(options.nodeFlags ?? []), cliPath(), ...args], {
      cwd: folder,
      env: { ...env, ...options.env },
      stdio: [options.input === undefined ? "ignore" : "pipe", "pipe", "pipe"],
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    child.stdin?.on("error", () => {}).end(options.input);
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => {
        output[name] += text;
      });
    }
    const done = new Promise((resolve) => child.on("close", (code, signal) => resolve({ code, signal, ...output })));
    return { child, output, done };
  }

  const run = (words, options) => start(words, options).done;

  /** Runs the command and throws unless it exits 0. */
  async function ok(words, options) {
    const result = await run(words, options);
    if (result.code !== 0) throw new Error(`"${words}" exited ${result.code}\n${result.stderr}`);
    return result;
  }

  /** Runs the command with `--json` and parses its output. */
  async function json(words, options) {
    const args = typeof words === "string" ? words.split(" ") : words;
    return JSON.parse((await ok([...args, "--json"], options)).stdout);
  }

  return { folder, home, env, start, run, ok, json };
}
