import { BankingError } from "@banking-tool/sdk";

// After an interrupt a provider gets this long to settle its jobs.
const GRACE_MS = 3000;

/** Gives up on a plugin that neither finishes nor uses its host. Waiting on the host does not count. */
export class Watchdog {
  readonly #plugin: string;
  readonly #timeoutMs: number;
  #hostCalls = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(plugin: string, timeoutMs: number) {
    this.#plugin = plugin;
    this.#timeoutMs = timeoutMs;
  }

  /** Runs a call into the plugin. */
  async watch<Result>(call: () => Result | Promise<Result>, signal?: AbortSignal): Promise<Result> {
    let grace: NodeJS.Timeout | undefined;
    let onAbort = (): void => {};
    const givenUp = new Promise<never>((_, reject) => {
      const hung = `The plugin "${this.#plugin}" did nothing for ${this.#timeoutMs / 1000} seconds and was stopped.`;
      this.#timer = setInterval(() => {
        if (this.#hostCalls === 0) reject(new BankingError("plugin-hung", hung));
      }, this.#timeoutMs);
      onAbort = () => {
        grace = setTimeout(() => reject(signal?.reason), GRACE_MS);
      };
    });
    signal?.addEventListener("abort", onAbort, { once: true });
    try {
      return await Promise.race([Promise.resolve().then(call), givenUp]);
    } finally {
      signal?.removeEventListener("abort", onAbort);
      clearInterval(this.#timer);
      clearTimeout(grace);
      this.#timer = undefined;
    }
  }

  /** Runs a call from the plugin into the host. */
  async during<Result>(call: () => Result | Promise<Result>): Promise<Result> {
    this.#hostCalls++;
    try {
      return await call();
    } finally {
      this.#hostCalls--;
      this.#timer?.refresh();
    }
  }
}
