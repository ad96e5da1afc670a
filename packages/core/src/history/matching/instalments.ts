import { dayOf, daysBetween, type Transaction } from "@banking-tool/sdk";
import { remembered } from "./remembered.ts";

// As in "Sofa 03/10" or "Sofa 3 of 10".
const COUNTER = /(?<![\d/])(\d\d?) ?(?:\/|of|de|von|van|sur|di|מתוך) ?(\d\d?)(?![\d/])/gi;
// Banks also write the day and month of a purchase or of its posting like that.
const NEAR_DAYS = 10;

interface Counter {
  number: number;
  count: number;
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
  const text = [row.payee, row.purpose, ...Object.values(row.sourceFields ?? {})].join("\n");
  return [...text.matchAll(COUNTER)].flatMap((match) => {
    const [number, count] = [Number(match[1]), Number(match[2])];
    const day = dayOf(Number(row.date.slice(0, 4)), count, number);
    const mayBeDay = day !== undefined && Math.abs(daysBetween(day, row.date)) <= NEAR_DAYS;
    return number > 0 && number <= count ? { number, count, mayBeDay } : [];
  });
});
