import { readSettingsFolder } from "@banking-tool/gwen-db";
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
  for (const { name, provider, status, settings, accounts } of result.users) {
    if (status === "added") await banking.users.add({ name, provider, settings, check: false });
    for (const { status, ...account } of accounts) {
      if (status === "added") await banking.accounts.add({ ...account, user: name });
    }
  }
  return result;
}
