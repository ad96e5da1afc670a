import { addDays, isNegative, subtractAmounts } from "@banking-tool/sdk";
import { dayNumber, earlierDay, laterDay } from "../days.ts";
import { compareText } from "../group.ts";
import { covers, hasBookingDates, isLater, isMadeAfter, type Listing, states } from "../listing.ts";
import { differInCard, isOfSameCard } from "./cards.ts";
import { amountCloseness, isRound, ROUGHLY } from "./closeness.ts";
import type { Observation } from "./cluster.ts";
import { type Comparison, Comparisons, haveOtherIds, haveOtherLongIds, missingIn, sharedIn } from "./comparison.ts";
import { Consecutive } from "./consecutive.ts";
import { DATING_DAYS, SourceDating } from "./dating.ts";
import { COMPARED_DAYS, ListedRows } from "./listed-rows.ts";
import { namesAreAkin } from "./names.ts";
import { PostingCuts } from "./posting-cuts.ts";
import { remembered } from "./remembered.ts";
import { SourceDays } from "./source-days.ts";

/** How two listings meet on a day: one repeats the other, goes on from it, or nothing tells which. */
export type Meeting = "day-repeated" | "file-goes-on" | "files-touch";

// So many equal rows, with hardly any lacking, are no chance.
const MANY_EQUALS = 3;

/** What listings that reach into each other's days say about each other. */
export class Overlaps {
  readonly rows: ListedRows;
  readonly comparisons: Comparisons;
  readonly consecutive: Consecutive;
  readonly postingCuts: PostingCuts;
  readonly days: SourceDays;
  /** A download that shows the day of purchase lacks the last ones, which had not been posted. */
  readonly purchaseDays: SourceDays;
  readonly likelyDays: SourceDays;
  readonly dating: SourceDating;

  constructor(listings: readonly Listing[], observations: readonly Observation[]) {
    this.rows = new ListedRows(listings, observations);
    this.comparisons = new Comparisons(this.rows);
    this.consecutive = new Consecutive(this.rows);
    this.postingCuts = new PostingCuts(this.rows, this.comparisons);
    this.days = SourceDays.sure(listings, 0, this.postingCuts);
    this.purchaseDays = SourceDays.sure(listings, DATING_DAYS, this.postingCuts);
    this.likelyDays = SourceDays.likely(listings);
    this.dating = new SourceDating(this.rows, this.days);
  }

  /** Whether a listing need not have a row of its days: it goes on from that row's listing, or is of another card. */
  leavesOut(later: Listing, seen: Observation): boolean {
    const { listing, row, when } = seen;
    if (this.consecutive.are(later, listing) || this.#holdOtherRows(later, listing, when)) return true;
    const near = row.sourceFields ? this.rows.within(later, when - COMPARED_DAYS, when + COMPARED_DAYS) : [];
    return near.some((other) => differInCard(row, other.row)) && !near.some((other) => isOfSameCard(row, other.row));
  }

  /** Two files of one source may reach over the same days and share hardly a row, as two bills or two cards' do. */
  #holdOtherRows(left: Listing, right: Listing, when: number): boolean {
    if (left.source !== right.source) return false;
    if (this.rows.nameOthers(left, right)) return true;
    if (this.postingCuts.carriesOver(left, right) || this.postingCuts.carriesOver(right, left)) return true;
    const lacksMost = (one: Listing, other: Listing): boolean => {
      const comparison = this.comparisons.around(one, other, when);
      return missingIn(comparison) > 2 * Math.max(MANY_EQUALS, comparison.repeated);
    };
    return sharedDays(left, right) > 2 * DATING_DAYS && lacksMost(left, right) && lacksMost(right, left);
  }

