import { quote, sumAmounts, type Transaction, ZERO } from "@banking-tool/sdk";
import { unitsOf } from "../../investments/postings.ts";
import type { Line } from "../../lines.ts";
import { MARKS } from "../entry.ts";
import { markOf, placeOf, unaliased, type WrittenEntry, type WrittenPosting } from "../journal.ts";
import { ACCOUNTS } from "../names.ts";
import { bankDayOf } from "./adopt.ts";
import type { Comparison, Match } from "./comparison.ts";
import { isFromFile } from "./ids.ts";
import type { AccountMapping } from "./mappings.ts";
import { namedPostings } from "./postings.ts";
import { isInRange } from "./rows.ts";

const MOST_RULED = 5;

/** Reports the entries that no longer say what the history says. */
export function reportDrift(comparison: Comparison): void {
  const ruled: string[] = [];
  for (const mapping of comparison.mappings.filter(({ account }) => !account.unselected)) {
    for (const line of mapping.account.lines.filter(({ row }) => isInRange(comparison.book, row.date))) {
      const match = comparison.matches.get(line.row);
      if (!match) reportSkippedSide(comparison, line);
      else if (!match.adopted) reportChanges(comparison, mapping, line, match, ruled);
    }
  }
  // One new rule can reach hundreds of old entries.
  for (const message of ruled.slice(0, MOST_RULED)) comparison.warn(message);
  if (ruled.length > MOST_RULED)
    comparison.warn(`The category has changed for ${ruled.length - MOST_RULED} more entries.`);
  if (comparison.book.isHistory) reportWithdrawn(comparison);
}

function reportSkippedSide({ matches, revisions, warn }: Comparison, { row, skip, partner }: Line): void {
  const other = skip && partner && matches.get(partner);
  if (other && !revisions.has(other.entry))
    warn(
      `${placeOf(other.entry)} is a transfer whose other side, of ${row.date}, a rule skips. Book it to that account, or drop the rule.`,
    );
}

function describe(entry: WrittenEntry): string {
  return `${placeOf(entry)}: the entry ${markOf(entry, MARKS.id)} of ${entry.date}, ${quote(entry.description)},`;
}

function reportChanges(
  comparison: Comparison,
  mapping: AccountMapping,
  line: Line,
  match: Match,
  ruled: string[],
): void {
  for (const double of match.doubles) {
    comparison.warn(`${describe(double)} is the same transaction as ${placeOf(match.entry)}. Remove one of them.`);
  }
  if (comparison.revisions.has(match.entry)) return;
  const byBank = bankChanges(line.row, match);
  const changes = [
    ...byBank,
    ...payeeChanges(line.row, match.entry),
    ...categoryChanges(comparison, mapping, line, match.entry),
  ];
  if (changes.length === 0) return;
  const inTheWay = byBank.length > 0 ? assertionsInTheWay(failingAssertions(comparison, mapping, match, line.row)) : "";
  const message = `${describe(match.entry)} has changed in the history: ${changes.join("; ")}. Edit it to match${comparison.book.update || byBank.length > 0 ? "" : ", or give --update"}.${inTheWay}`;
  if (byBank.length === 0 && line.categoryBy !== "edit" && !line.row.edit?.payee) ruled.push(message);
  else comparison.warn(message);
}

/** The asserted balances that would fail once the entry is made to fit the row, or without a row is removed. */
export function failingAssertions(
  { book }: Comparison,
  mapping: AccountMapping,
  { entry, postings }: Match,
  row: Transaction | undefined,
): WrittenPosting[] {
  // Ledger checks in the order of the file, which a new date does not change.
  const newDay = book.dialect === "ledger" ? entry.date : row?.date;
  return mapping.asserted.filter(({ date }) => {
    const counted = sumAmounts(postings.flatMap((posting) => (posting.date <= date ? (posting.amount ?? []) : [])));
    return counted !== (row && newDay && newDay <= date ? row.amount : ZERO);
  });
}

function assertionsInTheWay(failing: readonly WrittenPosting[]): string {
  if (failing[0] === undefined) return "";
  const later = failing.length > 1 ? ` and ${failing.length - 1} more` : "";
  return ` The balance asserted in ${placeOf(failing[0].entry)}${later} must then go too.`;
}

function bankChanges(row: Transaction, { entry, postings }: Match): string[] {
  const [posting] = postings.length > 0 ? postings : entry.postings;
  if (!posting) return [];
  if (posting.amount === row.amount && bankDayOf(posting) === row.date) return [];
  const written = postings.length > 0 ? sumAmounts(postings.map(({ amount }) => amount ?? ZERO)) : posting.amount;
  const agrees =
    written === row.amount || [posting, ...postings].some(({ amount }) => !amount || amount === row.amount);
  return [
    ...(agrees ? [] : [`its amount is now ${row.amount}, not ${written}`]),
    ...(bankDayOf(posting) === row.date ? [] : [`its date is now ${row.date}`]),
  ];
}

function payeeChanges({ edit, payee }: Transaction, { description }: WrittenEntry): string[] {
  const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "");
  const differs = edit?.payee && payee && !letters(description).includes(letters(payee));
  return differs ? [`its payee is now ${quote(payee)}`] : [];
}

/** Only an edit speaks against an account that the user chose in the journal, which is theirs to do. */
function categoryChanges(comparison: Comparison, mapping: AccountMapping, line: Line, entry: WrittenEntry): string[] {
  if (!line.categoryBy && line.transfer === undefined) return [];
  const { naming, journal } = comparison;
  const written = entry.postings.map(({ account }) => account);
  const has = (name: string): boolean => written.includes(unaliased(journal, naming.standard(name)));
  const isUnknown = has(ACCOUNTS.spending) || has(ACCOUNTS.income);
  const differs = line.transfer
    ? isUnknown && !isMoved(comparison, line, entry)
    : line.categoryBy === "edit" ||
      (isUnknown && line.categoryBy) ||
      (has(ACCOUNTS.transfers) && (line.transfer === false || line.categoryBy === "rule"));
  if (!differs || unitsOf(line.row) !== ZERO) return [];
  const lacking = namedPostings(comparison, mapping, line)
    .slice(1)
    .map(({ account }) => account)
    .filter((account) => !written.includes(unaliased(journal, account)));
  return lacking.length > 0 ? [`its category is now ${lacking.join(" and ")}`] : [];
}

/** Whether another entry turns this one into a transfer, or will once the other side is added. */
function isMoved({ matches, corrections }: Comparison, { row, partner }: Line, entry: WrittenEntry): boolean {
  return (partner !== undefined && !matches.has(partner)) || corrections.has(`${entry.date} ${row.amount}`);
}

function reportWithdrawn({ matches, unidentified, mappings, book, warn }: Comparison): void {
  const adopted = new Set<WrittenEntry>();
  for (const match of matches.values()) if (match.adopted) adopted.add(match.entry);
  const ofUnselected = new Set(
    mappings.filter(({ account }) => account.unselected).flatMap(({ postings }) => postings.map(({ entry }) => entry)),
  );
  for (const entry of unidentified) {
    const id = markOf(entry, MARKS.id);
    if (!id || isFromFile(id) || adopted.has(entry) || ofUnselected.has(entry) || !isInRange(book, entry.date))
      continue;
    warn(`${describe(entry)} was withdrawn from the history. Remove the entry, or its ${MARKS.id} to keep it.`);
  }
}
