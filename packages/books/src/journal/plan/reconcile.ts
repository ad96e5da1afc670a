import { type Amount, addDays, subtractAmounts, sumAmounts, ZERO } from "@banking-tool/sdk";
import type { NewEntry } from "../entry.ts";
import type { Comparison } from "./comparison.ts";
import { isInRange } from "./rows.ts";
import { isAtBank, type Subledger } from "./subledger.ts";

// For so long, the bank's row can still take over one that was entered by hand.
const DAYS_TO_TAKE_OVER = 14;

/** Tells the user when the journal will not end on the bank's latest balance. */
export function compareWithBank(
  { book, matches, skipped, warn }: Comparison,
  subledger: Subledger,
  openings: readonly NewEntry[],
): void {
  const last = subledger.checkpoints.findLast(({ source }) => source && isInRange(book, source.date));
  if (!last?.source) return;
  const inJournal = subledger.present.concat(subledger.added);
  const overdue = addDays(last.source.date, -DAYS_TO_TAKE_OVER);
  for (const { id, date, amount } of inJournal.filter((row) => row.manual && row.date < overdue)) {
    warn(
      `${subledger.mapping.name} has a row of ${date} for ${amount} that was entered by hand, and that the bank has not booked by ${last.source.date}. If the bank has it otherwise, use \`review merge ${id} --into ID\` or \`edit ${id} --remove\`.`,
    );
  }
  const opened = [
    ...subledger.openings,
    ...openings.map(({ date, postings }) => ({ date, amount: postings[0]?.amount })),
  ];
  const lastOpened =
    opened
      .map(({ date }) => date)
      .sort()
      .at(-1) ?? "";
  const left = subledger.bankRows.filter((row) => skipped.has(row) && !matches.has(row) && row.date >= lastOpened);
  const counted: Amount[] = opened.flatMap(({ date, amount = ZERO }) => (date <= last.day ? amount : []));
  for (const list of [inJournal.filter(isAtBank), left, subledger.unmatched]) {
    for (const { date, amount = ZERO } of list) if (date < last.day) counted.push(amount);
  }
  const difference = subtractAmounts(sumAmounts(counted), last.amount);
  if (difference === ZERO) return;
  warn(
    `${subledger.mapping.name} differs by ${difference} from the bank's balance of ${last.amount} on ${last.source.date}. Look for a missing statement (\`banking-tool check\`) or an entry that the bank lacks.`,
  );
}
