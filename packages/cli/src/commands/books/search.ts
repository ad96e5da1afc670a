import { type Amount, type FoundRow, formatAmount, transactionJson } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand } from "../../command.ts";
import { openForReading } from "../../context-source.ts";
import { countOption, jsonOption, outfileOption } from "../../options.ts";
import type { ListOptions } from "../../output.ts";
import { categoryOf, ROW_COLUMNS } from "../../row-columns.ts";
import type { Column } from "../../table.ts";
import { type QueryOptions, queryOf, queryOptions } from "./flags.ts";

type Listed = FoundRow & { total?: Amount };

const COLUMNS: Column<Listed>[] = [
  ...ROW_COLUMNS,
  { title: "Category", cell: ({ row, transfer }) => categoryOf(row) ?? (transfer ? "(transfer)" : ""), shrinks: true },
  { title: "Total", cell: ({ row, total }) => total && formatAmount(total, row.currency), right: true },
  { title: "Balance", cell: ({ row, balance }) => balance && formatAmount(balance, row.currency), right: true },
];

export function searchCommand(): Command {
  return defineCommand<QueryOptions & ListOptions & { limit?: number }, [string[]]>({
    usage: "search [text...]",
    summary: "Find transactions by text, amount and category",
    details:
      "Total is the running sum of what was found: of a split or a batch, only the parts that fit.\nBalance is the account's after the row, where that is known.",
    options: [
      countOption("--limit <rows>", "only the newest rows, without a total"),
      jsonOption(),
      outfileOption(),
      ...queryOptions(),
    ],
    examples: ["search grocer --fromdate 2024-01-01", "search --amount 49.90", "search --category travel --max -100"],
    async run(session, options, words) {
      const { limit, json, outfile } = options;
      const query = queryOf(session, { ...options, text: words.join(" ") || options.text });
      const { books } = await openForReading(session, query);
      const found: Listed[] =
        limit === undefined ? await books.search(query) : (await books.page(query, { limit })).rows.reverse();
      return json ? session.output.json(found.map(asJson), outfile) : session.output.list(found, COLUMNS, options);
    },
  });
}

function asJson({ row, account, cleanPayee, transfer, counted, total, balance }: Listed): object {
  const [countedShown, totalShown, balanceShown] = [counted, total, balance].map(
    (amount) => amount && formatAmount(amount, row.currency),
  );
  return Object.assign(transactionJson(row, account), {
    cleanPayee,
    transfer,
    counted: countedShown,
    total: totalShown,
    balance: balanceShown,
  });
}
