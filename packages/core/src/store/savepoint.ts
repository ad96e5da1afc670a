import { type BankingError, isBankingError } from "@banking-tool/sdk";
import type { Queryable } from "./database.ts";

/** Undoes just this part of a transaction if it is refused. A failure of the store itself still undoes all. */
export async function attemptPart<Result>(
  tx: Queryable,
  work: () => Promise<Result>,
): Promise<{ result: Result; error?: undefined } | { error: BankingError }> {
  await tx.query("SAVEPOINT part");
  try {
    const result = await work();
    await tx.query("RELEASE SAVEPOINT part");
    return { result };
  } catch (error) {
    if (!isBankingError(error) || error.code === "store-failed") throw error;
    await tx.query("ROLLBACK TO SAVEPOINT part");
    await tx.query("RELEASE SAVEPOINT part");
    return { error };
  }
}
