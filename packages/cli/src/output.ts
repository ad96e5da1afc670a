import { BankingError, encodePieces, encodeText, saveFile, terminalSafeJson } from "@banking-tool/client";
import type { Messages } from "./messages.ts";
import { type Column, plainLines, tableLines } from "./table.ts";

// All control characters but tab, line feed and the carriage return of a line's end.
const STEERING = /[^\P{Cc}\t\n\r]|\r(?!\n)/gu;

export interface ListOptions {
  json?: boolean;
  outfile?: string;
}

/** Standard output, or a file in its place: the data. */
export class Output {
  readonly #messages: Messages;
  readonly charset: string | undefined;
  #readerGone = false;

  constructor(messages: Messages, charset: string | undefined) {
    this.#messages = messages;
    this.charset = charset;
    // An unknown charset is refused before any work is done.
    if (charset) encodeText("", charset);
  }

  /** Whether a person will read what goes to this file, or without one to standard output. */
  isTerminal(outfile?: string): boolean {
    return (outfile ?? "-") === "-" && process.stdout.isTTY === true;
  }

  /** Writes text that may hold a bank's. A file is replaced atomically. */
  async write(pieces: Iterable<string>, outfile?: string): Promise<void> {
    const chunks = typeof pieces === "string" ? [pieces] : pieces;
    if (outfile && outfile !== "-") return saveFile(outfile, this.#encoded(chunks));
    return this.#print(this.isTerminal() ? harmless(chunks) : chunks);
  }

  /** Writes lines that the caller has made safe and may have styled. */
  lines(lines: Iterable<string>): Promise<void> {
    return this.#print(lines);
  }

  json(value: unknown, outfile?: string): Promise<void> {
    return this.write(
      Array.isArray(value) ? jsonArray(value) : `${terminalSafeJson(JSON.stringify(value, null, 2))}\n`,
      outfile,
    );
  }

  /** A listing: JSON if asked for, a table on a terminal, else tab-separated lines. */
  list<Row>(rows: readonly Row[], columns: readonly Column<Row>[], { json, outfile }: ListOptions = {}): Promise<void> {
    if (json) return this.json(rows, outfile);
    if (!this.isTerminal(outfile)) return this.write(plainLines(rows, columns), outfile);
    if (rows.length === 0) this.#messages.info("Nothing to list.");
    return this.lines(tableLines(rows, columns));
  }

  async #print(chunks: Iterable<string>): Promise<void> {
    this.#messages.endProgress();
    for (const bytes of this.#encoded(chunks)) {
      if (this.#readerGone) return;
      const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
        process.stdout.write(bytes, resolve),
      );
      // A reader such as `head` has all that it wants.
      this.#readerGone = error?.code === "EPIPE" || error?.code === "ECONNRESET";
      if (error && !this.#readerGone)
        throw new BankingError("write-failed", `The output cannot be written: ${error.message}`);
    }
  }

  #encoded(pieces: Iterable<string>): Iterable<Uint8Array> {
    return encodePieces(pieces, this.charset, (message) => this.#messages.warn(message));
  }
}

function* harmless(chunks: Iterable<string>): Iterable<string> {
  for (const chunk of chunks) yield chunk.replace(STEERING, " ");
}

function* jsonArray(items: readonly unknown[]): Iterable<string> {
  for (const [index, item] of items.entries())
    yield `${index === 0 ? "[" : ","}\n${terminalSafeJson(JSON.stringify(item))}`;
  yield items.length === 0 ? "[]\n" : "\n]\n";
}
