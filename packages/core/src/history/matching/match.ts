import { compareForReplay, type Listing } from "../listing.ts";
import { foldBatches } from "./batches.ts";
import { takeOverEntries } from "./by-hand.ts";
import { Calendar } from "./calendar.ts";
import { mergeChanged } from "./changed.ts";
import type { Cluster, Observation } from "./cluster.ts";
import { Corrections } from "./corrections.ts";
import { applyDecisions, clusterFinder, type Decision } from "./decisions.ts";
import { NearbyMatcher } from "./nearby.ts";
import { HOLD_DAYS, settleOmissions } from "./omissions.ts";
import { COMPARED_DAYS, Overlaps } from "./overlaps.ts";
import { settlePending } from "./pending.ts";
import { matchSameDay } from "./same-day.ts";

/** All that is known of some days of one account. */
export interface Evidence {
  listings: Listing[];
  observations: Observation[];
  decisions: Decision[];
}

/** How many days on either side of a row can bear on what becomes of it. */
export const CONTEXT_DAYS = HOLD_DAYS + COMPARED_DAYS;

/**
 * Sorts observations into transactions, strongest evidence first. It is a pure function, and replays
 * the listings in an order of its own, so the result does not depend on how they arrived.
 */
export function match(evidence: Evidence): Cluster[] {
  const listings = evidence.listings.toSorted(compareForReplay);
  const ranks = new Map(listings.map((listing, rank) => [listing, rank]));
  const rankOf = ({ listing }: Observation): number => ranks.get(listing) ?? 0;
  const observations = evidence.observations.toSorted(
    (a, b) => a.when - b.when || rankOf(a) - rankOf(b) || a.position - b.position,
  );
  const overlaps = new Overlaps(listings, observations);
  const corrections = new Corrections(observations);

  const clusters = matchSameDay(observations, overlaps, corrections);
  const calendar = new Calendar(clusters);
  const find = clusterFinder(clusters);
  corrections.apply(clusters);
  applyDecisions(evidence.decisions, find);
  mergeChanged(clusters, overlaps);
  new NearbyMatcher(calendar, overlaps).match(clusters);
  foldBatches(clusters);
  settleOmissions(clusters, calendar, overlaps);
  settlePending(clusters, calendar, listings);
  takeOverEntries(clusters, calendar, evidence.decisions, find);
  return clusters.filter((cluster) => !cluster.mergedInto);
}
