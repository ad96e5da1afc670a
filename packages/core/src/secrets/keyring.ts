import { createRequire } from "node:module";
import { SetupError } from "@banking-tool/sdk";
import { runChild } from "../child-process.ts";

const SERVICE = "banking-tool";

// A mute D-Bus hangs keytar and blocks even `process.exit`, so it runs in a process that can be killed.
const CALLER = `
  const { module, method, args } = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
  Promise.resolve().then(() => require(module)[method](...args)).then(
    (value) => console.log(JSON.stringify({ value })),
    (error) => console.log(JSON.stringify({ error: String(error.message).split("\\n")[0] })),
  );`;

/** The system keyring, through keytar. Failures have the code `keyring-unavailable`. */
export class Keyring {
  readonly #timeoutMs: number;

  /** A person may need time to unlock it. */
  constructor(attended: boolean) {
    this.#timeoutMs = attended ? 60_000 : 10_000;
  }

  /** Undefined when the entry is missing or the keyring is locked: keytar does not tell which. */
  async get(entry: string): Promise<string | undefined> {
    const value = await this.#call("getPassword", [entry]);
    return typeof value === "string" ? value : undefined;
  }

  async set(entry: string, secret: string): Promise<void> {
    await this.#call("setPassword", [entry, secret]);
  }

  async delete(entry: string): Promise<void> {
    await this.#call("deletePassword", [entry]);
  }

  async #call(method: string, args: string[]): Promise<unknown> {
    const input = JSON.stringify({ module: locateKeytar(), method, args: [SERVICE, ...args] });
    const flags = ["--input-type=commonjs", "-e", CALLER];
    const { stdout, failure } = await runChild(process.execPath, { args: flags, input, timeoutMs: this.#timeoutMs });
    const reply: { value?: unknown; error?: string } = failure ? { error: `it ${failure}` } : JSON.parse(stdout);
    if (reply.error !== undefined) throw unavailable(reply.error);
    return reply.value;
  }
}

function locateKeytar(): string {
  try {
    return createRequire(import.meta.url).resolve("keytar");
  } catch {
    throw unavailable("the optional package keytar is not installed");
  }
}

function unavailable(reason: string): SetupError {
  return new SetupError("keyring-unavailable", `the system keyring cannot be used (${reason})`);
}
