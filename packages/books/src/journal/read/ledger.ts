import { type Day, dayOf, lineAt, toAmount, toDay } from "@banking-tool/sdk";
import type { Declaration, Quantity } from "../entry.ts";
import { type FileEnd, priceKey, type Scope, unaliased, type WrittenEntry, type WrittenPosting } from "../journal.ts";
import { type Blank, fillBlank, readCost, readPosted, readQuantity } from "./amounts.ts";
import { addMarks, type Source } from "./source.ts";

const DATE = String.raw`(?:(\d{4})[-/.])?(\d\d?)[-/.](\d\d?)`;
const HEADER = new RegExp(String.raw`^${DATE}(?:=\S+)?\s*[*!]?\s*(?:\(([^)]*)\))?(.*)$`, "s");
const POSTING_DATE = new RegExp(String.raw`(?:(?:^|[\s,])date: *|\[)${DATE}`);
const PRICE = new RegExp(String.raw`^${DATE}(?:\s+\d\d:[\d:]+)?\s+("[^"]*"|\S+)\s+(.*)`);
const PLAIN = String.raw`([\p{L}\d][^\s;]*) {2,}(-?\d+\.\d\d) ([A-Z]+)`;
const PLAIN_POSTING = new RegExp(`^${PLAIN}$`, "u");
const PLAIN_ENTRY = new RegExp(
  String.raw`(\d{4}-\d\d-\d\d) \* (\w[^;\n]*)\n((?: +;[^\n]*\n){0,20}) +${PLAIN}\n +${PLAIN}\n\n`,
  "uy",
);
const OTHER_FORMATS = /^(timeclock|timedot|csv|ssv|tsv):|\.(timeclock|timedot|csv|ssv|tsv)$/;

/** Reads as much of hledger's and Ledger's syntax as it takes to know what a journal holds. */
export class LedgerReader {
  readonly #source: Source;
  readonly #isLedger: boolean;
  readonly #scope: Scope;
  /** The `apply` blocks that are open; one for an account has its name. */
  readonly #blocks: { closer?: string; account?: string }[];
  readonly #texts = new Map<string, string>();
  /** What the names that were written since the last directive stand for. */
  readonly #accounts = new Map<string, string>();
  readonly #thisYear = new Date().getFullYear();
  #entry: (Blank & { written: WrittenEntry }) | undefined;
  /** The directive to which indented lines belong. */
  #directive: [keyword: string, argument: string] | undefined;

  constructor(source: Source, dialect: "hledger" | "ledger") {
    this.#source = source;
    this.#isLedger = dialect === "ledger";
    this.#scope = { ...source.scope };
    this.#blocks = (source.scope.parents ?? []).map((account) => ({ account }));
  }

  read(): FileEnd {
    const { text } = this.#source;
    let comment: string | undefined;
    for (let start = 0, count = 1; start < text.length; count++) {
      PLAIN_ENTRY.lastIndex = start;
      const plain = comment ? null : PLAIN_ENTRY.exec(text);
      if (plain && this.#plainEntry(plain, count)) {
        start += plain[0].length;
        count += 2 + lineAt(plain[3] ?? "", Number.POSITIVE_INFINITY);
        continue;
      }
      const end = text.indexOf("\n", start);
      const line = text.slice(start, end === -1 ? undefined : end);
      start += line.length + 1;
      if (comment) {
        if (/^end\s+(comment|test)/.test(line)) comment = undefined;
      } else if (/^[ \t]+\S/.test(line)) this.#indented(line.trim());
      else {
        this.#finishEntry();
        if (line === "") continue;
        if (/^\d/.test(line)) this.#header(line, count);
        else {
          comment = /^(comment|test)(\s|$)/.exec(line)?.[1];
          this.#readDirective(line, count);
        }
      }
    }
    this.#finishEntry();
    const closers = this.#blocks.flatMap(({ closer }) => closer ?? []).reverse();
    return { ...this.#scope, closers: comment ? [`end ${comment}`, ...closers] : closers };
  }

  #day(match: RegExpExecArray | null, year: number): Day | undefined {
    return match ? dayOf(Number(match[1] ?? year), Number(match[2]), Number(match[3])) : undefined;
  }

