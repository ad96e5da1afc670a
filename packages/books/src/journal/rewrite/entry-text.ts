import { createHash } from "node:crypto";
import type { Dialect } from "../book.ts";
import { MARKS } from "../entry.ts";

/** A comment, or a line of Beancount's metadata. */
interface Remark {
  text: string;
  /** The posting that it follows, or -1 for the entry's first line. */
  after: number;
  /** It stands at the end of that line, not below it. */
  inline: boolean;
}

/** An entry's lines by what they are, each as it was written. */
export interface EntryText {
  header: string;
  /** The lines that hold nothing but one of our tags. */
  marks: string[];
  remarks: Remark[];
  postings: string[];
}

/** What we wrote, as short hashes. A line that has none of them is the user's. */
export interface Sums {
  postings: string;
  others: string[];
}

const MARK_LINE = /^\s+(;\s*)?banking-[a-z]+: *"?[^\s,"]+"?\s*$/;

/** Splits a line before its comment and the blanks that lead to it. */
export function splitAtComment(line: string, dialect: Dialect): [code: string, comment: string] {
  const searched =
    dialect === "beancount" ? line.replace(/"(?:[^"\\]|\\.)*"/g, (text) => "_".repeat(text.length)) : line;
  const at = searched.indexOf(";");
  const code = (at === -1 ? line : line.slice(0, at)).trimEnd();
  return [code, at === -1 ? "" : line.slice(code.length)];
}

/** For an indented line. */
export function isPosting(line: string, dialect: Dialect): boolean {
  return !(dialect === "beancount" ? /^\s*([;#^]|[a-z][\w-]*:)/ : /^\s*;/).test(line);
}

/** The lines start with the entry's first. */
export function readEntryText(lines: readonly string[], dialect: Dialect): EntryText {
  const text: EntryText = { header: "", marks: [], remarks: [], postings: [] };
  for (const [index, line] of lines.entries()) {
    if (MARK_LINE.test(line)) text.marks.push(line);
    else if (index > 0 && !isPosting(line, dialect)) {
      text.remarks.push({ text: line, after: text.postings.length - 1, inline: false });
    } else {
      const [code, comment] = splitAtComment(line, dialect);
      if (index === 0) text.header = code;
      else text.postings.push(code);
      if (comment) text.remarks.push({ text: comment, after: text.postings.length - 1, inline: true });
    }
  }
  return text;
}

/** The lines of a rendered entry, less any that a template puts around it. */
export function entryLines(rendered: string): string[] {
  const lines = rendered.split("\n");
  return indentedBlock(
    lines,
    lines.findIndex((line) => /^\d/.test(line)),
  );
}

export function indentedBlock(lines: readonly string[], first: number): string[] {
  let end = first + 1;
  while (/^[ \t]+\S/.test(lines[end] ?? "")) end++;
  return lines.slice(first, end);
}

// Aligning a journal changes nothing that it says.
const squeezed = (text: string): string => text.replace(/\s+/g, " ").trim();
const hash = (text: string, length: number): string =>
  createHash("md5").update(squeezed(text)).digest("hex").slice(0, length);
const lineSum = (text: string): string => hash(text, 4);

export function sumsOf({ header, remarks, postings }: EntryText): Sums {
  return { postings: hash(postings.join(" ; "), 8), others: [header, ...remarks.map(({ text }) => text)].map(lineSum) };
}

export function spellSums({ postings, others }: Sums): string {
  // The letter keeps Ledger and hledger from taking it for a number.
  return `s${postings}${others.join("")}`;
}

export function readSums(value: string): Sums {
  return { postings: value.slice(1, 9), others: value.slice(9).match(/.{4}/g) ?? [] };
}

export function hasOurHeader({ header }: EntryText, ours: Sums): boolean {
  return ours.others.includes(lineSum(header));
}

export function usersRemarks({ remarks }: EntryText, ours: Sums): Remark[] {
  return remarks.filter(({ text }) => !ours.others.includes(lineSum(text)));
}

/** The fresh entry with all that the user added to the old one, or undefined if that would say nothing new. */
export function merged(old: EntryText, ours: Sums, fresh: EntryText): string[] | undefined {
  const accountOf = (posting = ""): string => posting.trim().split(/ {2}|\t/, 1)[0] ?? "";
  const accounts = fresh.postings.map(accountOf);
  const theirs = usersRemarks(old, ours).map((remark) => {
    const same = accounts.indexOf(accountOf(old.postings[remark.after]));
    return remark.after < 0
      ? remark
      : { ...remark, after: same >= 0 ? same : Math.min(remark.after, accounts.length - 1) };
  });
  // Beancount takes each key of its metadata once.
  const keyOf = ({ text, after }: Remark): string =>
    `${after} ${/^\s*([a-z][\w-]*):/.exec(text)?.[1] ?? squeezed(text)}`;
  const taken = new Set(theirs.map(keyOf));
  const lines = linesOf({
    header: hasOurHeader(old, ours) ? fresh.header : old.header,
    marks: fresh.marks,
    remarks: [...fresh.remarks.filter((remark) => !taken.has(keyOf(remark))), ...theirs],
    postings: sumsOf(fresh).postings === ours.postings ? old.postings : fresh.postings,
  });
  const essence = (each: readonly string[]): string => each.map(squeezed).sort().join("\n");
  return essence(lines) === essence(linesOf(old)) ? undefined : lines;
}

function linesOf({ header, marks, remarks, postings }: EntryText): string[] {
  return [header, ...postings].flatMap((line, index) => {
    const own = remarks.filter(({ after }) => after === index - 1);
    const texts = (inline: boolean): string[] =>
      own.filter((remark) => remark.inline === inline).map(({ text }) => text);
    return [line + texts(true).join(""), ...(index === 0 ? marks : []), ...texts(false)];
  });
}

/** Puts the sums below the entry's id. */
export function withSums(
  rendered: string,
  dialect: Dialect,
  markLine: (name: string, value: string) => string,
): string {
  const sums = spellSums(sumsOf(readEntryText(entryLines(rendered), dialect)));
  return rendered.replace(/^\s+(; )?banking-id: .*\n/m, (line) => `${line}${markLine(MARKS.sum, sums)}\n`);
}
