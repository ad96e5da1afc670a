import { BankingError, type Day } from "@banking-tool/sdk";
import type { NewAssertion, NewEntry } from "../entry.ts";
import { type Journal, placeOf } from "../journal.ts";

interface Use {
  account: string;
  commodity: string;
  date: Day;
}

/** The accounts that Beancount has yet to open. Throws if one of the user's own directives would refuse an entry. */
export function accountsToOpen(
  journal: Journal,
  entries: readonly NewEntry[],
  assertions: readonly NewAssertion[],
): string[] {
  const uses: Use[] = [
    ...entries.flatMap(({ date, postings }) =>
      postings.map(({ account, commodity }) => ({ account, commodity, date })),
    ),
    ...assertions,
  ];
  for (const use of uses) checkUse(journal, use);
  // Entries of ours may lack their opens if a run was cut short between two files.
  const earlier = journal.entries.filter(({ marks }) => marks.length > 0).flatMap(({ postings }) => postings);
  const accounts = new Set([...uses, ...earlier].map(({ account }) => account));
  return [...accounts].filter((account) => !journal.opened.has(account));
}

function checkUse({ opened, closed }: Journal, { account, commodity, date }: Use): void {
  const open = opened.get(account);
  const close = closed.get(account);
  if (open && date < open.date) {
    throw refusal(
      `${placeOf(open)} opens ${account} on ${open.date}, after an entry of ${date}. Date it earlier, or give --fromdate ${open.date}.`,
    );
  }
  if (open && open.currencies.length > 0 && !open.currencies.includes(commodity)) {
    throw refusal(
      `${placeOf(open)} opens ${account} for ${open.currencies.join(", ")} only. Add ${commodity || "XXX"} there.`,
    );
  }
  if (close && date > close.date) {
    throw refusal(
      `${placeOf(close)} closes ${account} on ${close.date}, before an entry of ${date}. Remove that line, or use another account.`,
    );
  }
}

function refusal(reason: string): BankingError {
  return new BankingError("journal-account-not-open", `${reason} Nothing was written.`);
}
