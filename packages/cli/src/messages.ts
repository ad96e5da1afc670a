import { existsSync, statSync } from "node:fs";
import { styleText } from "node:util";
import { oneLine } from "@banking-tool/client";

const PROGRESS_AFTER_MS = 1000;
const BIG_FILE_BYTES = 5_000_000;
const CLEAR_LINE = "\r\u001b[K";

export type Style = "bold" | "dim" | "red" | "green" | "yellow" | "cyan";

export function styled(stream: NodeJS.WriteStream, style: Style, text: string): string {
  const plain = !stream.isTTY || process.env.NO_COLOR || process.env.TERM === "dumb";
  return plain ? text : styleText(style, text, { validateStream: false });
}

/** Standard error: messages and progress. Their text may come from a bank, so it is made harmless. */
export class Messages {
  readonly #quiet: boolean;
  #progress = "";
  #timer: NodeJS.Timeout | undefined;
  #shown = false;

  constructor(quiet: boolean) {
    this.#quiet = quiet;
  }

  info(message: string): void {
    if (!this.#quiet) this.#write("", message);
  }

  /** For what the run waits on, which even a quiet one must say. */
  say(message: string): void {
    this.#write("", message);
  }

  warn(message: string): void {
    this.#write(styled(process.stderr, "yellow", "warning: "), message);
  }

  error(message: string): void {
    this.#write(styled(process.stderr, "red", "error: "), message);
  }

  /** Shown on a terminal once the command has run for a second, until the next output. */
  progress(message: string): void {
    if (this.#quiet || !process.stderr.isTTY) return;
    this.#progress = oneLine(message);
    this.#timer ??= setInterval(() => this.#draw(), 200).unref();
    this.#draw();
  }

  /** Parsing a file lets no timer fire, so progress on a big one is shown from the start. */
  progressOn(file: string, verb: string): void {
    this.progress(`${verb} ${file}`);
    const size = existsSync(file) ? statSync(file).size : 0;
    if (this.#timer && size > BIG_FILE_BYTES) this.#draw(0);
  }

  endProgress(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    if (this.#shown) process.stderr.write(CLEAR_LINE);
    this.#shown = false;
  }

  #draw(after = PROGRESS_AFTER_MS): void {
    const elapsed = performance.now();
    if (elapsed < after) return;
    const line = `${this.#progress} ... ${Math.floor(elapsed / 1000)} s`.slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(CLEAR_LINE + styled(process.stderr, "dim", line));
    this.#shown = true;
  }

  #write(prefix: string, message: string): void {
    this.endProgress();
    process.stderr.write(`${prefix}${message.split("\n").map(oneLine).join("\n")}\n`);
  }
}
