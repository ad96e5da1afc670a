import type { Transaction } from "@banking-tool/sdk";
import type { Heir } from "./identity.ts";
import { observationId } from "./listing.ts";
import { type Cluster, isOutdated, type Member } from "./matching/cluster.ts";
import type { Listener } from "./rematch.ts";
import type { DeliverySummary, MatchRule, PlannedRow } from "./types.ts";
import { describeRow, REVIEW_WORDS } from "./wording.ts";

type Counts = Pick<DeliverySummary, "added" | "known" | "review" | "pending" | "replaced" | "corrected" | "warnings">;
type Fate = Pick<PlannedRow, "outcome" | "rule"> & { id?: string };

interface Sheet {
  accountId: string;
  rows: readonly Transaction[];
  /** What became of the row at a position. */
  fateOf(position: number): Fate | undefined;
}

const MOST_WARNINGS = 20;

/** Follows what a delivery does to the history, for its summary and its plan. */
export class Tally implements Listener {
  readonly #sheets: Sheet[] = [];
  readonly #fates = new Map<string, Fate[]>();
  /** By transaction id. */
  readonly #notices: Record<"review" | "replaced" | "corrected" | "guessed", Map<string, string>> = {
    review: new Map(),
    replaced: new Map(),
    corrected: new Map(),
    guessed: new Map(),
  };

  /** Rows that were all there before. */
  noteRepeated(accountId: string, rows: readonly Transaction[]): void {
    this.#sheets.push({ accountId, rows, fateOf: () => undefined });
  }

  /** Rows that each became a transaction. */
  noteAdded(accountId: string, listingId: string, rows: readonly Transaction[]): void {
    const fateOf = (position: number): Fate => ({ outcome: "added", id: observationId(listingId, position) });
    this.#sheets.push({ accountId, rows, fateOf });
  }

  /** Rows whose fate a rematch will tell. */
  expect(accountId: string, listingId: string, rows: readonly Transaction[]): void {
    const fates = new Array<Fate>(rows.length);
    this.#fates.set(listingId, fates);
    this.#sheets.push({ accountId, rows, fateOf: (position) => fates[position] });
  }

  changed(heir: Heir): void {
    const { cluster, id, before } = heir;
    let news: Fate["outcome"] | undefined;
    if (cluster.state !== before?.state && cluster.state === "booked") news = "added";
    if (!before && cluster.state === "held") news = "review";
    for (const { observation, rule } of cluster.members.toSorted(currentFirst)) {
      const fates = this.#fates.get(observation.listing.id);
      if (!fates || fates[observation.position] || observation.row.status === "pending") continue;
      fates[observation.position] = news ? { outcome: news, id } : { outcome: "known", id, rule: tie(rule, heir) };
      news = undefined;
    }
    this.#notice(heir);
    if (!before) this.#noticeLookalike(heir);
    this.#noticeLateTwin(heir);
    if (this.#isRenumberedAtSeam(cluster)) {
      const guess = "came under a new bank id on the one day that two files share, and was taken for the known row";
      this.#notices.guessed.set(
        id,
        `${describeRow(cluster.head.row)} ${guess}. If it is a second one, import that whole day.`,
      );
    }
  }

  #notice({ cluster, id, before, kin }: Heir): void {
    const now = (): string => describeRow(cluster.head.row);
    if (cluster.doubt && cluster.doubt.kind !== before?.doubt?.kind) {
      const fate = cluster.state === "held" ? "is held for review" : "still counts, but is listed for review";
      this.#notices.review.set(id, `${now()} ${fate}: ${REVIEW_WORDS[cluster.doubt.kind]}.`);
    }
    if (!cluster.doubt) this.#notices.review.delete(id);
    for (const { observation, rule } of cluster.members) {
      const isHold = rule === "hold";
      if (observation.row.status === "pending" || !(isHold || rule === "corrected" || rule === "changed")) continue;
      const wasSo = kin.some(({ sightings }) => sightings.some(([, earlier]) => earlier === rule));
      if (wasSo && (this.#fates.has(observation.listing.id) || before?.shown !== observation.id)) continue;
      const old = describeRow(observation.row);
      const change = cluster.state === "deleted" ? `The bank deleted ${old}.` : `The bank changed ${old} to ${now()}.`;
      if (isHold) this.#notices.replaced.set(id, `The hold ${old} was replaced by its booking ${now()}.`);
      else this.#notices.corrected.set(id, change);
    }
  }

  #noticeLookalike({ cluster, id }: Heir): void {
    const { lookalike } = cluster;
    if (!cluster.isBooked || !lookalike?.isBooked || cluster.isListedWith(lookalike)) return;
    const guess = `was taken for a second purchase beside ${describeRow(lookalike.head.row)} of another source`;
    const advice = `If they are one, run \`banking-tool review merge ${id} --into OTHER\`.`;
    this.#notices.guessed.set(id, `${describeRow(cluster.head.row)} ${guess}. ${advice}`);
  }

  /** A row dated before its statement's days was posted late, so an earlier file can hardly have had it. */
  #noticeLateTwin({ cluster: { members, head }, id }: Heir): void {
    if (members.length !== 2 || !members.some(({ rule }) => rule === "count" || rule === "other-source")) return;
    const listings = members.map(({ observation }) => observation.listing);
    const isLate = listings.some(
      ({ days: [first] }) => first && listings.some(({ end, incremental }) => !incremental && end < first.from),
    );
    if (!isLate || !listings.some((listing) => this.#fates.has(listing.id))) return;
    const guess = "is dated before its statement's first day, and was taken for an equal row of an earlier file";
    this.#notices.guessed.set(id, `${describeRow(head.row)} ${guess}. If it is a second one, import that whole day.`);
  }

  /** There, a renumbered row looks just like a second, equal purchase. */
  #isRenumberedAtSeam({ members, day }: Cluster): boolean {
    if (members.length !== 2 || members[1]?.rule !== "count") return false;
    const [{ observation: old }, { observation: next }] = [members[0], members[1]];
    const isSeam = old.listing.end === day && next.listing.span.from === day && old.listing.span.from < day;
    const isNews = [old, next].some(({ listing }) => this.#fates.has(listing.id));
    return isSeam && isNews && Boolean(old.row.externalId && next.row.externalId);
  }

  *plan(): Iterable<PlannedRow> {
    for (const { accountId, rows, fateOf } of this.#sheets) {
      for (const [position, row] of rows.entries()) {
        const { id, ...fate } = fateOf(position) ?? withoutNews(row);
        yield { ...fate, accountId, transaction: { ...row, id } };
      }
    }
  }

  counts(): Counts {
    const rows = { added: 0, known: 0, review: 0, pending: 0 };
    for (const sheet of this.#sheets) {
      for (const [position, row] of sheet.rows.entries()) rows[(sheet.fateOf(position) ?? withoutNews(row)).outcome]++;
    }
    const { review, replaced, corrected, guessed } = this.#notices;
    const all = [...review.values(), ...replaced.values(), ...corrected.values(), ...guessed.values()];
    const warnings = all.slice(0, MOST_WARNINGS);
    if (all.length > MOST_WARNINGS) warnings.push(`There are ${all.length - MOST_WARNINGS} more such rows.`);
    return { ...rows, review: review.size, replaced: replaced.size, corrected: corrected.size, warnings };
  }
}

function withoutNews(row: Transaction): Fate {
  return { outcome: row.status === "pending" ? "pending" : "known" };
}

function currentFirst(left: Member, right: Member): number {
  return Number(isOutdated(left.rule)) - Number(isOutdated(right.rule));
}

/** The row that others were matched with is tied to them by their rule. */
function tie(rule: MatchRule, { cluster }: Heir): MatchRule | undefined {
  return rule === "first" ? cluster.members.find((member) => member.rule !== "first")?.rule : rule;
}
