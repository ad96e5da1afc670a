import type { AccountSelector } from "@banking-tool/core";
import {
  type Context,
  encodePieces,
  type Statement,
  saveFile,
  type Transaction,
  UsageError,
  type WriteOptions,
} from "@banking-tool/sdk";
import { isJournalFormat, type JournalFormat, type JournalOptions, type JournalResult } from "../journal/keep.ts";
import { contextOf, type Layered, warnerOf } from "../layered.ts";
import { type RuleTrace, traceOf } from "../rules/trace.ts";
import { type SuppliedDetails, supplyDetails } from "./reshape.ts";

export interface ExportRequest extends Omit<JournalOptions, "format">, WriteOptions, SuppliedDetails {
  /** An exporter's name, such as `ofx` or `hledger`. */
  format: string;
  accounts?: AccountSelector;
  /** Which rows, by default the booked ones. A journal takes no others. */
  status?: Transaction["status"] | "any";
}

export interface ExportResult {
  /** Empty if it went to the `outfile`. In a dry run, what would have. */
  text: Iterable<string>;
  /** For a journal: what was added to it. */
  journal?: JournalResult;
  /** In a dry run with rules: which of them hit. */
  trace?: RuleTrace;
}

/** The history, or what files hold. */
export interface ExportSource {
  /** The selected accounts and days, with the rules laid over their rows. Without `layered`, all go out as they are. */
  read(): Promise<{ context: Context; layered?: Layered }>;
  journal(format: JournalFormat): Promise<JournalResult>;
}

/** Gives a context in any format, piece by piece. */
export type WriteFormat = (
  format: string,
  context: Context,
  options: WriteOptions & { warn(message: string): void },
) => Promise<Iterable<string>>;

// Another format would ignore these, and replace the file that was to be added to.
const JOURNAL_FLAGS = {
  append: "--append",
  update: "--update",
  sort: "--sort",
  assertions: "--assertions",
  opening: "--opening-balance",
  includeFile: "--include-file",
  template: "--entry-template",
} as const;

export function runExport(source: ExportSource, request: ExportRequest, write: WriteFormat): Promise<ExportResult> {
  const format = request.format.toLowerCase();
  return isJournalFormat(format) ? exportJournal(source, format, request) : exportRows(source, request, write);
}

async function exportJournal(
  source: ExportSource,
  format: JournalFormat,
  request: ExportRequest,
): Promise<ExportResult> {
  const { outfile, dryRun, charset = "utf-8" } = request;
  if (outfile && !/^utf-?8$/i.test(charset)) {
    throw new UsageError("conflicting-flags", "A journal file is always UTF-8. Leave out --charset.");
  }
  const journal = await source.journal(format);
  return { text: outfile && !dryRun ? [] : [journal.preview], journal, trace: journal.trace };
}

async function exportRows(source: ExportSource, request: ExportRequest, write: WriteFormat): Promise<ExportResult> {
  const { format, status = "booked", balance, outfile, dryRun, charset } = request;
  for (const [option, flag] of Object.entries(JOURNAL_FLAGS)) {
    if (request[option as keyof typeof JOURNAL_FLAGS])
      throw new UsageError("conflicting-flags", `${flag} is for hledger, ledger and beancount only.`);
  }
  const warn = warnerOf(request);
  const { context, layered } = await source.read();
  const isWanted = (row: Transaction): boolean => status === "any" || row.status === status;
  const kept = layered ? contextOf(context, layered, ({ row, skip }) => !skip && isWanted(row)) : context;
  const leavesRowsOut =
    balance === undefined && kept !== context && bookedRows(kept.accounts) < bookedRows(context.accounts);
  const { profile, profileFile, dateOrder, settings } = request;
  const options = { profile, profileFile, dateOrder, settings, charset, leavesRowsOut, warn };
  const text = await write(format.toLowerCase(), supplyDetails(kept, { balance }), options);
  if (!outfile || dryRun) return { text, trace: dryRun && layered?.rules ? traceOf(layered) : undefined };
  await saveFile(outfile, encodePieces(text, charset, warn));
  return { text: [] };
}

function bookedRows(accounts: readonly Statement[]): number {
  let count = 0;
  for (const { transactions } of accounts) for (const { status } of transactions) if (status === "booked") count++;
  return count;
}
