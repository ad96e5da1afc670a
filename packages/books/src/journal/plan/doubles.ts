import { accountLabel, BankingError, daysBetween, type Transaction, ZERO } from "@banking-tool/sdk";
import type { NewEntry } from "../entry.ts";
import { placeOf } from "../journal.ts";
import { adopt, DAYS_BEFORE_BANK } from "./adopt.ts";
import { groupBy } from "./group.ts";
import type { Seat } from "./seats.ts";
import type { Survey } from "./survey.ts";

/** Looks for entries of the user's that cannot be adopted, and that these new ones would double unnoticed. */
export function guardAgainstDoubles(survey: Survey, seat: Seat, entries: readonly NewEntry[]): void {
  const rows = entries.flatMap(({ row }) => (row && row.amount !== ZERO ? [row] : []));
  reportUnknownAmounts(survey, seat, rows);
  checkOtherName(survey, seat, rows);
}

function reportUnknownAmounts({ warn }: Survey, { postings }: Seat, rows: readonly Transaction[]): void {
  for (const { entry, date, amount } of postings) {
    if (amount || entry.fills || entry.marks.length > 0) continue;
    if (rows.some((row) => Math.abs(daysBetween(row.date, date)) <= DAYS_BEFORE_BANK)) {
      warn(`${placeOf(entry)}: its amount cannot be worked out. Check that no added entry repeats it.`);
    }
  }
}

function checkOtherName({ journal, seats, naming, warn }: Survey, seat: Seat, rows: readonly Transaction[]): void {
  if (seat.postings.length > 0 || rows.length === 0) return;
  const seated = new Set(seats.map(({ name }) => name));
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
  // One match may be chance, and a name from the rules is the user's word.
  if (likeliest.matches > 1 && !seat.account.name) {
    throw new BankingError(
      "journal-other-name",
      `${likeliest.name} seems to hold ${likeliest.matches} rows of account ${label}, which would be doubled. Nothing was written. Name the account in the rules, that way or another:\n  accounts:\n    "${label}": ${likeliest.name}`,
    );
  }
  warn(
    `Account ${label} is written as ${seat.name}, but ${likeliest.name} seems to hold ${likeliest.matches} of its rows. If that is the same account, remove the added entries and say so in the rules, under accounts: "${label}": ${likeliest.name}`,
  );
}
