import type { Entry, Transaction } from "@banking-tool/sdk";
import type { TransactionRecord } from "../store/history/transactions.ts";
import { onlyDay, spanOf } from "./days.ts";
import { best } from "./group.ts";
import type { Successor } from "./identity.ts";
import { observationId } from "./listing.ts";
import { type Cluster, newest, type Observation, sourceOf } from "./matching/cluster.ts";

// What one source may know of a row and another not.
const SHARED_FIELDS = [
  ...["externalId", "currency", "payee", "counterparty", "endToEndId", "mandateId", "creditorId", "checkNumber"],
  ...["batchId", "returnReason", "foreign", "trade", "ownMoney", "fee"],
] as (keyof Transaction)[];
const PLACES_PER_LISTING = 2 ** 24;

function placeOf(serial: number, position: number): number {
  return serial * PLACES_PER_LISTING + position;
}

/** One transaction for each booked row of a listing that meets no other. */
export function* loneRecords(
  accountId: string,
  listing: { id: string; serial: number },
  rows: readonly Transaction[],
): Iterable<TransactionRecord> {
  for (const [position, { date }] of rows.entries()) {
    const id = observationId(listing.id, position);
    const place = placeOf(listing.serial, position);
    yield {
      id,
      accountId,
      state: "booked",
      day: date,
      span: onlyDay(date),
      place,
      shown: id,
      sightings: [[id, "first"]],
    };
  }
}

export function toRecord(
  accountId: string,
  successor: Successor,
  idOf: (cluster: Cluster) => string,
): TransactionRecord {
  const { cluster, id, formerIds, predecessors } = successor;
  const { members, doubt, current } = cluster;
  const shown = current.length === 1 ? cluster.head : shownOf(cluster, current);
  const days = members.map(({ observation }) => observation.row.date);
  return {
    id,
    accountId,
    state: cluster.state,
    day: cluster.day,
    span: spanOf([cluster.day, ...days, ...predecessors.flatMap(({ span }) => [span.from, span.to])]),
    place: placeOf(shown.listing.serial ?? 0, shown.position),
    shown: shown.id,
    patch: patchOf(cluster, shown.row, current),
    sightings: members.map(({ observation, rule }) => [observation.id, rule]),
    formerIds: formerIds.length > 0 ? formerIds.sort() : undefined,
    doubt: doubt && { kind: doubt.kind, candidates: doubt.candidates.map(idOf) },
    isArbitrated: cluster.isArbitrated || undefined,
  };
}

/** The text stays that of the statement source that came first, so that a second format upsets no rule. */
function shownOf({ head }: Cluster, current: readonly Observation[]): Observation {
  const equal = current.filter(({ row }) => row.amount === head.row.amount && row.status === head.row.status);
  const statements = equal.filter(({ listing }) => !listing.incremental);
  const first = best(statements.length > 0 ? statements : equal, ({ listing }) => -(listing.serial ?? 0)) ?? head;
  return newest(equal.filter((seen) => sourceOf(seen) === sourceOf(first))) ?? first;
}

function patchOf(
  cluster: Cluster,
  shown: Transaction,
  current: readonly Observation[],
): Partial<Transaction> | undefined {
  const patch: Partial<Transaction> = {};
  if (cluster.members.length === 1 && !cluster.isByHand) return undefined;
  if (shown.date !== cluster.day) patch.date = cluster.day;
  if (cluster.isByHand) patch.manual = true;
  for (const field of SHARED_FIELDS) {
    const value = shown[field] === undefined ? current.findLast(({ row }) => row[field])?.row[field] : undefined;
    if (value) Object.assign(patch, { [field]: value });
  }
  const items = itemsOf(cluster);
  if (items && items.length > (shown.items?.length ?? 0)) patch.items = items;
  const columns = Object.assign({}, ...current.map(({ row }) => row.sourceFields), shown.sourceFields);
  if (Object.keys(columns).length > Object.keys(shown.sourceFields ?? {}).length) patch.sourceFields = columns;
  return Object.keys(patch).length > 0 ? patch : undefined;
}

/** The fullest list of its items that any source gives, or else the single rows that were folded into it. */
function itemsOf({ members, amount, folded }: Cluster): Entry[] | undefined {
  const lists = members.flatMap(({ observation: { row } }) => (row.items && row.amount === amount ? [row.items] : []));
  const singles = folded?.map(
    ({ amount, payee, purpose, category, counterparty, endToEndId, mandateId, creditorId }) => ({
      ...{ amount, payee, purpose, category, counterparty, endToEndId, mandateId, creditorId },
    }),
  );
  return best(
    [...lists, ...(singles ? [singles] : [])],
    (items) => items.length + Number(items.some(({ payee }) => payee)) / 2,
  );
}
