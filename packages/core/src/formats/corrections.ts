import type { Context, Transaction } from "@banking-tool/sdk";
import { accountLabel } from "@banking-tool/sdk";

/** For an output that cannot mark a correction, and would show both it and its target as money. */
export function applyCorrections(context: Context, warn: (message: string) => void): Context {
  const accounts = context.accounts.map((account) => {
    const targets = new Set(account.transactions.flatMap((row) => row.corrects?.externalId ?? []));
    if (targets.size === 0) return account;
    const transactions = account.transactions.filter((row) => stands(row, targets));
    const withdrawn = account.transactions.length - transactions.length;
    if (withdrawn > 0) {
      warn(`Account ${accountLabel(account)}: rows that the bank deleted or replaced were left out (${withdrawn})`);
    }
    return { ...account, transactions };
  });
  return { ...context, accounts };
}

function stands({ externalId = "", corrects }: Transaction, targets: ReadonlySet<string>): boolean {
  if (corrects?.action === "delete") return false;
  // A replacement may carry its target's id.
  return corrects?.externalId === externalId || !targets.has(externalId);
}
