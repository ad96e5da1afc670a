import { type Account, addDays, type Day, type DayRange, daysBetween, joinRanges } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { selectChoices } from "../store/history/choices.ts";
import { selectLastDelivery } from "../store/history/deliveries.ts";
import { selectListings } from "../store/history/listings.ts";
import { ALL_DAYS } from "./days.ts";
import { groupBy } from "./group.ts";
import type { Listing } from "./listing.ts";
import { accountFields } from "./reading.ts";
import type { Acceptance, AccountCoverage } from "./types.ts";

// Long enough to see holds settle and late rows arrive.
const OVERLAP_DAYS = 14;
// So many days without a row, next to a file that names no days, are no sign of a missing one.
const QUIET_DAYS = 10;

export async function readCoverage(tx: Queryable, account: Account): Promise<AccountCoverage> {
  const { covered, gaps } = coverageOf(
    await selectListings(tx, account.id, ALL_DAYS),
    await selectChoices(tx, "acceptances", account.id),
  );
  const unbrokenTo: Day | undefined = gaps[0] ? addDays(gaps[0].from, -1) : covered.at(-1)?.to;
  return {
    ...accountFields(account),
    covered,
    gaps,
    lastDelivery: (await selectLastDelivery(tx, account.id))?.at,
    resumeFrom: unbrokenTo && addDays(unbrokenTo, -OVERLAP_DAYS),
  };
}

export function coverageOf(
  listings: readonly Listing[],
  accepted: readonly Acceptance[],
): Pick<AccountCoverage, "covered" | "gaps"> {
  const ranges = joinRanges(listings.flatMap(({ days }) => days));
  const byEnd = groupBy(listings, ({ days }) => days.at(-1)?.to);
  const byStart = groupBy(listings, ({ days }) => days[0]?.from);
  const [empty, gaps]: [DayRange[], DayRange[]] = [[], []];
  for (const gap of gapsBetween(ranges)) {
    const [before, after] = [byEnd.get(addDays(gap.from, -1)) ?? [], byStart.get(addDays(gap.to, 1)) ?? []];
    const isQuiet = daysBetween(gap.from, gap.to) < QUIET_DAYS && [...before, ...after].some((one) => one.daysGuessed);
    const isAccepted = accepted.some(({ from, to, amount }) => !amount && from <= gap.from && gap.to <= to);
    if (before.some((earlier) => after.some((later) => goesOnFrom(later, earlier)))) empty.push(gap);
    else if (!isQuiet && !isAccepted) gaps.push(gap);
  }
  return { covered: joinRanges([...ranges, ...empty]), gaps };
}

/** Then the days between had no rows. Equal closing balances prove nothing: both may be today's. */
function goesOnFrom({ opening, closing }: Listing, earlier: Listing): boolean {
  return opening !== undefined && opening === earlier.closing && opening !== closing;
}

function gapsBetween(ranges: readonly DayRange[]): DayRange[] {
  return ranges.flatMap(({ to }, index) => {
    const next = ranges[index + 1];
    return next ? { from: addDays(to, 1), to: addDays(next.from, -1) } : [];
  });
}
