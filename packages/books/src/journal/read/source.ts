import { MARKS } from "../entry.ts";
import type { Journal, Scope, WrittenEntry } from "../journal.ts";

/** One file of a journal, for a dialect's reader. */
export interface Source {
  file: string;
  /** With line feeds as its line ends. */
  text: string;
  journal: Journal;
  /** Reads the files that an include names, at this point. Returns what holds at the end of each. */
  include(pattern: string, line: number, scope?: Scope): Scope[];
  /** What is in force where the file is included. */
  scope: Scope;
}

const MARK = new RegExp(String.raw`(?:^|[\s;,])(${Object.values(MARKS).join("|")}): *"?([^\s,"]+)`, "g");

const NAMES = new Map<string, string>(Object.values(MARKS).map((name) => [name, name]));

export function addMarks(entry: WrittenEntry, text: string): void {
  if (!text.includes("banking-")) return;
  for (let found = MARK.exec(text); found; found = MARK.exec(text)) {
    // Pushing would leave room for a dozen more in each of a journal's entries.
    entry.marks = entry.marks.concat([[NAMES.get(found[1] ?? "") ?? "", found[2] ?? ""]]);
  }
}

/** One at a time, so that a large journal is not in memory twice. */
export function* linesOf(text: string): Iterable<string> {
  for (let start = 0, end = 0; end !== -1; start = end + 1) {
    end = text.indexOf("\n", start);
    yield end === -1 ? text.slice(start) : text.slice(start, end);
  }
}
