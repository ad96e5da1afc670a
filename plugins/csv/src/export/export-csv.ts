import type { Context, ExportOptions } from "@banking-tool/sdk";
import { CLASSIC_SHEET } from "./classic-sheet.ts";
import { type Sheet, writeSheet } from "./sheet.ts";

export async function exportCsv(context: Context, options: ExportOptions): Promise<Iterable<string>> {
  const sheet = await sheetFor(options);
  if (!sheet.marksPending) {
    const pending = context.accounts.flatMap(({ transactions }) =>
      transactions.filter((row) => row.status === "pending"),
    );
    if (pending.length > 0) options.warn(`This CSV profile cannot mark pending rows. Left out: ${pending.length}.`);
  }
  return writeSheet(context, sheet);
}

async function sheetFor(options: ExportOptions): Promise<Sheet> {
  // The usual case loads no code for profiles.
  if (!options.profile && !options.profileFile) return CLASSIC_SHEET;
  return (await import("./profile-sheet.ts")).requestedSheet(options);
}
