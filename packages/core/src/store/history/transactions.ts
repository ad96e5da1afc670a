import { type Amount, compareDays, type Day, type DayRange, sumAmounts, type Transaction } from "@banking-tool/sdk";
import type { MatchRule, ReviewKind, TransactionState } from "../../history/types.ts";
import { placeholders, type Queryable, type SqlValue } from "../database.ts";
import { fromColumn, toColumn } from "../json.ts";
import { queryIn } from "./lists.ts";

/** What matching made of some observations. */
export interface TransactionRecord {
  id: string;
  accountId: string;
  state: TransactionState;
  day: Day;
  /** Spans every observation that it ever had. */
  span: DayRange;
  /** Its order within the day. */
  place: number;
  /** The observation that gives its text. */
  shown: string;
  /** Fields that come from its other observations. */
  patch?: Partial<Transaction>;
  sightings: [observationId: string, rule: MatchRule][];
  formerIds?: string[];
  doubt?: { kind: ReviewKind; candidates: string[] };
  /** A question about it was answered without the user. */
  isArbitrated?: boolean;
}

export interface ShownRecord extends TransactionRecord {
  row: Transaction;
}

interface RecordRow {
  id: string;
  account_id: string;
  state: TransactionState;
  day: Day;
  first_day: Day;
  last_day: Day;
  place: number;
  shown: string;
  patch: string | null;
  sightings: string | null;
  former_ids: string | null;
  doubt: string | null;
  arbitrated: number | null;
}

type ShownRow = RecordRow & { content: string };

const COLUMNS =
  "id account_id state day first_day last_day place shown patch sightings former_ids doubt arbitrated".split(" ");
const WITH_TEXT = "FROM transactions t JOIN observations o ON o.id = t.shown";
const SELECT_SHOWN = `SELECT t.*, o.content ${WITH_TEXT}`;
const OVERLAPS = "t.account_id = ? AND t.last_day >= ? AND t.first_day <= ?";
const DATED = "t.account_id = ? AND t.day BETWEEN ? AND ?";

function toRecord(row: RecordRow): TransactionRecord {
  return {
    id: row.id,
    accountId: row.account_id,
    state: row.state,
    day: row.day,
    span: { from: row.first_day, to: row.last_day },
    place: row.place,
    shown: row.shown,
    patch: fromColumn(row.patch),
    sightings: fromColumn(row.sightings) ?? [[row.shown, "first"]],
    formerIds: fromColumn(row.former_ids),
    doubt: fromColumn(row.doubt),
    isArbitrated: row.arbitrated === 1 || undefined,
  };
}

function toValues(record: TransactionRecord): SqlValue[] {
  const { id, accountId, state, day, span, place, shown, patch, sightings, formerIds, doubt } = record;
  const lists = [patch, sightings.length > 1 ? sightings : undefined, formerIds, doubt].map(toColumn);
  return [id, accountId, state, day, span.from, span.to, place, shown, ...lists, record.isArbitrated ? 1 : null];
}

function shownRow(row: Pick<ShownRow, "content" | "patch">): Transaction {
  return Object.assign(JSON.parse(row.content), fromColumn(row.patch));
}

function toShown(row: ShownRow): ShownRecord {
  return { ...toRecord(row), row: shownRow(row) };
}

export function sameRecord(left: TransactionRecord, right: TransactionRecord): boolean {
  const values = toValues(right);
  return toValues(left).every((value, index) => value === values[index]);
}

export function insertRecords(tx: Queryable, records: Iterable<TransactionRecord>): Promise<void> {
  function* values(): Iterable<SqlValue[]> {
    for (const record of records) yield toValues(record);
  }
  return tx.insertRows("transactions", COLUMNS, values());
}

export async function deleteRecords(tx: Queryable, ids: readonly string[]): Promise<void> {
  await queryIn(tx, "DELETE FROM transactions WHERE id IN", ids);
}

/** Those whose span touches the range. */
export async function selectRecords(tx: Queryable, accountId: string, range: DayRange): Promise<TransactionRecord[]> {
  const sql = `SELECT * FROM transactions t WHERE ${OVERLAPS}`;
  return (await tx.query<RecordRow>(sql, [accountId, range.from, range.to])).map(toRecord);
}

/** Of those whose span touches the range, the ones with one of these amounts or up for review. */
export async function selectRecordsByAmount(
  tx: Queryable,
  accountId: string,
  range: DayRange,
  amounts: readonly Amount[],
): Promise<TransactionRecord[]> {
  const sql = `SELECT t.* ${WITH_TEXT} WHERE ${OVERLAPS} AND (t.doubt IS NOT NULL OR o.amount IN (${placeholders(amounts)}))`;
  return (await tx.query<RecordRow>(sql, [accountId, range.from, range.to, ...amounts])).map(toRecord);
}

