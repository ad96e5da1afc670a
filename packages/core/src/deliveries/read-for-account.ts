import {
  type AccountDetails,
  isFormatError,
  type ReadOptions,
  type ReadResult,
  type SourceFile,
} from "@banking-tool/sdk";
import { exactMatches } from "../accounts/identify.ts";
import type { Environment } from "../environment.ts";
import { type RememberedOptions, selectAccounts } from "../store/accounts.ts";

/** Just the options that are remembered, and of those just the given ones. */
export function rememberedPart({ dateOrder, encoding, invert }: ReadOptions): RememberedOptions {
  return Object.fromEntries(Object.entries({ dateOrder, encoding, invert }).filter(([, value]) => value !== undefined));
}

/**
 * Reads a file with the options remembered for its account and source. Both are known only from
 * reading it, so it is read again when they turn out to matter. `account` stands in where it names none.
 */
export async function readForAccount(
  env: Environment,
  file: SourceFile,
  options: ReadOptions,
  account?: AccountDetails,
): Promise<ReadResult> {
  const accounts = (await selectAccounts(env.db)).filter((known) => Object.keys(known.readOptions).length > 0);
  let undecided: Error | undefined;
  let result = await env.registry.read(file, options).catch((error: unknown) => {
    if (accounts.length === 0 || !isFormatError(error) || error.code !== "ambiguous-date-order") throw error;
    undecided = error;
    // Either order will do for finding out whose file this is.
    return env.registry
      .read(file, { ...options, dateOrder: "dmy", skipBadRows: true })
      .catch(() => Promise.reject(error));
  });
  const remembered: RememberedOptions = {};
  for (const statement of result.context.accounts) {
    const owner = exactMatches(accounts, statement)[0] ?? accounts.find((known) => known.id === account?.id);
    Object.assign(remembered, owner?.readOptions[statement.source ?? result.format]);
  }
  const given = rememberedPart(options);
  if (undecided && !remembered.dateOrder) throw undecided;
  if (Object.keys(remembered).some((name) => !(name in given))) {
    result = await env.registry.read(file, { ...options, ...remembered, ...given });
    result.explanation.push(`Remembered for this account: ${JSON.stringify(remembered)}`);
  }
  // Ids in a file come from some other data folder, or from this one's past.
  for (const statement of result.context.accounts) Object.assign(statement, { id: undefined, user: undefined });
  return result;
}
