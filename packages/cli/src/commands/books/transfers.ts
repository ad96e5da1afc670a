import { accountLabel, type Transfer, type TransferSide, transactionJson } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import { openForReading } from "../../context-source.ts";
import { jsonOption, outfileOption } from "../../options.ts";
import type { ListOptions } from "../../output.ts";
import type { Column } from "../../table.ts";
import { money } from "../../wording.ts";
import { type ScopeOptions, scopeOf, scopeOptions } from "./flags.ts";

function evidenceOf({ from, to }: Transfer): string {
  return [from && `the debit ${from.evidence}`, to && `the credit ${to.evidence}`].filter(Boolean).join("; ");
}

const COLUMNS: Column<Transfer>[] = [
  { title: "Id", cell: ({ from, to }) => (from ?? to)?.row.id, style: () => "dim" },
  { title: "Date", cell: ({ date }) => date },
  { title: "From", cell: ({ from }) => (from ? accountLabel(from.account) : "?") },
  { title: "Out", cell: ({ from }) => from && money(from.row), right: true },
  { title: "To", cell: ({ to }) => (to ? accountLabel(to.account) : "?") },
  { title: "In", cell: ({ to }) => to && money(to.row), right: true },
  { title: "Evidence", cell: evidenceOf },
];

export function transfersCommand(): Command {
  return defineCommand<ScopeOptions & ListOptions & { undo?: string; unpaired?: boolean }>({
    usage: "transfers",
    summary: "List what is taken for money between your own accounts, and why",
    details: "Transfers are neither income nor spending. `edit ID --transfer` makes a row one.",
    options: [
      new Option("--unpaired", "list the rows that are transfers by their own word, and have no other side"),
      new Option("--undo <id>", "say that this row and its other side are no transfer"),
      jsonOption(),
      outfileOption(),
      ...scopeOptions(),
    ],
    examples: ["transfers --fromdate 2024-01-01", "transfers --undo 3f9c2a71b0-4"],
    async run(session, options) {
      const scope = scopeOf(session, options);
      if (options.undo) {
        const rows = await (await session.banking()).books.undoTransfer(options.undo, scope);
        return session.messages.info(`No longer a transfer: ${rows.map(({ id }) => id).join(" and ")}.`);
      }
      const all = await (await openForReading(session, scope)).books.transfers(scope);
      const listed = all.filter(({ from, to }) => !(from && to) === Boolean(options.unpaired));
      const side = (each: TransferSide | undefined): object | null =>
        each ? { ...transactionJson(each.row, each.account), evidence: each.evidence } : null;
      const asJson = (each: Transfer): object => ({
        ...each,
        from: side(each.from),
        to: side(each.to),
        evidence: evidenceOf(each),
      });
      await (options.json
        ? session.output.json(listed.map(asJson), options.outfile)
        : session.output.list(listed, COLUMNS, options));
      if (!options.unpaired && listed.length < all.length) {
        session.messages.info(
          `Transfers whose other side is missing: ${all.length - listed.length}. --unpaired lists them.`,
        );
      }
    },
  });
}