  /** How the listings of two equal rows of one day meet there. */
  meeting(left: Observation, right: Observation): Meeting {
    const [first, next] = startsBefore(left.listing, right.listing) ? [left, right] : [right, left];
    if (first.listing.incremental || next.listing.incremental) return this.#meetingWithReport(left, right);
    const meeting = this.#meetingByTheirWord(first, next) ?? this.#meetingByComparison(first, next);
    // A purchase from before a file's days was posted late, and its own id may make it one more.
    const mayBeNew = !covers(next.listing, next.row.date) && haveOtherLongIds(first, next);
    if (meeting !== "day-repeated") return meeting;
    const isUnsure =
      mayBeNew || this.#holdOtherRows(left.listing, right.listing, left.when) || this.mayBothBeCutOff(left, right);
    return isUnsure ? "files-touch" : meeting;
  }

  #meetingByComparison(first: Observation, next: Observation): Meeting {
    const comparison = this.comparisons.around(next.listing, first.listing, first.when);
    return this.#meetingByRows(comparison, first, next) ?? meetingByDays(comparison, first, next, this.rows);
  }

  /** Whether one may have been posted after the other's source ends, and that one bought before this one's starts. */
  mayBothBeCutOff(left: Observation, right: Observation): boolean {
    return this.#mayPostLater(left, right) || this.#mayPostLater(right, left);
  }

  #mayPostLater(bought: Observation, posted: Observation): boolean {
    const [early, late, { date, amount }] = [bought.listing.source, posted.listing.source, bought.row];
    if (early === late || hasBookingDates(bought.listing) || !isNegative(amount)) return false;
    if (haveSameRowDays(bought.listing, posted.listing)) return false;
    if (this.days.cover([late], date, 0, DATING_DAYS)) return false;
    if (this.days.cover([early], posted.row.date, DATING_DAYS, -1)) return false;
    if (!isRound(amount) && !this.rows.isHabit(bought) && !this.rows.isHabit(posted)) return false;
    const dating = this.dating.of(early, late, bought.when);
    if (dating === "unknown" && this.#agreeInAll(bought, posted)) return false;
    // The formats that name their days give booking dates, until their rows show otherwise.
    return (
      dating === "earlier" || (dating === "unknown" && Boolean(bought.listing.daysGuessed || bought.listing.closing))
    );
  }

  /** Whether the two listings have the same rows on each of the days that they share, and enough of them. */
  #agreeInAll(left: Observation, right: Observation): boolean {
    const from = dayNumber(laterDay(left.listing.span.from, right.listing.span.from));
    const to = dayNumber(earlierDay(left.listing.end, right.listing.end));
    if (to - from > COMPARED_DAYS) return false;
    const [own = [], other = []] = [left, right].map(({ listing }) => this.rows.within(listing, from, to - 1));
    const spell = (rows: readonly Observation[]): string =>
      rows
        .map(({ when, row }) => `${when} ${row.amount}`)
        .sort()
        .join();
    // One day's fares and coffees look much like another's.
    return (
      own.length > MANY_EQUALS + 1 &&
      spell(own) === spell(other) &&
      own.filter((seen) => !this.rows.isRegular(seen)).length > 1
    );
  }

  /** What their stated days, ids and balances say, if that needs no look at the other rows. */
  #meetingByTheirWord(first: Observation, next: Observation): Meeting | undefined {
    const hasOtherId = haveOtherIds(first, next);
    if (bothState(first, next) && !hasOtherId && isWithinBoth(first, next)) return "day-repeated";
    if (hasOtherId && statesOtherDays(first.listing, next.listing)) return "file-goes-on";
    return this.#opensBefore(next.listing, first) ? "day-repeated" : undefined;
  }

  /** Whether a listing opens with the balance that the other had before this row of its last days. */
  #opensBefore({ opening, closing }: Listing, { listing, when, position }: Observation): boolean {
    const last = dayNumber(listing.end);
    if (!opening || !listing.closing || opening === listing.opening || closing === listing.closing) return false;
    if (last > when + DATING_DAYS) return false;
    let balance = listing.closing;
    for (const seen of this.rows.within(listing, when - DATING_DAYS, last).reverse()) {
      balance = subtractAmounts(balance, seen.row.amount);
      if (balance === opening) return seen.when < when || (seen.when === when && seen.position <= position);
    }
    return false;
  }

  /** What the rows around them show, if they show anything. */
  #meetingByRows(comparison: Comparison, first: Observation, next: Observation): Meeting | undefined {
    const { repeated, equalled, renamed, lacking, renumbered } = comparison;
    if (this.isRepeat(comparison, next.listing, first.listing, first.when)) {
      // They may share just the middle of a day, where the other rows keep their ids.
      const isOneMore = isSeam(first, next) && haveOtherLongIds(first, next) && renumbered < repeated + equalled;
      return isOneMore ? "files-touch" : "day-repeated";
    }
    const goesFurther =
      next.listing.end > first.listing.end && (!next.listing.closing || next.listing.closing !== first.listing.closing);
    // Only a row of a habit, or one under a new id, is likely to come twice.
    const mayBeMore = repeated === 0 || renumbered >= repeated + equalled;
    const isDenied = states(next.listing, addDays(first.row.date, -1)) && !opensWithRow(next.listing);
    const left = lacking + (renamed > 1 ? renamed - 1 : 0);
    if (!goesFurther || !mayBeMore || left === 0 || 2 * left < equalled || isDenied) return undefined;
    return this.#mayLackOtherwise(first, next) ? "files-touch" : "file-goes-on";
  }

  /** Whether the next listing may lack the first one's rows although it repeats their days. */
  #mayLackOtherwise(first: Observation, next: Observation): boolean {
    const { listing, row, when } = first;
    // A source that dates differently has them on other days, and among downloads they may be a third file's.
    const datesAlike = this.dating.of(listing.source, next.listing.source, when) === "alike";
    if (!isSeam(first, next)) return !datesAlike || this.areDownloads(listing.source, when);
    const sharing = this.rows
      .listingsNear(when)
      .filter((one) => one.source === listing.source && covers(one, row.date));
    return sharing.length > 2 || !(datesAlike || hasBookingDates(next.listing) || this.rows.isRegular(first));
  }

  /** Whether a listing starts on another's last day, and has a row of that day neither then nor posted later. */
  goesOnWithinDay(first: Listing, next: Listing): boolean {
    if (next.span.from !== first.end || !covers(next, addDays(first.end, DATING_DAYS))) return false;
    const { lacking, repeated } = this.comparisons.on(next, first, dayNumber(first.end));
    return lacking > 0 && repeated === 0;
  }

  /** Whether a listing of the source shares more days with another there than statements that follow on each other. */
  areDownloads(source: string, when: number): boolean {
    const near = this.rows.listingsNear(when).filter(({ incremental }) => !incremental);
    const overlap = (one: Listing, other: Listing): boolean =>
      sharedDays(one, other) > DATING_DAYS || (one.span.from === other.span.from && hasBookingDates(one));
    return near.some((one) => one.source === source && near.some((other) => one !== other && overlap(one, other)));
  }

  /** Whether the comparison has too many shared rows for chance. */
  isRepeat(comparison: Comparison, listing: Listing, other: Listing, when: number): boolean {
    const { repeated, equalled, round } = comparison;
    const missing = missingIn(comparison);
    const byChance = sharedDays(listing, other) > 0 ? missing : Math.max(missing, MANY_EQUALS);
    const isChance = repeated === round && repeated + equalled <= byChance;
    if ((repeated > 1 && !isChance) || (repeated > round && equalled > missing)) return true;
    // One source names a row alike each time, so round prices under other names are other purchases.
    const mayRename = listing.source !== other.source || comparison.renamedRows.some(({ row }) => !isRound(row.amount));
    if (mayRename && haveEqualSums(comparison)) return true;
    if (equalled >= 2 * MANY_EQUALS && 4 * missing < equalled) return true;
    // Within the days that a purchase takes to post, two statements may each have their share of a habit.
    if (repeated + equalled < MANY_EQUALS || sharedDays(listing, other) <= DATING_DAYS) return false;
    if (equalled > 2 * missing + 1) return true;
    // A file of just one payee's rows.
    const reverse = this.comparisons.around(other, listing, when);
    return missingIn(reverse) === 0 && sharedIn(reverse) > MANY_EQUALS;
  }

  #meetingWithReport(left: Observation, right: Observation): Meeting {
    const [report, other] = left.listing.incremental ? [left, right] : [right, left];
    const { listing, row } = other;
    const mayEndEarly =
      listing.end === row.date && !isLater(listing, report.listing) && !isMadeAfter(listing, row.date);
    // A file that shows the day of purchase lacks what was bought before its start.
    const mayStartLate =
      listing.daysGuessed && !listing.closing && other.when - dayNumber(listing.span.from) < DATING_DAYS;
    if (listing.incremental || (covers(listing, row.date) && !mayEndEarly && !mayStartLate)) return "day-repeated";
    const isCommon = [left, right].some((seen) => this.rows.isHabit(seen));
    return isCommon && !(listing.closing && !listing.asOf) ? "files-touch" : "day-repeated";
  }

  /** Whether two sources name many rows differently whose dates and amounts they agree in. */
  sumsAgree(left: Observation, right: Observation): boolean {
    return (
      left.listing.source !== right.listing.source &&
      haveEqualSums(this.comparisons.around(right.listing, left.listing, left.when))
    );
  }

  /** Whether two rows have unlike names, while the later one's listing shows what became of the other. */
  areToldApart(left: Observation, right: Observation): boolean {
    return (
      !namesAreAkin(left.row, right.row) && (this.#livesOn(left)(right.listing) || this.#livesOn(right)(left.listing))
    );
  }

  readonly #livesOn = remembered((old: Observation) => remembered((later: Listing) => this.#hasSuccessor(old, later)));

  #hasSuccessor(old: Observation, later: Listing): boolean {
    if (!isLater(later, old.listing)) return false;
    const namesakes = (listing: Listing): Observation[] =>
      this.rows
        .within(listing, old.when, old.when + DATING_DAYS + 2)
        .filter(({ row }) => namesAreAkin(old.row, row) && amountCloseness(old.row.amount, row.amount) >= ROUGHLY);
    // Where the later listing has fewer, they may be those of the other namesakes.
    return namesakes(later).length >= namesakes(old.listing).length;
  }

  /** Whether an intraday report repeats all that an earlier one said of a day, as cumulative reports do. */
  repeatsReport(later: Listing, { listing, when }: Observation): boolean {
    if (later.asOf === listing.asOf) return true;
    const [earlier, own] = [this.rows.on(listing, when), this.rows.on(later, when)];
    const { repeated, equalled } = this.comparisons.on(later, listing, when);
    return repeated + equalled === earlier.length && own.length > 1;
  }
}

