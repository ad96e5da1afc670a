import { FormatError, quote } from "@banking-tool/sdk";
import {
  type Document,
  type ErrorCode,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
} from "yaml";

const QUOTE_IT = "If a value holds any of : # , [ ] { } or starts with * & ! % @, put it in single quotes.";
const LINE_UP = "Indent with spaces, and line up the keys of one rule under each other.";

const FIXES: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: LINE_UP,
  BAD_INDENT: `Close every bracket and quote. ${LINE_UP}`,
  BLOCK_AS_IMPLICIT_KEY: `${LINE_UP} ${QUOTE_IT}`,
  MULTILINE_IMPLICIT_KEY: "Put a colon and a space after each key.",
  MISSING_CHAR: `Close every bracket and quote. ${LINE_UP}`,
  DUPLICATE_KEY: 'Give each key once: start a new rule with "- ", or list alternatives as [one, other].',
  BAD_DQ_ESCAPE: "Put a regular expression in single quotes, not double ones.",
};

/** Walks a YAML document, all of whose values are text, and complains with the line. */
export class YamlReader {
  readonly root: unknown;
  readonly #file: string;
  readonly #lines = new LineCounter();
  readonly #document: Document;

  constructor(text: string, file: string) {
    this.#file = file;
    try {
      this.#document = parseDocument(text, { schema: "failsafe", lineCounter: this.#lines, prettyErrors: false });
    } catch (error) {
      throw error instanceof RangeError ? this.#error(1, "values are nested too deeply.") : error;
    }
    const [problem] = [...this.#document.errors, ...this.#document.warnings];
    if (problem) {
      // An unclosed bracket or quote is noticed only after the last line that it could have ended on.
      const unclosed = /must .*end with|Missing closing/.test(problem.message);
      const offset = unclosed ? text.slice(0, problem.pos[0]).trimEnd().length - 1 : problem.pos[0];
      throw this.#error(this.#lines.linePos(offset).line, `${problem.message}. ${FIXES[problem.code] ?? QUOTE_IT}`);
    }
    this.root = this.#document.contents;
  }

  lineOf(node: unknown): number {
    return this.#lines.linePos((isNode(node) && node.range?.[0]) || 0).line;
  }

  fail(node: unknown, reason: string): never {
    throw this.#error(this.lineOf(node), reason);
  }

  /** Nothing, `~` or `null`, unquoted. */
  isEmpty(node: unknown): boolean {
    const value = this.#resolve(node);
    return !value || (isScalar(value) && value.type === "PLAIN" && /^(|~|null)$/.test(String(value.value ?? "")));
  }

  isMap(node: unknown): boolean {
    return isMap(this.#resolve(node));
  }

  text(node: unknown, what: string): string {
    const value = this.#resolve(node);
    return isScalar(value) ? String(value.value ?? "") : this.fail(node, `${what} must be one text. ${QUOTE_IT}`);
  }

  switch(node: unknown, what: string): boolean {
    const text = this.text(node, what);
    if (!/^(true|false|yes|no)$/i.test(text)) this.fail(node, `${what} must be true or false, not ${quote(text)}.`);
    return /^[ty]/i.test(text);
  }

  /** A list's items; one value stands for a list of one. */
  items(node: unknown): unknown[] {
    const value = this.#resolve(node);
    if (isSeq(value)) return value.items;
    return this.isEmpty(node) ? [] : [node];
  }

  pairs(node: unknown, what: string, example: string): [key: unknown, value: unknown][] {
    const value = this.#resolve(node);
    if (this.isEmpty(node)) return [];
    if (!isMap(value)) this.fail(node, `${what} must be keys with values, like ${example}`);
    return value.items.map(({ key, value }) => {
      if (!value)
        this.fail(
          key,
          `${quote(this.text(key, "a key"))} has no value. Put a colon and a space after a key. ${QUOTE_IT}`,
        );
      return [key, value];
    });
  }

  /** A map whose keys must all be known. */
  fields<Key extends string>(node: unknown, what: string, known: readonly Key[]): Map<Key, unknown> {
    const pairs = this.pairs(node, what, `{ ${known[0]}: ... }`);
    return new Map(pairs.map(([key, value]) => [this.choice(key, what, known), value]));
  }

  choice<Key extends string>(node: unknown, what: string, known: readonly Key[]): Key {
    const text = this.text(node, "a key");
    const found = known.find((key) => key === text);
    if (found) return found;
    const near = nearest(text, known);
    const guess = near ? ` Did you mean ${quote(near)}?` : "";
    return this.fail(node, `${what} has no ${quote(text)}.${guess} It takes ${known.join(", ")}.`);
  }

  #resolve(node: unknown): unknown {
    if (!isAlias(node)) return node;
    return node.resolve(this.#document) ?? this.fail(node, `there is no anchor ${quote(node.source)}. ${QUOTE_IT}`);
  }

  #error(line: number, reason: string): FormatError {
    return new FormatError("bad-rules", reason, { file: this.#file, line });
  }
}

const OTHER_WORDS = new Map(
  Object.entries({
    memo: "purpose",
    description: "purpose",
    narration: "purpose",
    comment: "note",
    counterparty: "iban",
    cheque: "check",
    ignore: "skip",
    exclude: "skip",
    drop: "skip",
    if: "match",
    when: "match",
    percent: "share",
    script: "module",
  }),
);

function nearest(word: string, known: readonly string[]): string | undefined {
  const wanted = OTHER_WORDS.get(word.toLowerCase()) ?? word.toLowerCase();
  const [best] = known.toSorted((a, b) => editDistance(wanted, a) - editDistance(wanted, b));
  return best && editDistance(wanted, best) <= 2 ? best : known.find((key) => wanted.includes(key));
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const [i, letter] of [...from].entries()) {
    const next = [i + 1];
    for (const [j, other] of [...to].entries()) {
      next.push(Math.min((row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1, (row[j] ?? 0) + (letter === other ? 0 : 1)));
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}
