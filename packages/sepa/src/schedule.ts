import { addDays, type Day, type PaymentOrder, type PaymentType } from "@banking-tool/sdk";
import { firstCollectionDay, isBusinessDay } from "./calendar.ts";
import type { Review } from "./review.ts";

/** The rulebook's limit on how early a debit may reach the debtor's bank, in calendar days. */
const LONGEST_LEAD_DAYS = 14;

/** The day to ask the bank for: `date` if it is given, else the first possible one. */
export function requestedDay(
  { type, order }: { type: PaymentType; order: PaymentOrder },
  date: Day | undefined,
  today: Day,
  review: Review,
): Day {
  if (type === "debitnote") return collectionDay(date, today, review);
  if (date && date < today) review.refuse(`The date ${date} is in the past.`);
  else if (date && !order.instant) noteClosedDay(date, review);
  return date ?? today;
}

function collectionDay(date: Day | undefined, today: Day, review: Review): Day {
  const first = firstCollectionDay(today);
  if (!date) review.noteOnce(`It is collected on the first possible business day: ${first}, if it is sent today.`);
  else if (date < today) review.refuse(`The date ${date} is in the past. The first possible day is ${first}.`);
  else if (date === today)
    review.refuse(`A direct debit cannot be collected today. The first possible day is ${first}.`);
  else if (date < first) review.noteOnce(`The bank is unlikely to collect it before ${first}.`);
  else noteClosedDay(date, review);
  if (date && date > addDays(today, LONGEST_LEAD_DAYS)) {
    review.noteOnce(
      `Direct debits go in at most ${LONGEST_LEAD_DAYS} days ahead. Unless your bank holds them until then, ` +
        `it refuses those for ${date} before ${addDays(date, -LONGEST_LEAD_DAYS)}.`,
    );
  }
  return date ?? first;
}

function noteClosedDay(date: Day, review: Review): void {
  if (!isBusinessDay(date)) review.noteOnce(`${date} is not a business day, so the bank will use the next one.`);
}
