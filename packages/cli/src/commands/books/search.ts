import { formatAmount, type SearchResult, transactionJson } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand } from "../../command.ts";
import { openForReading } from "../../context-source.ts";
import { jsonOption, outfileOption } from "../../options.ts";
import type { ListOptions } from "../../output.ts";
import { categoryOf, ROW_COLUMNS } from "../../row-columns.ts";
import type { Column } from "../../table.ts";
import { type QueryOptions, queryOf, queryOptions } from "./flags.ts";

const COLUMNS: Column<SearchResult>[] = [
  ...ROW_COLUMNS,
  { title: "Category", cell: ({ row }) => categoryOf(row), shrinks: true },
  { title: "Total", cell: ({ row, total }) => formatAmount(total, row.currency), right: true },
  { title: "Balance", cell: ({ row, balance }) => balance && formatAmount(balance, row.currency), right: true },
];

export function searchCommand(): Command {
  return defineCommand<QueryOptions & ListOptions, [string[]]>({
    usage: "search [text...]",
    summary: "Find transactions by text, amount and category",
    details: "Total is the running sum of the rows found; Balance is the account's after the row.",
    options: [jsonOption(), outfileOption(), ...queryOptions()],
    examples: ["search grocer --fromdate 2024-01-01", "search --amount 49.90", "search --category travel --max -100"],
    async run(session, options, words) {
      const query = queryOf(session, { ...options, text: words.join(" ") || options.text });
      const found = await (await openForReading(session, query)).books.search(query);
      if (!options.json) return session.output.list(found, COLUMNS, options);
      const asJson = ({ row, account, total, balance }: SearchResult): object => ({
        ...transactionJson(row, account),
        total: formatAmount(total, row.currency),
        balance: balance && formatAmount(balance, row.currency),
      });
      return session.output.json(found.map(asJson), options.outfile);
    },
  });
}
