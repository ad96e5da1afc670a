import {
  type Account,
  applyRules,
  type Context,
  isJournalFormat,
  narrowContext,
  supplyDetails,
  traceRules,
  writeJournal,
} from "@banking-tool/client";
import type { Option } from "commander";
import type { Session } from "../../session.ts";
import { count } from "../../wording.ts";
import { type TargetOptions, writeContext } from "../../write-context.ts";
import { rulesOf, rulesOption } from "./flags.ts";
import { type JournalFlags, journalOptions, refuseJournalFlags, runJournal } from "./journal.ts";
import { explainRules } from "./rules.ts";

export type BooksFlags = JournalFlags;

/** `--rules` and the flags for journals. */
export function booksOptions(): Option[] {
  return [rulesOption(), ...journalOptions()];
}

/**
 * Writes the days of a context that the flags select, in any format and with `--rules` applied.
 * Give it all days: a journal's opening balance may follow from a balance outside them.
 */
export async function writeBooks(
  session: Session,
  name: string,
  context: Context,
  flags: BooksFlags & TargetOptions,
  knownAccounts?: readonly Account[],
): Promise<void> {
  const format = name.toLowerCase();
  const { balance, rules } = flags;
  if (isJournalFormat(format)) {
    const pending = context.accounts.flatMap(({ transactions }) =>
      transactions.filter((row) => row.status === "pending"),
    );
    if (pending.length > 0)
      session.messages.warn(`${count(pending.length, "pending row")} left out: a journal takes booked rows only.`);
    const booked = supplyDetails(narrowContext(context, { pending: false }), { balance });
    return runJournal(session, format, flags, (options) => writeJournal(booked, { ...options, knownAccounts }));
  }
  refuseJournalFlags(flags);
  const selected = supplyDetails(narrowContext(context, { from: flags.fromdate, to: flags.todate }), { balance });
  const options = { ...rulesOf(session, flags), knownAccounts };
  // The rules run again for the output, and warn then.
  if (rules && flags.dryRun) explainRules(session, await traceRules(selected, { ...options, warn() {} }));
  const ruled = rules ? await applyRules(selected, options) : selected;
  return writeContext(session, format, ruled, flags.dryRun ? { ...flags, outfile: undefined } : flags);
}
