import { addDays, type Day, dayOf, ZERO } from "@banking-tool/sdk";
import type { Quantity } from "../entry.ts";
import { type FileEnd, priceKey, type WrittenEntry, type WrittenPosting } from "../journal.ts";
import type { Root } from "../names.ts";
import { type Blank, fillBlank, readCost, readPosted, readQuantity } from "./amounts.ts";
import { addMarks, linesOf, type Source } from "./source.ts";

const DIRECTIVE = /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?!\d)\s*([a-z]+|[^\s"])\s*(.*)$/s;
const POSTING = /^(?:[*!&#?%A-Z]\s+)?(\p{Lu}[^\s:"]*:\S+)\s*(.*)$/su;
const STRING = /"((?:[^"\\]|\\.)*)"/gs;
const ROOT_OPTIONS = new Map<string, Root>([
  ["name_assets", "Assets"],
  ["name_liabilities", "Liabilities"],
  ["name_equity", "Equity"],
  ["name_income", "Income"],
  ["name_expenses", "Expenses"],
]);

/** Reads as much of Beancount's syntax as it takes to know what a ledger holds. */
export function readBeancount(source: Source): FileEnd {
  let open: (Blank & { written: WrittenEntry }) | undefined;
  for (const [text, line] of statements(linesOf(source.text))) {
    if (/^\s/.test(text)) {
      if (open) readIndented(text.trim(), open, source);
      continue;
    }
    if (open) fillBlank(open);
    const written = readDirective(text, line, source);
    open = written && { written, weights: [] };
  }
  if (open) fillBlank(open);
  return { closers: [] };
}

/** The lines that say something, without comments, and joined where a string runs over several. */
function* statements(lines: Iterable<string>): Iterable<[text: string, line: number]> {
  let pending: [text: string, line: number] | undefined;
  let count = 0;
  for (const line of lines) {
    count++;
    if (!pending && !/^[\w \t]/.test(line)) continue;
    const text = pending ? `${pending[0]}\n${line}` : line;
    const start = pending?.[1] ?? count;
    if (!pending && !/[;"]/.test(line)) {
      if (line.trim() !== "") yield [line.trimEnd(), start];
      continue;
    }
    // Only the new line is searched, with its string opened again: a stray quote can hold the rest of the file.
    const searched = pending ? `"${line}` : line;
    const end = searched.replace(STRING, (string) => "_".repeat(string.length)).search(/[;"]/);
    pending = searched[end] === '"' ? [text, start] : undefined;
    if (pending) continue;
    const content = end === -1 ? text : text.slice(0, end - searched.length);
    if (content.trim() !== "") yield [content.trimEnd(), start];
  }
}

function stringsIn(text: string): string[] {
  return [...text.matchAll(STRING)].map(([, content = ""]) => content.replace(/\\(.)/gs, "$1"));
}

const quantityOf = (text: string): Quantity | undefined => {
  const read = readQuantity(text, () => false);
  return read && { amount: read.amount, commodity: read.commodity };
};

/** Returns the entry if the directive starts a transaction. */
function readDirective(text: string, line: number, source: Source): WrittenEntry | undefined {
  const { file, journal } = source;
  const [, year, month, day, keyword = "", rest = ""] = DIRECTIVE.exec(text) ?? [];
  const date = dayOf(Math.max(Number(year), 1900), Number(month), Number(day));
  if (!date) {
    readUndated(text, line, source);
    return undefined;
  }
  const entry: WrittenEntry = {
    file,
    line,
    date,
    description: stringsIn(rest).filter(Boolean).join(" | "),
    marks: [],
    postings: [],
  };
  if (keyword === "txn" || keyword.length === 1) {
    journal.entries.push(entry);
    return entry;
  }
  const [account = "", ...words] = rest.replace(STRING, "").trim().split(/[\s]+/);
  if (keyword === "open") {
    journal.accounts.add(account);
    journal.opened.set(account, {
      file,
      line,
      date,
      currencies: words.join("").split(",").filter(Boolean),
      booking: stringsIn(rest)[0],
    });
  } else if (keyword === "price") {
    const price = quantityOf(words.join(" "));
    if (price) journal.prices.add(priceKey(date, account, price));
  } else if (keyword === "close") journal.closed.set(account, { file, line, date });
  else if (keyword === "balance") journal.entries.push(balanceEntry(entry, account, words.join(" ")));
  else if (keyword === "pad") {
    entry.fills = true;
    entry.postings.push(postingOf(entry, account, date));
    journal.entries.push(entry);
  }
  return undefined;
}

function readUndated(text: string, line: number, source: Source): void {
  const [name = "", value] = stringsIn(text);
  if (/^include\b/.test(text)) source.include(name, line);
  if (name === "booking_method" && /^option\b/.test(text)) source.journal.booking = value;
  const root = ROOT_OPTIONS.get(name);
  if (root && /^option\b/.test(text)) source.journal.roots[root] = value;
}

function postingOf(entry: WrittenEntry, account: string, date: Day): WrittenPosting {
  return { entry, account, date, commodity: "" };
}

function balanceEntry(entry: WrittenEntry, account: string, amount: string): WrittenEntry {
  const balance = quantityOf(amount.replace(/~\s*\S+/, ""));
  entry.endsDay = true;
  entry.date = addDays(entry.date, -1);
  entry.postings.push({ ...postingOf(entry, account, entry.date), ...balance, amount: ZERO, balance });
  return entry;
}

function readIndented(text: string, open: Blank & { written: WrittenEntry }, { journal }: Source): void {
  const { written } = open;
  const [, account, amountText = ""] = POSTING.exec(text) ?? [];
  if (account === undefined) {
    if (/^banking-[a-z]+:/.test(text)) addMarks(written, text.split(/(?<=.")[\s,]/, 1)[0] ?? "");
    if (text.startsWith("check:")) written.code = stringsIn(text)[0];
    return;
  }
  const posting = postingOf(written, account, written.date);
  written.postings = written.postings.concat(posting);
  journal.accounts.add(account);
  if (amountText === "") open.posting = posting;
  else {
    const { quantity, weight } = readPosted(amountText, quantityOf);
    open.weights.push(weight);
    Object.assign(posting, quantity);
    if (quantity && amountText.includes("{")) posting.cost = readCost(amountText, quantity.amount, quantityOf, false);
  }
}
