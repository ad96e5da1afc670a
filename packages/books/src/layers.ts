import type { Context } from "@banking-tool/sdk";
import { applyEdit, withEdit } from "./edits.ts";
import { isSplit, type Line, type OwnAccount, type Register } from "./lines.ts";
import { type Complain, runRules } from "./rules/apply.ts";
import { namesAccount } from "./rules/match.ts";
import type { Rules } from "./rules/model.ts";
import { runModule } from "./rules/module.ts";

/** Lays the rules over the bank's text, and the user's edits over both. */
export async function layOver(
  accounts: readonly OwnAccount[],
  rules: Rules | undefined,
  warn: (message: string) => void,
): Promise<Register[]> {
  const complain: Complain = (rule, { row }, reason) =>
    warn(`${rules?.file}, line ${rule.line}: the row of ${row.date} for ${row.amount} ${reason}`);
  const registers: Register[] = [];
  for (const account of accounts) {
    const lines: Line[] = [];
    for (const row of account.statement.transactions) {
      const line: Line = {
        row,
        original: row,
        hits: [],
        categoryBy: row.category || isSplit(row) ? "bank" : undefined,
      };
      const goesOn = rules && runRules(rules.rules, line, account, complain);
      if (goesOn && rules.module) await runModule(rules.module, line, account, complain);
      applyEdit(line);
      lines.push(line);
    }
    const named = rules?.accounts.find(({ key }) => namesAccount(key, account));
    registers.push({ ...account, lines, name: named?.name, opening: named?.opening });
  }
  return registers;
}

/** The context with the user's edits alone: all that there is to do without rules. */
export function withEdits(context: Context): Context {
  const accounts = context.accounts.map((statement) => ({
    ...statement,
    transactions: statement.transactions.map((row) => (row.edit ? withEdit(row, row.edit) : row)),
  }));
  return { ...context, accounts };
}
