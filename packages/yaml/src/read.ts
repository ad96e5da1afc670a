import { type ErrorCode, FormatError, LIMITS, messageOf, quote } from "@banking-tool/sdk";
import * as v from "valibot";
import {
  Composer,
  type CST,
  Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  visit,
  type ErrorCode as YamlErrorCode,
} from "yaml";

export const QUOTE_IT =
  "Put quotes around a value that holds any of : # , [ ] { } or starts with * & ! % @: single quotes are safest.";
const LINE_UP = "Indent with spaces, and line up the keys of one entry under each other.";

const FIXES: Partial<Record<YamlErrorCode, string>> = {
  TAB_AS_INDENT: LINE_UP,
  BAD_INDENT: `Close every bracket and quote. ${LINE_UP}`,
  BLOCK_AS_IMPLICIT_KEY: `${LINE_UP} ${QUOTE_IT}`,
  MULTILINE_IMPLICIT_KEY: "Put a colon and a space after each key.",
  MISSING_CHAR: `Close every bracket and quote. ${LINE_UP}`,
  DUPLICATE_KEY: 'Give each key once: start a new entry with "- ", or list alternatives as [one, other].',
  BAD_DQ_ESCAPE: "Put a regular expression in single quotes, not double ones.",
};

/** Keys and indexes, from the top of the file. */
export type Path = readonly unknown[];

export interface YamlFile<Value> {
  value: Value;
  /** The line of the key or item at this path, or of the nearest one above it that the file has. */
  lineOf(path: Path): number;
  /** For mistakes that no schema can see. */
  error(path: Path, reason: string): FormatError;
}

/**
 * Throws a `FormatError` with the line of the first mistake. The schema sees every value as text, so that 0012
 * stays 0012, and as `null` where nothing is written. Its messages follow the key: "must be …".
 */
export function readYaml<Value>(
  source: string,
  schema: v.GenericSchema<unknown, Value>,
  { file, code }: { file: string; code: ErrorCode },
): YamlFile<Value> {
  const lines = new LineCounter();
  const errorAt = (offset: number, reason: string): FormatError =>
    new FormatError(code, reason, { file, line: lines.linePos(offset).line || 1 });
  const { document, data } = parse(source, lines, errorAt);
  const error = (path: Path, reason: string): FormatError => errorAt(offsetOf(document.contents, path), reason);
  const result = v.safeParse(schema, data);
  if (result.success) {
    return { value: result.output, error, lineOf: (path) => lines.linePos(offsetOf(document.contents, path)).line };
  }
  // A misspelt key also leaves one missing, and is the mistake to name.
  const issue = result.issues.find(({ input }) => input !== undefined) ?? result.issues[0];
  const path = issue.path?.map(({ key }) => key) ?? [];
  const subject = path.findLast((key) => typeof key === "string") ?? "the file";
  throw error(path, `${subject} ${issue.message}`);
}

function parse(
  source: string,
  lineCounter: LineCounter,
  errorAt: (offset: number, reason: string) => FormatError,
): { document: Document; data: unknown } {
  try {
    const composer = new Composer({ schema: "failsafe", logLevel: "error" });
    const [document = new Document(), second] = composer.compose(tokensOf(source, lineCounter), true, source.length);
    const [problem] = [...document.errors, ...document.warnings];
    if (problem) {
      // An unclosed bracket or quote is noticed only after the last line that it could have ended on.
      const unclosed = /must .*end with|Missing closing/.test(problem.message);
      const offset = unclosed ? source.slice(0, problem.pos[0]).trimEnd().length - 1 : problem.pos[0];
      throw errorAt(offset, `${problem.message}. ${FIXES[problem.code] ?? QUOTE_IT}`);
    }
    if (second) throw errorAt(second.range[0], 'a second document starts here. Remove the line with "---".');
    visit(document, {
      Alias(_, alias) {
        if (!alias.resolve(document))
          throw errorAt(alias.range?.[0] ?? 0, `*${alias.source} is no anchor. ${QUOTE_IT}`);
      },
      Pair(_, { key, value }) {
        if (value || !isScalar(key)) return;
        const advice = `Put a colon and a space after a key. ${QUOTE_IT}`;
        throw errorAt(key.range?.[0] ?? 0, `${quote(String(key.value))} has no value. ${advice}`);
      },
      Scalar(role, scalar) {
        if (role !== "key" && scalar.type === "PLAIN" && /^(|~|null)$/.test(String(scalar.value))) scalar.value = null;
      },
    });
    return { document, data: document.toJS({ maxAliasCount: 10_000 }) };
  } catch (error) {
    if (error instanceof FormatError) throw error;
    throw errorAt(0, messageOf(error));
  }
}

/** The library builds values by recursion, and a full stack can end the whole process. Its parser needs none. */
function* tokensOf(source: string, lines: LineCounter): Iterable<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(source)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > LIMITS.nesting + 2)
      throw new Error(`values are nested more than ${LIMITS.nesting} deep.`);
  }
  yield* parser.end();
}

export function looseKey(key: string): string {
  return key.replace(/[-_ ]/g, "").toLowerCase();
}

function offsetOf(root: unknown, path: Path): number {
  const start = (node: unknown): number | undefined => (isNode(node) ? node.range?.[0] : undefined);
  let node = root;
  let offset = start(root) ?? 0;
  for (const step of path) {
    if (typeof step === "number") {
      // One value stands for a list of one.
      if (isSeq(node)) node = node.items[step];
      offset = start(node) ?? offset;
    } else {
      const pairs = isMap(node) ? node.items : [];
      const named = (spell: (key: string) => string) =>
        pairs.find(({ key }) => isScalar(key) && spell(String(key.value)) === spell(String(step)));
      const pair = named(String) ?? named(looseKey);
      node = pair?.value;
      offset = start(pair?.key) ?? offset;
    }
  }
  return offset;
}
