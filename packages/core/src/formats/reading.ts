import { isAscii, isUtf8 } from "node:buffer";
import type { FileHead, Importer, ImportInput, ReadOptions, ReadResult, SourceFile } from "@banking-tool/sdk";
import {
  type Context,
  checkFileSize,
  createContext,
  decodeText,
  FormatError,
  heapGuard,
  isBankingError,
  isFormatError,
  lineAt,
  messageOf,
  negateAmount,
  quote,
  type Statement,
  UsageError,
  withAnswers,
} from "@banking-tool/sdk";

const HEAD_BYTES = 65_536;
const ARCHIVE_DEPTH = 3;

/** Detects a file's format and reads it. Every failure is a typed error that names the file. */
export async function readStatements(
  importers: readonly Importer[],
  file: SourceFile,
  options: ReadOptions = {},
): Promise<ReadResult> {
  const currency = options.currency?.trim().toUpperCase();
  if (currency && !/^[A-Z]{3}$/.test(currency)) {
    throw new UsageError("bad-currency", `${quote(options.currency ?? "")} is not a currency code such as EUR.`);
  }
  const result = await read(importers, file, currency ? { ...options, currency } : options, 0);
  for (const statement of result.context.accounts) {
    fillCurrency(statement, currency);
    if (options.invert && !settlesSigns(result, statement)) invertStatement(statement);
  }
  return result;
}

/** The importer or exporter with this name or alias. */
export function findFormat<Format extends { name: string; aliases?: string[] }>(
  formats: readonly Format[],
  name: string,
): Format {
  const wanted = name.toLowerCase();
  const found = formats.find((format) => format.name === wanted || format.aliases?.includes(wanted));
  if (found) return found;
  const names = formats.map((format) => format.name).join(", ");
  throw new UsageError("unknown-format", `There is no format ${quote(name)}. Choose one of: ${names}.`);
}

async function read(
  importers: readonly Importer[],
  file: SourceFile,
  options: ReadOptions,
  depth: number,
): Promise<ReadResult> {
  checkFileSize(file.name, file.bytes.length);
  const importer = options.importer ? findFormat(importers, options.importer) : detect(importers, file, options);
  const context = createContext();
  const result: ReadResult = { format: importer.name, context, explanation: [], skipped: 0, proved: {} };
  const checkHeap = heapGuard();
  const input: ImportInput = {
    ...file,
    options,
    text(declared): string {
      // Other characters make the whole text take two bytes for each. The rows may hold all of it once more.
      checkHeap(file.bytes.length * (isAscii(file.bytes) ? 1 : 2) * 2);
      const text = decodeText(file.bytes, { encoding: options.encoding, declared });
      const stray = text.indexOf("\uFFFD");
      if (stray === -1 || isUtf8(file.bytes)) return text;
      const warning = `${file.name}, line ${lineAt(text, stray)}: a character is damaged, and stands as \uFFFD`;
      if (!context.warnings.includes(warning)) context.warnings.push(warning);
      return text;
    },
    badRow(error) {
      if (!options.skipBadRows || error.code === "limit-exceeded") throw error;
      result.skipped++;
      context.warnings.push(`Skipped ${error.at({ file: file.name }).message}`);
    },
    explain: (line) => void result.explanation.push(line),
    remember(source, answers) {
      result.proved[source] = withAnswers(result.proved[source] ?? {}, answers);
    },
    offerProfile(write) {
      result.profile = write;
    },
    async readMember(member): Promise<Context> {
      if (depth >= ARCHIVE_DEPTH) throw new FormatError("limit-exceeded", "archives are nested too deeply");
      checkHeap(member.bytes.length);
      const named = { name: `${file.name}/${member.name}`, bytes: member.bytes };
      const inner = await read(importers, named, { ...options, importer: undefined }, depth + 1);
      result.skipped += inner.skipped;
      Object.assign(result.proved, inner.proved);
      result.explanation.push(`${member.name}: ${inner.format}`, ...inner.explanation);
      return inner.context;
    },
  };
  try {
    await importer.import(input, context);
  } catch (error) {
    if (isFormatError(error)) throw error.at({ file: file.name });
    if (isBankingError(error)) throw error;
    throw new FormatError("importer-crashed", `the ${importer.name} importer failed: ${messageOf(error)}`, {
      file: file.name,
    });
  }
  for (const statement of context.accounts) statement.source ??= importer.name;
  return result;
}

function detect(importers: readonly Importer[], file: SourceFile, options: ReadOptions): Importer {
  const bytes = file.bytes.subarray(0, HEAD_BYTES);
  const head: FileHead = { bytes, text: decodeText(bytes, { encoding: options.encoding }) };
  const crashed: string[] = [];
  const scores = importers.map((importer) => {
    try {
      return importer.detect(head) || 0;
    } catch (error) {
      crashed.push(` The ${importer.name} importer failed: ${messageOf(error)}`);
      return 0;
    }
  });
  const top = Math.max(0, ...scores);
  const [best, rival] = importers.filter((_, index) => top > 0 && scores[index] === top);
  // A layout that the user names may be one that nothing could detect, such as fixed columns.
  const byProfile = (options.profile ?? options.profileFile) ? importers.find(({ profiles }) => profiles) : undefined;
  if (!best && byProfile && head.text.trim() !== "") return byProfile;
  if (!best) throw new FormatError("unknown-format", whyUnreadable(head.text) + crashed.join(""), { file: file.name });
  if (!rival) return best;
  const reason = `this could be ${best.name} or ${rival.name}. Say which with --importer.`;
  throw new FormatError("ambiguous-format", reason, { file: file.name });
}

function whyUnreadable(text: string): string {
  if (text.trim() === "") return "the file is empty.";
  if (/<(!doctype\s+html|html|body)\b/i.test(text)) {
    return "this is an HTML page, not a statement. The bank may have sent a login or error page: download it again.";
  }
  if (text.startsWith("\x1f‹")) return "this file is packed with gzip. Unpack it first.";
  return "this is not a statement in any known format. `banking-tool plugins` lists them.";
}

function fillCurrency(statement: Statement, fallback: string | undefined): void {
  statement.currency ??= soleCurrency(statement) ?? fallback;
  if (!statement.currency) return;
  for (const row of statement.transactions) row.currency ??= statement.currency;
  for (const balance of statement.balances) balance.currency ??= statement.currency;
}

function soleCurrency(statement: Statement): string | undefined {
  const named = new Set<string | undefined>();
  for (const row of statement.transactions) named.add(row.currency);
  for (const balance of statement.balances) if (balance.currency) named.add(balance.currency);
  return named.size === 1 ? [...named][0] : undefined;
}

/** An importer that reports on `invert` has applied it. */
function settlesSigns({ proved }: ReadResult, { source = "" }: Statement): boolean {
  return proved[source]?.invert !== undefined;
}

function invertStatement(statement: Statement): void {
  for (const balance of statement.balances) balance.amount = negateAmount(balance.amount);
  for (const row of statement.transactions) {
    row.amount = negateAmount(row.amount);
    if (row.runningBalance) row.runningBalance = negateAmount(row.runningBalance);
    if (row.foreign) row.foreign.amount = negateAmount(row.foreign.amount);
    for (const item of row.items ?? []) item.amount = negateAmount(item.amount);
  }
}
