import { readSettingsFolder } from "@banking-tool/gwen-db";
import { accountLabel } from "@banking-tool/sdk";
import type { Banking } from "../banking.ts";
import { type MoveInResult, MovePlan } from "./plan.ts";

export interface MoveInOptions {
  /** AqBanking's folder, or its `settings6`. By default `AQBANKING_HOME`, else `~/.aqbanking`. */
  folder?: string;
  /** Your FinTS product id. Without it, PIN/TAN users are taken over but cannot log in yet. */
  productId?: string;
}

/** What `moveIn` would do. Without `banking`, what it would do to a new data folder. */
export async function previewMoveIn(banking: Banking | undefined, options: MoveInOptions = {}): Promise<MoveInResult> {
  const source = readSettingsFolder(options.folder);
  const [users, accounts] = [await banking?.users.list(), await banking?.accounts.find()];
  return new MovePlan(source, users ?? [], accounts ?? [], options.productId).result;
}

/**
 * Takes over AqBanking's OFX and PIN/TAN users and their accounts. No bank is asked and AqBanking's folder is only
 * read. What is here already stays as it is, so a second run adds only what the first did not.
 */
export async function moveIn(banking: Banking, options: MoveInOptions = {}): Promise<MoveInResult> {
  const result = await previewMoveIn(banking, options);
  for (const { name, provider, status, settings } of result.users) {
    if (status === "added") await banking.users.add({ name, provider, settings, check: false });
  }
  // Scripts select accounts by AqBanking's ids. Ours only go up, so the lowest comes first.
  const accounts = result.users
    .flatMap(({ name, accounts }) => accounts.map((account) => ({ ...account, user: name })))
    .sort((a, b) => (a.uniqueId ?? Number.MAX_VALUE) - (b.uniqueId ?? Number.MAX_VALUE));
  for (const { status, uniqueId, ...account } of accounts) {
    if (status !== "added") continue;
    const { id } = await banking.accounts.add(account, { preferredId: uniqueId });
    if (uniqueId === undefined || id === String(uniqueId)) continue;
    result.warnings.push(
      `Account ${accountLabel(account)}: Its id is ${id} here, and ${uniqueId} in AqBanking. Change --aid in your scripts.`,
    );
  }
  return result;
}
