import type { Amount, Balance, Day } from "@banking-tool/sdk";
import { ALL_DAYS } from "../../history/days.ts";
import type { Queryable } from "../database.ts";

/** `running` is the end of a day, worked out from the balances beside its rows. */
export type BalanceEvidence = Omit<Balance, "type"> & { type: Balance["type"] | "running" };

/** A balance with what is known of its statement. */
export interface StatedBalance {
  balance: BalanceEvidence;
  listingId?: string;
  made: string;
  /** When the bank says that it made the statement. */
  asOf?: string;
  /** The user typed it from a statement. */
  isTyped: boolean;
}

interface BalanceRow {
  type: BalanceEvidence["type"];
  day: Day;
  time_of_day: string | null;
  amount: Amount;
  currency: string | null;
  listing_id: string | null;
  made: string;
  as_of: string | null;
  typed: number | null;
}

const COLUMNS = ["statement_id", "position", "account_id", "type", "day", "time_of_day", "amount", "currency"];
const SELECT_BALANCES = `SELECT b.type, b.day, b.time_of_day, b.amount, b.currency, s.listing_id, s.made, s.as_of, s.typed
  FROM balances b JOIN statements s ON s.id = b.statement_id`;
const OLDEST_FIRST = "ORDER BY b.day, s.made, COALESCE(b.time_of_day, ''), s.id, b.position";

function toStated(row: BalanceRow): StatedBalance {
  const balance: BalanceEvidence = { type: row.type, amount: row.amount, date: row.day };
  if (row.currency) balance.currency = row.currency;
  if (row.time_of_day) balance.time = row.time_of_day;
  return {
    balance,
    listingId: row.listing_id ?? undefined,
    made: row.made,
    asOf: row.as_of ?? undefined,
    isTyped: row.typed === 1,
  };
}

export function insertBalances(
  tx: Queryable,
  statementId: number,
  accountId: string,
  balances: readonly BalanceEvidence[],
): Promise<void> {
  const rows = balances.map(({ type, date, time, amount, currency }, position) => [
    statementId,
    position,
    accountId,
    type,
    date,
    time ?? null,
    amount,
    currency ?? null,
  ]);
  return tx.insertRows("balances", COLUMNS, rows);
}

/** Oldest first. */
export async function selectBalances(tx: Queryable, accountId: string, days = ALL_DAYS): Promise<StatedBalance[]> {
  const sql = `${SELECT_BALANCES} WHERE b.account_id = ? AND b.day BETWEEN ? AND ? ${OLDEST_FIRST}`;
  const rows = await tx.query<BalanceRow>(sql, [accountId, days.from, days.to]);
  return rows.map(toStated);
}

/** For each type and currency, the balances of its last day, oldest first. */
export async function selectLastBalances(tx: Queryable, accountId: string): Promise<StatedBalance[]> {
  const rows = await tx.query<BalanceRow>(
    `${SELECT_BALANCES}
     JOIN (SELECT type, COALESCE(currency, '') AS currency, MAX(day) AS day FROM balances WHERE account_id = ?
           GROUP BY type, COALESCE(currency, '')) latest
       ON latest.type = b.type AND latest.day = b.day AND latest.currency = COALESCE(b.currency, '')
     WHERE b.account_id = ? ${OLDEST_FIRST}`,
    [accountId, accountId],
  );
  return rows.map(toStated);
}
