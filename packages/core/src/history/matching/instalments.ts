import { dayOf, daysBetween, type Transaction } from "@banking-tool/sdk";
import { remembered } from "./remembered.ts";

// As in "Sofa 03/10" or "Sofa 3 of 10".
const COUNTER = /(?<![\d/])(\d\d?) ?(?:\/|of|de|von|van|sur|di|מתוך) ?(\d\d?)(?![\d/])/gi;
// As in "2. Taksit" or "Instalment 2", where the word may be a column's name.
const WORD = "(?:install?ment|parcela|cuota|taksit)";
const BARE_COUNTER = new RegExp(
  `(?<![\\d.,])(\\d\\d?)\\. ?${WORD}|${WORD}(?: no| nr| number)?\\W{0,3}(\\d\\d?)(?![\\d.,/])`,
  "i",
);
// Banks also write the day and month of a purchase or of its posting like that.
const NEAR_DAYS = 10;

interface Counter {
  number: number;
  count?: number;
  mayBeDay: boolean;
}

/** Whether two rows of one day and amount are numbered as two instalments of one purchase. */
export function areOtherInstalments(left: Transaction, right: Transaction): boolean {
  if (left.date !== right.date || left.amount !== right.amount) return false;
  return countersOf(left).some((own) => {
    const others = countersOf(right).filter(({ count }) => count === own.count);
    return (
      others.length > 0 && others.every((other) => other.number !== own.number && !(other.mayBeDay && own.mayBeDay))
    );
  });
}

const countersOf = remembered((row: Transaction): Counter[] => {
  const columns = Object.entries(row.sourceFields ?? {}).map((column) => column.join(": "));
  const text = [row.payee, row.purpose, ...columns].join("\n");
  const bare = BARE_COUNTER.exec(text);
  const counters = [...text.matchAll(COUNTER)].flatMap((match) => {
    const [number, count] = [Number(match[1]), Number(match[2])];
    const day = dayOf(Number(row.date.slice(0, 4)), count, number);
    const mayBeDay = day !== undefined && Math.abs(daysBetween(day, row.date)) <= NEAR_DAYS;
    return number > 0 && number <= count ? { number, count, mayBeDay } : [];
  });
  return bare && counters.length === 0 ? [{ number: Number(bare[1] ?? bare[2]), mayBeDay: false }] : counters;
});
