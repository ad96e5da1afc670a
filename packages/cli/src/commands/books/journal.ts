import { statSync } from "node:fs";
import { relative } from "node:path";
import {
  type Amount,
  type JournalFormat,
  type JournalOptions,
  type JournalResult,
  oneLine,
  UsageError,
} from "@banking-tool/client";
import { Option } from "commander";
import type { RangeOptions } from "../../options.ts";
import { amountOption } from "../../options.ts";
import type { Session } from "../../session.ts";
import { count } from "../../wording.ts";
import { rulesOf } from "./flags.ts";
import { explainRules } from "./rules.ts";

export interface JournalFlags extends RangeOptions {
  outfile?: string;
  rules?: string;
  append?: boolean;
  force?: boolean;
  dryRun?: boolean;
  assertions?: boolean;
  openingBalance?: Amount;
  opening?: boolean;
  includeFile?: string;
  entryTemplate?: string;
}

export function journalOptions(): Option[] {
  return [
    new Option("--append", "add only what the journal lacks"),
    new Option("--force", "replace a journal that is not empty"),
    new Option("--assertions", "add the bank's balances, where they agree with the rows"),
    amountOption("--opening-balance <amount>", "the balance before the first row, where the bank gives none"),
    new Option("--no-opening", "write no opening balance"),
    new Option("--include-file <file>", "the journal that includes the output"),
    new Option("--entry-template <file>", "your own layout for an entry"),
  ].map((option) => option.helpGroup("Journals (--outfile may hold {user}, {bank}, {account} and {year}):"));
}

/** Another format would ignore these flags, and with --append replace what was to be added to. */
export function refuseJournalFlags(flags: JournalFlags): void {
  const { append, assertions, openingBalance, includeFile, entryTemplate } = flags;
  const given = Object.entries({
    append,
    assertions,
    "opening-balance": openingBalance,
    "include-file": includeFile,
    "entry-template": entryTemplate,
  }).find(([, value]) => value);
  if (given) throw new UsageError("conflicting-flags", `--${given[0]} is for hledger, ledger and beancount only.`);
}

/** Has `write` make the journal, then prints it or says what was done. */
export async function runJournal(
  session: Session,
  format: JournalFormat,
  flags: JournalFlags,
  write: (options: JournalOptions) => Promise<JournalResult>,
): Promise<void> {
  const { append, force, dryRun, assertions, includeFile, entryTemplate: template, fromdate: from, todate: to } = flags;
  const outfile = isStream(flags.outfile) ? undefined : flags.outfile;
  if (outfile && !/^utf-?8$/i.test(session.output.charset ?? "utf-8")) {
    throw new UsageError("conflicting-flags", "A journal file is always UTF-8. Leave out --charset.");
  }
  const opening = flags.opening === false ? false : flags.openingBalance;
  const result = await write({
    format,
    outfile,
    includeFile,
    append,
    force,
    dryRun,
    assertions,
    opening,
    template,
    from,
    to,
    ...rulesOf(session, flags),
  });
  const { files } = result;
  if (dryRun) {
    await session.output.write(
      files.map(({ path = "", text }) => (files.length > 1 ? `; ${relative("", path)}\n${text}\n` : text)),
    );
    explain(session, result);
  } else if (!outfile)
    await session.output.write(
      files.map(({ text }) => text),
      flags.outfile,
    );
  if (outfile) session.messages.info(`${outfile}: ${summaryOf(result)}${dryRun ? " Nothing was written." : ""}`);
}

/** Standard output, a device or a pipe: nothing that could be read back. */
function isStream(outfile: string | undefined): boolean {
  if (outfile === undefined || outfile === "-" || outfile === "/dev/stdout") return true;
  const found = statSync(outfile, { throwIfNoEntry: false });
  return found !== undefined && !found.isFile() && !found.isDirectory();
}

function explain(session: Session, { adopted, trace }: JournalResult): void {
  if (trace) explainRules(session, trace);
  for (const { date, amount, payee, place } of adopted)
    session.messages.info(`${date}  ${amount}  ${oneLine(payee ?? "")}: adopts ${place}`);
}

function summaryOf({ added, known, adopted, asserted, openings }: JournalResult): string {
  const withoutRows = openings > 0 ? `${count(openings, "opening balance")} added` : "nothing new";
  const parts = [
    added.length > 0 ? `${count(added.length, "transaction")} added` : withoutRows,
    known > 0 && `${known} already there`,
    adopted.length > 0 && `${adopted.length} matched to entries without their id`,
    asserted > 0 && `${count(asserted, "balance")} asserted`,
  ];
  return `${parts.filter(Boolean).join(", ")}.`;
}
