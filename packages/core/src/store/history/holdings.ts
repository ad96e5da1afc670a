import type { Holding } from "@banking-tool/sdk";
import type { Queryable } from "../database.ts";

/** Every statement's, oldest first. */
export async function selectHoldingReports(
  tx: Queryable,
  accountId: string,
): Promise<{ made: string; holdings: Holding[] }[]> {
  const rows = await tx.query<{ made: string; holdings: string }>(
    "SELECT made, holdings FROM statements WHERE account_id = ? AND holdings IS NOT NULL ORDER BY made, id",
    [accountId],
  );
  return rows.map(({ made, holdings }) => ({ made, holdings: JSON.parse(holdings) }));
}
