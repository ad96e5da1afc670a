import { isBankingError } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { type Session, type SessionOptions, withSession } from "../providers/session.ts";
import { holdLogin } from "../queue/claim.ts";
import { type StoredUser, setHalt } from "../store/users.ts";

/** Talks to the bank outside the queue, under the login's lease. A refused login is halted. */
export async function withHeldSession<Result>(
  env: Environment,
  user: StoredUser,
  options: SessionOptions & { despiteHalt?: string },
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const lease = await holdLogin(env, user, options.despiteHalt);
  try {
    return await withSession(env, user, options, work);
  } catch (error) {
    if (isBankingError(error) && error.kind === "halt") {
      const halt = { code: error.code, message: error.message, since: env.now().toISOString() };
      await env.db.transaction((tx) => setHalt(tx, user.id, halt));
    }
    throw error;
  } finally {
    await lease.release();
  }
}