/** Where the rows around them show nothing, it rests on where the two listings start and end. */
function meetingByDays(comparison: Comparison, first: Observation, next: Observation, rows: ListedRows): Meeting {
  if (mustShareTheDay(comparison, first, next)) return "day-repeated";
  // An odd amount under one name hardly comes twice, unless the ids or the stated days hint that it did.
  const hintsAtTwo = haveOtherIds(first, next)
    ? (bothState(first, next) && !isRowSpan(first.listing)) || haveOtherLongIds(first, next)
    : statesOtherDays(first.listing, next.listing);
  const { date, amount } = first.row;
  const justTouch = isSeam(first, next) && first.listing.span.from < date && date < next.listing.span.to;
  const countIn = ({ listing }: Observation): number => rows.equalsAround(listing, first, 0).length;
  const isHabit = (): boolean =>
    isSeam(first, next) && (rows.otherDaysInSource(first).length > 0 || countIn(first) > countIn(next));
  const hasPriceAgain = ({ listing }: Observation): boolean =>
    rows.equalsAround(listing, first, COMPARED_DAYS).some(({ when }) => when !== first.when);
  const countInOverlap = ({ listing }: Observation): number =>
    rows.within(
      listing,
      Math.max(dayNumber(next.listing.span.from), first.when - DATING_DAYS),
      Math.min(dayNumber(first.listing.end) - 1, first.when + DATING_DAYS),
    ).length;
  const mayBeChance =
    !isRound(amount) ||
    missingIn(comparison) > 0 ||
    countInOverlap(next) > countInOverlap(first) ||
    isHabit() ||
    (justTouch && (first.listing.source !== next.listing.source || [first, next].some(hasPriceAgain)));
  const isTelling = comparison.repeated > (mayBeChance ? comparison.round : 0);
  return isTelling && missingIn(comparison) <= 1 && !hintsAtTwo ? "day-repeated" : "files-touch";
}

