import type { Context, ExportOptions } from "@banking-tool/sdk";
import type { Book, Dialect } from "./book.ts";
import { emptyJournal } from "./journal.ts";
import { declarationsFor } from "./plan/declarations.ts";
import { planEntries } from "./plan/plan.ts";
import { renderDeclarations, renderItem, syntaxFor } from "./write/render.ts";

/** A whole journal for a context, under the default names. */
export function* exportContext(context: Context, dialect: Dialect, options: ExportOptions): Iterable<string> {
  const accounts = context.accounts.map((statement) => ({
    statement,
    lines: statement.transactions.map((row) => ({ row, original: row, hits: [], categoryBy: "bank" as const })),
  }));
  const book: Book = { dialect, accounts };
  const journal = emptyJournal();
  const { entries } = planEntries(book, journal, options.warn);
  const syntax = syntaxFor(dialect, journal);
  for (const block of renderDeclarations(declarationsFor(dialect, journal, entries, []), syntax)) yield `${block}\n`;
  for (const entry of entries) yield `${renderItem(entry, syntax)}\n`;
}
