import { type Context, plainNumber } from "@banking-tool/sdk";
import { applyEdit, withEdit } from "./edits.ts";
import { isSplit, type Line, type OwnAccount, type Register } from "./lines.ts";
import { Payees } from "./payees.ts";
import { type Complain, runRules } from "./rules/apply.ts";
import { accountNames } from "./rules/match.ts";
import type { AccountRule, Rules } from "./rules/model.ts";
import { runModule } from "./rules/module.ts";
import { Shortlist } from "./rules/shortlist.ts";

const NO_HITS: Line["hits"] = [];

/** Lays the rules over the bank's text, and the user's edits over both. */
export async function layOver(
  accounts: readonly OwnAccount[],
  rules: Rules | undefined,
  warn: (message: string) => void,
): Promise<Register[]> {
  const complain: Complain = (rule, { row }, reason) =>
    warn(`${rules?.file}, line ${rule.line}: the row of ${row.date} for ${row.amount} ${reason}`);
  const shortlist = rules && new Shortlist(rules.rules);
  const payees = rules?.cleanPayees ? new Payees() : undefined;
  const registers: Register[] = [];
  for (const account of accounts) {
    const lines: Line[] = [];
    for (const row of account.statement.transactions) {
      const line: Line = {
        row,
        original: row,
        hits: NO_HITS,
        categoryBy: row.category || isSplit(row) ? "bank" : undefined,
      };
      const goesOn = shortlist && runRules(shortlist, line, account, complain);
      if (goesOn && rules?.module) await runModule(rules.module, line, account, complain);
      if (payees && line.row.payee) line.row = { ...line.row, payee: payees.of(line) };
      applyEdit(line);
      lines.push(line);
    }
    const named = accountRuleFor(account, rules);
    registers.push({ ...account, lines, name: named?.name, opening: named?.opening, lotMethod: named?.lots });
  }
  return registers;
}

export function accountRuleFor(account: OwnAccount, rules: Rules | undefined): AccountRule | undefined {
  if (!rules?.accounts.length) return undefined;
  const names = new Set(accountNames(account).map(plainNumber));
  return rules.accounts.find(({ key }) => names.has(plainNumber(key)));
}

/** The context with the user's edits alone: all that there is to do without rules. */
export function withEdits(context: Context): Context {
  const accounts = context.accounts.map((statement) => ({
    ...statement,
    transactions: statement.transactions.map((row) => (row.edit ? withEdit(row, row.edit) : row)),
  }));
  return { ...context, accounts };
}
