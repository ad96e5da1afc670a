import { applyCorrections, consolidate } from "@banking-tool/core";
import { type Account, type Context, checkRoomToShow } from "@banking-tool/sdk";
import { type JournalOptions, type JournalResult, keepJournal } from "../journal/keep.ts";
import { type Layered, layer, layerWhole, type RulesOptions, warnerOf } from "../layered.ts";
import { withEdits } from "../layers.ts";
import { pricesSeen } from "../prices/seen.ts";
import { type RuleTrace, traceOf } from "../rules/trace.ts";
import { type ExportRequest, type ExportResult, runExport, type WriteFormat } from "./export.ts";
import { narrowContext, supplyDetails, warnOfUnused } from "./reshape.ts";

export interface ContextOptions extends RulesOptions {
  /** Stored accounts, so that rules can name the context's by their aliases. */
  knownAccounts?: readonly Account[];
}

/** Which rules hit each row of the context, and which hit none. */
export async function traceRules(context: Context, options: ContextOptions): Promise<RuleTrace> {
  return traceOf(await layer(context, options, options.knownAccounts));
}

// What planning and writing a row's entry takes.
const ENTRY_BYTES = 1200;

/** Exports what files hold, with nothing stored. */
export function exportContext(
  given: Context,
  request: ExportRequest & ContextOptions,
  write: WriteFormat,
): Promise<ExportResult> {
  const { accounts, from, to, balance, status = "booked" } = request;
  const warn = warnerOf(request);
  const named = consolidate(supplyDetails(given, { ...request, balance: undefined }));
  for (const warning of named.warnings.slice(given.warnings.length)) warn(warning);
  warnOfUnused(named, request, warn);
  const read = async (): Promise<{ context: Context; layered?: Layered }> => {
    const context = narrowContext(named, { accounts, from, to, pending: status !== "booked" });
    if (!request.rules && status !== "pending") return { context: withEdits(context) };
    return { context, layered: await layer(context, request, request.knownAccounts) };
  };
  // A journal gets all days: its opening balance may follow from a balance outside those that it is to have.
  const journal = (format: JournalOptions["format"]): Promise<JournalResult> => {
    const selected = narrowContext(named, { accounts, pending: status !== "booked" });
    return writeJournal(supplyDetails(selected, { balance }), { ...request, format });
  };
  return runExport({ read, journal }, request, write);
}

/** Writes the context as a journal, or adds to one. It has each account once, with its rows in order of date. */
export function writeJournal(context: Context, options: JournalOptions & ContextOptions): Promise<JournalResult> {
  const warn = warnerOf(options);
  const pending = context.accounts.flatMap(({ transactions }) =>
    transactions.filter((row) => row.status === "pending"),
  );
  if (pending.length > 0) {
    warn(
      `${pending.length} pending ${pending.length === 1 ? "row" : "rows"} left out: a journal takes booked rows only.`,
    );
  }
  const booked = applyCorrections(narrowContext(context, { pending: false }), warn);
  checkRoomToShow(booked.accounts, ENTRY_BYTES);
  return keepJournal(async () => {
    const layered = await layerWhole(booked, options, options.knownAccounts);
    return {
      ...layered,
      prices: pricesSeen(layered.registers),
      isHistory: false,
      isSelected: () => true,
      confirmedBalances: ({ balances }) => balances.filter(({ type }) => type === "booked"),
    };
  }, options);
}
