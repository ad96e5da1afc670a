import { type AccountChanges, type Banking, quote, UsageError } from "@banking-tool/client";

export interface AccountCalls {
  /** One without an IBAN goes by its name. */
  addAccount(input: AccountChanges & { name: string }): Promise<void>;
  editAccount(input: { id: string; changes: AccountChanges }): Promise<void>;
  mergeAccounts(input: { from: string; into: string }): Promise<void>;
  removeAccount(input: { id: string; force?: boolean }): Promise<void>;
}

export function accountCalls({ accounts }: Banking): AccountCalls {
  return {
    async addAccount(fields) {
      const { name, iban } = fields;
      // The library would change the known account, which nobody expects of a form for a new one.
      if ((await accounts.find(iban ? { iban } : { accountNumber: name })).length > 0) {
        throw new UsageError("account-conflict", `There is an account ${quote(iban ?? name)} already.`);
      }
      await accounts.add(iban ? fields : { ...fields, accountNumber: name });
    },
    editAccount: async ({ id, changes }) => void (await accounts.edit({ id }, changes)),
    mergeAccounts: async ({ from, into }) => void (await accounts.merge({ id: from }, { id: into })),
    removeAccount: ({ id, force }) => accounts.remove({ id }, { force }),
  };
}
