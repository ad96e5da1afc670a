import { addDays, isNegative } from "@banking-tool/sdk";
import { covers } from "../listing.ts";
import { isRound } from "./closeness.ts";
import { type Cluster, daysApart, type Observation, sourceOf } from "./cluster.ts";
import { haveSameBalanceAfter } from "./comparison.ts";
import { DATING_DAYS, type Dating } from "./dating.ts";
import { isDroppedBeside, isYoung, mayBeHold } from "./dropped.ts";
import { relationOf } from "./names.ts";
import type { Overlaps } from "./overlaps.ts";
import { conflictOf, haveCommonReference } from "./references.ts";
import type { SameDayEvidence } from "./same-day-evidence.ts";
import type { Evidence } from "./verdict.ts";

/** How far apart two rows may be with a common reference or value date, or as the ends of a shifted run. */
export const FARTHEST_DAYS = 10;

/** What is known of two rows of different sources that have one amount and nearby dates. */
export interface NearbyFacts {
  evidence: Evidence[];
  /** For each row, whether the other's sources are complete wherever they could have it. */
  mustPair: readonly [left: boolean, right: boolean];
  /** The left row's source is seen to date earlier. */
  isShifted: boolean;
}

export class NearbyEvidence {
  readonly #overlaps: Overlaps;
  readonly #sameDay: SameDayEvidence;

  constructor(overlaps: Overlaps, sameDay: SameDayEvidence) {
    this.#overlaps = overlaps;
    this.#sameDay = sameDay;
  }

  /** How the first row's source dates, beside the second's. */
  dating(first: Cluster, second: Cluster): Dating {
    const when = Math.min(first.when, second.when);
    return this.#overlaps.dating.of(first.head.listing.source, second.head.listing.source, when);
  }