/** The transactions of some days, without their sightings. A plain one is booked, and was never in question. */
export async function selectShownIds(
  tx: Queryable,
  accountId: string,
  range: DayRange,
): Promise<{ id: string; day: Day; shown: string; isPlain: boolean }[]> {
  const rows = await tx.query<{ id: string; day: Day; shown: string; plain: number }>(
    `SELECT id, day, shown, CASE WHEN state = 'booked' AND doubt IS NULL AND arbitrated IS NULL THEN 1 ELSE 0 END AS plain
     FROM transactions t WHERE ${OVERLAPS} AND state <> 'vanished'`,
    [accountId, range.from, range.to],
  );
  return rows.map(({ plain, ...row }) => ({ ...row, isPlain: plain === 1 }));
}

/** Adds a sighting that gives the text from now on. The list can be long, so it is not read. */
export async function appendSighting(tx: Queryable, id: string, sighting: [string, MatchRule]): Promise<void> {
  await tx.query(
    `UPDATE transactions SET shown = ?, sightings =
       COALESCE(SUBSTR(sightings, 1, LENGTH(sightings) - 1), '[["' || shown || '","first"]') || ? WHERE id = ?`,
    [sighting[0], `,${JSON.stringify(sighting)}]`, id],
  );
}

/** For each account that has rows, the days from its first to its last. */
export async function selectSpans(tx: Queryable): Promise<Map<string, DayRange>> {
  const rows = await tx.query<{ id: string; first: Day | null; last: Day }>(
    `SELECT id, (SELECT MIN(last_day) FROM transactions WHERE account_id = accounts.id) AS first,
       (SELECT MAX(last_day) FROM transactions WHERE account_id = accounts.id) AS last FROM accounts`,
  );
  return new Map(rows.flatMap(({ id, first, last }) => (first ? [[id, { from: first, to: last }]] : [])));
}

export async function hasRecords(tx: Queryable, accountId: string, range: DayRange): Promise<boolean> {
  const sql = `SELECT id FROM transactions t WHERE ${OVERLAPS} LIMIT 1`;
  return (await tx.query(sql, [accountId, range.from, range.to])).length > 0;
}

/** Follows an id that was merged away. */
export async function selectShown(tx: Queryable, id: string): Promise<ShownRecord | undefined> {
  if (!/^[\da-z-]+$/.test(id)) return undefined;
  const [own] = await tx.query<ShownRow>(`${SELECT_SHOWN} WHERE t.id = ?`, [id]);
  if (own) return toShown(own);
  const sql = `${SELECT_SHOWN} WHERE t.former_ids IS NOT NULL AND t.former_ids LIKE ?`;
  const [merged] = await tx.query<ShownRow>(sql, [`%"${id}"%`]);
  return merged && toShown(merged);
}

export async function selectDoubtful(tx: Queryable, accountId: string): Promise<ShownRecord[]> {
  const sql = `${SELECT_SHOWN} WHERE t.account_id = ? AND t.doubt IS NOT NULL`;
  // Asked for this order, SQLite would go through all rows by their date.
  const records = (await tx.query<ShownRow>(sql, [accountId])).map(toShown);
  return records.sort((a, b) => compareDays(a.day, b.day) || a.place - b.place);
}

/** The days of the rows that are held, or that were until balances or other files answered. */
export async function selectQuestionDays(tx: Queryable, accountId: string): Promise<Day[]> {
  const rows = await tx.query<{ day: Day }>(
    `SELECT day FROM transactions WHERE account_id = ? AND doubt IS NOT NULL AND state = 'held'
     UNION ALL SELECT day FROM transactions WHERE account_id = ? AND arbitrated IS NOT NULL`,
    [accountId, accountId],
  );
  return [...new Set(rows.map((row) => row.day))];
}

/** The days of the rows that are pending now, or that a later snapshot dropped. */
export async function selectDaysInState(
  tx: Queryable,
  accountId: string,
  state: "pending" | "vanished",
): Promise<Day[]> {
  // The state is written out, or the partial index would not be used.
  const sql = `SELECT day FROM transactions WHERE account_id = ? AND state = '${state}'`;
  return [...new Set((await tx.query<{ day: Day }>(sql, [accountId])).map((row) => row.day))];
}

