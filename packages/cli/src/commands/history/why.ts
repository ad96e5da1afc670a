import type { Sighting } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand } from "../../command.ts";
import { jsonOption } from "../../options.ts";
import { type Column, fieldLines } from "../../table.ts";
import { originOf } from "./imports.ts";
import { describeRow, forJson } from "./rows.ts";

const COLUMNS: Column<Sighting>[] = [
  { title: "Import", cell: ({ delivery }) => delivery?.id, right: true },
  { title: "From", cell: ({ delivery, source }) => (delivery ? originOf(delivery) : source), shrinks: true },
  { title: "Row", cell: ({ row }) => describeRow(row), shrinks: true },
  { title: "Rule", cell: ({ reason }) => reason },
];

export function whyCommand(): Command {
  return defineCommand<{ json?: boolean }, [string]>({
    usage: "why <id>",
    summary: "Show which deliveries saw a transaction, and which rule matched them",
    options: [jsonOption()],
    examples: ["why k3f9x2m1ab-17"],
    async run(session, options, id) {
      const { history } = await session.banking();
      const { transaction, state, review, sightings } = await history.explain(id);
      if (options.json) {
        const seen = sightings.map((sighting) => ({ ...sighting, row: forJson(sighting.row) }));
        return session.output.json({ transaction: forJson(transaction), state, review, sightings: seen });
      }
      const fields = {
        Id: transaction.id,
        "Former ids": transaction.formerIds?.join(", "),
        Account: transaction.accountNumber,
        Transaction: describeRow(transaction),
        State: state,
        "For review": review,
      };
      await session.output.lines([...fieldLines(fields), "\n"]);
      await session.output.list(sightings, COLUMNS);
    },
  });
}
