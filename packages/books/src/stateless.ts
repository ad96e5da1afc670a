import { applyCorrections } from "@banking-tool/core";
import type { Account, Context } from "@banking-tool/sdk";
import { type JournalOptions, type JournalResult, keepJournal } from "./journal/keep.ts";
import { contextOf, layer, layerWhole, type RulesOptions, warnerOf } from "./layered.ts";
import { type RuleTrace, traceOf } from "./rules/trace.ts";

interface ContextOptions extends RulesOptions {
  /** Stored accounts, so that rules can name the context's by their aliases. */
  knownAccounts?: readonly Account[];
}

/** The context as a rules file leaves it, without the rows that it skips. Nothing is stored. */
export async function applyRules(context: Context, options: ContextOptions): Promise<Context> {
  return contextOf(context, await layer(context, options, options.knownAccounts), ({ skip }) => !skip);
}

/** Which rules hit each row of the context, and which hit none. */
export async function traceRules(context: Context, options: ContextOptions): Promise<RuleTrace> {
  return traceOf(await layer(context, options, options.knownAccounts));
}

/** Writes the context as a journal, or adds to one. It has each account once, with its rows in order of date. */
export function writeJournal(context: Context, options: JournalOptions & ContextOptions): Promise<JournalResult> {
  return keepJournal(
    async () => ({
      ...(await layerWhole(applyCorrections(context, warnerOf(options)), options, options.knownAccounts)),
      isHistory: false,
      isSelected: () => true,
      confirmedBalances: ({ balances }) => balances.filter(({ type }) => type === "booked"),
    }),
    options,
  );
}
