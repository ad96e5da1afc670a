import { messageOf } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import { reportRun, writeRun } from "../run-report.ts";
import { requireWritable } from "../writable.ts";

interface Options {
  queriesOnly?: boolean;
  ctxfile?: string;
  json?: boolean;
}

export function execCommand(): Command {
  return defineCommand<Options, [string[]]>({
    usage: "exec [ids...]",
    summary: "Run the queue",
    details:
      "Sends what waits, asks after pending payments and stores the results in the history.\nWrites all that came as an AqBanking context; on a terminal, a summary.",
    options: [
      new Option("--queries-only", "neither send payments nor ask after them"),
      new Option("-c, --ctxfile <file>", "write the context to this file"),
      new Option("--json", "print the jobs as JSON, in place of the context"),
    ],
    examples: ["exec | banking-tool listtrans", "exec --queries-only --ctxfile today.ctx", "exec 17"],
    async run(session, { queriesOnly, ctxfile, json }, ids) {
      const { queue } = await session.banking();
      requireWritable(ctxfile);
      const result = await queue.execute({
        jobs: ids.length > 0 ? ids : undefined,
        queriesOnly,
        signal: session.signal(),
      });
      reportRun(session, result);
      try {
        if (ctxfile || !json) await writeRun(session, result, ctxfile);
        if (json) await session.output.json(result.jobs);
      } catch (error) {
        // A script would take exit code 3 for "not paid".
        if (result.sent.length === 0) throw error;
        session.messages.warn(messageOf(error));
      }
    },
  });
}
