import { checkRange, type HistoryFilter } from "@banking-tool/core";
import { type Context, UsageError } from "@banking-tool/sdk";
import type { JournalFormat, JournalResult } from "../journal/keep.ts";
import { type Layered, warnerOf } from "../layered.ts";
import { type ExportRequest, type ExportResult, type ExportSource, runExport, type WriteFormat } from "./export.ts";
import { narrowContext, supplyDetails } from "./reshape.ts";

interface HistorySource extends Pick<ExportSource, "journal"> {
  context(filter: HistoryFilter): Promise<Context>;
  layer(context: Context): Promise<Layered>;
  write: WriteFormat;
}

export function exportHistory(request: ExportRequest, history: HistorySource): Promise<ExportResult> {
  const { from, to } = checkRange(request);
  const { accounts, type, currency, balance, status = "booked" } = request;
  const pending = status !== "booked";
  async function read(): Promise<{ context: Context; layered: Layered }> {
    // A balance from outside the days would be counted back over rows that are not there.
    const days = narrowContext(await history.context({ accounts, from, to, pending }), { from, to });
    const context = supplyDetails(days, { type, currency });
    return { context, layered: await history.layer(context) };
  }
  function journal(format: JournalFormat): Promise<JournalResult> {
    if (pending) warnerOf(request)("Pending rows are left out: a journal takes booked rows only.");
    if (!type && !currency && !balance) return history.journal(format);
    throw new UsageError(
      "conflicting-flags",
      "For a journal, set an account's type and currency with `account edit`, and give --opening-balance in place of --balance.",
    );
  }
  return runExport({ read, journal }, request, history.write);
}