  /** `left` is of the source that dates earlier, if one does. `equals` are the rows of that amount around it. */
  gather(left: Cluster, right: Cluster, equals: readonly Cluster[]): NearbyFacts {
    const dating = this.dating(left, right);
    const isHabit = [left, right].some(({ head }) => this.#overlaps.rows.isHabit(head));
    const isShifted = dating === "earlier" && left.when <= right.when;
    // A purchase is not posted before it is made.
    if (
      isHabit &&
      dating === "earlier" &&
      !isShifted &&
      !haveCommonReference(left, right) &&
      !haveSameBalanceAfter(left.head, right.head)
    )
      return { evidence: [], mustPair: [false, false], isShifted };
    // An amount that may well come twice must be lacking on all the days on which the other source could have it.
    const mayComeTwice = isHabit || isRound(left.amount);
    const [before, after] = !mayComeTwice ? [1, 1] : [isShifted ? 1 : DATING_DAYS, DATING_DAYS];
    const isMissed = [this.#isCovered(left, 0, 0, right), this.#isCovered(right, 0, 0, left)] as const;
    // A file may start or end within a day, and a habit's row may be one more there.
    const isEachMissed = isHabit
      ? !isShifted && this.#isCovered(left, 1, 1, right) && this.#isCovered(right, 1, 1, left)
      : isMissed[0] && isMissed[1];
    const isSwapped = isEachMissed && !this.#overlaps.mayBothBeCutOff(left.head, right.head);
    const { days, purchaseDays, likelyDays } = this.#overlaps;
    const mustPair = [
      isSwapped ||
        (this.#isCovered(left, before, after, isShifted ? "later" : right) && !mayBeHold(left, this.#overlaps)),
      isSwapped ||
        (isShifted
          ? this.#isCovered(right, after, before, "earlier", mayComeTwice ? purchaseDays : days)
          : this.#isCovered(right, after, before, left)),
    ] as const;
    const facts = { mustPair, isShifted };
    const objection = this.#objection(left, right);
    if (objection) return { ...facts, evidence: [objection] };
    const distance = daysApart(left, right);
    const isNear = distance <= DATING_DAYS;
    if ((isNear || isMissed.includes(true)) && haveCommonReference(left, right)) {
      return { ...facts, evidence: ["same-reference"] };
    }
    if (this.#isDropped(left, right) || this.#isDropped(right, left)) return { ...facts, evidence: ["dropped"] };
    const relation = relationOf(left, right);
    const isRelated = relation === "same" || relation === "similar";
    if (distance === 0 && (!(isShifted && isRelated && (isHabit || isNegative(left.amount))) || hasReport(left, right)))
      return { ...facts, evidence: this.#sameDay.evidence(left, right) };
    if (isNear && isRelated && haveSameBalanceAfter(left.head, right.head)) {
      return { ...facts, evidence: ["same-balance-after"] };
    }
    const isInReach = isNear || (isRelated && (shareDate(left, right) || isShiftedRun(left, right, equals)));
    if (!isNear && isHabit && dating === "alike" && !isSwapped && !shareDate(left, right))
      return { ...facts, evidence: [] };
    const mayBePosting = isShifted && (isNear || mustPair.includes(true));
    if (!isInReach || (isHabit && dating === "earlier" && !mayBePosting)) return { ...facts, evidence: [] };
    if (isBookedReport(left, right, isMissed[0]) || isBookedReport(right, left, isMissed[1])) {
      return { ...facts, evidence: ["report-booked", ...this.#ofNames(left, right, isSwapped)] };
    }
    const isBookedLater = right.hasBookingDate && !left.hasBookingDate && left.when <= right.when;
    const isPlaced =
      isSwapped ||
      this.#isCovered(left, isBookedLater ? 0 : before, after, isShifted ? "later" : right, likelyDays) ||
      this.#isCovered(right, after, before, isShifted ? "earlier" : left, likelyDays);
    const isEachLacking =
      this.#isCovered(left, 0, 0, right, likelyDays) && this.#isCovered(right, 0, 0, left, likelyDays);
    const isPossible = isRelated
      ? isPlaced ||
        (!this.#areFellows(left, right) && (isEachLacking || this.#mayCrossEdge(left, right, dating, isHabit)))
      : isSwapped || (!isHabit && this.#isTellingAmount(left, right) && !hasReport(left, right));
    if (!isPossible) return { ...facts, evidence: [] };
    // Where only one end of a run is missed, it may as well be one more purchase.
    const isLoneEnd = !isSwapped && !isShifted && (!isRelated || (!isNear && !shareDate(left, right)));
    // Where two sources date alike, it is likelier that each lacks a row of the habit.
    const isUnsure =
      isLoneEnd ||
      (!isSwapped && isHabit && dating === "alike") ||
      (isHabit && dating === "unknown" && this.#isUnlikelyShift(left, right));
    return {
      mustPair: isUnsure ? [false, false] : mustPair,
      isShifted,
      evidence: ["across-edge", ...this.#ofNames(left, right, isSwapped)],
    };
  }

  /** Whether the sources that lack a purchase are complete for all the days on which it could have been posted. */
  hasNoOtherPlace(row: Cluster): boolean {
    return this.#isCovered(row, 0, DATING_DAYS, "later", this.#overlaps.likelyDays);
  }

  #objection(left: Cluster, right: Cluster): Evidence | undefined {
    const isKept = (row: Cluster, other: Cluster): boolean =>
      row.keptFrom?.some(
        ({ survivor }) => survivor === other || (survivor !== row && survivor.sharesSourceWith(other)),
      ) ?? false;
    if (isKept(left, right) || isKept(right, left)) return "kept-apart";
    return conflictOf(left, right) ?? (this.#overlaps.consecutive.divide(left, right) ? "balances-follow" : undefined);
  }

  /** A booking date is never the earlier one, and sources that agree on several days may well date alike. */
  #isUnlikelyShift(left: Cluster, right: Cluster): boolean {
    const [earlier, later] = left.when <= right.when ? [left, right] : [right, left];
    if (earlier.hasBookingDate && !later.hasBookingDate) return true;
    return this.#overlaps.dating.leansAlike(earlier.head.listing.source, later.head.listing.source, earlier.when);
  }

  #isDropped(row: Cluster, other: Cluster): boolean {
    const mayBeSameHold = row.when === other.when && other.current.every(isYoung);
    return !mayBeSameHold && isDroppedBeside(row, other, this.#overlaps);
  }

  #mayCrossEdge(left: Cluster, right: Cluster, dating: Dating, isHabit: boolean): boolean {
    const distance = daysApart(left, right);
    if (!isHabit) return distance <= DATING_DAYS || shareDate(left, right);
    const { rows } = this.#overlaps;
    // A round price is no habit of this payee's, and a few rows may have shown by chance that the sources date alike.
    const isCommon = [left, right].some(({ head }) => rows.isRegular(head) || !rows.isCommonPrice(head));
    if ((dating === "alike" && isCommon) || distance > DATING_DAYS) return false;
    if (dating === "earlier") return true;
    const [earlier, later] = left.when <= right.when ? [left, right] : [right, left];
    // A booking date is never the earlier one.
    return !earlier.hasBookingDate && !this.#overlaps.goesOnWithinDay(earlier.head.listing, later.head.listing);
  }

  #areFellows(left: Cluster, right: Cluster): boolean {
    return relationOf(left, right) !== "same" && [left, right].some(({ head }) => this.#overlaps.rows.hasFellows(head));
  }

  /** Two strangers hardly share an odd amount by chance. */
  #isTellingAmount(left: Cluster, right: Cluster): boolean {
    const isCrowded = [left, right].some(({ head }) => this.#overlaps.rows.isCrowded(head));
    return !isCrowded && isNegative(left.amount) && !isRound(left.amount);
  }

  #ofNames(left: Cluster, right: Cluster, isSwapped: boolean): Evidence[] {
    const relation = relationOf(left, right);
    if (relation === "same" || relation === "unnamed") return [];
    const isCrowded = [left, right].some(({ head }) => this.#overlaps.rows.isCrowded(head));
    if (relation === "similar" && !isCrowded) return [];
    if (this.#overlaps.areToldApart(left.latest, right.latest)) return ["told-apart"];
    const proofs: Evidence[] = [];
    const mayBeChance = [left, right].some(({ head }) => isYoung(head) && this.#overlaps.rows.isCommonPrice(head));
    if (isSwapped && !mayBeChance && (leavesNoRoom(left.head, right.head) || leavesNoRoom(right.head, left.head)))
      proofs.push("balances-leave-no-room");
    if (isSwapped && this.#overlaps.sumsAgree(left.head, right.head)) proofs.push("sums-agree");
    return [relation === "similar" ? "partly-same-name" : "unrelated-names", ...proofs];
  }

  /** Whether the days around a row are complete in the sources of `other`, or else in those that date it as given. */
  #isCovered(
    row: Cluster,
    before: number,
    after: number,
    other: Cluster | Dating,
    days = this.#overlaps.days,
  ): boolean {
    const { dating } = this.#overlaps;
    const sources =
      typeof other === "string"
        ? days.sources.filter(
            (source) => !row.hasSource(source) && dating.of(source, row.head.listing.source, row.when) === other,
          )
        : other.current.map(sourceOf);
    return days.cover(sources, row.day, before, after);
  }
}

/** Whether the row's balances account for all the days on which the other could have been booked. */
function leavesNoRoom({ listing }: Observation, { row }: Observation): boolean {
  return Boolean(listing.balanced) && [-1, DATING_DAYS].every((step) => covers(listing, addDays(row.date, step)));
}

function isReport({ current }: Cluster): boolean {
  return current.every(({ listing }) => listing.incremental);
}

function hasReport(left: Cluster, right: Cluster): boolean {
  return isReport(left) || isReport(right);
}

/** What is reported late in the day may be booked on the next. */
function isBookedReport(report: Cluster, booking: Cluster, isMissed: boolean): boolean {
  return isMissed && isReport(report) && (booking.when > report.when || shareDate(report, booking));
}

/** One source may give the value date where the other gives the booking date. */
export function shareDate({ head: { row: a } }: Cluster, { head: { row: b } }: Cluster): boolean {
  return a.valueDate === b.date || b.valueDate === a.date || (a.valueDate !== undefined && a.valueDate === b.valueDate);
}

/** A daily purchase that one source dates a day later pairs up wrongly, leaving the two ends of the run. */
function isShiftedRun(left: Cluster, right: Cluster, equals: readonly Cluster[]): boolean {
  const [first, last] = [Math.min(left.when, right.when), Math.max(left.when, right.when)];
  const isOfRun = (other: Cluster): boolean =>
    other.when >= first &&
    other.when <= last &&
    [left, right].every((end) => other.sharesSourceWith(end)) &&
    ["same", "similar"].includes(relationOf(left, other));
  const steps = [first, ...equals.filter(isOfRun).map((other) => other.when), last];
  return steps.every((when, index) => when - (steps[index - 1] ?? when) <= DATING_DAYS);
}
