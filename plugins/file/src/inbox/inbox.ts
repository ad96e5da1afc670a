import { createHash } from "node:crypto";
import {
  type Account,
  type AccountDetails,
  BankingError,
  type Discovery,
  detailsOf,
  type Host,
  isBankingError,
  type ReadResult,
  type Results,
  type SourceFile,
  sameAccount,
} from "@banking-tool/sdk";
import { type InboxFile, listInbox, unreadable } from "./listing.ts";
import { assignOwner, claimants, isIdentified } from "./owners.ts";
import { letSettle, readIfSettled } from "./settling.ts";

export interface Folders {
  inbox: string;
  outbox: string | undefined;
}

interface Sweep {
  errors: BankingError[];
  warnings: string[];
}

/** A folder of statements. Nothing in it is ever moved or changed. */
export class Inbox {
  readonly #folders: Folders;
  readonly #accounts: readonly Account[];
  readonly #host: Host;

  constructor(folders: Folders, accounts: readonly Account[], host: Host) {
    this.#folders = folders;
    this.#accounts = accounts;
    this.#host = host;
  }

  /** Adds every new file to the results. Throws after the last file if any could not be read. */
  async deliver(results: Results): Promise<void> {
    const delivered = new Set<string>();
    const { errors, warnings } = await this.#sweep(async (file, source) => {
      const hash = createHash("sha256").update(source.bytes).digest("hex");
      if (delivered.has(hash) || (await results.hasFile(hash))) return;
      const candidates = claimants(file, this.#accounts);
      const { format, context } = await this.#read(source, candidates);
      assignOwner(file, context.accounts, candidates);
      results.addFile({ name: file.path, hash, format, context });
      delivered.add(hash);
    });
    for (const warning of warnings) results.context.warnings.push(warning);
    if (errors[0]) throw new BankingError(errors[0].code, describeFailures(errors));
  }

  /** The accounts that the present files name. */
  async discover(): Promise<Discovery> {
    const accounts: AccountDetails[] = [];
    const { errors, warnings } = await this.#sweep(async (file, source) => {
      const { context } = await this.#read(source, claimants(file, this.#accounts));
      for (const details of context.accounts.filter(isIdentified).map(detailsOf)) {
        const known = accounts.find((account) => sameAccount(account, details));
        if (known) Object.assign(known, { ...details, ...known });
        else accounts.push(details);
      }
    });
    return { accounts, warnings: [...errors.map((error) => error.message), ...warnings] };
  }

  async #sweep(take: (file: InboxFile, source: SourceFile) => Promise<void>): Promise<Sweep> {
    const { files, errors } = await listInbox(this.#folders.inbox, this.#folders.outbox);
    const warnings: string[] = [];
    await letSettle(files, this.#host.signal);
    for (const file of files) {
      this.#host.signal.throwIfAborted();
      try {
        const bytes = await readIfSettled(file);
        if (bytes) await take(file, { name: file.path, bytes });
        else warnings.push(`${file.path} is still being written, and is left for the next run.`);
      } catch (error) {
        errors.push(isBankingError(error) ? error : unreadable(file.path, error));
      }
    }
    return { errors, warnings };
  }

  /** Reads with the options remembered for the file's claimant, unless the file proves to be another account's. */
  async #read(source: SourceFile, [claimant, rival]: readonly Account[]): Promise<ReadResult> {
    this.#host.progress(`Reading ${source.name}`);
    if (!claimant || rival) return this.#host.read(source);
    const result = await this.#host.read(source, claimant);
    const isForeign = result.context.accounts.some((found) => isIdentified(found) && !sameAccount(found, claimant));
    return isForeign ? this.#host.read(source) : result;
  }
}

function describeFailures(errors: readonly BankingError[]): string {
  const which = errors.length === 1 ? "The file is" : "These files are";
  const advice = `${which} tried again on every run until mended or taken out of the inbox. Other files were read.`;
  return [...errors.map((error) => error.message), advice].join("\n");
}
