import { isBankingError } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { type ProviderSession, type SessionOptions, withSession } from "../providers/session.ts";
import { holdLogin } from "../queue/claim.ts";
import type { StoredUser } from "../store/users.ts";
import { stopLoginAfter } from "./stop-login.ts";

/** Talks to the bank outside the queue, under the login's lease. A refused login is halted. */
export async function withHeldSession<Result>(
  env: Environment,
  user: StoredUser,
  options: SessionOptions & { despiteHalt?: string | true },
  work: (session: ProviderSession) => Promise<Result>,
): Promise<Result> {
  const lease = await holdLogin(env, user, options.despiteHalt);
  try {
    return await withSession(env, user, options, work);
  } catch (error) {
    if (isBankingError(error)) await env.db.transaction((tx) => stopLoginAfter(tx, user, [error], env.now()));
    throw error;
  } finally {
    await lease.release();
  }
}
