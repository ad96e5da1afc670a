import { isUtf8 } from "node:buffer";
import {
  type AccountDetails,
  type FormatError,
  isFormatError,
  type ReadOptions,
  type ReadResult,
  type SourceFile,
  withAnswers,
} from "@banking-tool/sdk";
import { exactMatches } from "../accounts/identify.ts";
import type { Environment } from "../environment.ts";
import { type RememberedOptions, type StoredAccount, selectAccounts } from "../store/accounts.ts";

/** What is to be remembered of a file for its accounts, by source: what it has proved, and what the user has said. */
export function toRemember(
  { context, proved, format }: ReadResult,
  given: ReadOptions,
): Record<string, RememberedOptions> {
  const { dateOrder, encoding, invert, decimal, cents, words } = given;
  const answers = { dateOrder, encoding, invert, decimal, cents, words };
  const all: Record<string, RememberedOptions> = { ...proved };
  for (const { source = format } of context.accounts) all[source] = withAnswers(all[source] ?? {}, answers);
  return Object.fromEntries(Object.entries(all).filter(([, options]) => Object.keys(options).length > 0));
}

/**
 * Reads a file with what is remembered for its account and layout. `account` stands in where it names none.
 * The table reader asks for that as it goes. Only another format, with a remembered flag, is read a second time.
 */
export async function readForAccount(
  env: Environment,
  file: SourceFile,
  options: ReadOptions,
  account?: AccountDetails,
): Promise<ReadResult> {
  const accounts = await selectAccounts(env.db);
  const chosen = accounts.find((known) => known.id === account?.id);
  const ownerOf = (details: AccountDetails): StoredAccount | undefined => exactMatches(accounts, details)[0] ?? chosen;
  let hasRecalled = false;
  const recall: ReadOptions["recall"] = (source, details) => {
    hasRecalled = true;
    const owner = ownerOf(details);
    return owner && { answers: owner.readOptions[source] ?? {}, accountType: owner.type };
  };
  const read = (more: RememberedOptions): Promise<ReadResult> =>
    env.registry.read(file, { ...withAnswers(more, options), recall });
  const rememberedFor = ({ context, format }: ReadResult): RememberedOptions =>
    Object.assign({}, ...context.accounts.map((one) => ownerOf(one)?.readOptions[one.source ?? format]));

  const all = (chosen ? [chosen] : accounts).flatMap((known) => Object.values(known.readOptions));
  let tried: RememberedOptions = isUtf8(file.bytes) ? {} : { encoding: all.find((one) => one.encoding)?.encoding };
  let undecided: FormatError | undefined;
  let result = await read(tried).catch((error: unknown) => {
    if (!isFormatError(error)) throw error;
    const anyAnswer =
      error.code === "ambiguous-date-order" ? { dateOrder: "dmy" as const } : error.question?.choices[0]?.answers;
    if (!tried.encoding && (hasRecalled || !anyAnswer || all.length === 0)) throw error;
    // Any answer will do for finding out whose file this is.
    tried = hasRecalled || !anyAnswer ? {} : { ...tried, ...anyAnswer };
    if (!hasRecalled && anyAnswer) undecided = error;
    return read(tried).catch(() => Promise.reject(error));
  });
  const { encoding, ...answers } = rememberedFor(result);
  const wanted = withAnswers<RememberedOptions>(isUtf8(file.bytes) ? {} : { encoding }, hasRecalled ? {} : answers);
  const names = (["encoding", "dateOrder", "invert"] as const).filter((name) => options[name] === undefined);
  if (undecided && !names.some((name) => name !== "encoding" && wanted[name] !== undefined)) throw undecided;
  if (names.some((name) => wanted[name] !== tried[name])) result = await read(wanted);
  if (names.some((name) => wanted[name] !== undefined)) {
    result.explanation.push(`Remembered for this account: ${JSON.stringify(wanted)}`);
  }
  // Ids in a file come from some other data folder, or from this one's past.
  for (const statement of result.context.accounts) Object.assign(statement, { id: undefined, user: undefined });
  return result;
}
