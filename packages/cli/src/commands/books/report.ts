import { type ReportGrouping, type ReportQuery, UsageError } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import { openForReading } from "../../context-source.ts";
import { countOption, jsonOption, outfileOption } from "../../options.ts";
import type { ListOptions } from "../../output.ts";
import type { Session } from "../../session.ts";
import { warnOfMissingCurrency } from "./currency.ts";
import { inOption, type QueryOptions, queryOf, queryOptions } from "./flags.ts";
import { csvLines, rowJson, tables } from "./report-output.ts";
import { yearEndCsv, yearEndJson, yearEndTables } from "./year-end.ts";

interface Options extends QueryOptions, ListOptions, Pick<ReportQuery, "columns" | "depth" | "in"> {
  by?: ReportGrouping;
  yearEnd?: number;
  csv?: boolean;
}

const ROW_FILTERS = ["text", "payee", "category", "tag", "currency", "amount", "min", "max", "fromdate", "todate"];

export function reportCommand(): Command {
  return defineCommand<Options>({
    usage: "report",
    summary: "Income and spending by period, category, payee, tag or account",
    details: "Each currency is summed apart. Transfers between your own accounts are neither. A pipe gets CSV.",
    options: [
      new Option("--by <grouping>", "what a line is (default: month; with --columns or --depth, category)").choices([
        "month",
        "year",
        "category",
        "payee",
        "tag",
        "account",
      ]),
      new Option("--columns <period>", "a column for each period").choices(["month", "year"]),
      countOption("--depth <levels>", "add categories into their parents at this level"),
      inOption("convert everything, at each row's day"),
      countOption("--year-end <year>", "opening balances, categories and closing balances").conflicts([
        "by",
        "columns",
        ...ROW_FILTERS,
      ]),
      new Option("--csv", "print CSV").conflicts("json"),
      jsonOption(),
      outfileOption(),
      ...queryOptions(),
    ],
    examples: [
      "report --by category --fromdate 2024-01-01",
      "report --by category --columns month --depth 2 --in EUR",
      "report --year-end 2024",
    ],
    async run(session, options) {
      const { columns, depth, outfile, json } = options;
      const isTable = !json && !options.csv && session.output.isTerminal(outfile);
      const query = { ...queryOf(session, options), columns, depth, in: options.in, subtotals: isTable };
      if (options.yearEnd !== undefined) return reportYear(session, options.yearEnd, query, options);
      const by = options.by ?? (columns || depth !== undefined ? "category" : "month");
      if (depth !== undefined && by !== "category")
        throw new UsageError("conflicting-flags", "--depth goes with --by category.");
      const rows = await (await openForReading(session, query)).books.report(by, query);
      warnOfMissingCurrency(session, rows);
      if (json)
        return session.output.json(
          rows.map((row) => rowJson(by, row)),
          outfile,
        );
      if (!isTable) return session.output.write(csvLines(by, rows), outfile);
      if (rows.length === 0) session.messages.info("Nothing to report.");
      return session.output.lines(tables(by, rows));
    },
  });
}

async function reportYear(
  session: Session,
  year: number,
  query: ReportQuery,
  { json, outfile }: Options,
): Promise<void> {
  const years = await (await openForReading(session, query)).books.yearEnd(year, query);
  warnOfMissingCurrency(session, years);
  if (years.some(({ movements }) => movements.some(({ kind }) => kind === "unexplained"))) {
    session.messages.warn("The rows do not lead from the opening to the closing balances. Run `banking-tool check`.");
  }
  if (years.some(({ accounts }) => accounts.some(({ closing }) => closing === null))) {
    session.messages.warn("Some balances are unknown, and left out. `banking-tool balances` says why.");
  }
  if (json) return session.output.json(years.map(yearEndJson), outfile);
  if (!query.subtotals) return session.output.write(yearEndCsv(years), outfile);
  if (years.length === 0) session.messages.info("Nothing to report.");
  return session.output.lines(yearEndTables(years));
}
