import { groupBy } from "../group.ts";
import { type Cluster, sourceOf } from "./cluster.ts";
import { kinFinder, nameKey, relationOf } from "./names.ts";

// Fewer names than this are one payee's in the spellings of several sources.
const MOST_NAMES = 8;
const MOST_LINKS = 200;

/** Many rows of one amount around a day, as on that of a club's fees. It finds the likely partners of one source's rows. */
export class Crowd {
  readonly equals: readonly Cluster[];
  readonly #foreign: readonly Cluster[];
  readonly #byName: Map<string, Cluster[]>;
  readonly #kinOf: (cluster: Cluster) => Cluster[];

  constructor(equals: readonly Cluster[], source: string) {
    this.equals = equals;
    this.#foreign = equals.filter(({ head }) => sourceOf(head) !== source);
    this.#byName = groupBy(this.#foreign, ({ head }) => nameKey(head.row));
    this.#kinOf = kinFinder(this.#foreign);
  }

  /** The links with its namesakes if it has any, or else with enough of the others. */
  linksOf<Link>(cluster: Cluster, linkWith: (other: Cluster) => Link | undefined): Link[] {
    if (this.#byName.size <= MOST_NAMES) return this.#foreign.flatMap((other) => linkWith(other) ?? []);
    const links: Link[] = [];
    for (const other of this.#candidatesOf(cluster)) {
      const link = linkWith(other);
      if (link && links.push(link) === MOST_LINKS) break;
    }
    return links;
  }

  *#candidatesOf(cluster: Cluster): Iterable<Cluster> {
    const namesakes = this.#byName.get(nameKey(cluster.head.row));
    const likeliest = new Set(namesakes ?? this.#kinOf(cluster));
    yield* likeliest;
    if (namesakes || [...likeliest].some((other) => relationOf(cluster, other) === "same")) return;
    // Each row starts at another stranger, so that all of them can be paired.
    for (const index of this.#foreign.keys()) {
      const other = this.#foreign[(cluster.head.position + index) % this.#foreign.length];
      if (other && !likeliest.has(other)) yield other;
    }
  }
}
