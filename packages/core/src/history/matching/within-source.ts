import { overlap } from "../days.ts";
import { groupBy } from "../group.ts";
import { covers, isLater } from "../listing.ts";
import type { MatchRule } from "../types.ts";
import { Cluster, type Observation } from "./cluster.ts";
import type { Corrections } from "./corrections.ts";
import { isDistinctive, numbersDiffer, payeeLikeness, resemblance, SAME_PAYEE, textKey } from "./likeness.ts";
import type { Overlaps } from "./overlaps.ts";
import { type Pair, Pairing } from "./pairing.ts";

/** Matches the rows of one source, day and amount: by id, and by count. */
export class WithinSource {
  readonly #overlaps: Overlaps;
  readonly #corrections: Corrections;

  constructor(overlaps: Overlaps, corrections: Corrections) {
    this.#overlaps = overlaps;
    this.#corrections = corrections;
  }

  match(observations: readonly Observation[]): Cluster[] {
    let lines: Cluster[] = [];
    for (const rows of groupBy(observations, ({ listing }) => listing).values()) lines = this.#addListing(lines, rows);
    return lines;
  }

  /** One source spells a row alike each time, so what a listing has beyond the others is new. */
  #addListing(lines: Cluster[], rows: readonly Observation[]): Cluster[] {
    const arrivals = rows.map((row) => new Cluster(row));
    if (lines.length === 0) return arrivals;
    const pairing = new Pairing(lines, arrivals);
    const mayRepeat = (line: Cluster, arrival: Cluster): boolean => this.#mayRepeat(line, arrival);
    const mayShareId = (line: Cluster, arrival: Cluster): boolean => this.#overlaps.mayCoincide(line, arrival);
    const keepsId = (line: Cluster, arrival: Cluster): boolean =>
      mayShareId(line, arrival) && (isDistinctive(idOf(line)) || !this.#overlaps.areToldApart(line.head, arrival.head));
    const isReworded = (line: Cluster, arrival: Cluster): boolean => this.#isReworded(line, arrival);
    // Text goes before a bare id, since renumbered ids may collide.
    repeat(pairing.byKey(idAndText, mayShareId), "bank-id");
    repeat(pairing.byKey(textOf, mayRepeat), "count");
    repeat(pairing.byKey(idOf, keepsId), "bank-id");
    repeat(pairing.byScore(isReworded, resemblance), "count");
    return lines.concat(pairing.right);
  }

  /** Whether a row with the same text is the same row again rather than a second purchase. */
  #mayRepeat(line: Cluster, arrival: Cluster): boolean {
    const [seen, { listing, row }] = [line.head, arrival.head];
    if (!this.#overlaps.mayCoincide(line, arrival)) return false;
    if (row.status === "pending" && listing.listsPending) return true;
    const idsDiffer = Boolean(seen.row.externalId && row.externalId && seen.row.externalId !== row.externalId);
    if (listing.incremental) return !idsDiffer && this.#overlaps.repeatsReport(listing, seen);
    if (this.#corrections.isVoidFor(seen, arrival.head) || this.#corrections.isVoidFor(arrival.head, seen)) {
      return false;
    }
    if (!idsDiffer) return true;
    // Another id is another row, unless the day is delivered again without the old one.
    const [later, earlier] = isLater(seen.listing, listing) ? [seen, arrival.head] : [arrival.head, seen];
    if (covers(later.listing, row.date)) return !this.#overlaps.listsOnlyNews(later.listing, earlier);
    return !covers(earlier.listing, row.date) && overlap(seen.listing.span, listing.span);
  }

  /** Banks tidy a row's text once it has settled. */
  #isReworded(line: Cluster, arrival: Cluster): boolean {
    const { listing, row } = arrival.head;
    if (!(covers(listing, row.date) || row.status === "pending") || !this.#mayRepeat(line, arrival)) return false;
    if (payeeLikeness(line, arrival) >= SAME_PAYEE && !numbersDiffer(line.head.row, row)) return true;
    return this.#overlaps.relistsAround(listing, line.head) && !this.#overlaps.areToldApart(line.head, arrival.head);
  }
}

function idOf({ head }: Cluster): string | undefined {
  return head.row.externalId;
}

function textOf({ head }: Cluster): string {
  return textKey(head.row);
}

function idAndText(cluster: Cluster): string | undefined {
  return idOf(cluster) && `${idOf(cluster)}\0${textOf(cluster)}`;
}

function repeat(pairs: readonly Pair[], rule: MatchRule): void {
  for (const [line, arrival] of pairs) {
    line.absorb(arrival, rule);
    line.head = arrival.head;
  }
}
