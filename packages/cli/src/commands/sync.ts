import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import { dayOption, type RangeOptions, type SelectorOptions, selectorOf, selectorOptions } from "../options.ts";
import { printSummary, reportRun } from "../run-report.ts";

export function syncCommand(): Command {
  return defineCommand<SelectorOptions & RangeOptions & { json?: boolean }>({
    usage: "sync",
    summary: "Fetch balances and new transactions into the history",
    details:
      "The first time, it asks for all that the bank has. With no selector it also reads every inbox.\nIt never sends a payment.",
    options: [
      dayOption("--fromdate <date>", "fetch from this day, and not from where the history ends"),
      new Option("--json", "print the deliveries as JSON"),
      ...selectorOptions(),
    ],
    examples: ["sync", "sync --account checking --fromdate 2024-01-01"],
    async run(session, options) {
      const banking = await session.banking();
      const result = await banking.sync({
        accounts: selectorOf(options),
        from: options.fromdate,
        signal: session.signal(),
      });
      reportRun(session, result);
      await (options.json ? session.output.json(result.deliveries) : printSummary(session, result));
    },
  });
}
