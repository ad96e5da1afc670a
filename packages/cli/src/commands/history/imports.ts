import type { DeliverySummary } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand, defineGroup } from "../../command.ts";
import { jsonOption } from "../../options.ts";
import type { Column } from "../../table.ts";
import { instant, money } from "../../wording.ts";

const COLUMNS: Column<DeliverySummary>[] = [
  { title: "Id", cell: ({ id }) => id, right: true },
  { title: "Stored", cell: ({ at }) => instant(at) },
  { title: "From", cell: originOf, shrinks: true },
  { title: "Format", cell: ({ format }) => format },
  { title: "Added", cell: ({ added }) => added, right: true },
  { title: "Known", cell: ({ known }) => known, right: true },
  { title: "Review", cell: ({ review }) => review, right: true },
];

export function originOf({ file, user, balance }: Pick<DeliverySummary, "file" | "user" | "balance">): string {
  if (balance) return `balance of ${money(balance)} on ${balance.date}`;
  return file ?? `download of ${user}`;
}

export function importsCommand(): Command {
  return defineGroup("imports", "List and undo the files and downloads in the history", [listCommand(), undoCommand()]);
}

function listCommand(): Command {
  return defineCommand<{ json?: boolean }>({
    usage: "list",
    summary: "List the files and downloads, oldest first",
    options: [jsonOption()],
    examples: ["imports list"],
    async run(session, options) {
      const { history } = await session.banking();
      await session.output.list(await history.imports(), COLUMNS, options);
    },
  });
}

function undoCommand(): Command {
  return defineCommand<{ json?: boolean }, [string]>({
    usage: "undo <id>",
    summary: "Withdraw a file or download",
    details: "Transactions that another delivery has seen too stay, with their ids and edits.",
    options: [jsonOption()],
    examples: ["imports undo 12"],
    async run(session, options, id) {
      const { history } = await session.banking();
      const result = await history.undo(id);
      session.messages.info(
        `Undid import ${id} (${originOf(result.delivery)}). Transactions removed: ${result.removed}.`,
      );
      if (options.json) await session.output.json(result);
    },
  });
}
