import { compareDays, type Day, dayOf } from "@banking-tool/sdk";
import type { Dialect } from "../book.ts";
import { AMOUNTS_END } from "../write/syntax.ts";
import { lineEndOf } from "./edits.ts";
import { isPosting, splitAtComment } from "./entry-text.ts";

/** An entry or a directive, with the comments above it. */
interface Block {
  lines: string[];
  /** A `fixed` one may mean something for the lines after it, and so nothing moves past it. */
  kind: "dated" | "declaration" | "fixed";
  date?: Day;
  isEntry?: boolean;
}

const DATE = /^(?:P\s+)?(?:(\d{4})[-/.])?(\d\d?)[-/.](\d\d?)(?!\d)/;
const DECLARATIONS = {
  ledger: /^(account|commodity|tag|payee)\s/,
  beancount: /^(option|plugin|include)\s/,
};

/**
 * The file with its entries in order of date and its amounts aligned. With `keepsAssertions`,
 * nothing moves past an entry that asserts or assigns a balance.
 */
export function sorted(text: string, dialect: Dialect, keepsAssertions: boolean): string {
  const mark = text.startsWith("\uFEFF") ? "\uFEFF" : "";
  const blocks = blocksOf(text.slice(mark.length).split(/\r\n|\r|\n/), dialect);
  const ordered: Block[] = [];
  let run: Block[] = [];
  const flush = (): void => {
    run.sort((a, b) => compareDays(a.date ?? ("" as Day), b.date ?? ("" as Day)));
    for (const block of run) ordered.push(block);
    run = [];
  };
  for (const block of blocks) {
    const asserts = (line: string): boolean => /^\s/.test(line) && splitAtComment(line, dialect)[0].includes("=");
    const isFixed = block.kind === "fixed" || (keepsAssertions && block.isEntry && block.lines.some(asserts));
    if (isFixed) flush();
    (isFixed ? ordered : run).push(block);
  }
  flush();
  const end = lineEndOf(text);
  const pieces = ordered.map((block, index) => {
    const lines = block.isEntry ? block.lines.map((line) => aligned(line, dialect)) : block.lines;
    const previous = ordered[index - 1];
    const isClose = !previous || (previous.lines.length === 1 && lines.length === 1 && previous.kind === block.kind);
    return (isClose ? "" : end) + lines.join(end) + end;
  });
  return mark + pieces.join("");
}

function blocksOf(lines: readonly string[], dialect: Dialect): Block[] {
  const blocks: Block[] = [];
  let above: string[] = [];
  let year: number | undefined;
  for (let index = 0; index < lines.length; ) {
    const line = lines[index] ?? "";
    if (line.trim() === "" || isComment(line, dialect)) {
      // A comment with an empty line below it heads the file or a section, not one entry.
      if (line.trim() !== "") above.push(line);
      else if (above.length > 0 && blocks.length === 0) blocks.push({ lines: above.splice(0), kind: "fixed" });
      else if (above.at(-1)) above.push("");
      index++;
      continue;
    }
    const end = endOf(lines, index, dialect);
    year = Number(/^(?:Y|year|apply year)\s*(\d{4})/.exec(line)?.[1] ?? year) || undefined;
    const own = lines.slice(index, end);
    blocks.push({ lines: above.concat(own), ...classify(own, dialect, year) });
    above = [];
    index = end;
  }
  if (above.at(-1) === "") above.pop();
  return above.length > 0 ? [...blocks, { lines: above, kind: "fixed" }] : blocks;
}

/** A star starts a heading of Org mode, which entries must not leave. */
function isComment(line: string, dialect: Dialect): boolean {
  return (dialect === "beancount" ? /^\s*;/ : /^([#%|]|\s*;)/).test(line);
}

/** The index after a directive's last line. */
function endOf(lines: readonly string[], first: number, dialect: Dialect): number {
  if (dialect !== "beancount" && /^(comment|test)(\s|$)/.test(lines[first] ?? "")) {
    const last = lines.findIndex((line, index) => index > first && /^end\s+(comment|test)/.test(line));
    return last === -1 ? lines.findLastIndex((line) => line !== "") + 1 : last + 1;
  }
  let [end, inString] = [first, false];
  do {
    const line = lines[end++] ?? "";
    // A string of Beancount's may run over several lines.
    if (dialect === "beancount" && (inString || /^[\w\s]/.test(line))) inString = leavesStringOpen(line, inString);
  } while (end < lines.length && (inString || /^[ \t]+\S/.test(lines[end] ?? "")));
  return end;
}

function leavesStringOpen(line: string, inString: boolean): boolean {
  return /[;"]/.exec((inString ? `"${line}` : line).replace(/"(?:[^"\\]|\\.)*"/g, ""))?.[0] === '"';
}

function classify(
  [line = "", ...below]: readonly string[],
  dialect: Dialect,
  year: number | undefined,
): Omit<Block, "lines"> {
  const [, ownYear, month, day] = DATE.exec(line) ?? [];
  const date = month ? dayOf(Math.max(Number(ownYear ?? year), 1900), Number(month), Number(day)) : undefined;
  if (date) {
    const isEntry = dialect === "beancount" ? /^\S+\s+(txn|\S)(\s|$)/.test(line) : !line.startsWith("P");
    const isPlain = dialect !== "beancount" || ![line, ...below].some((each) => leavesStringOpen(each, false));
    return { kind: "dated", date, isEntry: isEntry && isPlain };
  }
  // Below Ledger's declarations there may be an alias or a default, which hold from there on.
  const isInert = below.every((each) => /^\s+(;|note\b|format\b)/.test(each));
  return {
    kind: DECLARATIONS[dialect === "beancount" ? dialect : "ledger"].test(line) && isInert ? "declaration" : "fixed",
  };
}

/** Changes only the blanks between a posting's account and its amount. */
function aligned(line: string, dialect: Dialect): string {
  const pattern =
    dialect === "beancount"
      ? /^([ \t]+(?:\S\s+)?[^\s:;]+:[^\s;]+)\s+([^\s;].*)$/
      : /^([ \t]+(?:[*!]\s*)?[^\s;*!](?:[^\s;]| (?=[^\s;]))*)(?: {2}|\s*\t)\s*([^\s;].*)$/;
  const [, account, rest] = (isPosting(line, dialect) && pattern.exec(line)) || [];
  if (!account || !rest) return line;
  const amount = rest.split(/[@{[=;]/, 1)[0]?.trimEnd() ?? "";
  const width = account.replace(/^\t/, "    ").length - (dialect === "beancount" ? 2 : 4);
  return account + " ".repeat(Math.max(2, AMOUNTS_END - width - amount.length)) + rest;
}
