import type { PluginPart } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand } from "../command.ts";
import { EXIT } from "../exit.ts";
import { jsonOption } from "../options.ts";
import type { Column } from "../table.ts";

const COLUMNS: Column<PluginPart>[] = [
  { title: "Kind", cell: (part) => part.kind },
  { title: "Name", cell: (part) => part.name, style: () => "cyan" },
  { title: "Plugin", cell: (part) => part.plugin },
  { title: "Description", cell: (part) => part.description, shrinks: true },
];

export function pluginsCommand(): Command {
  return defineCommand<{ json?: boolean }>({
    usage: "plugins",
    summary: "List providers, importers, exporters and profiles",
    options: [jsonOption()],
    examples: ["plugins | grep profile"],
    async run(session, options) {
      const formats = await session.formats();
      if (formats.failures.length > 0) session.exitWith(EXIT.failed);
      await session.output.list(await formats.list(), COLUMNS, options);
    },
  });
}
