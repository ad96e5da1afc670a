import { accountLabel, ZERO } from "@banking-tool/sdk";
import { addTo } from "../../groups.ts";
import type { BookAccount } from "../book.ts";
import { MARKS } from "../entry.ts";
import { type Journal, markOf, unaliased, type WrittenEntry, type WrittenPosting } from "../journal.ts";
import { defaultName, legalCommodity, standsFor } from "../names.ts";
import type { Naming } from "./naming.ts";

/** A bank account's place in the journal. */
export interface AccountMapping {
  account: BookAccount;
  /** The name under which new entries are written. */
  name: string;
  /** That name and any earlier one, as the journal's aliases make them, and what it has under them. */
  names: Set<string>;
  postings: WrittenPosting[];
  /** Those of them that assert a balance which holds. */
  asserted: WrittenPosting[];
  /** How the journal writes a currency in this account. */
  commodity(currency: string | undefined): string;
}

/** For each of an account's lines, the entries that carry its id. */
export type FoundEntries = readonly (readonly WrittenEntry[])[];

/** Finds each account in the journal: by the user's name for it, by where its rows' ids stand, or by our default. */
export function mapAccounts(
  accounts: readonly BookAccount[],
  journal: Journal,
  naming: Naming,
  found: ReadonlyMap<BookAccount, FoundEntries>,
  warn: (message: string) => void,
): AccountMapping[] {
  const byAccount = new Map<string, WrittenPosting[]>();
  for (const { postings } of journal.entries)
    for (const posting of postings) addTo(byAccount, posting.account, posting);
  const earlier = new Map(
    accounts.map((account) => [account, namesInUse(account, byAccount, found.get(account) ?? [])]),
  );
  const taken = new Set([...earlier.values()].flat());
  return accounts.map((account) => {
    const used = earlier.get(account) ?? [];
    const isCard = /^credit|^loan/.test(account.statement.type ?? "");
    const chosen = account.name && naming.legal(account.name, isCard ? "Liabilities" : "Assets");
    const name = chosen || (used[0] ?? freeName(account, naming, taken));
    taken.add(name);
    const names = new Set([unaliased(journal, name), ...used]);
    const former = used.find((other) => other !== unaliased(journal, name));
    if (former && !account.unselected) {
      warn(
        `Account ${accountLabel(account.statement)} is ${name} now, but earlier entries have it as ${former}. Rename it there to keep its balance in one place.`,
      );
    }
    const postings = ([] as WrittenPosting[]).concat(...[...names].map((each) => byAccount.get(each) ?? []));
    return {
      account,
      name,
      names,
      postings,
      asserted: postings.filter(({ holds }) => holds),
      commodity: commodityFinder(name, postings, journal),
    };
  });
}

/** The name that most of its entries have, and any other that holds an opening balance of ours. */
function namesInUse(
  account: BookAccount,
  byAccount: ReadonlyMap<string, WrittenPosting[]>,
  found: FoundEntries,
): string[] {
  const counts = new Map<string, number>();
  for (const [index, { row }] of account.lines.entries()) {
    const name = found[index]?.[0]?.postings.find(({ amount }) => amount === row.amount)?.account;
    if (name && row.amount !== ZERO) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const names = [...counts].sort((a, b) => b[1] - a[1]).map(([name]) => name);
  return names.filter(
    (name, rank) => rank === 0 || byAccount.get(name)?.some(({ entry }) => markOf(entry, MARKS.opening)),
  );
}

function freeName({ statement }: BookAccount, naming: Naming, taken: ReadonlySet<string>): string {
  const plain = naming.standard(defaultName(statement));
  if (!taken.has(plain)) return plain;
  const withBank = naming.standard(defaultName(statement, true));
  let name = withBank;
  for (let count = 2; taken.has(name); count++) name = `${withBank}-${count}`;
  return name;
}

function commodityFinder(
  name: string,
  postings: readonly WrittenPosting[],
  journal: Journal,
): AccountMapping["commodity"] {
  const posted = new Set<string>();
  for (const { amount, commodity } of postings) if (amount && amount !== ZERO) posted.add(commodity);
  for (const declared of journal.opened.get(name)?.currencies ?? []) posted.add(declared);
  return (currency) => {
    const code = currency ? legalCommodity(currency) : "";
    if (posted.has(code)) return code;
    const inAccount = [...posted].find((written) => standsFor(written, code));
    if (inAccount !== undefined) return inAccount;
    const sign = { USD: "$", EUR: "€", GBP: "£" }[code];
    return sign && journal.styles.has(sign) && !journal.styles.has(code) ? sign : code;
  };
}
