import type { Amount, Day, Transaction } from "@banking-tool/sdk";
import type { Group } from "../group.ts";
import { BY_HAND, compareAge, type Listing } from "../listing.ts";
import type { MatchRule, ReviewKind, TransactionState } from "../types.ts";

/** One row of one listing. */
export interface Observation {
  id: string;
  listing: Listing;
  position: number;
  row: Transaction;
  /** The row's date as a number of days. */
  when: number;
}

export interface Member {
  observation: Observation;
  rule: MatchRule;
}

const OUTDATED: ReadonlySet<MatchRule> = new Set(["corrected", "changed", "hold", "pending", "batch", "manual"]);

/** Whether a row tied by this rule shows the transaction as it once was, not as it is. */
export function isOutdated(rule: MatchRule): boolean {
  return OUTDATED.has(rule);
}

/** Intraday reports spell their rows differently from the statements of the same format. */
export function sourceOf({ listing }: Observation): string {
  return listing.incremental ? `${listing.source} intraday` : listing.source;
}

/** The observations that are taken for one transaction. */
export class Cluster {
  members: Group<Member>;
  /** The observation whose date and amount count. */
  head: Observation;
  state: TransactionState;
  doubt?: { kind: ReviewKind; candidates: Cluster[] };
  /** Another source's row that is taken for a second purchase, though it may be this one under another date. */
  lookalike?: Cluster;
  /** Set once it has become part of another. */
  mergedInto?: Cluster;
  /** The user has spoken, or is being asked: no guess may change it. */
  settled = false;

  constructor(observation: Observation) {
    this.members = [{ observation, rule: "first" }];
    this.head = observation;
    this.state = observation.row.corrects?.action === "delete" ? "deleted" : observation.row.status;
  }

  get day(): Day {
    return this.head.row.date;
  }

  get when(): number {
    return this.head.when;
  }

  get amount(): Amount {
    return this.head.row.amount;
  }

  /** The observations that show it as it is now. */
  get current(): Observation[] {
    return this.members.filter(({ rule }) => !isOutdated(rule)).map(({ observation }) => observation);
  }

  /** The newest of the current observations. */
  get latest(): Observation {
    return newest(this.current) ?? this.head;
  }

  get isByHand(): boolean {
    return this.head.listing.source === BY_HAND;
  }

  /** Booked by the bank, and not part of another cluster. */
  get isBooked(): boolean {
    return this.state === "booked" && !this.mergedInto && !this.isByHand;
  }

  get isOpen(): boolean {
    return this.isBooked && !this.settled;
  }

  /** The cluster that its observations are in now. */
  get survivor(): Cluster {
    return this.mergedInto?.survivor ?? this;
  }

  isListedIn(listing: Listing): boolean {
    return this.members.some(({ observation }) => observation.listing === listing);
  }

  /** Whether some listing has both, which makes them two. */
  isListedWith(other: Cluster): boolean {
    return other.current.some(({ listing }) => this.isListedIn(listing));
  }

  hasSource(source: string): boolean {
    return this.members.some(({ observation, rule }) => sourceOf(observation) === source && !isOutdated(rule));
  }

  /** Takes in the other's observations. Under an outdating rule, all of them become outdated. */
  absorb(other: Cluster, rule: MatchRule): void {
    for (const member of other.members) {
      const retied = isOutdated(rule) ? !isOutdated(member.rule) : member.rule === "first";
      this.members.push(retied ? { observation: member.observation, rule } : member);
    }
    this.settled ||= other.settled;
    other.mergedInto = this;
  }
}

export function newest(observations: readonly Observation[]): Observation | undefined {
  let latest = observations[0];
  for (const observation of observations) {
    if (latest && compareAge(observation.listing, latest.listing) >= 0) latest = observation;
  }
  return latest;
}

/** A row without a currency is in its account's, which may be learned only from a later file. */
export function sameCurrency(left: Cluster, right: Cluster): boolean {
  const [a, b] = [currencyOf(left), currencyOf(right)];
  return !a || !b || a === b;
}

function currencyOf({ members }: Cluster): string | undefined {
  return members.find(({ observation }) => observation.row.currency)?.observation.row.currency;
}

export function daysApart(left: Cluster, right: Cluster): number {
  return Math.abs(left.when - right.when);
}
