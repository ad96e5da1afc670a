import { accountLabel, BankingError, daysBetween, type Transaction, ZERO } from "@banking-tool/sdk";
import { groupBy } from "../../groups.ts";
import type { NewEntry } from "../entry.ts";
import { placeOf } from "../journal.ts";
import { adopt, DAYS_BEFORE_BANK } from "./adopt.ts";
import type { Comparison } from "./comparison.ts";
import type { AccountMapping } from "./mappings.ts";

/** Looks for entries of the user's that cannot be adopted, and that these new ones would double unnoticed. */
export function guardAgainstDoubles(
  comparison: Comparison,
  mapping: AccountMapping,
  entries: readonly NewEntry[],
): void {
  const rows = entries.flatMap(({ row }) => (row && row.amount !== ZERO ? [row] : []));
  reportUnknownAmounts(comparison, mapping, rows);
  checkOtherName(comparison, mapping, rows);
}

function reportUnknownAmounts({ warn }: Comparison, { postings }: AccountMapping, rows: readonly Transaction[]): void {
  for (const { entry, date, amount } of postings) {
    if (amount || entry.fills || entry.marks.length > 0) continue;
    if (rows.some((row) => Math.abs(daysBetween(row.date, date)) <= DAYS_BEFORE_BANK)) {
      warn(`${placeOf(entry)}: its amount cannot be worked out. Check that no added entry repeats it.`);
    }
  }
}

function checkOtherName(
  { journal, mappings, naming, warn }: Comparison,
  mapping: AccountMapping,
  rows: readonly Transaction[],
): void {
  if (mapping.postings.length > 0 || rows.length === 0) return;
  const mapped = new Set(mappings.map(({ name }) => name));
  const byAccount = groupBy(
    journal.entries.flatMap(({ postings }) => postings),
    ({ account }) => account,
  );
  const [likeliest] = [...byAccount]
    .filter(([name]) => !mapped.has(name) && !/^(Equity|Income|Expenses)$/.test(naming.rootOf(name) ?? ""))
    .map(([name, postings]) => ({ name, matches: adopt({ ...mapping, postings }, rows, () => true).size }))
    .sort((a, b) => b.matches - a.matches);
  if (!likeliest?.matches) return;
  const label = accountLabel(mapping.account.statement);
  // One match may be chance, and a name from the rules is the user's word.
  if (likeliest.matches > 1 && !mapping.account.name) {
    throw new BankingError(
      "journal-other-name",
      `${likeliest.name} seems to hold ${likeliest.matches} rows of account ${label}, which would be doubled. Nothing was written. Name the account in the rules, that way or another:\n  accounts:\n    "${label}": ${likeliest.name}`,
    );
  }
  warn(
    `Account ${label} is written as ${mapping.name}, but ${likeliest.name} seems to hold ${likeliest.matches} of its rows. If that is the same account, remove the added entries and say so in the rules, under accounts: "${label}": ${likeliest.name}`,
  );
}
