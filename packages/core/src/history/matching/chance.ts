import { addDays } from "@banking-tool/sdk";
import { covers } from "../listing.ts";
import { isRound } from "./closeness.ts";
import type { Cluster, Observation } from "./cluster.ts";
import { DATING_DAYS } from "./dating.ts";
import { isYoung } from "./dropped.ts";
import { relationOf } from "./names.ts";
import { shareDate } from "./nearby-evidence.ts";
import type { Overlaps } from "./overlaps.ts";

/** Balances count amounts, and cannot tell whose they are. So an answer that is unlikely in itself is not taken. */
export function mayFitByChance(held: Cluster, candidate: Cluster, isRepeat: boolean, overlaps: Overlaps): boolean {
  const { rows } = overlaps;
  const isCommon = [held, candidate].some(({ head }) => rows.isCommonPrice(head));
  const isFrequent = !candidate.isByHand && rows.isFrequent(held.head);
  if (!isRepeat) {
    // A row that the files leave out may have the same amount, and make the balances fit two.
    const isUnlikely = isFrequent && !areLikelyTwo(held, candidate, overlaps);
    return isCommon || isUnlikely || leavesOut(held, candidate) || leavesOut(candidate, held);
  }
  const relation = relationOf(held, candidate);
  const areFellows = relation !== "same" && [held, candidate].some(({ head }) => rows.hasFellows(head));
  return (
    areFellows || (relation === "unrelated" && isCommon) || (isFrequent && !areLikelyOne(held, candidate, overlaps))
  );
}

/** A regular purchase on two days, in sources that are not seen to date differently. */
function areLikelyTwo({ head, when }: Cluster, other: Cluster, { rows, dating }: Overlaps): boolean {
  const isShifted = dating.differs(head.listing.source, other.head.listing.source, when);
  return when !== other.when && rows.isRegular(head) && !isShifted;
}

/** They have one date, or the earlier may be a card hold or bear the day of purchase. */
function areLikelyOne(left: Cluster, right: Cluster, { rows, dating }: Overlaps): boolean {
  const [earlier, later] = left.when <= right.when ? [left, right] : [right, left];
  const relation = dating.of(earlier.head.listing.source, later.head.listing.source, earlier.when);
  // In a run that two sources date differently, any other row may be the one that is paired wrongly.
  if (relation === "earlier" || relation === "later") return !rows.isRegular(earlier.head) && left.when === right.when;
  if (left.when === right.when || shareDate(left, right) || earlier.current.every(isYoung)) return true;
  return relation === "unknown" && !earlier.hasBookingDate && !rows.isRegular(earlier.head);
}

/** Whether a listing of the first row has all the days around the second, and yet lacks it. */
function leavesOut({ current }: Cluster, other: Cluster): boolean {
  const around = [addDays(other.day, -1), addDays(other.day, DATING_DAYS)];
  const lacksIt = ({ listing }: Observation): boolean =>
    around.every((day) => covers(listing, day)) && !other.isListedIn(listing);
  return !other.isByHand && isRound(other.amount) && current.some(lacksIt);
}
