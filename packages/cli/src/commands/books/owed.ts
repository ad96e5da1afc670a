import { type Debt, isNegative, ZERO } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand } from "../../command.ts";
import { openForReading } from "../../context-source.ts";
import { jsonOption, outfileOption } from "../../options.ts";
import type { ListOptions } from "../../output.ts";
import type { Column } from "../../table.ts";
import { type ScopeOptions, scopeOf, scopeOptions } from "./flags.ts";
import { shown } from "./report-output.ts";

const COLUMNS: Column<Debt>[] = [
  { title: "Name", cell: ({ name }) => name, shrinks: true },
  { title: "Amount", cell: (debt) => shown(debt.amount, debt), right: true },
  { title: "", cell: ({ currency }) => currency },
  { title: "", cell: ({ amount }) => (amount === ZERO ? "settled" : isNegative(amount) ? "you owe" : "owes you") },
  { title: "Last row", cell: ({ last }) => last },
];

export function owedCommand(): Command {
  return defineCommand<ScopeOptions & ListOptions>({
    usage: "owed",
    summary: "Who owes whom",
    details:
      "Book a friend's share of a payment, and what they pay back, to Assets:Owed:NAME. Positive is owed to you.",
    options: [jsonOption(), outfileOption(), ...scopeOptions()],
    examples: ["owed"],
    async run(session, options) {
      const scope = scopeOf(session, options);
      const debts = await (await openForReading(session, scope)).books.owed(scope);
      if (!options.json) return session.output.list(debts, COLUMNS, options);
      const asJson = ({ filter, ...debt }: Debt): object => ({ ...debt, amount: shown(debt.amount, debt) });
      return session.output.json(debts.map(asJson), options.outfile);
    },
  });
}
