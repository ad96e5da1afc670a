import { dirname, relative, sep } from "node:path";
import { type Day, decodeText, decodeUtf8, UsageError } from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import type { Book, BookAccount, Dialect } from "./book.ts";
import type { Declaration, NewPrice } from "./entry.ts";
import type { Journal } from "./journal.ts";
import { isInRange } from "./plan/rows.ts";
import { dialectOf } from "./read/dialect.ts";
import { readBytes, realPath } from "./read/disk.ts";
import { readJournal } from "./read/read.ts";
import { fillPath, isPattern, mainFile } from "./write/paths.ts";
import { type Item, renderDeclarations, renderItem, renderPrices, syntaxFor } from "./write/render.ts";
import type { Layout } from "./write/template.ts";

export interface Target {
  /** A file, or a pattern with `{user}`, `{bank}`, `{account}` and `{year}`. Without it, the journal is only text. */
  outfile?: string;
  /** The file that includes the others. It is only ever added to. */
  includeFile?: string;
  /** What to do with a file that is not empty. By default, nothing is written. */
  existing?: "append" | "replace";
}

export interface FileChange {
  /** A real path; empty where the target has no file. */
  path: string;
  /** The file's bytes when it was read. */
  before?: Uint8Array;
  /** Whether `text` follows those bytes or takes their place. */
  appends: boolean;
  text: string;
}

/** The files of one journal, as they are and as they would be. */
export class JournalFiles {
  readonly journal: Journal;
  readonly #dialect: Dialect;
  readonly #target: Target;
  readonly #root: string;
  readonly #paths = new Map<string, string>();
  readonly #files = new Map<string, Omit<FileChange, "text">>();
  readonly #included: Set<string>;

  constructor(book: Book, target: Target) {
    this.#dialect = book.dialect;
    this.#target = target;
    this.#root = target.outfile ? realPath(target.includeFile ?? mainFile(target.outfile)) : "";
    const leaves = book.accounts.flatMap((account) => daysOf(book, account).map((day) => this.#pathOf(account, day)));
    const isPlainFile = !target.includeFile && !isPattern(target.outfile ?? "");
    for (const path of isPlainFile ? [this.#root] : leaves) this.#open(path, target.existing === "append");
    this.#open(this.#root, true);
    const { journal, included } = this.#read([]);
    this.journal = journal;
    this.#included = included;
  }

  /** The changes that add these items, each to its file. The include file comes last. */
  changes(
    items: readonly Item[],
    declarations: readonly Declaration[],
    prices: readonly NewPrice[],
    layout: Layout | undefined,
  ): FileChange[] {
    const byFile = groupBy(items, (item) => this.#pathOf(item.owner, item.date));
    const blocksOf = (path: string): string[] => {
      const { files } = this.journal;
      const syntax = syntaxFor(this.#dialect, this.journal, files.get(path) ?? files.get(this.#root));
      return (byFile.get(path) ?? []).map((item) => renderItem(item, syntax, layout));
    };
    const replaced = [...this.#files.values()].filter(({ before, appends }) => before && !appends);
    const written = new Set([...byFile.keys(), ...replaced.map(({ path }) => path)]);
    written.delete(this.#root);
    // A run that was cut short may have left files that nothing includes yet.
    const leftOver = [...this.#files.values()].flatMap(({ path, before }) => (before ? [path] : []));
    const includes = [...new Set([...written, ...leftOver])].filter((path) => !this.#included.has(path)).sort();
    const rootSyntax = syntaxFor(this.#dialect, this.journal, this.journal.files.get(this.#root));
    const declared = renderDeclarations(declarations, rootSyntax);
    const top = [
      ...declared,
      ...this.#includeBlock(includes),
      ...blocksOf(this.#root),
      ...renderPrices(prices, rootSyntax),
    ];
    const changes = [...[...written].map((path) => this.#change(path, blocksOf(path))), this.#change(this.#root, top)];
    return changes.filter(({ text, before, appends }) => text !== "" || !before || !appends);
  }

  /** The journal as it would be after these changes. */
  after(changes: readonly FileChange[]): Journal {
    return this.#read(changes).journal;
  }

  #pathOf(account: BookAccount, day: Day): string {
    if (!this.#target.outfile) return "";
    const filled = fillPath(this.#target.outfile, account.statement, day);
    const path = this.#paths.get(filled) ?? realPath(filled);
    this.#paths.set(filled, path);
    // An account that the bank calls "main" must not take the include file's place.
    return path === this.#root && filled !== this.#target.outfile ? path.replace(/(\.\w+)?$/, "-account$1") : path;
  }

  #open(path: string, appends: boolean): Omit<FileChange, "text"> {
    const known = this.#files.get(path);
    if (known) return known;
    const before = path === "" ? undefined : readBytes(path);
    if (before && !appends && !this.#target.existing && decodeText(before).trim() !== "") {
      throw new UsageError(
        "journal-not-empty",
        `${path} is not empty. Add to it with --append, or replace it with --force.`,
      );
    }
    if (before && appends) checkAppendable(path, before, this.#dialect);
    this.#files.set(path, { path, before, appends });
    return { path, before, appends };
  }

  #read(changes: readonly FileChange[]): ReturnType<typeof readJournal> {
    const overlay = new Map([...this.#files].map(([path, file]) => [path, keptText(file)]));
    for (const { path, text } of changes) overlay.set(path, (overlay.get(path) ?? "") + text.replaceAll("\r", ""));
    return readJournal(this.#dialect, this.#root, this.#files.keys(), overlay);
  }

  #includeBlock(paths: readonly string[]): string[] {
    const syntax = syntaxFor(this.#dialect, this.journal);
    const lines = paths.map((path) => syntax.include(relative(dirname(this.#root), path).replaceAll(sep, "/")));
    return lines.length > 0 ? [lines.join("")] : [];
  }

  /** Blocks are set off by empty lines, and take on the file's line ends. */
  #change(path: string, blocks: readonly string[]): FileChange {
    const file = this.#open(path, this.#target.existing === "append");
    const kept = keptText(file);
    if (kept === "" || blocks.length === 0) return { ...file, text: blocks.join("\n") };
    const gap = kept.endsWith("\n\n") ? "" : kept.endsWith("\n") ? "\n" : "\n\n";
    const closers = (this.journal.files.get(path)?.closers ?? []).map((closer) => `${closer}\n`);
    const text = gap + [...closers, ...blocks].join("\n");
    return { ...file, text: Buffer.from(file.before ?? []).includes("\r\n") ? text.replaceAll("\n", "\r\n") : text };
  }
}

function checkAppendable(path: string, bytes: Uint8Array, dialect: Dialect): void {
  const found = dialectOf(decodeUtf8(bytes, path));
  if (!found || (found === "beancount") === (dialect === "beancount")) return;
  const fitting = found === "beancount" ? "beancount" : "hledger or --to ledger";
  const message = `${path} is in another syntax than ${dialect}'s. Add to it with --to ${fitting}.`;
  throw new UsageError("journal-other-syntax", message);
}

function keptText({ before, appends }: Omit<FileChange, "text">): string {
  return before && appends ? decodeText(before) : "";
}

/** A day of each year in which the account may get an entry. */
function daysOf(book: Book, { lines, statement, unselected }: BookAccount): Day[] {
  if (unselected) return [];
  const days = [...lines.map(({ row }) => row.date), ...statement.balances.map(({ date }) => date)].filter((day) =>
    isInRange(book, day),
  );
  return [...new Map(days.map((day) => [day.slice(0, 4), day])).values()];
}