function mustShareTheDay({ lacking }: Comparison, first: Observation, next: Observation): boolean {
  // A file within another's days cannot go on from it, unless it has only the purchases that were posted late.
  const isEarly = dayNumber(next.listing.span.from) < dayNumber(first.listing.end) - DATING_DAYS;
  if (isEarly && next.listing.span.to < first.listing.end) return true;
  const startTogether = [first, next].every(({ listing, row }) => listing.days[0]?.from === row.date) && lacking <= 1;
  if (bothState(first, next) || startTogether) return !isSeam(first, next);
  return [first, next].some(isWellInside) && !statesOtherDays(first.listing, next.listing);
}

function sharedDays(left: Listing, right: Listing): number {
  return dayNumber(earlierDay(left.end, right.end)) - dayNumber(laterDay(left.span.from, right.span.from));
}

function bothState(first: Observation, next: Observation): boolean {
  return [first, next].every(({ listing, row }) => states(listing, row.date));
}

function haveEqualSums(comparison: Comparison): boolean {
  const { renamedRows } = comparison;
  if (renamedRows.length < MANY_EQUALS || missingIn(comparison) * 4 > sharedIn(comparison)) return false;
  const kinds = (of: (seen: Observation) => unknown): number => new Set(renamedRows.map(of)).size;
  return kinds(({ when }) => when) > 1 && kinds(({ row }) => row.amount) > 1;
}

