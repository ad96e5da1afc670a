import type { Day, DayRange, Transaction } from "@banking-tool/sdk";
import { type Listing, observationId } from "../../history/listing.ts";
import type { Queryable, SqlValue } from "../database.ts";
import { queryIn } from "./lists.ts";

export interface StoredObservation {
  id: string;
  row: Transaction;
}

interface ObservationRow {
  id: string;
  content: string;
}

const COLUMNS = ["id", "account_id", "day", "amount", "content", "external_id", "corrects_id"];

function toObservation({ id, content }: ObservationRow): StoredObservation {
  return { id, row: JSON.parse(content) };
}

export function insertObservations(
  tx: Queryable,
  accountId: string,
  listingId: string,
  rows: readonly Transaction[],
): Promise<void> {
  function* values(): Iterable<SqlValue[]> {
    for (const [position, row] of rows.entries()) {
      const ids = [row.externalId ?? null, row.corrects?.externalId ?? null];
      yield [observationId(listingId, position), accountId, row.date, row.amount, JSON.stringify(row), ...ids];
    }
  }
  return tx.insertRows("observations", COLUMNS, values());
}

export async function selectObservations(
  tx: Queryable,
  accountId: string,
  range: DayRange,
): Promise<StoredObservation[]> {
  const rows = await tx.query<ObservationRow>(
    "SELECT id, content FROM observations WHERE account_id = ? AND day BETWEEN ? AND ?",
    [accountId, range.from, range.to],
  );
  return rows.map(toObservation);
}

export async function selectObservationsById(tx: Queryable, ids: readonly string[]): Promise<StoredObservation[]> {
  return (await queryIn<ObservationRow>(tx, "SELECT id, content FROM observations WHERE id IN", ids)).map(
    toObservation,
  );
}

/** The first rows of a listing as they are stored, by their ids. */
export async function selectContents(tx: Queryable, listingId: string, count: number): Promise<Map<string, string>> {
  const ids = Array.from({ length: count }, (_, position) => observationId(listingId, position));
  const rows = await queryIn<ObservationRow>(tx, "SELECT id, content FROM observations WHERE id IN", ids);
  return new Map(rows.map(({ id, content }) => [id, content]));
}

/** The days on which a listing has booked rows, in order. */
export async function selectBookedDays(tx: Queryable, { id, accountId, span }: Listing): Promise<Day[]> {
  const rows = await tx.query<{ day: Day }>(
    `SELECT DISTINCT day FROM observations WHERE id > ? AND id < ? AND account_id = ? AND day BETWEEN ? AND ?
     AND id LIKE ? AND corrects_id IS NULL AND content LIKE '%"status":"booked"%' ORDER BY day`,
    [id, `${id}z`, accountId, span.from, span.to, `${id}-%`],
  );
  return rows.map((row) => row.day);
}

export function countObservationsByDay(
  tx: Queryable,
  accountId: string,
  range: DayRange,
): Promise<{ day: Day; count: number }[]> {
  return tx.query(
    `SELECT day, COUNT(*) AS count FROM observations WHERE account_id = ? AND day BETWEEN ? AND ?
     GROUP BY day ORDER BY day`,
    [accountId, range.from, range.to],
  );
}

/** The bank's ids that corrections name, each with the day of its correction. */
export function selectCorrections(tx: Queryable, accountId: string): Promise<{ target: string; day: Day }[]> {
  return tx.query(
    "SELECT corrects_id AS target, day FROM observations WHERE account_id = ? AND corrects_id IS NOT NULL",
    [accountId],
  );
}

/** Reads the whole account: corrections are too rare to pay for an index on every row. */
export function selectDaysOfBankIds(
  tx: Queryable,
  accountId: string,
  externalIds: readonly string[],
): Promise<{ target: string; day: Day }[]> {
  const sql = "SELECT DISTINCT external_id AS target, day FROM observations WHERE account_id = ? AND external_id IN";
  return queryIn(tx, sql, externalIds, [accountId]);
}

export async function insertLinkedDays(tx: Queryable, accountId: string, day: Day, otherDay: Day): Promise<void> {
  await tx.query("INSERT INTO linked_days (account_id, day, other_day) VALUES (?, ?, ?) ON CONFLICT DO NOTHING", [
    accountId,
    day,
    otherDay,
  ]);
}

export async function selectLinkedDays(tx: Queryable, accountId: string): Promise<[Day, Day][]> {
  const rows = await tx.query<{ day: Day; other_day: Day }>(
    "SELECT day, other_day FROM linked_days WHERE account_id = ?",
    [accountId],
  );
  return rows.map((row) => [row.day, row.other_day]);
}
