import type { Statement, Transaction } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { selectListings } from "../store/history/listings.ts";
import { selectObservations } from "../store/history/observations.ts";
import { includesDay, intersect, spanOf, widen } from "./days.ts";
import { groupBy } from "./group.ts";
import { DATING_DAYS } from "./matching/dating.ts";

const COMPARED_DAYS = 45;

/** Whether the account has a file of this layout and these days with other rows, as two people's files have. */
export async function isOfAnotherAccount(tx: Queryable, accountId: string, statement: Statement): Promise<boolean> {
  const rows = statement.transactions.filter(({ status }) => status === "booked");
  const span = spanOf(rows.map(({ date }) => date));
  const listings = span ? await selectListings(tx, accountId, span) : [];
  const known = listings.findLast(({ source, booked }) => source === statement.source && booked);
  const common = span && known?.booked && intersect([span, known.booked]);
  if (!known || !common) return false;
  const days = intersect([common, widen({ from: common.from, to: common.from }, COMPARED_DAYS)]) ?? common;
  const stored = (await selectObservations(tx, accountId, days)).filter(({ id }) => id.startsWith(`${known.id}-`));
  const keyOf = ({ date, amount }: Transaction): string => `${date} ${amount}`;
  const waiting = groupBy(
    stored.map(({ row }) => row),
    keyOf,
  );
  const pairs = rows
    .filter(({ date }) => includesDay([days], date))
    .map((row) => [row, waiting.get(keyOf(row))?.shift()] as const);
  const shared = pairs.filter(([, twin]) => twin);
  const [added, lacking] = [pairs.length - shared.length, [...waiting.values()].flat().length];
  // Statements that are cut by posting date reach a few days into each other.
  const inner = widen(days, -DATING_DAYS);
  if (inner.from > inner.to || added === 0 || lacking === 0) return false;
  const hasOtherBalance = ([row, twin]: (typeof pairs)[number]): boolean =>
    Boolean(row.runningBalance && twin?.runningBalance) && row.runningBalance !== twin?.runningBalance;
  return (shared.length > 0 && shared.every(hasOtherBalance)) || Math.min(added, lacking) > shared.length;
}
