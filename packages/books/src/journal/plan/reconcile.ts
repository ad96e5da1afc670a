import { addDays, subtractAmounts, sumAmounts, ZERO } from "@banking-tool/sdk";
import type { NewEntry } from "../entry.ts";
import type { Purse } from "./purse.ts";
import { isInRange } from "./rows.ts";
import type { Survey } from "./survey.ts";

// For so long, the bank's row can still take over one that was entered by hand.
const DAYS_TO_TAKE_OVER = 14;

/** Tells the user when the journal will not end on the bank's latest balance. */
export function compareWithBank({ book, skipped, warn }: Survey, purse: Purse, openings: readonly NewEntry[]): void {
  const last = purse.checkpoints.findLast(({ source }) => source && isInRange(book, source.date));
  if (!last?.source) return;
  const inJournal = new Set([...purse.present, ...purse.added]);
  const overdue = addDays(last.source.date, -DAYS_TO_TAKE_OVER);
  for (const { id, date, amount } of [...inJournal].filter((row) => row.manual && row.date < overdue)) {
    warn(
      `${purse.seat.name} has a row of ${date} for ${amount} that was entered by hand, and that the bank has not booked by ${last.source.date}. If the bank has it otherwise, use \`review merge ${id} --into ID\` or \`edit ${id} --remove\`.`,
    );
  }
  const opened = [...purse.openings, ...openings.map(({ date, postings }) => ({ date, amount: postings[0]?.amount }))];
  const lastOpened =
    opened
      .map(({ date }) => date)
      .sort()
      .at(-1) ?? "";
  const rows = purse.bankRows.filter((row) => inJournal.has(row) || (skipped.has(row) && row.date >= lastOpened));
  const counted = [
    ...[...rows, ...purse.strays].filter(({ date }) => date < last.day),
    ...opened.filter(({ date }) => date <= last.day),
  ];
  const difference = subtractAmounts(sumAmounts(counted.map(({ amount }) => amount ?? ZERO)), last.amount);
  if (difference === ZERO) return;
  warn(
    `${purse.seat.name} differs by ${difference} from the bank's balance of ${last.amount} on ${last.source.date}. Look for a missing statement (\`banking-tool check\`) or an entry that the bank lacks.`,
  );
}
