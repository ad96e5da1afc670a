import {
  type Amount,
  absoluteAmount,
  compareAmounts,
  divideAmounts,
  formatAmount,
  isNegative,
  multiplyAmounts,
  oneLine,
  parseAmount,
  type ReportGrouping,
  type ReportRow,
  sumAmounts,
  ZERO,
} from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import { openForReading } from "../../context-source.ts";
import { jsonOption, outfileOption } from "../../options.ts";
import type { ListOptions } from "../../output.ts";
import { type Column, tableLines } from "../../table.ts";
import { type QueryOptions, queryOf, queryOptions } from "./flags.ts";

interface Options extends QueryOptions, ListOptions {
  by: ReportGrouping;
  csv?: boolean;
}

const SUMS = ["income", "spending", "net"] as const;
const BAR_WIDTH = parseAmount("20");

export function reportCommand(): Command {
  return defineCommand<Options>({
    usage: "report",
    summary: "Income and spending by month, category or payee",
    details: "Each currency is summed apart. Transfers between your own accounts are neither. A pipe gets CSV.",
    options: [
      new Option("--by <grouping>", "what a line is").choices(["month", "category", "payee"]).default("month"),
      new Option("--csv", "print CSV").conflicts("json"),
      jsonOption(),
      outfileOption(),
      ...queryOptions(),
    ],
    examples: ["report --by category --fromdate 2024-01-01", "report --by month --category groceries --csv"],
    async run(session, options) {
      const { by, outfile } = options;
      const query = queryOf(session, options);
      const rows = await (await openForReading(session, query)).books.report(by, query);
      if (options.json)
        return session.output.json(
          rows.map((row) => ({ [by]: row.key, ...row, ...sumsOf(row) })),
          outfile,
        );
      if (options.csv || !session.output.isTerminal(outfile)) return session.output.write(csvLines(by, rows), outfile);
      if (rows.length === 0) session.messages.info("Nothing to report.");
      return session.output.lines(tables(by, rows));
    },
  });
}

function sumsOf(row: ReportRow): Record<string, string> {
  return Object.fromEntries(SUMS.map((sum) => [sum, formatAmount(row[sum], row.currency ?? undefined)]));
}

function* csvLines(by: ReportGrouping, rows: readonly ReportRow[]): Iterable<string> {
  yield `${[by, "currency", ...SUMS, "count"].join()}\n`;
  for (const row of rows)
    yield `${[csvText(row.key), csvText(row.currency), ...Object.values(sumsOf(row)), row.count].join()}\n`;
}

/** A text that starts like a formula stays text in a spreadsheet. */
function csvText(text: string | null): string {
  const inert = oneLine(text ?? "").replace(/^\s*[=+@-]/, "'$&");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function* tables(by: ReportGrouping, all: readonly ReportRow[]): Iterable<string> {
  for (const [index, currency] of [...new Set(all.map((row) => row.currency))].entries()) {
    const rows = all.filter((row) => row.currency === currency);
    const [income = ZERO, spending = ZERO, net = ZERO] = SUMS.map((sum) => sumAmounts(rows.map((row) => row[sum])));
    const total: ReportRow = { key: "Total", currency, income, spending, net, count: 0, filter: {} };
    if (index > 0) yield "\n";
    yield* tableLines([...rows, total], columnsFor(by, rows, total));
  }
}

function columnsFor(by: ReportGrouping, rows: readonly ReportRow[], total: ReportRow): Column<ReportRow>[] {
  const titled = (word: string): string => word.replace(/^./, (letter) => letter.toUpperCase());
  const style = (row: ReportRow): "bold" | undefined => (row === total ? "bold" : undefined);
  // A month has both, and its spending is what people compare.
  const measured = (row: ReportRow): Amount => (by === "month" ? row.spending : row.net);
  const longest = rows.map((row) => absoluteAmount(measured(row))).reduce((a, b) => (compareAmounts(a, b) > 0 ? a : b));
  return [
    { title: titled(by), cell: (row) => row.key ?? "(none)", shrinks: true, style },
    ...SUMS.map((sum) => ({ title: titled(sum), cell: (row: ReportRow) => sumsOf(row)[sum], right: true, style })),
    { title: "", cell: (row) => row.currency },
    {
      title: "",
      cell: (row) => (row === total ? "" : bar(measured(row), longest)),
      style: (row) => (isNegative(measured(row)) ? "red" : "green"),
    },
  ];
}

function bar(amount: Amount, longest: Amount): string {
  if (amount === ZERO) return "";
  const cells = divideAmounts(multiplyAmounts(absoluteAmount(amount), BAR_WIDTH), longest, 0);
  return "█".repeat(Number.parseInt(cells, 10)) || "▏";
}
