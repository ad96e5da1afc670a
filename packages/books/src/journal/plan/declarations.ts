import type { Dialect } from "../book.ts";
import type { Declaration, NewAssertion, NewEntry, NewPrice } from "../entry.ts";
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
  priceLines: readonly NewPrice[],
): Declaration[] {
  const lacking = (kind: Declaration["kind"], names: readonly string[]): Declaration[] =>
    [...new Set(names)]
      .filter((name) => name !== "" && !journal.declared[kind].has(name))
      .sort()
      .map((name) => ({ kind, name }));
  if (dialect === "beancount") {
    const held = entries.flatMap(({ postings }) => postings.filter(({ lotMethod }) => lotMethod));
    const methods = new Map(held.map(({ account, lotMethod }) => [account, lotMethod]));
    const opens = lacking("account", accountsToOpen(journal, entries, assertions));
    return opens.map((open) => ({ ...open, lotMethod: methods.get(open.name) }));
  }
  // hledger would show a currency, and balance its entries, with as many decimals as any of its prices has.
  const finer = priceLines
    .filter(({ isFiner }) => isFiner && dialect === "hledger")
    .map(({ price }) => price.commodity);
  const formats = [...new Set(finer)]
    .filter((name) => name !== "" && !journal.formatted.has(name))
    .map((name): Declaration => ({ kind: "commodity", name, withFormat: true }));
  if (journal.declared.account.size === 0 || lacking("account", [...journal.accounts]).length > 0) return formats;

  const postings = [...entries.flatMap((entry) => entry.postings), ...assertions];
  const prices = entries.flatMap((entry) => entry.postings.flatMap(({ price }) => price ?? []));
  const accounts = postings.map(({ account }) => unaliased(journal, account));
  const commodities = [...postings, ...prices, ...priceLines, ...priceLines.map(({ price }) => price)].map(
    ({ commodity }) => commodity,
  );
  return [
    ...formats,
    ...lacking("account", accounts),
    ...lacking("commodity", journal.declared.commodity.size > 0 ? commodities : []),
    ...lacking("tag", dialect === "ledger" ? entries.flatMap(ledgerTags) : []),
  ];
}
