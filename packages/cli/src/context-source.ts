import {
  type AccountSelector,
  type Banking,
  type Context,
  consolidate,
  type HistoryFilter,
  isBankingError,
  narrowContext,
  sameAccount,
  UsageError,
} from "@banking-tool/client";
import { Option } from "commander";
import { EXIT } from "./exit.ts";
import { type RangeOptions, rangeOptions, type SelectorOptions, selectorOf, selectorOptions } from "./options.ts";
import type { Session } from "./session.ts";
import { hasPipedInput, standardInput } from "./standard-input.ts";
import { count } from "./wording.ts";

export interface SourceOptions extends SelectorOptions, RangeOptions {
  ctxfile?: string;
  history?: boolean;
  pending?: boolean;
}

export function sourceOptions(): Option[] {
  return [
    new Option("-c, --ctxfile <file>", "read this context; - is standard input"),
    new Option("--history", "read the history, whatever standard input is"),
    ...rangeOptions(),
    ...selectorOptions(),
  ];
}

/** The context file to read, `-` for standard input, or undefined for the history. */
export function contextFileOf(options: SourceOptions, { readsPipe }: { readsPipe: boolean }): string | undefined {
  if (options.history && options.ctxfile)
    throw new UsageError("conflicting-flags", "Give either --history or --ctxfile.");
  return options.ctxfile ?? (readsPipe && !options.history && hasPipedInput() ? "-" : undefined);
}

/** The selected part of a context file, pending rows included. */
export async function readContextFile(session: Session, file: string, options: SourceOptions): Promise<Context> {
  const input =
    file === "-" ? standardInput(session.messages, "To read the stored history instead, add --history.") : file;
  const context = consolidate((await (await session.formats()).read(input)).context);
  const range = { from: options.fromdate, to: options.todate };
  const selector = selectorOf(options);
  try {
    return narrowContext(context, { accounts: selector, ...range });
  } catch (error) {
    if (!isBankingError(error) || error.code !== "no-such-account") throw error;
    return narrowContext({ ...context, accounts: await byStoredNames(session, context, selector, error) }, range);
  }
}

/** A context knows no aliases, but the data folder may. An account of ours that it leaves out has nothing new. */
async function byStoredNames(
  session: Session,
  context: Context,
  selector: AccountSelector,
  noMatch: Error,
): Promise<Context["accounts"]> {
  const known = session.hasData() ? await (await session.banking()).accounts.find(selector) : [];
  if (known.length === 0) throw noMatch;
  const statements = context.accounts.filter((statement) =>
    known.some((account) => sameAccount(account, { ...statement, id: undefined })),
  );
  if (statements.length === 0 && context.accounts.length > 0) throw noMatch;
  return statements;
}

/** The selected part of the history, with rules and edits. */
export async function readHistory(
  session: Session,
  options: SourceOptions & { rules?: string; forExport?: boolean },
): Promise<Context> {
  const { fromdate: from, todate: to, pending, rules, forExport } = options;
  const filter = { accounts: selectorOf(options), from, to, pending };
  const { books } = await openForReading(session, filter);
  return books.view(filter, { rules, forExport, warn: (message) => session.messages.warn(message) });
}

/** Opens the history to read these rows. Those held for review will be left out, which is said and exits 4. */
export async function openForReading(session: Session, filter: HistoryFilter): Promise<Banking> {
  const banking = await session.banking();
  await banking.accounts.select(filter.accounts);
  session.messages.progress("Reading the history");
  await reportHeldRows(session, filter);
  return banking;
}

export async function reportHeldRows(session: Session, filter: HistoryFilter): Promise<void> {
  const { history } = await session.banking();
  const held = (await history.review(filter)).filter((row) => row.held).length;
  if (held === 0) return;
  session.messages.warn(`${count(held, "row")} held for review and left out. Run \`banking-tool review\`.`);
  session.exitWith(EXIT.review);
}
