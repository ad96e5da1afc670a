import type { Finding, KnownAccount } from "@banking-tool/core";
import { isBankingError, isFormatError, quote } from "@banking-tool/sdk";
import { loadRules, rulesFileIn } from "./file.ts";
import { aliasesOf, namesAccount } from "./match.ts";
import type { Rules } from "./model.ts";

/** What keeps the data folder's rules from working: a file that cannot be read, or an account that is not there. */
export async function findInRules(home: string, accounts: readonly KnownAccount[]): Promise<Finding[]> {
  const file = rulesFileIn(home);
  if (!file) return [];
  let rules: Rules | undefined;
  try {
    rules = await loadRules(file, home);
  } catch (error) {
    if (!isBankingError(error)) throw error;
    const line = isFormatError(error) ? error.line : undefined;
    return [{ code: "rules-unreadable", message: error.message, file, remedy: { action: "mend-file", file, line } }];
  }
  // Rules may be written before the first statement is imported.
  if (!rules || accounts.length === 0) return [];
  const own = accounts.map((account) => ({
    statement: { ...account, balances: [], transactions: [] },
    aliases: aliasesOf(account),
  }));
  return accountsNamedIn(rules)
    .filter(({ name }) => !own.some((account) => namesAccount(name, account)))
    .map(({ name, line }) => ({
      code: "rule-account-unknown",
      key: name,
      message: `The rules name the account ${quote(name)}, and there is none. What they say of it has no effect.`,
      file,
      remedy: { action: "mend-file", file, line },
    }));
}

function accountsNamedIn({ accounts, rules }: Rules): { name: string; line?: number }[] {
  const inMatches = rules.flatMap(({ match, line }) =>
    match.fields
      .flatMap(({ field, patterns }) => (field === "account" ? patterns : []))
      .flatMap((name) => (typeof name === "string" && name !== "" ? { name, line } : [])),
  );
  return [...accounts.map(({ key }) => ({ name: key })), ...inMatches];
}