  /** Most entries are comments and two plain postings, and are read at one go. False if it must go line by line. */
  #plainEntry(match: RegExpExecArray, line: number): boolean {
    const { file, journal } = this.#source;
    const lastDate = journal.entries.at(-1)?.date;
    const date = match[1] === lastDate ? lastDate : toDay(match[1] ?? "");
    if (!date || !this.#isPlain(match[6]) || !this.#isPlain(match[9])) return false;
    this.#finishEntry();
    const description = (match[2] ?? "").trimEnd();
    const written: WrittenEntry = { file, line, date, description, code: undefined, marks: [], postings: [] };
    addMarks(written, match[3] ?? "");
    written.postings = [this.#plainPosting(written, match, 4), this.#plainPosting(written, match, 7)];
    journal.entries.push(written);
    return true;
  }

  #header(text: string, line: number): void {
    const match = HEADER.exec(text);
    const date = this.#day(match, this.#scope.year ?? this.#thisYear);
    if (!match || !date) return;
    const [description, comment] = splitComment(match[5] ?? "");
    const { file, journal } = this.#source;
    const written: WrittenEntry = {
      file,
      line,
      date: this.#shared(date),
      description,
      code: match[4],
      marks: [],
      postings: [],
    };
    addMarks(written, comment);
    journal.entries.push(written);
    this.#entry = { written, weights: [] };
  }

  #finishEntry(): void {
    const { bucket } = this.#scope;
    const entry = this.#entry;
    if (bucket && entry?.written.postings.length === 1) entry.written.postings.push(this.#posting(bucket, entry));
    if (entry?.posting) fillBlank(entry);
    if (entry) entry.written.postings = entry.written.postings.slice();
    this.#entry = undefined;
    this.#directive = undefined;
  }

  #indented(text: string): void {
    const [content, comment] = splitComment(text);
    if (!this.#entry) {
      this.#subdirective(content);
      return;
    }
    const { written } = this.#entry;
    if (content) written.postings.push(this.#posting(content, this.#entry));
    addMarks(written, comment);
    const posting = written.postings.at(-1);
    const ownDate = posting && comment && this.#day(POSTING_DATE.exec(comment), Number(written.date.slice(0, 4)));
    if (posting && ownDate) posting.date = ownDate;
  }

  #posting(text: string, entry: Blank & { written: WrittenEntry }): WrittenPosting {
    const plain = PLAIN_POSTING.exec(text);
    if (plain && this.#isPlain(plain[3])) {
      const posting = this.#plainPosting(entry.written, plain, 1);
      entry.weights.push(posting as Quantity);
      return posting;
    }
    const [name = "", ...rest] = text.replace(/^[*!]\s*/, "").split(/ {2,}|\s*\t\s*/);
    const [amountText = "", balanceText] = rest.join(" ").split(/(?<![{[=])==?\*?/);
    const posting: WrittenPosting = {
      entry: entry.written,
      account: this.#account(name.replace(/^[([](.*)[)\]]$/, "$1")),
      date: entry.written.date,
      commodity: "",
      balance: balanceText === undefined ? undefined : this.#quantity(balanceText),
    };
    if (amountText.trim() !== "") {
      const { quantity, weight } = readPosted(amountText, (part) => this.#quantity(part));
      if (!name.startsWith("(")) entry.weights.push(weight);
      if (quantity && weight !== quantity)
        posting.cost = readCost(amountText, quantity.amount, (part) => this.#quantity(part), true);
      return Object.assign(posting, quantity);
    }
    if (posting.balance) {
      entry.written.fills = true;
      entry.weights.push(undefined);
    } else entry.posting = posting;
    return posting;
  }

  /** Whether no directive can make `12.50` of this commodity mean anything else. */
  #isPlain(commodity = ""): boolean {
    return this.#source.journal.styles.get(commodity)?.decimalComma === false;
  }

  /** Of the account, number and commodity that a match has from this group on. */
  #plainPosting(entry: WrittenEntry, match: RegExpExecArray, group: number): WrittenPosting {
    return {
      entry,
      account: this.#account(match[group] ?? ""),
      date: entry.date,
      commodity: this.#shared(match[group + 2] ?? ""),
      amount: toAmount(match[group + 1] ?? ""),
    };
  }

  /** One string for all equal ones. */
  #shared<Text extends string>(text: Text): Text {
    const known = this.#texts.get(text);
    if (known === undefined) this.#texts.set(text, text);
    return (known ?? text) as Text;
  }

