import type { Dialect } from "../book.ts";
import type { Declaration, NewAssertion, NewEntry } from "../entry.ts";
import { type Journal, unaliased } from "../journal.ts";
import { ledgerTags } from "../write/ledger-syntax.ts";
import { accountsToOpen } from "./opens.ts";

/**
 * What has to be declared for these entries. Beancount always wants that. hledger and Ledger do
 * only when they are run strictly, and a journal that has declared everything so far shows that they are.
 */
export function declarationsFor(
  dialect: Dialect,
  journal: Journal,
  entries: readonly NewEntry[],
  assertions: readonly NewAssertion[],
): Declaration[] {
  const lacking = (kind: Declaration["kind"], names: readonly string[]): Declaration[] =>
    [...new Set(names)]
      .filter((name) => name !== "" && !journal.declared[kind].has(name))
      .sort()
      .map((name) => ({ kind, name }));
  if (dialect === "beancount") return lacking("account", accountsToOpen(journal, entries, assertions));
  if (journal.declared.account.size === 0 || lacking("account", [...journal.accounts]).length > 0) return [];

  const postings = [...entries.flatMap((entry) => entry.postings), ...assertions];
  const prices = entries.flatMap((entry) => entry.postings.flatMap(({ price }) => price ?? []));
  const accounts = postings.map(({ account }) => unaliased(journal, account));
  const commodities = [...postings, ...prices].map(({ commodity }) => commodity);
  return [
    ...lacking("account", accounts),
    ...lacking("commodity", journal.declared.commodity.size > 0 ? commodities : []),
    ...lacking("tag", dialect === "ledger" ? entries.flatMap(ledgerTags) : []),
  ];
}
