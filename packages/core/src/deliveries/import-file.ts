import { createHash } from "node:crypto";
import {
  BankingError,
  checkRoomToShow,
  isBankingError,
  type ReadOptions,
  type ReadResult,
  type SourceFile,
} from "@banking-tool/sdk";
import { describeAccount, describeBeside, NearMatchError } from "../accounts/identify.ts";
import { chosenAccount } from "../accounts/resolver.ts";
import { recordNotices } from "../attention/notices.ts";
import type { Environment } from "../environment.ts";
import { selectAccounts } from "../store/accounts.ts";
import { readForAccount, toRemember } from "./read-for-account.ts";
import { type Incoming, type Stored, storeDelivery } from "./store-delivery.ts";

export interface ImportOptions extends ReadOptions {
  /** A number, IBAN or alias. It is found or created for a file that names no account. */
  account?: string;
  /** The file's account is a new one, though it is like a known one. */
  newAccount?: boolean;
  /** Plan it all and store nothing. */
  dryRun?: boolean;
}

// What listing a row of the plan takes.
const PLANNED_ROW_BYTES = 800;

class DryRun extends Error {
  constructor(readonly stored: Stored) {
    super("rolled back");
  }
}

/** Reads a file and stores it, all or nothing. */
export async function importFile(
  env: Environment,
  file: SourceFile,
  options: ImportOptions,
): Promise<Stored & { read: ReadResult }> {
  const { account, newAccount, dryRun, ...readOptions } = options;
  const read = await readForAccount(env, file, readOptions, chosenAccount(await selectAccounts(env.db), account));
  const answers = new Map<string, string | null>();
  const incoming: Incoming = {
    context: read.context,
    format: read.format,
    file: file.name,
    hash: createHash("sha256").update(file.bytes).digest("hex"),
    choice: { account, newAccount, answers },
    remember: toRemember(read, readOptions),
  };
  for (;;) {
    try {
      return await env.db.transaction(async (tx) => {
        if (dryRun) checkRoomToShow(read.context.accounts, PLANNED_ROW_BYTES);
        const stored = await storeDelivery(tx, incoming, env.now());
        await recordNotices(tx, env, read.context);
        // The plan shown is the plan applied because it is made by the same code.
        if (dryRun) throw new DryRun(stored);
        return { ...stored, read };
      });
    } catch (error) {
      if (error instanceof DryRun) return { ...error.stored, read };
      if (!(error instanceof NearMatchError) || !env.prompt) throw naming(file, error);
      answers.set(describeAccount(error.details), await askWhichAccount(env, error));
    }
  }
}

async function askWhichAccount(env: Environment, { details, candidates }: NearMatchError): Promise<string | null> {
  for (const candidate of candidates) {
    const question = `Is account ${describeBeside(details, candidate)} the same as ${describeBeside(candidate, details)}?`;
    if (await env.prompt?.confirm(question)) return candidate.id;
  }
  return null;
}

function naming(file: SourceFile, error: unknown): unknown {
  if (!isBankingError(error) || error.kind === "usage") return error;
  return new BankingError(error.code, `${file.name}: ${error.message}`, { cause: error });
}