/** The rows that count, with their ids, by date and then in their source's order. */
export async function* selectRows(
  tx: Queryable,
  accountId: string,
  range: DayRange,
  withPending: boolean,
): AsyncIterable<Transaction[]> {
  // A day comes as one piece of JSON, since handing over each value costs the driver more than finding it.
  // Most rows lack only their id, which follows them, since splicing it in takes a third longer.
  const days = tx.batches<{ list: string }>(
    `SELECT concat('[', string_agg(CASE WHEN t.patch IS NULL AND t.former_ids IS NULL
       THEN concat(o.content, ',"', t.id, '"') ELSE ${WHOLE_ROW} END, ',' ORDER BY t.place), ']') AS list ${WITH_TEXT}
     WHERE ${DATED} AND t.state IN ('booked', ?) GROUP BY t.day ORDER BY t.day`,
    [accountId, range.from, range.to, withPending ? "pending" : "booked"],
  );
  for await (const batch of days) for (const { list } of batch) yield withIds(JSON.parse(list));
}

function withIds(listed: readonly (Transaction | string)[]): Transaction[] {
  const rows: Transaction[] = [];
  for (const one of listed) {
    if (typeof one === "string") (rows[rows.length - 1] as Transaction).id = one;
    else rows.push(one);
  }
  return rows;
}

/** The last of the rows that count, newest first. Of the range's last day, only those placed before `place`. */
export async function selectLastShown(
  tx: Queryable,
  accountId: string,
  range: DayRange,
  { place, most, withPending }: { place: number; most: number; withPending: boolean },
): Promise<ShownRecord[]> {
  const rows = await tx.query<ShownRow>(
    `${SELECT_SHOWN} WHERE ${DATED} AND (t.day < ? OR t.place < ?) AND t.state IN ('booked', ?)
     ORDER BY t.day DESC, t.place DESC LIMIT ?`,
    [accountId, range.from, range.to, range.to, place, withPending ? "pending" : "booked", most],
  );
  return rows.map(toShown);
}

/** Found by their own index, so that no booked row is read. */
export async function selectPendingRows(tx: Queryable, accountId: string): Promise<Transaction[]> {
  const records = await tx.query<{ whole: string }>(
    `SELECT ${WHOLE_ROW} AS whole ${WITH_TEXT} WHERE t.account_id = ? AND t.state = 'pending' ORDER BY t.place`,
    [accountId],
  );
  return records.map(({ whole }) => JSON.parse(whole));
}

/** The booked rows by date, for summing. One row, with only the day and their sum, stands for a day's plain ones. */
export async function selectMoney(
  tx: Queryable,
  accountId: string,
  range: DayRange,
  currency: string,
): Promise<Transaction[]> {
  const rows: Transaction[] = [];
  for await (const { date, listed } of selectAmounts(tx, accountId, range, currency, { inOrder: false })) {
    const amounts: Amount[] = [];
    for (const one of listed) {
      if (typeof one === "string") amounts.push(one);
      else rows.push(one);
    }
    if (amounts.length > 0) rows.push({ status: "booked", date, amount: sumAmounts(amounts), currency });
  }
  return rows;
}

/**
 * Each day's booked rows, by date. A plain one, in this currency with no patch and no nested fields, is not read,
 * and only its amount is given.
 */
export async function* selectAmounts(
  tx: Queryable,
  accountId: string,
  range: DayRange,
  currency: string,
  { inOrder }: { inOrder: boolean },
): AsyncIterable<{ date: Day; listed: (Amount | Transaction)[] }> {
  // A tab parts them, as JSON holds none.
  const days = tx.batches<{ day: Day; list: string }>(
    `SELECT t.day, string_agg(CASE
       WHEN t.patch IS NULL AND o.day = t.day AND o.content LIKE ? AND o.content NOT LIKE '_%{%'
       THEN o.amount ELSE ${WHOLE_ROW} END, '\t' ${inOrder ? "ORDER BY t.place" : ""}) AS list ${WITH_TEXT}
     WHERE ${DATED} AND t.state = 'booked' GROUP BY t.day ORDER BY t.day`,
    [`%currency":"${currency}"%`, accountId, range.from, range.to],
  );
  for await (const batch of days) {
    for (const { day, list } of batch) {
      yield { date: day, listed: list.split("\t").map((one) => (one.startsWith("{") ? JSON.parse(one) : one)) };
    }
  }
}

// One JSON object: the shown row's fields, its patch's, and its ids. Of two with one name, the later counts.
const WHOLE_ROW = `SUBSTR(o.content, 1, LENGTH(o.content) - 1) ||
  COALESCE(',' || NULLIF(SUBSTR(t.patch, 2, LENGTH(t.patch) - 2), ''), '') ||
  ',"id":"' || t.id || '"' || COALESCE(',"formerIds":' || t.former_ids, '') || '}'`;
