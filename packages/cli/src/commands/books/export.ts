import { defaultRulesFile, isJournalFormat, narrowContext, supplyDetails, UsageError } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import {
  contextFileOf,
  openForReading,
  readContextFile,
  readHistory,
  type SourceOptions,
  sourceOptions,
} from "../../context-source.ts";
import { currencyOption, outfileOption, profileOptions, selectorOf } from "../../options.ts";
import { type KindOptions, kindOptions, ofKind } from "../../row-kinds.ts";
import type { Session } from "../../session.ts";
import { FORMAT_NAMES, type TargetOptions, targetOptions, writeContext } from "../../write-context.ts";
import { refuseJournalFlags, runJournal } from "./journal.ts";
import { explainRules } from "./rules.ts";
import { type BooksFlags, booksOptions, writeBooks } from "./write-books.ts";

interface Options extends SourceOptions, TargetOptions, KindOptions, BooksFlags {
  to?: string;
  exporter?: string;
  currency?: string;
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
      const file = contextFileOf(options, { readsPipe: options.to === undefined });
      const pending = options.pending || options.transactiontype !== undefined;
      if (file) await exportFile(session, format, file, { ...options, pending });
      else await exportHistory(session, format, { ...options, pending });
    },
  });
}

async function exportFile(session: Session, format: string, file: string, options: Options): Promise<void> {
  const { pending, type, currency } = options;
  const allDays = await readContextFile(session, file, { ...options, fromdate: undefined, todate: undefined });
  const context = supplyDetails(ofKind(narrowContext(allDays, { pending }), options), { type, currency });
  // AqBanking's form of the command gives the bank's text, as it does there.
  const rules = options.rules ?? (options.to && defaultRulesFile(session.globals.cfgdir));
  const known = rules && session.hasData() ? await (await session.banking()).accounts.find() : [];
  await writeBooks(session, format, context, { ...options, rules }, known);
}

async function exportHistory(session: Session, format: string, options: Options): Promise<void> {
  const { pending, type, currency, balance } = options;
  const filter = { accounts: selectorOf(options), from: options.fromdate, to: options.todate, pending };
  if (isJournalFormat(format)) {
    if (pending) session.messages.warn("Pending rows are left out: a journal takes booked rows only.");
    if (type || currency || balance) {
      throw new UsageError(
        "conflicting-flags",
        "For a journal, set an account's type and currency with `account edit`, and give --opening-balance in place of --balance.",
      );
    }
    const { books } = await openForReading(session, { ...filter, pending: false });
    return runJournal(session, format, options, (journal) => books.journal({ ...journal, accounts: filter.accounts }));
  }
  refuseJournalFlags(options);
  const context = await readHistory(session, { ...options, forExport: true });
  if (options.dryRun && (options.rules ?? defaultRulesFile(session.globals.cfgdir))) {
    // The rules have warned while the history was read.
    explainRules(
      session,
      await (await session.banking()).books.traceRules(filter, { rules: options.rules, warn() {} }),
    );
  }
  const supplied = supplyDetails(ofKind(context, options), { type, currency, balance });
  return writeContext(session, format, supplied, options.dryRun ? { ...options, outfile: undefined } : options);
}
