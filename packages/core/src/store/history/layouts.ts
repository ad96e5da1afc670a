import type { Queryable } from "../database.ts";

/** The formats and layouts, such as `ofx` or `csv:ing-de`, in which an account's rows have been delivered. */
export async function selectLayouts(db: Queryable, accountId: string): Promise<string[]> {
  const rows = await db.query<{ facts: string }>(
    `SELECT facts FROM listings WHERE account_id = ?
     AND id IN (SELECT listing_id FROM statements WHERE delivery_id IS NOT NULL)`,
    [accountId],
  );
  return [...new Set<string>(rows.map(({ facts }) => JSON.parse(facts).source))];
}
