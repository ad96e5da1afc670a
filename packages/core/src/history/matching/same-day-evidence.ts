import { states } from "../listing.ts";
import { differInCard } from "./cards.ts";
import { isRound } from "./closeness.ts";
import type { Cluster, Observation } from "./cluster.ts";
import { haveOtherIds, haveSameBalanceAfter } from "./comparison.ts";
import type { Corrections } from "./corrections.ts";
import { isYoung } from "./dropped.ts";
import { namesAreAkin, numbersDiffer, relationOf, textKey } from "./names.ts";
import type { Meeting, Overlaps } from "./overlaps.ts";
import { conflictOf, isDistinctive, shareReference } from "./references.ts";
import { type Evidence, type Verdict, verdictOf } from "./verdict.ts";

// Daily downloads see a row many times, and the latest sightings say all that the others would.
const WEIGHED_SIGHTINGS = 4;

/** Gathers what speaks for and against two rows of one day and amount being one. */
export class SameDayEvidence {
  readonly #overlaps: Overlaps;
  readonly #corrections: Corrections;

  constructor(overlaps: Overlaps, corrections: Corrections) {
    this.#overlaps = overlaps;
    this.#corrections = corrections;
  }

  /** That of the two sightings which speak most for it, unless something forbids it. */
  evidence(left: Cluster, right: Cluster): Evidence[] {
    const conflict = conflictOf(left, right) ?? (this.#overlaps.consecutive.divide(left, right) && "balances-follow");
    if (conflict) return [conflict];
    let best: Evidence[] = [];
    for (const seen of sightingsOf(left)) {
      for (const other of sightingsOf(right)) {
        const evidence = this.#ofSightings(seen, other, left, right);
        const verdict = verdictOf(evidence);
        if (verdict === "one")
          return this.#overlaps.postingCuts.divide(left, right) ? [...evidence, "statements-follow"] : evidence;
        if (verdict === "review") best = evidence;
      }
    }
    return best;
  }

  verdict(left: Cluster, right: Cluster): Verdict {
    return verdictOf(this.evidence(left, right));
  }

  #ofSightings(seen: Observation, other: Observation, left: Cluster, right: Cluster): Evidence[] {
    const isOneSource = seen.listing.source === other.listing.source;
    const isOneKind = isOneSource && seen.listing.incremental === other.listing.incremental;
    const isVoid = this.#corrections.isVoidFor(seen, other) || this.#corrections.isVoidFor(other, seen);
    if (isVoid && (isOneSource || !namesAreAkin(seen.row, other.row))) return ["withdrawn"];
    if (isOneKind && haveSameId(seen, other) && (isDistinctive(seen.row.externalId) || isSameText(seen, other))) {
      const isBareNumber = /^\d{1,4}$/.test(seen.row.externalId ?? "");
      if (!isBareNumber || seen.listing.incremental) return ["same-reference"];
    }
    if (haveSameBalanceAfter(seen, other) && relationOf(left, right) !== "unrelated") return ["same-balance-after"];
    if (!isOneKind && shareReference(seen.row, other.row)) return ["same-reference"];
    if (seen.row.status === "pending") return this.#ofPending(seen, other, left, right);
    if (isOneKind && seen.listing.incremental) return this.#ofReports(seen, other);
    const meeting = this.#overlaps.meeting(seen, other);
    const isSpeltAlike = isOneKind && isSameText(seen, other);
    const ofCards: Evidence[] = differInCard(seen.row, other.row) ? ["other-card-number"] : [];
    return [meeting, ...ofCards, ...(isSpeltAlike ? [] : this.#ofNames(seen, other, left, right, meeting))];
  }

  #ofPending(seen: Observation, other: Observation, left: Cluster, right: Cluster): Evidence[] {
    if (!other.listing.listsPending && seen.listing.source === other.listing.source && haveOtherIds(seen, other)) {
      return ["report-goes-on"];
    }
    const relation = relationOf(left, right);
    const isOtherText = seen.listing.source === other.listing.source && numbersDiffer(seen.row, other.row);
    return (relation === "same" || relation === "similar") && !isOtherText ? ["list-repeated"] : [];
  }

  #ofReports(seen: Observation, other: Observation): Evidence[] {
    const isRepeat = !haveOtherIds(seen, other) && isSameText(seen, other);
    return [isRepeat && this.#overlaps.repeatsReport(other.listing, seen) ? "list-repeated" : "report-goes-on"];
  }

  #ofNames(seen: Observation, other: Observation, left: Cluster, right: Cluster, meeting: Meeting): Evidence[] {
    const { rows } = this.#overlaps;
    const relation = relationOf(left, right);
    const isOneSource = seen.listing.source === other.listing.source && !isReported(seen, other);
    // One source spells a row alike each time, though it may tidy the text once the row has settled.
    const isReworded = relation !== "same" || numbersDiffer(seen.row, other.row);
    if (isOneSource && isReworded && !this.#isWithinRepeat(seen, other, meeting)) return ["file-goes-on"];
    if (relation === "same" || relation === "unnamed") return [];
    const isCrowded = rows.isCrowded(seen) || rows.isCrowded(other);
    if (relation === "similar" && !isCrowded) return [];
    if (this.#overlaps.areToldApart(seen, other)) return ["told-apart"];
    const isRepeat = this.#isWithinRepeat(seen, other, meeting);
    if (!isRepeat && (isCrowded || rows.isHabit(seen) || rows.isHabit(other))) return ["file-goes-on"];
    const proofs: Evidence[] = [];
    if (isRepeat && isOneSource && haveSameId(seen, other)) proofs.push("same-reference");
    if (isRepeat && (seen.listing.balanced || other.listing.balanced) && !this.#mayBeChance(seen, other))
      proofs.push("balances-leave-no-room");
    if (haveSameBalanceAfter(seen, other)) proofs.push("same-balance-after");
    if (this.#overlaps.sumsAgree(seen, other)) proofs.push("sums-agree");
    return [relation === "similar" ? "partly-same-name" : "unrelated-names", ...proofs];
  }

  /** Where one source dates earlier, or one row may be a card hold, a common amount may be two purchases. */
  #mayBeChance(seen: Observation, other: Observation): boolean {
    const { listing, row, when } = seen;
    if ([seen, other].some(isYoung) && this.#overlaps.rows.isCommonPrice(seen)) return true;
    return isRound(row.amount) && this.#overlaps.dating.differs(listing.source, other.listing.source, when);
  }

  /** Whether the two listings overlap there by more than these two rows. */
  #isWithinRepeat(seen: Observation, other: Observation, meeting: Meeting): boolean {
    if (meeting !== "day-repeated") return false;
    const { date } = seen.row;
    if (isReported(seen, other)) {
      const { listing } = seen.listing.incremental ? other : seen;
      return listing.end > date || (states(listing, date) && listing.closing !== undefined);
    }
    const [a, b] = [seen.listing.span, other.listing.span];
    const touch = (a.to === date && b.from === date) || (b.to === date && a.from === date);
    if (states(seen.listing, date) && states(other.listing, date) && !touch) return true;
    const comparison = this.#overlaps.comparisons.around(other.listing, seen.listing, seen.when);
    const others = comparison.repeated + comparison.equalled + comparison.renamed - 1;
    return others > 0 && (comparison.repeated > 0 || comparison.equalled > 1 || this.#overlaps.sumsAgree(seen, other));
  }
}

function sightingsOf(cluster: Cluster): Observation[] {
  return cluster.members.length === 1 ? [cluster.head] : cluster.current.slice(-WEIGHED_SIGHTINGS).reverse();
}

function isReported(seen: Observation, other: Observation): boolean {
  return Boolean(seen.listing.incremental || other.listing.incremental);
}

function haveSameId({ row }: Observation, other: Observation): boolean {
  return row.externalId !== undefined && row.externalId === other.row.externalId;
}

function isSameText({ row }: Observation, { row: other }: Observation): boolean {
  return (row.payee === other.payee && row.purpose === other.purpose && !row.trade) || textKey(row) === textKey(other);
}
