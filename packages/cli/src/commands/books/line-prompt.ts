import { createInterface, type Interface } from "node:readline";
import { oneLine } from "@banking-tool/client";

/** Reads typed lines on the terminal, completing names on Tab. */
export class LinePrompt {
  readonly #reader: Interface;
  readonly #lines: AsyncIterator<string>;
  readonly #names: () => readonly string[];
  #closed = false;

  constructor(names: () => readonly string[]) {
    this.#names = names;
    const completer = (typed: string): [string[], string] => [this.#completions(typed), typed];
    this.#reader = createInterface({ input: process.stdin, output: process.stderr, completer });
    this.#lines = this.#reader[Symbol.asyncIterator]();
    this.#reader.on("SIGINT", () => this.close());
    this.#reader.on("close", () => {
      this.#closed = true;
    });
  }

  /** Undefined after Ctrl-C or Ctrl-D. */
  async ask(question: string): Promise<string | undefined> {
    if (!this.#closed) {
      this.#reader.setPrompt(`${oneLine(question)}: `);
      this.#reader.prompt(true);
    }
    const { done, value } = await this.#lines.next();
    if (done) process.stderr.write("\n");
    // A Tab that comes in a rush with other keys reaches us as it is.
    return done ? undefined : value.replace(/^([^\t]+)\t+/, (_, typed: string) => this.#soleCompletion(typed)).trim();
  }

  close(): void {
    this.#reader.close();
  }

  /** The names that start with what was typed; failing those, the ones that hold it. */
  #completions(typed: string): string[] {
    const names = this.#names().map(oneLine);
    const wanted = typed.toLowerCase();
    const starting = names.filter((name) => name.toLowerCase().startsWith(wanted));
    return starting.length > 0 ? starting : names.filter((name) => name.toLowerCase().includes(wanted));
  }

  #soleCompletion(typed: string): string {
    const [only, rival] = this.#completions(typed);
    return only && !rival ? only : typed;
  }
}
