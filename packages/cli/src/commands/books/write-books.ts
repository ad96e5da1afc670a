import { statSync } from "node:fs";
import { type Amount, type ExportRequest, type ExportResult, type JournalResult, oneLine } from "@banking-tool/client";
import { Option } from "commander";
import { amountOption, type RangeOptions } from "../../options.ts";
import type { Session } from "../../session.ts";
import { count } from "../../wording.ts";
import { type TargetOptions, writeOptionsOf } from "../../write-context.ts";
import { rulesOption } from "./flags.ts";
import { explainRules } from "./rules.ts";

export interface BooksFlags extends RangeOptions, TargetOptions {
  rules?: string;
  append?: boolean;
  update?: boolean;
  sort?: boolean;
  force?: boolean;
  dryRun?: boolean;
  assertions?: boolean;
  openingBalance?: Amount;
  opening?: boolean;
  includeFile?: string;
  entryTemplate?: string;
  currency?: string;
}

/** `--rules` and the flags for journals. */
export function booksOptions(): Option[] {
  const journal = [
    new Option("--append", "add only what the journal lacks"),
    new Option("--update", "also bring our own entries up to date with the rules and edits"),
    new Option("--sort", "put the entries in order of date, and align them"),
    new Option("--force", "replace a journal that is not empty"),
    new Option("--assertions", "add the bank's balances, where they agree with the rows"),
    amountOption("--opening-balance <amount>", "the balance before the first row, where the bank gives none"),
    new Option("--no-opening", "write no opening balance"),
    new Option("--include-file <file>", "the journal that includes the output"),
    new Option("--entry-template <file>", "your own layout for an entry"),
  ];
  const group = "Journals (--outfile may hold {user}, {bank}, {account} and {year}):";
  return [rulesOption(), ...journal.map((option) => option.helpGroup(group))];
}

/** Has `run` do the export that the flags ask for, then prints it or says what was done. */
export async function writeBooks(
  session: Session,
  format: string,
  flags: BooksFlags,
  run: (request: ExportRequest) => Promise<ExportResult>,
): Promise<void> {
  const { rules, append, update, sort, force, dryRun, assertions, includeFile, type, currency, balance } = flags;
  const outfile = isStream(flags.outfile) ? undefined : flags.outfile;
  const { text, journal, trace } = await run({
    ...writeOptionsOf(session, flags),
    ...{
      format,
      outfile,
      rules,
      append,
      update,
      sort,
      force,
      dryRun,
      assertions,
      includeFile,
      type,
      currency,
      balance,
    },
    opening: flags.opening === false ? false : flags.openingBalance,
    template: flags.entryTemplate,
    from: flags.fromdate,
    to: flags.todate,
  });
  await session.output.write(text, outfile || dryRun ? undefined : flags.outfile);
  if (trace) explainRules(session, trace);
  if (!journal) return;
  for (const { date, amount, payee, place } of dryRun ? journal.adopted : [])
    session.messages.info(`${date}  ${amount}  ${oneLine(payee ?? "")}: adopts ${place}`);
  for (const { place, date, description, reason } of journal.leftAlone)
    session.messages.info(`${place}: ${date} ${oneLine(description)} was left alone: ${reason}.`);
  if (outfile) session.messages.info(`${outfile}: ${summaryOf(journal)}${dryRun ? " Nothing was written." : ""}`);
}

/** Standard output, a device or a pipe: nothing that could be read back. */
function isStream(outfile: string | undefined): boolean {
  if (outfile === undefined || outfile === "-" || outfile === "/dev/stdout") return true;
  const found = statSync(outfile, { throwIfNoEntry: false });
  return found !== undefined && !found.isFile() && !found.isDirectory();
}

function summaryOf(result: JournalResult): string {
  const { added, known, adopted, asserted, openings, priced, updated, removed, leftAlone, sorted } = result;
  const nothing = priced > 0 ? "no new transactions" : "nothing new";
  const withoutRows = openings > 0 ? `${count(openings, "opening balance")} added` : nothing;
  const parts = [
    added.length > 0 ? `${count(added.length, "transaction")} added` : withoutRows,
    known > 0 && `${known} already there`,
    updated > 0 && `${updated} updated`,
    removed > 0 && `${removed} removed`,
    leftAlone.length > 0 && `${leftAlone.length} left alone`,
    adopted.length > 0 && `${adopted.length} matched to entries without their id`,
    priced > 0 && `${count(priced, "price")} added`,
    asserted > 0 && `${count(asserted, "balance")} asserted`,
    sorted && "sorted",
  ];
  return `${parts.filter(Boolean).join(", ")}.`;
}
