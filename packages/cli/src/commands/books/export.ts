import { defaultRulesFile, type ExportRequest, type ExportResult, UsageError } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import {
  contextFileOf,
  openForReading,
  readContextFile,
  type SourceOptions,
  sourceOptions,
} from "../../context-source.ts";
import { currencyOption, outfileOption, profileOptions, selectorOf } from "../../options.ts";
import { type KindOptions, kindOptions } from "../../row-kinds.ts";
import type { Session } from "../../session.ts";
import { FORMAT_NAMES, targetOptions } from "../../write-context.ts";
import { type BooksFlags, booksOptions, writeBooks } from "./write-books.ts";

interface Options extends SourceOptions, KindOptions, BooksFlags {
  to?: string;
  exporter?: string;
}

export function exportCommand(): Command {
  return defineCommand<Options>({
    usage: "export",
    summary: "Write the history in any format, or add to a journal",
    options: [
      new Option("--to <format>", FORMAT_NAMES),
      new Option("--exporter <format>", "as in AqBanking 6: like --to, but reads as listtrans does"),
      outfileOption(),
      new Option("--dry-run", "print what would be written"),
      new Option("--pending", "also the pending rows, except in a journal"),
      currencyOption("for an account that has none"),
      new Option("--date-order <order>", "QIF: the order of day and month").choices(["dmy", "mdy"]),
      ...profileOptions(),
      ...kindOptions(),
      ...booksOptions(),
      ...targetOptions(),
      ...sourceOptions(),
    ],
    examples: [
      "export --to hledger --outfile main.journal --append",
      "export --to beancount --outfile 'books/{year}/{account}.beancount' --append --assertions",
      "export --to ofx --account 1001 --fromdate 2024-01-01 --outfile checking.ofx",
    ],
    async run(session, options) {
      const format = (options.to ?? options.exporter)?.toLowerCase();
      if (!format) throw new UsageError("missing-argument", `Name a format with --to: ${FORMAT_NAMES}.`);
      const status = options.transactiontype ?? (options.pending ? "any" : "booked");
      await writeBooks(session, format, options, (request) => runExport(session, options, { ...request, status }));
    },
  });
}

async function runExport(session: Session, options: Options, request: ExportRequest): Promise<ExportResult> {
  const file = contextFileOf(options, { readsPipe: options.to === undefined });
  if (!file) {
    const filter = { accounts: selectorOf(options), from: options.fromdate, to: options.todate };
    const { books } = await openForReading(session, { ...filter, pending: request.status !== "booked" });
    return books.export({ ...request, ...filter });
  }
  const context = await readContextFile(session, file, { ...options, fromdate: undefined, todate: undefined });
  // AqBanking's form of the command gives the bank's text, as it does there.
  const rules = options.rules ?? (options.to && defaultRulesFile(session.globals.cfgdir));
  const knownAccounts = rules && session.hasData() ? await (await session.banking()).accounts.find() : [];
  return (await session.formats()).export(context, { ...request, rules, knownAccounts });
}
