import { type AccountDetails, accountKeys } from "@banking-tool/sdk";
import { exactMatches } from "../accounts/identify.ts";
import type { StoredJob } from "../queue/job.ts";
import type { StoredAccount } from "../store/accounts.ts";

/** The names under which the bank knows an account. A job keeps them, since its account's id may not last. */
export function payersOf(account: Pick<StoredAccount, keyof AccountDetails | "knownAs">): AccountDetails[] {
  return [account, ...account.knownAs].map(({ id, accountNumber, bankCode, iban, type }) => ({
    id,
    accountNumber,
    bankCode,
    iban,
    type,
  }));
}

/** Whether the job was given for this account at the bank, whatever was merged, renamed or restored since. */
export function isFromAccount(job: StoredJob, account: StoredAccount, accounts: readonly StoredAccount[]): boolean {
  const payers = job.payers ?? [];
  if (job.accountId === account.id || payers.some(({ id }) => id === account.id)) return true;
  // A bare number may be that of another bank's account too.
  const hasNoRival = job.userId === account.userId || !accounts.some(({ id }) => id === job.accountId);
  const namesBank = (details: AccountDetails): boolean => Boolean(details.iban ?? accountKeys(details).bank);
  return payers.some(
    (payer) => exactMatches([account], payer).length > 0 && (hasNoRival || (namesBank(payer) && namesBank(account))),
  );
}
