import { covers } from "../listing.ts";
import { type Cluster, type Observation, sourceOf } from "./cluster.ts";
import type { Corrections } from "./corrections.ts";
import {
  AKIN,
  haveCommonReference,
  namesAreAkin,
  payeeLikeness,
  referencesOf,
  resemblance,
  textKey,
} from "./likeness.ts";
import { NEARBY_DAYS } from "./nearby.ts";
import type { Overlaps } from "./overlaps.ts";
import { Pairing } from "./pairing.ts";

/** Observations by their day, and then for booked rows by their amount. */
type Equals = ReadonlyMap<number, ReadonlyMap<string, readonly Observation[]>>;

/** Matches the rows of one day and amount between sources, whose texts and ids differ. */
export class AcrossSources {
  readonly #overlaps: Overlaps;
  readonly #corrections: Corrections;
  readonly #byDay: Equals;

  constructor(overlaps: Overlaps, corrections: Corrections, byDay: Equals) {
    this.#overlaps = overlaps;
    this.#corrections = corrections;
    this.#byDay = byDay;
  }

  /** Adds the lines of one more source to the clusters of those before it. */
  add(clusters: Cluster[], lines: Cluster[]): Cluster[] {
    if (clusters.length === 0) return lines;
    const pairing = new Pairing(clusters, lines);
    const fits = (known: Cluster, line: Cluster): boolean => this.#fits(known, line);
    const isWithdrawn = ({ head }: Cluster): boolean => this.#corrections.isTarget(head);
    // Of two equal rows, the one that the bank withdrew is the one that another source may lack.
    const score = (known: Cluster, line: Cluster): number =>
      resemblance(known, line) - Number(isWithdrawn(known) || isWithdrawn(line)) / 100;
    const keys = [
      ({ head }: Cluster) => referencesOf(head.row).at(-1),
      (cluster: Cluster) => (isWithdrawn(cluster) ? undefined : textKey(cluster.head.row)),
    ];
    const byKeys = clusters.length + lines.length > 2 ? keys.flatMap((keyOf) => pairing.byKey(keyOf, fits)) : [];
    for (const [known, line] of [...byKeys, ...pairing.byScore(fits, score)]) known.absorb(line, "other-source");
    return clusters.concat(pairing.right.filter((line) => !foldRepeatedReport(line, clusters)));
  }

  #fits(known: Cluster, line: Cluster): boolean {
    if (!this.#overlaps.mayCoincide(known, line)) return false;
    const isComplete = ({ members }: Cluster): boolean =>
      members.some(({ observation }) => covers(observation.listing, known.day));
    const areAlike = (): boolean => haveCommonReference(known, line) || payeeLikeness(known, line) >= AKIN;
    if (known.state !== "booked" || !(isComplete(known) || isComplete(line))) return areAlike();
    if (this.#isVoided(known, line) && !areAlike()) return false;
    // A source that is complete for the day has the other's row under some name, unless it dates it differently.
    const rivals = [this.#equalsNearby(known, line), this.#equalsNearby(line, known)] as const;
    if (rivals.every((rows) => rows.length === 0) || areAlike()) return true;
    return ![known, line].some(({ head }, side) => rivals[side]?.some(({ row }) => namesAreAkin(head.row, row)));
  }

  /** Whether the bank had withdrawn one of the two before the other was listed. */
  #isVoided({ head: left }: Cluster, { head: right }: Cluster): boolean {
    return this.#corrections.isVoidFor(left, right) || this.#corrections.isVoidFor(right, left);
  }

  /** The rows with this amount that the other's sources have on the days around. */
  #equalsNearby({ when, amount }: Cluster, other: Cluster): Observation[] {
    const found: Observation[] = [];
    for (let day = when - NEARBY_DAYS; day <= when + NEARBY_DAYS; day++) {
      const equals = day === when ? undefined : this.#byDay.get(day)?.get(amount);
      for (const seen of equals ?? []) if (other.hasSource(sourceOf(seen))) found.push(seen);
    }
    return found;
  }
}

/** Two reports of one row without ids count as two, until the day's statement shows that it is one. */
function foldRepeatedReport(line: Cluster, clusters: readonly Cluster[]): boolean {
  const { listing, row } = line.head;
  if (!listing.incremental || row.externalId) return false;
  const twin = clusters.find(
    (cluster) =>
      covers(cluster.head.listing, row.date) &&
      !cluster.isListedWith(line) &&
      cluster.current.some((seen) => seen.listing.incremental && textKey(seen.row) === textKey(row)),
  );
  twin?.absorb(line, "count");
  return twin !== undefined;
}
