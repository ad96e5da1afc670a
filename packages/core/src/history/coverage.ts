import { type Account, addDays, type Day, type DayRange, dayAt, daysBetween, joinRanges } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { selectChoices } from "../store/history/choices.ts";
import { selectLastDelivery } from "../store/history/deliveries.ts";
import { selectListings } from "../store/history/listings.ts";
import { countObservationsByDay } from "../store/history/observations.ts";
import { ALL_DAYS, earlierDay, includesDay, widen } from "./days.ts";
import { groupBy } from "./group.ts";
import type { Listing } from "./listing.ts";
import { isUnlikelyPause, rhythmOf } from "./pauses.ts";
import { accountFields } from "./reading.ts";
import type { Acceptance, AccountCoverage } from "./types.ts";

// Each download reaches back this far, since card holds settle and late rows arrive.
const OVERLAP_DAYS = 14;
// How far on either side of a hole the account's rhythm is judged.
const RHYTHM_DAYS = 90;
// A pause of up to this is a gap only where the account is too busy for it.
const SHORT_PAUSE_DAYS = 10;
// Where no file has two days with rows, an account is taken to have a row a month.
const MONTHLY_PAUSE_DAYS = 30;

export interface Covered {
  covered: DayRange[];
  /** Holes in which a delivery seems to be missing, unless the user has accepted them. */
  gaps: DayRange[];
  /** Holes next to files that name no days, too short for this account to miss a row. */
  pauses: DayRange[];
}

export async function readCoverage(tx: Queryable, account: Account, now: Date): Promise<AccountCoverage> {
  const listings = notAhead(await selectListings(tx, account.id, ALL_DAYS), now);
  const accepted = await selectChoices(tx, "acceptances", account.id);
  const { covered, gaps } = await coverageOf(tx, listings, accepted);
  // Once the bank has been asked, only what states its days lets it be asked for less.
  const trusted = listings.some(({ downloaded }) => downloaded)
    ? listings.filter(({ downloaded, daysGuessed }) => downloaded || !daysGuessed)
    : listings;
  const sure = trusted.length < listings.length ? await coverageOf(tx, trusted, accepted) : { covered, gaps };
  const gap = sure.gaps.find(({ to }) => !isBeforeDownloads(to, listings) || gaps.some((open) => open.to === to));
  const unbrokenTo = gap ? addDays(gap.from, -1) : sure.covered.at(-1)?.to;
  return {
    ...accountFields(account),
    covered,
    gaps,
    lastDelivery: (await selectLastDelivery(tx, account.id))?.at,
    resumeFrom: unbrokenTo && addDays(unbrokenTo, -OVERLAP_DAYS),
  };
}

function isBeforeDownloads(day: Day, listings: readonly Listing[]): boolean {
  return listings.every(({ downloaded, span }) => !downloaded || day < span.from);
}

/** What was stored while the clock ran ahead is good for the days of its rows alone. */
export function notAhead(listings: readonly Listing[], now: Date): Listing[] {
  const today = dayAt(now);
  // Tomorrow has begun in some time zone.
  return listings.map((listing) => {
    if (listing.end <= addDays(today, 1)) return listing;
    const last = listing.booked && earlierDay(listing.booked.to, today);
    const days = last ? listing.days.map(({ from, to }) => ({ from, to: earlierDay(to, last) })) : [];
    return { ...listing, days: days.filter(({ from, to }) => from <= to) };
  });
}

export async function coverageOf(
  tx: Queryable,
  listings: readonly Listing[],
  accepted: readonly Acceptance[],
): Promise<Covered> {
  const ranges = joinRanges(listings.flatMap(({ days }) => days));
  const byEnd = groupBy(listings, ({ days }) => days.at(-1)?.to);
  const byStart = groupBy(listings, ({ days }) => days[0]?.from);
  const [empty, gaps, pauses]: [DayRange[], DayRange[], DayRange[]] = [[], [], []];
  for (const hole of holesBetween(ranges)) {
    const [before, after] = [byEnd.get(addDays(hole.from, -1)) ?? [], byStart.get(addDays(hole.to, 1)) ?? []];
    const isUnnamed = [...before, ...after].some(({ daysGuessed }) => daysGuessed);
    const isAccepted = accepted.some(({ from, to, amount }) => !amount && from <= hole.from && hole.to <= to);
    if (before.some((earlier) => after.some((later) => goesOnFrom(later, earlier)))) empty.push(hole);
    else if (isUnnamed && (await isUsualPause(tx, listings[0]?.accountId ?? "", hole, ranges))) pauses.push(hole);
    else if (!isAccepted) gaps.push(hole);
  }
  return { covered: joinRanges([...ranges, ...empty]), gaps, pauses };
}

async function isUsualPause(
  tx: Queryable,
  accountId: string,
  hole: DayRange,
  ranges: readonly DayRange[],
): Promise<boolean> {
  const length = daysBetween(hole.from, hole.to) + 1;
  if (length === 1) return true;
  const days = (await countObservationsByDay(tx, accountId, widen(hole, RHYTHM_DAYS + length))).map(({ day }) => day);
  const rhythm = rhythmOf([...groupBy(days, (day) => ranges.find((range) => includesDay([range], day))).values()]);
  const longest = rhythm.steps > 0 ? rhythm.longestPause : MONTHLY_PAUSE_DAYS;
  return length <= longest * 1.25 || (length <= SHORT_PAUSE_DAYS && !isUnlikelyPause(length, rhythm));
}

/** Then the days between had no rows. Equal closing balances prove nothing: both may be today's. */
function goesOnFrom({ opening, closing }: Listing, earlier: Listing): boolean {
  return opening !== undefined && opening === earlier.closing && opening !== closing;
}

function holesBetween(ranges: readonly DayRange[]): DayRange[] {
  return ranges.flatMap(({ to }, index) => {
    const next = ranges[index + 1];
    return next ? { from: addDays(to, 1), to: addDays(next.from, -1) } : [];
  });
}
