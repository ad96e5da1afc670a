import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { checkRange, makeFolder, type Price } from "@banking-tool/core";
import {
  type Amount,
  accountLabel,
  type Balance,
  BankingError,
  type Day,
  parseAmount,
  quote,
  type Statement,
  saveFile,
  type Transaction,
  UsageError,
} from "@banking-tool/sdk";
import { type Layered, type RulesOptions, warnerOf } from "../layered.ts";
import type { Line, Register } from "../lines.ts";
import { readUserFile } from "../rules/file.ts";
import { traceOf, unknownAccounts } from "../rules/trace.ts";
import { withFileLock, writeFailure } from "../safe-files.ts";
import { type Book, type BookAccount, DIALECTS, type Dialect } from "./book.ts";
import type { FileChange } from "./files.ts";
import { type JournalResult, previewOf } from "./result.ts";

export type { JournalResult };

export type JournalFormat = Dialect;

export interface JournalOptions extends RulesOptions {
  format: JournalFormat;
  /** A file, or a pattern with `{user}`, `{bank}`, `{account}` and `{year}`. Without it, nothing is written. */
  outfile?: string;
  /** The journal that includes the output. By default, for a pattern, `main` at the top of its tree. */
  includeFile?: string;
  /** Adds what the journal lacks. */
  append?: boolean;
  /** Adds to the journal, and brings our own entries up to date with rules and edits. */
  update?: boolean;
  /** Puts the entries in order of date, and aligns their amounts. Unless it is replaced, the journal is added to. */
  sort?: boolean;
  /** Replaces a journal that is not empty. */
  force?: boolean;
  dryRun?: boolean;
  /** Both ends are included. */
  from?: string;
  to?: string;
  /** Adds the bank's balances, as far as they are confirmed. */
  assertions?: boolean;
  /** The balance before the first row, for one account whose bank gives none; false for no opening balances. */
  opening?: Amount | false;
  /** A file with the user's own layout for an entry. */
  template?: string;
}

/** Where a journal's rows come from. */
export interface JournalSource extends Layered {
  isHistory: boolean;
  prices: Price[];
  isSelected(statement: Statement): boolean;
  confirmedBalances(statement: Statement): Balance[];
}

export function isJournalFormat(format: string): format is JournalFormat {
  return DIALECTS.some((dialect) => dialect === format);
}

/** The source is read only once the journal is locked, so that of two runs the later one has the later rows. */
export async function keepJournal(
  readSource: () => Promise<JournalSource>,
  given: JournalOptions,
): Promise<JournalResult> {
  const options = {
    ...given,
    append: given.append || given.update || (given.sort && !given.force && given.outfile !== undefined),
  };
  const { outfile, includeFile, append, force, dryRun } = options;
  if (!isJournalFormat(options.format))
    throw new UsageError("unknown-format", `A journal's format is one of: ${DIALECTS.join(", ")}.`);
  if (append && force) throw new UsageError("conflicting-flags", "Give either --append or --force.");
  if (!outfile && (append || includeFile)) throw new UsageError("missing-argument", "Name the journal with --outfile.");
  if (!outfile || dryRun) return (await plan(await readSource(), options)).result;

  const { mainFile, realPath } = await import("./compose.ts");
  if (mainFile(outfile) !== outfile) makeFolderFor(mainFile(outfile));
  return withFileLock(realPath(includeFile ?? mainFile(outfile)), async () => {
    const { changes, result } = await plan(await readSource(), options);
    for (const change of changes) checkUnchanged(change);
    for (const change of changes) await write(change);
    return result;
  });
}

