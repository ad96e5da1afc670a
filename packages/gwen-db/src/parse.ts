import { FormatError, LIMITS } from "@banking-tool/sdk";
import { unescapeText } from "./escapes.ts";
import { Group } from "./group.ts";

/** Sees each group as it closes, with the groups around it from the outside in. True drops it from the tree. */
export type TakeGroup = (group: Group, parents: readonly Group[]) => boolean;

const MOST_KEPT = 400_000;
const TYPE_PREFIX = /^(?:char|int|bin|ptr)\s+/i;
const STATEMENT_MARK = /[={}#;]/;
const NOTHING_MORE = /^\s*(?:[#;]|$)/;
const VALUE = /\s*(?:"([^"]*)"\s*|([^",#;]*))/y;

/**
 * Parses decoded GWEN_DB text: a context, a profile, a settings file or a PIN file. Errors give the
 * line but never quote it, since it may hold a password.
 */
export function parseGwenDb(text: string, take?: TakeGroup): Group {
  const root = new Group("", 1);
  const parents: Group[] = [];
  let current = root;
  let line = 0;
  let kept = 0;
  const keptBefore: number[] = [];
  for (let start = 0; start < text.length; ) {
    const found = text.indexOf("\n", start);
    const end = found === -1 ? text.length : found;
    line++;
    if (end - start > LIMITS.lineLength)
      throw beyondLimit(`a line is longer than ${LIMITS.lineLength} characters`, line);
    const { head, mark, rest } = splitStatement(text.slice(start, end), line);
    start = end + 1;
    if (mark === "=") kept += addVariable(current, head.replace(TYPE_PREFIX, ""), parseValues(rest, line), line);
    else if (mark === "{") {
      checkDepth(parents.push(current), line);
      keptBefore.push(kept++);
      current = new Group(head, line);
    } else if (mark === "}") {
      const parent = parents.at(-1);
      if (!parent) throw badSyntax("this } closes no group", line);
      const keptOutside = keptBefore.pop() ?? 0;
      if (take?.(current, parents)) kept = keptOutside;
      else parent.children.push(current);
      parents.pop();
      current = parent;
    }
    if (kept > MOST_KEPT) throw beyondLimit(`there are more than ${MOST_KEPT} groups and values besides rows`, line);
  }
  if (current === root) return root;
  const reason = `the group that opens on line ${current.line} never closes: the file is cut off. Get it again.`;
  throw new FormatError("truncated", reason, { line });
}

function splitStatement(text: string, line: number): { head: string; mark: string; rest: string } {
  const found = text.search(STATEMENT_MARK);
  const at = found === -1 ? text.length : found;
  const head = text.slice(0, at).trim();
  const mark = text.charAt(at);
  const rest = text.slice(at + 1);
  const needsName = mark === "=" || mark === "{";
  if (needsName !== (head !== "") || ((mark === "{" || mark === "}") && !NOTHING_MORE.test(rest))) {
    throw badSyntax('expected one of `name="value"`, `name {` and `}` on a line of its own', line);
  }
  return { head, mark, rest };
}

function parseValues(text: string, line: number): string[] {
  const values: string[] = [];
  let at = 0;
  do {
    VALUE.lastIndex = at;
    const [, quoted, bare = ""] = VALUE.exec(text) ?? [];
    at = VALUE.lastIndex;
    values.push(unescapeText(quoted ?? bare.trimEnd()));
  } while (text[at++] === ",");
  if (!NOTHING_MORE.test(text.slice(at - 1)))
    throw badSyntax("a quote is out of place; write one in a value as %22", line);
  return values;
}

/** `a/b=1` puts `b` into the group `a`, and a repeated name adds its values. Gives the most that the tree grew by. */
function addVariable(group: Group, path: string, values: string[], line: number): number {
  const slash = path.lastIndexOf("/");
  const groups = slash === -1 ? [] : path.slice(0, slash).split("/");
  const owner = groupAt(group, groups, line);
  const name = path.slice(slash + 1);
  const key = name.toLowerCase();
  const known = owner.variables.get(key);
  if (known) for (const value of values) known.values.push(value);
  else owner.variables.set(key, { name, values });
  return groups.length + values.length;
}

function groupAt(start: Group, names: string[], line: number): Group {
  checkDepth(names.length, line);
  let group = start;
  for (const name of names) {
    const known = group.group(name);
    const child = known ?? new Group(name, line);
    if (!known) group.children.push(child);
    group = child;
  }
  return group;
}

function checkDepth(depth: number, line: number): void {
  if (depth > LIMITS.nesting) throw beyondLimit(`groups are nested more than ${LIMITS.nesting} deep`, line);
}

function beyondLimit(reason: string, line: number): FormatError {
  return new FormatError("limit-exceeded", reason, { line });
}

function badSyntax(reason: string, line: number): FormatError {
  return new FormatError("bad-syntax", reason, { line });
}
