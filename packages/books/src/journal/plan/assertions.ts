import { accountLabel, addDays, compareDays, type Day, sumAmounts, ZERO } from "@banking-tool/sdk";
import { MARKS, type NewAssertion, type NewEntry } from "../entry.ts";
import { markOf, placeOf } from "../journal.ts";
import type { Comparison } from "./comparison.ts";
import type { AccountMapping } from "./mappings.ts";
import { isInRange } from "./rows.ts";

/** The bank's balances that the journal does not assert yet. Whether they hold is seen once they are written out. */
export function newAssertions({ book }: Comparison, mapping: AccountMapping): NewAssertion[] {
  if (!mapping.account.assertions) return [];
  const known = new Set(
    mapping.postings.flatMap(({ date, balance }) => (balance ? [`${date} ${balance.amount}`] : [])),
  );
  // Ledger checks in the order of the file, where an earlier day's balance would follow later rows.
  const lastPosted =
    book.dialect === "ledger"
      ? (mapping.postings
          .map(({ date }) => date)
          .sort()
          .at(-1) ?? "")
      : "";
  return mapping.account.assertions
    .filter(({ type, date }) => type === "booked" && date >= lastPosted && isInRange(book, date))
    .filter(({ date, amount }) => !known.has(`${date} ${amount}`) && known.add(`${date} ${amount}`))
    .map(({ date, amount, currency }) => {
      const commodity = mapping.commodity(currency ?? mapping.account.statement.currency);
      return { owner: mapping.account, account: mapping.name, date, amount, commodity };
    });
}

/**
 * A row that the bank posted late was not in the balances that the journal asserts by now, and
 * would make them false. Its entry is dated after them instead, and keeps the bank's day as a tag.
 */
export function postponePastAssertions(
  { book, warn }: Comparison,
  mapping: AccountMapping,
  entries: readonly NewEntry[],
): void {
  if (book.dialect === "ledger" || entries.length === 0) return;
  const openings = [
    ...mapping.postings.filter(({ entry }) => markOf(entry, MARKS.opening)),
    ...entries.filter(({ marks }) => marks[MARKS.opening]),
  ];
  const asserted = mapping.asserted.toSorted((a, b) => compareDays(a.date, b.date));
  for (const { date, entry: assertion, balance } of asserted) {
    const firstFree: Day = assertion.endsDay ? addDays(date, 1) : date;
    const isCounted = ({ account, commodity }: NewEntry["postings"][number]): boolean =>
      account === mapping.name && commodity === balance?.commodity;
    const before = entries.filter((entry) => entry.date < firstFree && entry.postings.some(isCounted));
    if (sumAmounts(before.flatMap(({ postings }) => postings.filter(isCounted).map(({ amount }) => amount))) === ZERO)
      continue;
    // What lies before an opening balance is made up for there.
    const since =
      openings
        .map((opening) => opening.date)
        .filter((day) => day < firstFree)
        .sort()
        .at(-1) ?? "";
    for (const entry of before) {
      if (!entry.row || entry.date < since) continue;
      entry.marks[MARKS.bankDay] = entry.row.date;
      entry.date = firstFree;
      warn(
        `Account ${accountLabel(mapping.account.statement)}: the row of ${entry.row.date} for ${entry.row.amount} came late and is dated ${firstFree}, so that the balance asserted in ${placeOf(assertion)} stays true.`,
      );
    }
  }
}