async function plan(
  source: JournalSource,
  options: JournalOptions,
): Promise<{ changes: FileChange[]; result: JournalResult }> {
  const { outfile, includeFile, template: file } = options;
  const book = bookOf(source, options);
  const { compose } = await import("./compose.ts");
  const { changes, warnings, ...outcome } = compose(
    book,
    {
      outfile,
      includeFile,
      sort: options.sort,
      existing: options.append ? "append" : options.force ? "replace" : undefined,
    },
    file ? { file, text: await readUserFile(file, "template") } : undefined,
  );
  const added = new Set(outcome.added);
  for (const warning of [...unconfirmedBalances(book), ...misnamedAccounts(source, added), ...warnings]) {
    warnerOf(options)(warning);
  }
  const isTraced = ({ row, skip }: Line): boolean => added.has(row) || skip === true;
  const trace = options.dryRun && source.rules ? traceOf(source, isTraced) : undefined;
  const files = changes.map(({ path, text }) => ({ path: path || undefined, text }));
  const preview = previewOf(changes, options.update === true);
  return { changes, result: { ...outcome, files, preview, sorted: changes.some(({ isSorted }) => isSorted), trace } };
}

function labelsOf(accounts: readonly { statement: Statement }[]): string {
  return accounts.map(({ statement }) => accountLabel(statement)).join(", ");
}

function unconfirmedBalances({ accounts }: Book): string[] {
  const unconfirmed = accounts.filter(({ assertions, lines }) => assertions?.length === 0 && lines.length > 0);
  if (unconfirmed.length === 0) return [];
  return [
    `No balance of ${labelsOf(unconfirmed)} is confirmed yet, so none is asserted. That takes two that agree with the rows between them.`,
  ];
}

/** A mistyped number in the rules would leave an account in the journal under our name for it. */
function misnamedAccounts(source: JournalSource, added: ReadonlySet<Transaction>): string[] {
  const unknown = source.isHistory ? unknownAccounts(source) : [];
  const unnamed = source.registers.filter(({ name, lines }) => !name && lines.some(({ row }) => added.has(row)));
  if (unknown.length === 0 || unnamed.length === 0) return [];
  return [
    `${source.rules?.file} names ${unknown.map((key) => quote(key)).join(", ")}, which is no account's number, IBAN or alias, and does not name ${labelsOf(unnamed)}.`,
  ];
}

function bookOf(source: JournalSource, options: JournalOptions): Book {
  const selected = source.registers.filter(({ statement }) => source.isSelected(statement));
  if (options.opening && selected.length > 1) {
    throw new UsageError(
      "several-accounts",
      `An opening balance is that of one account, and there are several: ${labelsOf(selected)}. Select one, or give each its \`opening\` in the rules.`,
    );
  }
  const range = checkRange(options);
  return {
    ...range,
    dialect: options.format,
    accounts: source.registers.map((register) => bookAccount(register, source, options, range.from)),
    prices: source.prices,
    update: options.update,
    withoutOpening: options.opening === false,
    isHistory: source.isHistory,
  };
}

function bookAccount(
  { statement, lines, name, opening, lotMethod }: Register,
  source: JournalSource,
  options: JournalOptions,
  from: Day | undefined,
): BookAccount {
  if (!source.isSelected(statement)) return { statement, lines, name, unselected: true };
  const assertions = options.assertions ? source.confirmedBalances(statement) : undefined;
  const given = options.opening ? { amount: parseAmount(options.opening), date: from } : opening && { amount: opening };
  return { statement, lines, name, lotMethod, assertions, opening: given };
}

function checkUnchanged({ path, before }: FileChange): void {
  const now = existsSync(path) ? readFileSync(path) : undefined;
  if (now && before ? now.equals(before) : now === before) return;
  throw new BankingError(
    "journal-changed",
    `${path} was changed while it was being read. Nothing was written: run this again.`,
  );
}

async function write({ path, before, appends, text, content }: FileChange): Promise<void> {
  makeFolderFor(path);
  await saveFile(path, content ?? Buffer.concat([...(appends && before ? [before] : []), Buffer.from(text)]));
}

function makeFolderFor(file: string): void {
  try {
    makeFolder(dirname(file));
  } catch (error) {
    throw writeFailure(file, error);
  }
}
