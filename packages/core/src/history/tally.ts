import type { Transaction } from "@banking-tool/sdk";
import type { Successor } from "./identity.ts";
import { observationId } from "./listing.ts";
import { isOutdated, type Member } from "./matching/cluster.ts";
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
  readonly #notices: Record<"review" | "replaced" | "corrected", Map<string, string>> = {
    review: new Map(),
    replaced: new Map(),
    corrected: new Map(),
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

  /** Rows whose fate a rematch will tell, but for those that are known already. */
  expect(
    accountId: string,
    listingId: string,
    rows: readonly Transaction[],
    known?: ReadonlyMap<number, Omit<Fate, "outcome">>,
  ): void {
    const fates = new Array<Fate>(rows.length);
    for (const [position, fate] of known ?? []) fates[position] = { outcome: "known", ...fate };
    this.#fates.set(listingId, fates);
    this.#sheets.push({ accountId, rows, fateOf: (position) => fates[position] });
  }

  changed(successor: Successor): void {
    const { cluster, id, before } = successor;
    let news: Fate["outcome"] | undefined;
    if (cluster.state !== before?.state && cluster.state === "booked") news = "added";
    if (!before && cluster.state === "held") news = "review";
    for (const { observation, rule } of cluster.members.toSorted(currentFirst)) {
      const fates = this.#fates.get(observation.listing.id);
      if (!fates || fates[observation.position] || observation.row.status === "pending") continue;
      fates[observation.position] = news ? { outcome: news, id } : { outcome: "known", id, rule: tie(rule, successor) };
      news = undefined;
    }
    this.#notice(successor);
  }

  #notice({ cluster, id, before, predecessors }: Successor): void {
    const now = (): string => describeRow(cluster.head.row);
    if (cluster.doubt && cluster.doubt.kind !== before?.doubt?.kind) {
      const fate = cluster.state === "held" ? "is held for review" : "still counts, but is listed for review";
      this.#notices.review.set(id, `${now()} ${fate}: ${REVIEW_WORDS[cluster.doubt.kind]}.`);
    }
    if (!cluster.doubt) this.#notices.review.delete(id);
    for (const { observation, rule } of cluster.members) {
      const isHold = rule === "hold";
      if (observation.row.status === "pending" || !(isHold || rule === "corrected" || rule === "changed")) continue;
      const wasSo = predecessors.some(({ sightings }) => sightings.some(([, earlier]) => earlier === rule));
      if (wasSo && (this.#fates.has(observation.listing.id) || before?.shown !== observation.id)) continue;
      const old = describeRow(observation.row);
      const change = cluster.state === "deleted" ? `The bank deleted ${old}.` : `The bank changed ${old} to ${now()}.`;
      if (isHold) this.#notices.replaced.set(id, `The hold ${old} was replaced by its booking ${now()}.`);
      else this.#notices.corrected.set(id, change);
    }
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
    const { review, replaced, corrected } = this.#notices;
    const all = [...review.values(), ...replaced.values(), ...corrected.values()];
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
function tie(rule: MatchRule, { cluster }: Successor): MatchRule | undefined {
  return rule === "first" ? cluster.members.find((member) => member.rule !== "first")?.rule : rule;
}
