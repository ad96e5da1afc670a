import { addDays, type Day } from "@banking-tool/sdk";

const FIXED_HOLIDAYS = new Set(["01-01", "05-01", "12-25", "12-26"]);

/** Whether TARGET, which settles SEPA payments, is open. */
export function isBusinessDay(day: Day): boolean {
  const weekday = new Date(day).getUTCDay();
  if (weekday === 0 || weekday === 6 || FIXED_HOLIDAYS.has(day.slice(5))) return false;
  const easter = easterSunday(Number(day.slice(0, 4)));
  return day !== addDays(easter, -2) && day !== addDays(easter, 1);
}

/** A direct debit must reach the debtor's bank one business day before it is due. */
export function firstCollectionDay(today: Day): Day {
  return businessDayFrom(addDays(businessDayFrom(today), 1));
}

function businessDayFrom(day: Day): Day {
  return isBusinessDay(day) ? day : businessDayFrom(addDays(day, 1));
}

/** Gauss's rule for the Gregorian calendar, in Lichtenberg's form. */
function easterSunday(year: number): Day {
  const century = Math.floor(year / 100);
  const skippedLeapDays = Math.floor((3 * century + 3) / 4);
  const lunarYear = year % 19;
  const moonAge = (19 * lunarYear + 15 + skippedLeapDays - Math.floor((8 * century + 13) / 25)) % 30;
  const fullMoon = 21 + moonAge - Math.floor((moonAge + Math.floor(lunarYear / 11)) / 29);
  const firstSunday = 7 - ((year + Math.floor(year / 4) + 2 - skippedLeapDays) % 7);
  const dayOfMarch = fullMoon + 7 - ((fullMoon - firstSunday) % 7);
  return addDays(`${year}-03-01` as Day, dayOfMarch - 1);
}
