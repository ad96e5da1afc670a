import { addDays, type Day, type DayRange, joinRanges } from "@banking-tool/sdk";
import { dayNumber } from "../days.ts";
import { groupBy } from "../group.ts";
import { isMadeAfter, type Listing } from "../listing.ts";
import type { PostingCuts } from "./posting-cuts.ts";

// A file that names no days starts with its first row, which may come a few days after the last file's.
const QUIET_DAYS = 3;

/** The days for which each source is complete, over all its listings. */
export class SourceDays {
  readonly #days: Map<string, DayRange[]>;
  readonly #joined = new Map<string, DayRange[]>();

  /** The days that are surely complete, where a row may take `postingDays` to show: a merge may rest on them. */
  static sure(listings: readonly Listing[], postingDays: number, cuts: PostingCuts): SourceDays {
    const openings = new Set(listings.map(({ opening }) => opening));
    const isClosed = (listing: Listing): boolean =>
      (listing.closing !== undefined && openings.has(listing.closing)) || cuts.isContinued(listing);
    const byEnd = groupBy(listings, ({ end, closing }) => closing && end);
    const closings = new Set(listings.map(({ closing }) => closing));
    // Where one listing stops and the next starts with another balance, rows lie between them.
    const followsGap = ({ days: [first], opening }: Listing): boolean =>
      Boolean(first && opening && !closings.has(opening)) &&
      [0, -1].some((step) => first && byEnd.has(addDays(first.from, step)));
    const afterGaps = new Set(listings.filter(followsGap));
    return new SourceDays(listings, (ofSource) => wholeDays(ofSource, isClosed, afterGaps, postingDays));
  }

  /** The days that are probably complete: enough for a question. */
  static likely(listings: readonly Listing[]): SourceDays {
    return new SourceDays(listings, withQuietDays);
  }

  private constructor(listings: readonly Listing[], daysOf: (ofSource: readonly Listing[]) => DayRange[]) {
    const bySource = [...groupBy(listings, ({ source }) => source)];
    this.#days = new Map(bySource.map(([source, all]) => [source, daysOf(all)]));
  }

  get sources(): string[] {
    return [...this.#days.keys()];
  }

  /** Whether these sources together are complete from `before` days before a day to `after` days after it. */
  cover(sources: readonly string[], day: Day, before: number, after: number): boolean {
    const key = sources.length > 1 ? [...new Set(sources)].sort().join("\0") : sources.join();
    const covered = this.#joined.get(key) ?? joinRanges(sources.flatMap((source) => this.#days.get(source) ?? []));
    this.#joined.set(key, covered);
    const when = dayNumber(day);
    return covered.some(({ from, to }) => dayNumber(from) <= when - before && when + after <= dayNumber(to));
  }
}

/** A listing may have been made before its last day was over, unless another goes on from its balance or its days. */
function wholeDays(
  ofSource: readonly Listing[],
  isClosed: (listing: Listing) => boolean,
  afterGaps: ReadonlySet<Listing>,
  postingDays: number,
): DayRange[] {
  const starts = new Set(ofSource.map(({ days }) => days[0]?.from));
  return ofSource.flatMap((listing) => {
    const { end, daysGuessed } = listing;
    const days = listing.days
      .map(({ from, to }, index) => ({ from: index === 0 && afterGaps.has(listing) ? addDays(from, 1) : from, to }))
      .filter(({ from, to }) => from <= to);
    // The next download may start on the day after by chance, and then lacks what was still unposted too.
    const isFollowed = starts.has(addDays(end, 1)) && !(daysGuessed && postingDays > 0);
    if (isMadeAfter(listing, addDays(end, postingDays)) || isClosed(listing) || isFollowed) return days;
    return days
      .map(({ from, to }) => ({ from, to: to === end ? addDays(to, -1 - postingDays) : to }))
      .filter(({ from, to }) => from <= to);
  });
}

function withQuietDays(ofSource: readonly Listing[]): DayRange[] {
  const joined = joinRanges(ofSource.flatMap(({ days }) => days));
  if (!ofSource.every(({ daysGuessed }) => daysGuessed)) return joined;
  return joined.map(({ from, to }, index) => {
    const next = joined[index + 1]?.from;
    return { from, to: next && next <= addDays(to, QUIET_DAYS + 1) ? next : to };
  });
}
