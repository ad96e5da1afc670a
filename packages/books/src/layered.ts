import { type Account, type Context, sameAccount } from "@banking-tool/sdk";
import { dropCatchAll } from "./bank-categories.ts";
import { withCardType } from "./cards.ts";
import { markMovedLots } from "./investments/moves.ts";
import { markGains } from "./investments/positions.ts";
import { layOver } from "./layers.ts";
import type { Line, OwnAccount, Register } from "./lines.ts";
import { markLoanPayments } from "./loans.ts";
import { markKinds } from "./postings.ts";
import { markReinvestments } from "./reinvestments.ts";
import { loadRules } from "./rules/file.ts";
import { aliasesOf } from "./rules/match.ts";
import type { Rules } from "./rules/model.ts";
import { withRunningBalances } from "./running-balances.ts";
import { unifySpellings } from "./spellings.ts";
import { markTransfers } from "./transfers/mark.ts";

export interface RulesOptions {
  /** A rules file. For the history, it is by default `rules.yaml` in the data folder. */
  rules?: string;
  /** Hears of what a rule could not do, and of what a journal's keeper should know. */
  warn?(message: string): void;
}

export interface RulesSource extends RulesOptions {
  /** The data folder, for work on the history. */
  keptIn?: string;
}

/** A context with rules and edits laid over it. */
export interface Layered {
  rules: Rules | undefined;
  registers: Register[];
}

export function warnerOf({ warn }: RulesOptions): (message: string) => void {
  return warn ?? ((message) => process.emitWarning(message));
}

/** `known` are the stored accounts, for their aliases. */
export async function layer(context: Context, options: RulesSource, known: readonly Account[] = []): Promise<Layered> {
  const rules = await loadRules(options.rules, options.keptIn);
  return { rules, registers: await layOver(ownAccounts(context, known), rules, warnerOf(options)) };
}

/** Only what bears on balances. No rule for rows can change an amount, so none is run. */
export async function layerMoney(context: Context, options: RulesSource, known: readonly Account[]): Promise<Layered> {
  const rules = await loadRules(options.rules, options.keptIn);
  const forAccounts = rules && { file: rules.file, accounts: rules.accounts, rules: [], cleanPayees: false };
  const registers = (await layOver(ownAccounts(context, known), forAccounts, warnerOf(options))).map(withCardType);
  for (const register of registers) markLoanPayments(register);
  return { rules, registers };
}

function ownAccounts(context: Context, known: readonly Account[]): OwnAccount[] {
  const byId = new Map<string | undefined, Account>(known.map((account) => [account.id, account]));
  return context.accounts.map((statement) => {
    const stored = byId.get(statement.id) ?? known.find((account) => sameAccount(account, statement));
    return { statement, aliases: stored ? aliasesOf(stored) : [] };
  });
}

/** The same, with what only a look at all rows can tell: cards, transfers, reinvestments and opening balances. */
export async function layerWhole(
  context: Context,
  options: RulesSource,
  known: readonly Account[] = [],
): Promise<Layered> {
  return markLines(await layer({ ...context, accounts: context.accounts.map(withRunningBalances) }, options, known));
}

/** Adds what no row tells alone. */
export function markLines(layered: Layered): Layered {
  const registers = layered.registers.map(withCardType);
  for (const register of registers) {
    for (const line of register.lines) dropCatchAll(line);
    markLoanPayments(register);
    markReinvestments(register);
  }
  unifySpellings(registers);
  markTransfers(registers);
  markMovedLots(registers);
  for (const register of registers) markGains(register);
  markKinds(registers);
  return { ...layered, registers };
}

export function contextOf(context: Context, { registers }: Layered, keeps: (line: Line) => boolean): Context {
  const accounts = registers.map(({ statement, lines }) => ({
    ...statement,
    transactions: lines.filter(keeps).map(({ row }) => row),
  }));
  return { ...context, accounts };
}
