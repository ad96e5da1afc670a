import { spawn } from "node:child_process";
import { join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { root } from "./outside.ts";
import { runInResident } from "./resident.ts";
import { scratch } from "./scratch.ts";

export const cliPath = () => join(inject("dist"), "cli.js");

export const QUICK_KEYS = `--require ${JSON.stringify(join(root, "test/support/quick-keys.cjs"))}`;

const argsOf = (words) => (typeof words === "string" ? words.split(" ") : words);

let underWay = 0;

/**
 * The built command with a data folder of its own. Words are split at spaces unless given as an array:
 * `await tool.ok("request --balance")`, `await tool.run(["import", file], { input, env })`.
 * `start` always makes a process. `run` spares that where it would make no difference.
 */
export function createTool(extraEnv = {}) {
  const folder = scratch();
  const home = join(folder, "home");
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    BANKING_HOME: home,
    BANKING_PASSPHRASE: "any phrase",
    NODE_OPTIONS: QUICK_KEYS,
    // Node 22 and later then compile the command once for the whole run.
    NODE_COMPILE_CACHE: join(inject("outside"), "compiled"),
    TMPDIR: process.env.TMPDIR,
    ...extraEnv,
  };

  /** Starts the command; `done` gives its exit code and output. */
  function start(words, options = {}) {
    const child = spawn(process.execPath, [...(options.nodeFlags ?? []), cliPath(), ...argsOf(words)], {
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

  async function run(words, options = {}) {
    underWay++;
    try {
      // Commands that are asked for together are meant to race, so each gets a process.
      await null;
      const { input, nodeFlags } = options;
      const args = argsOf(words);
      // A secret is simply read, while for a statement the command looks at what its input is.
      const needsPipe =
        input !== undefined && !(typeof input === "string" && args.some((word) => /^--.*-stdin$/.test(word)));
      if (underWay > 1 || nodeFlags || needsPipe) return await start(words, options).done;
      return await runInResident(cliPath(), { args, input, cwd: folder, env: { ...env, ...options.env } });
    } finally {
      underWay--;
    }
  }

  /** Runs the command and throws unless it exits 0. */
  async function ok(words, options) {
    const result = await run(words, options);
    if (result.code !== 0) throw new Error(`"${words}" exited ${result.code}\n${result.stderr}`);
    return result;
  }

  /** Runs the command with `--json` and parses its output. */
  async function json(words, options) {
    return JSON.parse((await ok([...argsOf(words), "--json"], options)).stdout);
  }

  return { folder, home, env, start, run, ok, json };
}