  #account(name: string): string {
    const known = this.#accounts.get(name);
    if (known !== undefined) return known;
    const { journal } = this.#source;
    const account = this.#shared(unaliased(journal, [...this.#parents(), name].join(":")));
    this.#accounts.set(name, account);
    journal.accounts.add(account);
    return account;
  }

  #parents(): string[] {
    return this.#blocks.flatMap(({ account }) => account ?? []);
  }

  #quantity(text: string, declares = false): Quantity | undefined {
    const { styles } = this.#source.journal;
    const implied = this.#scope.commodity ?? "";
    const read = readQuantity(text, (commodity, number) => {
      if (declares) return undefined;
      const known = this.#scope.decimalComma ?? styles.get(commodity || implied)?.decimalComma;
      // Only before three digits can a mark be one for thousands, and to hledger only if it is declared so.
      return /[.,]\d{3}$/.test(number) ? (known ?? (this.#isLedger ? false : undefined)) : undefined;
    });
    if (!read) return undefined;
    const { amount, commodity, before, decimalComma } = read;
    if (declares) this.#source.journal.formatted.add(commodity);
    if (commodity === "" && implied) return { amount, commodity: implied };
    if (declares || styles.get(commodity)?.decimalComma === undefined) styles.set(commodity, { before, decimalComma });
    return { amount, commodity };
  }

  #readDirective(text: string, line: number): void {
    const [, keyword = "", rest = ""] = /^[!@]?(Y|[A-Za-z-]+)\s*(.*)$/.exec(text) ?? [];
    const [argument] = splitComment(rest);
    this.#directive = [keyword, argument];
    this.#accounts.clear();
    if (keyword === "include" && !OTHER_FORMATS.test(argument)) this.#include(argument.replace(/^journal:/, ""), line);
    else if (keyword === "account" || keyword === "commodity" || keyword === "tag") this.#declare(keyword, argument);
    else if (keyword === "P") this.#price(argument);
    else if (keyword === "D") this.#defaultCommodity(argument);
    else if (keyword === "decimal-mark") this.#scope.decimalComma = argument === ",";
    else if (keyword === "--decimal-comma") this.#scope.decimalComma = true;
    else if (keyword === "Y" || keyword === "year") this.#scope.year = Number(argument);
    else if (keyword === "A" || keyword === "bucket") this.#scope.bucket = argument;
    else if (keyword === "alias") this.#alias(argument);
    else if (keyword === "apply") this.#apply(argument);
    else if (keyword === "end" && argument === "aliases") this.#source.journal.aliases = [];
    else if (keyword === "end") this.#blocks.pop();
  }

  /** hledger forgets an included file's directives at its end, and Ledger keeps most. */
  #include(pattern: string, line: number): void {
    const { journal } = this.#source;
    const aliases = [...journal.aliases];
    const last = this.#source.include(pattern, line, { ...this.#scope, parents: this.#parents() }).at(-1);
    if (!this.#isLedger) journal.aliases = aliases;
    else if (last) Object.assign(this.#scope, { bucket: last.bucket, decimalComma: last.decimalComma });
  }

  #price(argument: string): void {
    const match = PRICE.exec(argument);
    const date = this.#day(match, this.#scope.year ?? this.#thisYear);
    const price = this.#quantity(match?.[5] ?? "");
    if (date && price) this.#source.journal.prices.add(priceKey(date, (match?.[4] ?? "").replaceAll('"', ""), price));
  }

  /** To Ledger it is a style and no more. */
  #defaultCommodity(sample: string): void {
    const commodity = this.#quantity(sample, true)?.commodity;
    if (!this.#isLedger) this.#scope.commodity = commodity;
  }

  #declare(kind: Declaration["kind"], argument: string): void {
    const { declared } = this.#source.journal;
    if (kind === "account") declared.account.add(this.#account(argument.split(/ {2}|\t/, 1)[0] ?? ""));
    else if (kind === "tag") declared.tag.add(argument);
    else declared.commodity.add(this.#quantity(argument, true)?.commodity ?? argument.replaceAll('"', ""));
  }

  #subdirective(text: string): void {
    const [, keyword, argument = ""] = /^(\w+)\s*(.*)$/.exec(text) ?? [];
    const [directive, name] = this.#directive ?? [];
    if (directive === "commodity" && keyword === "format") this.#quantity(argument, true);
    if (directive !== "account" || !this.#isLedger) return;
    if (keyword === "alias") this.#alias(`${argument}=${name}`);
    if (keyword === "default") this.#scope.bucket = name;
  }

  #apply(argument: string): void {
    const [, kind, value = ""] = /^(\w+)\s*(.*)$/.exec(argument) ?? [];
    if (kind === "year") this.#scope.year = Number(value);
    if (kind === "account") this.#blocks.push({ closer: "end apply account", account: value });
    else if (this.#isLedger) this.#blocks.push({ closer: `end apply ${kind}` });
  }

  #alias(argument: string): void {
    this.#accounts.clear();
    const [from = "", to = ""] = argument.split("=").map((side) => side.trim());
    const pattern = /^\/.+\/$/.test(from) ? regularExpression(from.slice(1, -1)) : undefined;
    this.#source.journal.aliases.push((account) => {
      if (pattern) return account.replace(pattern, to.replace(/\\(\d)/g, "$$$1"));
      return account === from || account.startsWith(`${from}:`) ? to + account.slice(from.length) : account;
    });
  }
}

/** Undefined for one that only hledger's engine knows. */
function regularExpression(source: string): RegExp | undefined {
  try {
    return new RegExp(source, "gi");
  } catch {
    return undefined;
  }
}

function splitComment(text: string): [content: string, comment: string] {
  const at = text.indexOf(";");
  return at === -1 ? [text.trim(), ""] : [text.slice(0, at).trim(), text.slice(at + 1)];
}