function startsBefore(left: Listing, right: Listing): boolean {
  const order = compareText(left.span.from, right.span.from) || compareText(left.span.to, right.span.to);
  return (order || left.bookedCount - right.bookedCount || compareText(left.id, right.id)) < 0;
}

/** Whether the day is the last of the first listing and the first of the next, and may be whole in neither. */
function isSeam(first: Observation, next: Observation): boolean {
  const { date } = first.row;
  return first.listing.end <= date && !covers(next.listing, addDays(date, -1)) && !isMadeAfter(first.listing, date);
}

function isWellInside({ listing, row }: Observation): boolean {
  return states(listing, addDays(row.date, -1)) && states(listing, addDays(row.date, 1));
}

/** Whether the day lies too far within both listings for one of them to be cut by another date. */
function isWithinBoth(first: Observation, next: Observation): boolean {
  const isDeep = dayNumber(first.listing.end) - dayNumber(next.listing.span.from) > 2 * DATING_DAYS;
  return isDeep || (!opensWithRow(next.listing) && !isSeam(first, next));
}

/** Converters and some banks state the days from the first row to the last, which adds nothing to the rows. */
export function opensWithRow({ days, booked }: Listing): boolean {
  return booked !== undefined && booked.from <= (days[0]?.from ?? booked.from);
}

/** One day is soon the same by chance, unless they have as many rows too. */
function haveSameRowDays({ booked, bookedCount }: Listing, other: Listing): boolean {
  const isTelling = booked?.from !== booked?.to || bookedCount === other.bookedCount;
  return isTelling && booked?.from === other.booked?.from && booked?.to === other.booked?.to;
}

function isRowSpan(listing: Listing): boolean {
  return opensWithRow(listing) && listing.booked?.to === listing.end;
}

function statesOtherDays(first: Listing, next: Listing): boolean {
  const start = next.days[0]?.from;
  return !first.daysGuessed && !next.daysGuessed && start !== undefined && first.end < start;
}
