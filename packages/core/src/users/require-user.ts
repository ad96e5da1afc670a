import { BankingError, quote } from "@banking-tool/sdk";
import type { Queryable } from "../store/database.ts";
import { type StoredUser, selectUser } from "../store/users.ts";

export async function requireUser(db: Queryable, name: string): Promise<StoredUser> {
  const user = await selectUser(db, "name", name);
  if (user) return user;
  throw new BankingError("no-such-user", `There is no user ${quote(name)}.`);
}
