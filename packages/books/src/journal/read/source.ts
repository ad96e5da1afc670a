import { MARKS } from "../entry.ts";
import type { Journal, Scope } from "../journal.ts";

/** One file of a journal, for a dialect's reader. */
export interface Source {
  file: string;
  lines: string[];
  journal: Journal;
  /** Reads the files that an include names, at this point. Returns what holds at the end of each. */
  include(pattern: string, line: number, scope?: Scope): Scope[];
  /** What is in force where the file is included. */
  scope: Scope;
}

const MARK = new RegExp(String.raw`(?:^|[\s;,])(${Object.values(MARKS).join("|")}): *"?([^\s,"]+)`, "g");

export function marksIn(text: string): [name: string, value: string][] {
  if (!text.includes("banking-")) return [];
  return [...text.matchAll(MARK)].map(([, name = "", value = ""]) => [name, value]);
}
