import { accountLabel, BankingError, type Capability, type JobType } from "@banking-tool/sdk";
import { withRemedy } from "../attention/remedy.ts";
import { type StoredAccount, selectAccounts } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";
import { type StoredUser, selectUser } from "../store/users.ts";

/** An account, or its id. */
export type AccountRef = string | { id: string };

/** An account with the user through whom its jobs reach the bank. */
export interface Servable {
  account: StoredAccount;
  user: StoredUser;
}

export async function requireAccount(db: Queryable, ref: AccountRef | undefined): Promise<StoredAccount> {
  const id = typeof ref === "string" ? ref : ref?.id;
  const account = (await selectAccounts(db)).find((candidate) => candidate.id === id);
  if (!account) throw new BankingError("no-such-account", `There is no account with the id ${id}.`);
  return account;
}

export async function requireServable(db: Queryable, ref: AccountRef | undefined): Promise<Servable> {
  const account = await requireAccount(db, ref);
  const user = account.userId === undefined ? undefined : await selectUser(db, "id", account.userId);
  if (user) return { account, user };
  const message = `Account ${accountLabel(account)} has no user, so no bank can be asked.`;
  throw withRemedy(new BankingError("no-user", message), { action: "assign-user", accountId: account.id });
}

export function unavailable(type: JobType, account: StoredAccount, capability: Capability): BankingError {
  const reason = capability.reason ? `: ${capability.reason.replace(/\.$/, "")}` : "";
  return new BankingError("job-unavailable", `Account ${accountLabel(account)} cannot do "${type}"${reason}.`);
}
