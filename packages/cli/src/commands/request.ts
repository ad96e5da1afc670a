import { type QueryType, UsageError } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import {
  jsonOption,
  type RangeOptions,
  rangeOptions,
  type SelectorOptions,
  selectorOf,
  selectorOptions,
} from "../options.ts";
import { reportRun, writeRun } from "../run-report.ts";
import { count } from "../wording.ts";

const TYPES = {
  transactions: "transactions",
  balance: "balance",
  sto: "standing-orders",
  sepaSto: "standing-orders",
  depot: "holdings",
} as const;

type Options = SelectorOptions &
  RangeOptions &
  Partial<Record<keyof typeof TYPES | "exec" | "json" | "ignoreUnsupported", boolean>> & { ctxfile?: string };

export function requestCommand(): Command {
  return defineCommand<Options>({
    usage: "request",
    summary: "Put queries into the queue",
    details: "Prints the jobs' ids. `exec` runs them.",
    options: [
      new Option("--transactions", "transactions"),
      new Option("--balance", "balances"),
      new Option("--sto", "standing orders"),
      new Option("--sepaSto").hideHelp(),
      new Option("--depot", "holdings"),
      ...rangeOptions(),
      new Option("-x, --exec", "also run these jobs, and no others"),
      new Option("-c, --ctxfile <file>", "run them, and write the context to this file"),
      new Option("--ignoreUnsupported", "do not fail when no account can answer a query"),
      jsonOption(),
      ...selectorOptions(),
    ],
    examples: ["request --transactions --balance", "request --account 1001 --transactions --fromdate 20240101 -x"],
    async run(session, options) {
      const flags = Object.keys(TYPES) as (keyof typeof TYPES)[];
      const types = [...new Set<QueryType>(flags.filter((flag) => options[flag]).map((flag) => TYPES[flag]))];
      if (types.length === 0)
        throw new UsageError("missing-argument", "Say what to request: --transactions, --balance, --sto or --depot.");
      const { queue } = await session.banking();
      const { fromdate: from, todate: to, ignoreUnsupported, json, ctxfile } = options;
      const { jobs, warnings, errors } = await queue.request({
        accounts: selectorOf(options),
        types,
        from,
        to,
        ignoreUnsupported,
      });
      session.warnAll(warnings);
      for (const error of errors) session.fail(error);
      if (!options.exec && !ctxfile) {
        await (json ? session.output.json(jobs) : session.output.write(jobs.map((job) => `${job.id}\n`)));
        if (session.output.isTerminal())
          session.messages.info(`${count(jobs.length, "job")} enqueued. Run them with \`banking-tool exec\`.`);
        return;
      }
      const result = await queue.execute({ jobs: jobs.map((job) => job.id), signal: session.signal() });
      reportRun(session, result);
      if (ctxfile || !json) await writeRun(session, result, ctxfile);
      // Standard output holds either the context or the jobs, never both.
      if (ctxfile === "-" || (!ctxfile && !json)) return;
      await (json ? session.output.json(result.jobs) : session.output.write(jobs.map((job) => `${job.id}\n`)));
    },
  });
}
