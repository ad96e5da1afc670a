import { relative } from "node:path";

/** Lines of a file, without their ends, and those that take their place. */
export interface LineEdit {
  /** The first line's number, counted from 1. */
  line: number;
  before: string[];
  after: string[];
}

/** Each line with its end, so that joining them gives the text again. */
export function linesWithEnds(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
}

export function lineEndOf(text: string): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}

/** All other lines stay byte for byte. */
export function applyEdits(text: string, edits: readonly LineEdit[]): string {
  const mark = text.startsWith("\uFEFF") ? "\uFEFF" : "";
  const lines = linesWithEnds(text.slice(mark.length));
  const end = lineEndOf(text);
  for (const { line, before, after } of edits) {
    lines.fill("", line - 1, line - 1 + before.length);
    lines[line - 1] = after.map((each) => each + end).join("");
  }
  return mark + lines.join("");
}

/** A unified diff, in which an edited entry's other lines are its context. */
export function diffOf(path: string, edits: readonly LineEdit[]): string {
  const name = relative("", path);
  let shift = 0;
  const hunks = edits.map(({ line, before, after }) => {
    // An empty range is named by the line before it.
    const range = (first: number, { length }: readonly string[]): string =>
      `${length > 0 ? first : first - 1},${length}`;
    const head = `@@ -${range(line, before)} +${range(line + shift, after)} @@`;
    shift += after.length - before.length;
    return [head, ...changedLines(before, after), ""].join("\n");
  });
  return `--- ${name}\n+++ ${name}\n${hunks.join("")}`;
}

function changedLines(before: readonly string[], after: readonly string[]): string[] {
  const lines: string[] = [];
  let next = 0;
  for (const line of before) {
    const at = after.indexOf(line, next);
    if (at === -1) lines.push(`-${line}`);
    else {
      lines.push(...after.slice(next, at).map((added) => `+${added}`), ` ${line}`);
      next = at + 1;
    }
  }
  return lines.concat(after.slice(next).map((added) => `+${added}`));
}
