import { oneLine } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand } from "../command.ts";
import { EXIT } from "../exit.ts";
import { jsonOption } from "../options.ts";
import { count } from "../wording.ts";

export function statusCommand(): Command {
  return defineCommand<{ json?: boolean }>({
    usage: "status",
    summary: "Say what needs a person",
    details:
      "Exits 3 for a halted login, an unknown or returned payment, a failing schedule, held rows,\na balance that differs, a gap or an overdue account.",
    options: [jsonOption()],
    examples: ["status || mail -s 'Bank data needs you' me"],
    async run(session, { json }) {
      const banking = await session.banking();
      session.messages.progress("Checking");
      const problems = await banking.status();
      if (problems.length > 0) session.exitWith(EXIT.failed);
      if (json) return session.output.json(problems);
      if (problems.length > 0) return session.output.lines(problems.map(({ message }) => `${oneLine(message)}\n`));
      const [accounts, jobs] = [await banking.accounts.find(), await banking.queue.list()];
      const inQueue = (name: string): number => jobs.filter((job) => job.queue === name).length;
      const queue = `${count(inQueue("enqueued"), "job")} enqueued, ${inQueue("pending")} pending`;
      return session.output.write(`Nothing needs you. ${count(accounts.length, "account")}; ${queue}.\n`);
    },
  });
}
