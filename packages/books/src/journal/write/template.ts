import { FormatError, formatAmount, negateAmount, quote } from "@banking-tool/sdk";
import type { Dialect } from "../book.ts";
import { MARKS, type NewEntry } from "../entry.ts";
import { isFlagged, markLines, postingLines, type Syntax } from "./syntax.ts";

/** The user's own layout for a row's entry. */
export interface Template {
  file: string;
  text: string;
}

const PLACEHOLDER = /\{(\w+)\}/g;

/** These may hold anything, and are made harmless. */
const TEXTS: Record<string, (entry: NewEntry) => string | undefined> = {
  payee: (entry) => entry.payee,
  purpose: (entry) => entry.purpose,
  note: ({ row }) => row?.note,
  check: ({ row }) => row?.checkNumber,
  type: ({ row }) => row?.type,
  iban: ({ row }) => row?.counterparty?.iban,
  externalId: ({ row }) => row?.externalId,
  tags: ({ row }) => row?.tags?.join(" "),
  id: ({ marks }) => marks[MARKS.id],
};

const VALUES: Record<string, (entry: NewEntry, syntax: Syntax) => string | undefined> = {
  date: ({ date }) => date,
  valueDate: ({ row, date }) => row?.valueDate ?? date,
  flag: (entry) => (isFlagged(entry) ? "!" : "*"),
  account: ({ postings }) => postings[0]?.account,
  category: ({ postings }) => postings[1]?.account,
  amount: ({ postings: [bank] }, syntax) => bank && syntax.quantity(bank),
  negated: ({ postings: [bank] }, syntax) => bank && syntax.quantity({ ...bank, amount: negateAmount(bank.amount) }),
  number: ({ postings: [bank] }) => bank && formatAmount(bank.amount, bank.commodity),
  currency: ({ postings }) => postings[0]?.commodity,
};

/** Writes an entry by the template, or gives undefined for one that the template has no room for. */
export type Layout = (entry: NewEntry, syntax: Syntax) => string | undefined;

/** Throws a `FormatError` for a template that could not make a whole entry. */
export function compileTemplate({ file, text }: Template, dialect: Dialect): Layout {
  const lines = text.trimEnd().split(/\r?\n/);
  const known = ["postings", ...Object.keys(VALUES), ...Object.keys(TEXTS)];
  for (const [index, line] of lines.entries()) {
    const unknown = [...line.matchAll(PLACEHOLDER)].find(([, name = ""]) => !known.includes(name));
    if (unknown)
      throw new FormatError("bad-template", `${quote(unknown[0])} is not one of: ${known.join(", ")}.`, {
        file,
        line: index + 1,
      });
  }
  const header = lines.findIndex((line) => line.startsWith("{date}"));
  const takesAll = lines.some((line) => /^\s+\{postings\}\s*$/.test(line));
  if (header === -1 || !(takesAll || (text.includes("{account}") && /\{(amount|number|negated)\}/.test(text)))) {
    const reason =
      "a template needs a line that starts with {date}, and either an indented {postings} or {account} with {amount}.";
    throw new FormatError("bad-template", reason, { file });
  }
  return (entry, syntax) => {
    if (!takesAll && (entry.postings.length > 2 || entry.postings.some(({ price, cost }) => price ?? cost)))
      return undefined;
    const filled = lines.flatMap((line, index) => [
      ...fillLine(line, entry, syntax, dialect),
      ...(index === header ? markLines(entry, syntax).map((mark) => syntax.indent + mark) : []),
    ]);
    return `${filled.join("\n")}\n`;
  };
}

/** An indented line whose placeholders are all empty is left out. */
function fillLine(line: string, entry: NewEntry, syntax: Syntax, dialect: Dialect): string[] {
  if (line.trim() === "{postings}")
    return postingLines(entry, syntax).map((posting) => line.slice(0, line.indexOf("{")) + posting);
  const values: string[] = [];
  const filled = line.replace(PLACEHOLDER, (_, name: string, at: number) => {
    const text = TEXTS[name];
    const value = text ? syntax.text(text(entry) ?? "") : (VALUES[name]?.(entry, syntax) ?? "");
    values.push(value);
    const isBare = dialect === "beancount" && !/[;"]/.test(line.slice(0, at).replace(/"[^"]*"/g, ""));
    return text && isBare ? `"${value}"` : value;
  });
  return /^\s/.test(line) && values.length > 0 && values.every((value) => value === "") ? [] : [filled.trimEnd()];
}
