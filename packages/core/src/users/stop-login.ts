import type { BankingError, PassingError } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { type StoredUser, setHalt, setRetryAt } from "../store/users.ts";

const LONGEST_WAIT_MS = 24 * 60 * 60_000;

/** Halts a login that the bank refused, or rests it for as long as the bank asked. True if it did either. */
export async function stopLoginAfter(
  tx: Queryable,
  user: StoredUser,
  errors: readonly (BankingError | undefined)[],
  now: Date,
): Promise<boolean> {
  const halt = errors.find((error) => error?.kind === "halt");
  if (halt) await setHalt(tx, user.id, { code: halt.code, message: halt.message, since: now.toISOString() });
  const asked = errors.map((error) => Number((error as PassingError | undefined)?.retryAt) || 0);
  const wait = Math.min(Math.max(...asked) - now.getTime(), LONGEST_WAIT_MS);
  if (wait > 0) await setRetryAt(tx, user.id, new Date(now.getTime() + wait).toISOString());
  return halt !== undefined || wait > 0;
}

/** Whether the bank has asked to be left alone for now. A time too far ahead was set by a wrong clock. */
export function isResting({ retryAt }: StoredUser, now: Date): boolean {
  const wait = retryAt ? Date.parse(retryAt) - now.getTime() : 0;
  return wait > 0 && wait <= LONGEST_WAIT_MS;
}
