import { dirname, relative, sep } from "node:path";
import { type Day, decodeText, decodeUtf8, UsageError } from "@banking-tool/sdk";
import { groupBy } from "../groups.ts";
import type { Book, BookAccount, Dialect } from "./book.ts";
import type { Declaration, NewPrice } from "./entry.ts";
import type { Journal } from "./journal.ts";
import { isInRange } from "./plan/rows.ts";
import { isOtherSyntax } from "./read/dialect.ts";
import { readBytes, realPath } from "./read/disk.ts";
import { readJournal } from "./read/read.ts";
import { applyEdits, type LineEdit, lineEndOf } from "./rewrite/edits.ts";
import { fillPath, isPattern, mainFile } from "./write/paths.ts";
import { type Item, renderDeclarations, renderItem, renderPrices, syntaxFor } from "./write/render.ts";
import type { Syntax } from "./write/syntax.ts";
import type { Layout } from "./write/template.ts";

export interface Target {
  /** A file, or a pattern with `{user}`, `{bank}`, `{account}` and `{year}`. Without it, the journal is only text. */
  outfile?: string;
  /** The file that includes the others. It is only ever added to. */
  includeFile?: string;
  /** What to do with a file that is not empty. By default, nothing is written. */
  existing?: "append" | "replace";
  sort?: boolean;
}

export interface FileChange {
  /** A real path; empty where the target has no file. */
  path: string;
  /** The file's bytes when it was read. */
  before?: Uint8Array;
  /** Whether `text` follows those bytes or takes their place. */
  appends: boolean;
  text: string;
  /** What changes in the text that was there. */
  edits?: LineEdit[];
  /** All of the file, where more changes than its end. */
  content?: string;
  isSorted?: boolean;
}

/** A file as it was read. */
interface OpenFile extends Pick<FileChange, "path" | "before" | "appends"> {
  /** The text that stays, with line feeds as its line ends. */
  kept: string;
  lines?: string[];
}

/** What a journal is to get. */
export interface Additions {
  items: readonly Item[];
  declarations: readonly Declaration[];
  prices: readonly NewPrice[];
  /** By file. */
  edits: ReadonlyMap<string, LineEdit[]>;
}

/** The whole file after the change, with its own line ends. */
export function contentOf({ before, appends, text, content }: FileChange): string {
  return content ?? (before && appends ? Buffer.from(before).toString() : "") + text;
}

/** The files of one journal, as they are and as they would be. */
export class JournalFiles {
  readonly journal: Journal;
  readonly #dialect: Dialect;
  readonly #target: Target;
  readonly #root: string;
  readonly #paths = new Map<string, string>();
  readonly #files = new Map<string, OpenFile>();
  readonly #included: Set<string>;
  readonly #outfiles: Set<string>;

