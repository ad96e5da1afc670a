import { type Due, type DueStatus, readDuesFile } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import type { Style } from "../../messages.ts";
import {
  jsonOption,
  listOption,
  outfileOption,
  type RangeOptions,
  rangeOptions,
  type SelectorOptions,
  selectorOf,
  selectorOptions,
} from "../../options.ts";
import type { Column } from "../../table.ts";

interface Options extends SelectorOptions, RangeOptions {
  from: string;
  ignoreColumn?: string[];
  json?: boolean;
  outfile?: string;
}

const STYLES: Record<DueStatus, Style> = {
  paid: "green",
  over: "yellow",
  short: "yellow",
  returned: "red",
  missing: "red",
};

const COLUMNS: Column<Due>[] = [
  { title: "Name", cell: ({ name, iban, mandateId }) => name ?? iban ?? mandateId ?? undefined, shrinks: true },
  { title: "Expected", cell: ({ expected }) => expected, right: true },
  { title: "Received", cell: ({ received }) => received, right: true },
  { title: "Status", cell: ({ status }) => status, style: ({ status }) => STYLES[status] },
  { title: "Known by", cell: ({ matchedBy }) => matchedBy ?? undefined },
  { title: "Reason", cell: ({ reason }) => reason ?? undefined, shrinks: true },
];

export function duesCommand(): Command {
  return defineCommand<Options>({
    usage: "dues",
    summary: "Show who has paid, and who has not",
    details: "Finds each payer in the history by reference, mandate, IBAN and then name, inside batches too.",
    options: [
      new Option("--from <file>", "the expected payments, with columns as in a batch").makeOptionMandatory(),
      listOption("--ignore-column <title>", "leave this column unread"),
      ...rangeOptions(),
      jsonOption(),
      outfileOption(),
      ...selectorOptions(),
    ],
    examples: ["dues --account club --from members.csv --fromdate 2024-01-01"],
    async run(session, options) {
      const list = await readDuesFile(options.from, { ignoreColumns: options.ignoreColumn });
      const { payments } = await session.banking();
      const range = { from: options.fromdate, to: options.todate };
      const dues = await payments.dues({ accounts: selectorOf(options), expected: list.payments, ...range });
      await session.output.list(dues, COLUMNS, options);
      const settled = dues.filter(({ status }) => status === "paid" || status === "over");
      session.messages.info(`${settled.length} of ${dues.length} have paid in full.`);
    },
  });
}
