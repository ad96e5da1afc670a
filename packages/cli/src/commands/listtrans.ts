import { type Context, compareDays, narrowContext, transactionJson } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import { contextFileOf, readContextFile, readHistory, type SourceOptions, sourceOptions } from "../context-source.ts";
import { jsonOption, outfileOption, profileOptions } from "../options.ts";
import { type AccountRow, categoryOf, ROW_COLUMNS } from "../row-columns.ts";
import { type KindOptions, kindOptions, ofKind } from "../row-kinds.ts";
import type { Session } from "../session.ts";
import type { Column } from "../table.ts";
import { count } from "../wording.ts";
import { type TargetOptions, writeContext } from "../write-context.ts";
import { writeBooks } from "./books/write-books.ts";

interface Options extends SourceOptions, TargetOptions, KindOptions {
  json?: boolean;
  exporter?: string;
  template?: string;
}

const COLUMNS: Column<AccountRow>[] = [
  ...ROW_COLUMNS,
  { title: "Purpose", cell: ({ row }) => row.payee && row.purpose, shrinks: true },
  { title: "Category", cell: ({ row }) => categoryOf(row), shrinks: true },
  { title: "Status", cell: ({ row }) => (row.status === "pending" ? "pending" : undefined), style: () => "yellow" },
];

export function listtransCommand(): Command {
  return defineCommand<Options>({
    usage: "listtrans",
    summary: "List transactions",
    details: "Reads --ctxfile, else a context piped in, else the history. Scripts that want the history say --history.",
    options: [
      jsonOption(),
      outfileOption(),
      new Option("--pending", "also the pending rows"),
      new Option("-T, --template <text>", "an AqBanking 6 template, such as '$(dateAsString) $(valueAsString)'"),
      new Option("--exporter <format>", "another format than the classic CSV"),
      ...profileOptions(),
      ...kindOptions(),
      ...sourceOptions(),
    ],
    examples: ["exec | banking-tool listtrans", "listtrans --history --account checking --fromdate 2024-01-01 --json"],
    async run(session, options) {
      const file = contextFileOf(options, { readsPipe: true });
      const pending = options.pending || options.transactiontype !== undefined;
      const source = file
        ? await readContextFile(session, file, options)
        : await readHistory(session, { ...options, pending });
      const context = ofKind(source, options);
      const hasLayout = options.exporter ?? options.template ?? options.profile ?? options.profileFile;
      if (options.json) {
        const rows = linesOf(context).map(({ row, account }) => transactionJson(row, account));
        return session.output.json(rows, options.outfile);
      }
      if (hasLayout === undefined && session.output.isTerminal(options.outfile))
        return session.output.list(linesOf(context), COLUMNS);
      const exported = pending ? context : withoutPending(session, context);
      if (options.template === undefined) {
        const formats = await session.formats();
        return writeBooks(session, options.exporter ?? "csv", options, (request) =>
          formats.export(exported, { ...request, status: "any" }),
        );
      }
      return writeContext(session, "template", exported, {
        ...options,
        set: { list: "transactions", template: options.template },
      });
    },
  });
}

function linesOf(context: Context): AccountRow[] {
  const lines = context.accounts.flatMap((account) => account.transactions.map((row) => ({ row, account })));
  return lines.sort((a, b) => compareDays(a.row.date, b.row.date));
}

/** In somebody's spreadsheet a pending row would be counted again once it is booked. */
function withoutPending(session: Session, context: Context): Context {
  const pending = context.accounts.flatMap((account) => account.transactions.filter((row) => row.status === "pending"));
  if (pending.length > 0)
    session.messages.info(`${count(pending.length, "pending row")} left out; --pending adds them.`);
  return narrowContext(context, { pending: false });
}