  constructor(book: Book, target: Target) {
    this.#dialect = book.dialect;
    this.#target = target;
    this.#root = target.outfile ? realPath(target.includeFile ?? mainFile(target.outfile)) : "";
    const leaves = book.accounts.flatMap((account) => daysOf(book, account).map((day) => this.#pathOf(account, day)));
    const isPlainFile = !target.includeFile && !isPattern(target.outfile ?? "");
    this.#outfiles = new Set(isPlainFile ? [this.#root] : leaves);
    for (const path of this.#outfiles) this.#open(path, target.existing === "append");
    this.#open(this.#root, true);
    const { journal, included } = this.#read([]);
    this.journal = journal;
    this.#included = included;
  }

  /** The changes that add these items, each to its file. The include file comes last. */
  changes({ items, declarations, prices, edits }: Additions, layout: Layout | undefined): FileChange[] {
    const byFile = groupBy(items, (item) => this.#pathOf(item.owner, item.date));
    const blocksOf = (path: string): string[] => {
      const syntax = this.syntaxOf(path);
      return (byFile.get(path) ?? []).map((item) => renderItem(item, syntax, layout));
    };
    const replaced = [...this.#files.values()].filter(({ before, appends }) => before && !appends);
    const written = new Set([...byFile.keys(), ...edits.keys(), ...replaced.map(({ path }) => path)]);
    written.delete(this.#root);
    // A run that was cut short may have left files that nothing includes yet.
    const leftOver = [...this.#files.values()].flatMap(({ path, before }) => (before ? [path] : []));
    const includes = [...new Set([...written, ...leftOver])].filter((path) => !this.#included.has(path)).sort();
    const rootSyntax = this.syntaxOf(this.#root);
    const declared = renderDeclarations(declarations, rootSyntax);
    const top = [
      ...declared,
      ...this.#includeBlock(includes),
      ...blocksOf(this.#root),
      ...renderPrices(prices, rootSyntax),
    ];
    const changes = [
      ...[...written].map((path) => this.#change(path, blocksOf(path), edits)),
      this.#change(this.#root, top, edits),
    ];
    return changes.filter(({ text, edits, before, appends }) => text !== "" || edits || !before || !appends);
  }

  /** How amounts are written at the end of a file. */
  syntaxOf(path: string): Syntax {
    const { files } = this.journal;
    return syntaxFor(this.#dialect, this.journal, files.get(path) ?? files.get(this.#root));
  }

  /** Of any file of the journal. */
  linesOf(path: string): readonly string[] {
    const file = this.#open(path, true);
    file.lines ??= file.kept.split("\n");
    return file.lines;
  }

  /** Whether entries go to this file. One that only includes others is the user's to arrange. */
  isOutfile(path: string): boolean {
    return this.#outfiles.has(path);
  }

  /** The changes, and an empty one for each other file to which entries go. */
  withOutfiles(changes: readonly FileChange[]): FileChange[] {
    const others = [...this.#outfiles].filter((path) => !changes.some((change) => change.path === path));
    return [...others.map((path) => this.#change(path, [], new Map())), ...changes];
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

  #open(path: string, appends: boolean): OpenFile {
    const known = this.#files.get(path);
    if (known) return known;
    const before = path === "" ? undefined : readBytes(path);
    if (before && !appends && !this.#target.existing && decodeText(before).trim() !== "") {
      throw new UsageError(
        "journal-not-empty",
        `${path} is not empty. Add to it with --append, or replace it with --force.`,
      );
    }
    const file = { path, before, appends, kept: before && appends ? decodeUtf8(before, path) : "" };
    checkDialect(file, this.#dialect);
    this.#files.set(path, file);
    return file;
  }

  #read(changes: readonly FileChange[]): ReturnType<typeof readJournal> {
    const overlay = new Map([...this.#files].map(([path, file]) => [path, file.kept]));
    for (const { path, text, content } of changes) {
      const whole =
        content === undefined
          ? (overlay.get(path) ?? "") + text.replaceAll("\r", "")
          : decodeUtf8(Buffer.from(content), path);
      overlay.set(path, whole);
    }
    return readJournal(this.#dialect, this.#root, this.#files.keys(), overlay);
  }

  #includeBlock(paths: readonly string[]): string[] {
    const syntax = syntaxFor(this.#dialect, this.journal);
    const lines = paths.map((path) => syntax.include(relative(dirname(this.#root), path).replaceAll(sep, "/")));
    return lines.length > 0 ? [lines.join("")] : [];
  }

  /** Blocks are set off by empty lines, and take on the file's line ends. */
  #change(path: string, blocks: readonly string[], editsByFile: Additions["edits"]): FileChange {
    const { before, appends, kept } = this.#open(path, this.#target.existing === "append");
    const change = { path, before, appends, text: blocks.join("\n") };
    const edits = editsByFile.get(path);
    if (!before || kept === "" || (blocks.length === 0 && !edits)) return change;
    const raw = Buffer.from(before).toString();
    const edited = edits ? applyEdits(raw, edits) : raw;
    const gap = /\n\r?\n$/.test(edited.slice(-3)) ? "" : edited.endsWith("\n") ? "\n" : "\n\n";
    const closers = (this.journal.files.get(path)?.closers ?? []).map((closer) => `${closer}\n`);
    const text = blocks.length > 0 ? (gap + [...closers, ...blocks].join("\n")).replaceAll("\n", lineEndOf(raw)) : "";
    return edits ? { ...change, text, edits, content: edited + text } : { ...change, text };
  }
}

function checkDialect({ path, kept }: OpenFile, dialect: Dialect): void {
  if (!isOtherSyntax(kept, dialect)) return;
  const fitting = dialect === "beancount" ? "hledger or --to ledger" : "beancount";
  const message = `${path} is in another syntax than ${dialect}'s. Add to it with --to ${fitting}.`;
  throw new UsageError("journal-other-syntax", message);
}

/** A day of each year in which the account may get an entry. */
function daysOf(book: Book, { lines, statement, unselected }: BookAccount): Day[] {
  if (unselected) return [];
  const all = new Set(lines.map(({ row }) => row.date));
  const days = [...all, ...statement.balances.map(({ date }) => date)].filter((day) => isInRange(book, day));
  return [...new Map(days.map((day) => [day.slice(0, 4), day])).values()];
}
