import { accountLabel, ZERO } from "@banking-tool/sdk";
import type { NewEntry } from "../entry.ts";
import { adopt } from "./adopt.ts";
import { groupBy } from "./group.ts";
import type { Seat } from "./seats.ts";
import type { Survey } from "./survey.ts";

/** Entries that the user keeps under another name are not adopted, and would be doubled unnoticed. */
export function reportOtherName(
  { journal, seats, naming, warn }: Survey,
  seat: Seat,
  entries: readonly NewEntry[],
): void {
  if (seat.postings.length > 0) return;
  const seated = new Set(seats.map(({ name }) => name));
  const rows = entries.flatMap(({ row }) => (row && row.amount !== ZERO ? [row] : []));
  const byAccount = groupBy(
    journal.entries.flatMap(({ postings }) => postings),
    ({ account }) => account,
  );
  const [likeliest] = [...byAccount]
    .filter(([name]) => !seated.has(name) && !/^(Equity|Income|Expenses)$/.test(naming.rootOf(name) ?? ""))
    .map(([name, postings]) => ({ name, matches: adopt({ ...seat, postings }, rows, () => true).size }))
    .sort((a, b) => b.matches - a.matches);
  if (!likeliest?.matches) return;
  const label = accountLabel(seat.account.statement);
  warn(
    `Account ${label} is written as ${seat.name}, but ${likeliest.name} seems to hold ${likeliest.matches} of its rows. If that is the same account, remove the added entries and say so in the rules, under accounts: "${label}": ${likeliest.name}`,
  );
}
