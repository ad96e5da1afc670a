import { spawn } from "node:child_process";

export interface ChildOptions {
  /** With these the command is a program; without, a line for the shell. */
  args?: string[];
  input?: string;
  env?: Record<string, string>;
  timeoutMs: number;
}

export interface ChildResult {
  stdout: string;
  stderr: string;
  /** Why it did not succeed, to follow its name in a sentence. */
  failure?: string;
}

/** Runs a program to its end, or to its time limit. It does not inherit the passphrase. */
export function runChild(command: string, options: ChildOptions): Promise<ChildResult> {
  const { BANKING_PASSPHRASE: _passphrase, ...inherited } = process.env;
  const child = spawn(command, options.args ?? [], { shell: !options.args, env: { ...inherited, ...options.env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => {
      output[name] += text;
    });
  }
  // A program may end without reading its input.
  child.stdin.on("error", () => {}).end(options.input);
  return new Promise((resolve) => {
    const finish = (failure?: string): void => {
      clearTimeout(timer);
      resolve({ ...output, failure });
    };
    const timer = setTimeout(() => {
      child.kill("SIGKILL");
      // Its own children may hold the pipes open.
      child.stdout.destroy();
      child.stderr.destroy();
      finish(`did not finish within ${options.timeoutMs / 1000} seconds`);
    }, options.timeoutMs);
    child.on("error", (error) => finish(`could not be started (${error.message})`));
    child.on("close", (code, signal) => finish(code === 0 ? undefined : `ended with ${signal ?? `exit code ${code}`}`));
  });
}
