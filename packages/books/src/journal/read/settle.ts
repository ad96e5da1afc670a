import { type Amount, addAmounts, compareDays, subtractAmounts, ZERO } from "@banking-tool/sdk";
import type { Dialect } from "../book.ts";
import type { Journal, WrittenPosting } from "../journal.ts";

/** Works out what assignments and pads amount to, and which assertions hold, as the dialect's program would. */
export function settle(journal: Journal, dialect: Dialect): void {
  const asserted = new Set<string>();
  for (const { postings } of journal.entries)
    for (const { account, balance } of postings) if (balance) asserted.add(account);
  if (asserted.size === 0) return;
  const postings = journal.entries.flatMap((entry) => entry.postings);
  // Ledger alone checks in the order of the file.
  if (dialect !== "ledger") postings.sort(inOrderOfDay);
  const balances = new Map<string, Amount>();
  const pads = new Map<string, WrittenPosting>();
  const balanceOf = (account: string, commodity: string): Amount => balances.get(`${commodity} ${account}`) ?? ZERO;

  function post({ account, commodity, amount }: WrittenPosting): void {
    for (const name of dialect === "beancount" ? withParents(account) : [account]) {
      if (amount && asserted.has(name))
        balances.set(`${commodity} ${name}`, addAmounts(balanceOf(name, commodity), amount));
    }
  }

  for (const posting of postings) {
    const { account, balance } = posting;
    post(posting);
    if (dialect === "beancount" && posting.entry.fills) pads.set(account, posting);
    if (!balance) continue;
    const lacking = subtractAmounts(balance.amount, balanceOf(account, balance.commodity));
    const filler = posting.amount === undefined ? posting : pads.get(account);
    pads.delete(account);
    if (filler) post(Object.assign(filler, { amount: lacking, commodity: balance.commodity }));
    else posting.holds = lacking === ZERO;
  }
}

function inOrderOfDay(left: WrittenPosting, right: WrittenPosting): number {
  return (
    compareDays(left.date, right.date) || Number(left.entry.endsDay ?? false) - Number(right.entry.endsDay ?? false)
  );
}

function withParents(account: string): string[] {
  return [...account.matchAll(/:|$/g)].map(({ index }) => account.slice(0, index));
}
