import { FormatError, heapGuard, LIMITS, quote } from "@banking-tool/sdk";

// At worst, as for a list of empty objects.
const BYTES_PER_CHARACTER = 24;

/**
 * Walks the outer levels of a JSON text, so that a big file is parsed entry by entry and errors have a line.
 * `JSON.parse` alone gives no lines. jsonc-parser takes 1.4 times as long and @streamparser/json 2.3 times,
 * and each would need the limits written around it.
 */
export class JsonCursor {
  line = 1;
  readonly #text: string;
  readonly #checkHeap = heapGuard();
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** The next character that is not white space; "" at the end. */
  peek(): string {
    for (; ; this.#at++) {
      const character = this.#text.charAt(this.#at);
      if (character === "\n") this.line++;
      else if (character !== " " && character !== "\t") return character;
    }
  }

  /** Stops at each element of an array and gives its line. The caller must read the element. */
  *elements(): Generator<number> {
    yield* this.#parts("[", "]");
  }

  /** Stops at the value of each member of an object and gives its name. The caller must read the value. */
  *members(): Generator<string> {
    for (const _ of this.#parts("{", "}")) {
      if (this.peek() !== '"') throw this.#unexpected("a name in quotes");
      const name = String(this.value());
      this.#take(":");
      yield name;
    }
  }

  /** Parses the next value whole. */
  value(): unknown {
    this.peek();
    const line = this.line;
    const start = this.#at;
    this.#skipValue();
    this.#checkHeap((this.#at - start) * BYTES_PER_CHARACTER);
    try {
      return JSON.parse(this.#text.slice(start, this.#at));
    } catch {
      throw new FormatError("bad-syntax", "the value that starts here is not valid JSON", { line });
    }
  }

  *#parts(open: string, close: string): Generator<number> {
    this.#take(open);
    for (let first = true; this.peek() !== close; first = false) {
      if (!first) this.#take(",");
      this.peek();
      yield this.line;
    }
    this.#at++;
  }

  #skipValue(): void {
    for (let depth = 0; ; this.#at++) {
      const character = this.peek();
      if (character === "") throw this.#unexpected("more");
      if (depth === 0 && ",:]}".includes(character)) return;
      if (character === '"') this.#skipToClosingQuote();
      else if (character === "{" || character === "[") depth++;
      else if (character === "}" || character === "]") depth--;
      if (depth > LIMITS.nesting) throw this.#beyondLimit(`values are nested more than ${LIMITS.nesting} deep`);
    }
  }

  #skipToClosingQuote(): void {
    const limit = this.#at + LIMITS.fieldLength;
    for (this.#at++; this.#text[this.#at] !== '"'; this.#at += this.#text[this.#at] === "\\" ? 2 : 1) {
      if (this.#at >= this.#text.length) throw this.#unexpected("a closing quote");
      if (this.#at > limit) throw this.#beyondLimit(`a text is longer than ${LIMITS.fieldLength} characters`);
    }
  }

  #take(character: string): void {
    if (this.peek() !== character) throw this.#unexpected(quote(character));
    this.#at++;
  }

  #unexpected(wanted: string): FormatError {
    const found = this.peek();
    const place = { line: this.line };
    if (found === "") return new FormatError("truncated", "the JSON is cut off. Get the file again.", place);
    return new FormatError("bad-syntax", `expected ${wanted} but found ${quote(found)}`, place);
  }

  #beyondLimit(reason: string): FormatError {
    return new FormatError("limit-exceeded", reason, { line: this.line });
  }
}
