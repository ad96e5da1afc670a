import { MARKS } from "../entry.ts";
import type { Journal } from "../journal.ts";

/** One file of a journal, for a dialect's reader. */
export interface Source {
  file: string;
  lines: string[];
  journal: Journal;
  /** Reads the files that an include names, at this point. */
  include(pattern: string, line: number, parents?: readonly string[]): void;
  /** What `apply account` has put in force where the file is included. */
  parents: readonly string[];
}

const MARK = new RegExp(String.raw`(?:^|[\s;,])(${Object.values(MARKS).join("|")}): *"?([^\s,"]+)`, "g");

export function marksIn(text: string): [name: string, value: string][] {
  if (!text.includes("banking-")) return [];
  return [...text.matchAll(MARK)].map(([, name = "", value = ""]) => [name, value]);
}
