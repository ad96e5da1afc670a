import type { Recurring } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import { openForReading } from "../../context-source.ts";
import { jsonOption, outfileOption } from "../../options.ts";
import type { ListOptions } from "../../output.ts";
import type { Column } from "../../table.ts";
import { type ScopeOptions, scopeOf, scopeOptions } from "./flags.ts";
import { shown } from "./report-output.ts";

const COLUMNS: Column<Recurring>[] = [
  { title: "Payee", cell: ({ payee }) => payee, shrinks: true },
  { title: "Amount", cell: (each) => shown(each.amount, each), right: true },
  { title: "", cell: ({ currency }) => currency },
  { title: "Every", cell: ({ every }) => every },
  { title: "Last", cell: ({ last }) => last },
  { title: "Next", cell: ({ next, ended }) => (ended ? "ended" : next) },
  {
    title: "Change",
    cell: (each) => each.previousAmount && `was ${shown(each.previousAmount, each)} before ${each.changedOn}`,
    style: () => "yellow",
  },
];

export function recurringCommand(): Command {
  return defineCommand<ScopeOptions & ListOptions & { all?: boolean }>({
    usage: "recurring",
    summary: "Find subscriptions and other regular payments",
    details: "Each comes with the day on which it is due next, and with its last change of price.",
    options: [new Option("--all", "also those that have ended"), jsonOption(), outfileOption(), ...scopeOptions()],
    examples: ["recurring", "recurring --all --json"],
    async run(session, options) {
      const scope = scopeOf(session, options);
      const all = await (await openForReading(session, scope)).books.recurring(scope);
      const listed = all.filter(({ ended }) => options.all || !ended);
      if (!options.json) return session.output.list(listed, COLUMNS, options);
      const asJson = ({ filter, ...each }: Recurring): object => ({
        ...each,
        amount: shown(each.amount, each),
        previousAmount: each.previousAmount && shown(each.previousAmount, each),
      });
      return session.output.json(listed.map(asJson), options.outfile);
    },
  });
}
