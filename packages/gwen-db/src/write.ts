import { escapeText } from "./escapes.ts";

/** A number is written as `int`, a list as several values. What is undefined is left out. */
export type Variables = Record<string, string | number | readonly string[] | undefined>;

/** A group's text, `depth` levels in, with the text of the groups inside it. */
export function writeGroup(name: string, depth: number, variables: Variables, inner = ""): string {
  return opening(name, depth, variables) + inner + closing(name, depth);
}

/** Like `writeGroup`, piece by piece. */
export function* writeLongGroup(
  name: string,
  depth: number,
  variables: Variables,
  inner: Iterable<string>,
): Generator<string> {
  yield opening(name, depth, variables);
  yield* inner;
  yield closing(name, depth);
}

function opening(name: string, depth: number, variables: Variables): string {
  const indent = "  ".repeat(depth);
  let text = `${indent}${name} {\n`;
  for (const key in variables) {
    const value = variables[key];
    if (typeof value === "number") text += `${indent}  int  ${key}="${value}"\n`;
    else if (typeof value === "string") text += `${indent}  char ${key}=${quoted(value)}\n`;
    else if (value?.length) text += `${indent}  char ${key}=${value.map(quoted).join(", ")}\n`;
  }
  return text;
}

function closing(name: string, depth: number): string {
  return `${"  ".repeat(depth)}} #${name}\n`;
}

function quoted(value: string): string {
  return `"${escapeText(value)}"`;
}
