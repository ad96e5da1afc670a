import {
  type AccountSelector,
  type Accounts,
  type Delivery,
  type Environment,
  type ImportOptions,
  importFile,
  type KnownAccount,
  publicAccount,
  StoredHistory,
} from "@banking-tool/core";
import type { Account, Context, Proof, ReadResult } from "@banking-tool/sdk";
import { type FileInput, loadFile } from "./source-file.ts";

export interface ImportResult extends Delivery {
  newAccounts: KnownAccount[];
  /** What the file held, each statement with its account's id. */
  context: Context;
  /** How the file was understood. */
  read: ReadResult;
  /** For a table or a PDF: the weakest proof among its accounts. */
  proof?: Proof;
}

const WEAKEST_FIRST: readonly Proof[] = ["none", "totals", "balances"];

/** Every transaction that was ever delivered, once. */
export class History extends StoredHistory {
  readonly #env: Environment;

  /** @internal */
  constructor(env: Environment, accounts: Accounts) {
    const find = async (selector?: AccountSelector): Promise<Account[]> =>
      (await accounts.find(selector)).map((account) =>
        account.currency || !env.currency ? account : { ...account, currency: env.currency },
      );
    super(env.db, { find }, env.now);
    this.#env = env;
  }

  /** Detects a file's format and stores it, all or nothing. */
  async import(file: FileInput, options: ImportOptions = {}): Promise<ImportResult> {
    const { delivery, newAccounts, context, read } = await importFile(this.#env, await loadFile(file), options);
    const proof = WEAKEST_FIRST.find((kind) => context.accounts.some((account) => account.proof === kind));
    return { ...delivery, newAccounts: newAccounts.map(publicAccount), context, read, proof };
  }
}
