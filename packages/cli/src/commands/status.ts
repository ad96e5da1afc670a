import { type Item, oneLine } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { adviceFor } from "../advice.ts";
import { defineCommand } from "../command.ts";
import { EXIT } from "../exit.ts";
import { jsonOption } from "../options.ts";
import { count } from "../wording.ts";

export function statusCommand(): Command {
  return defineCommand<{ json?: boolean; dismiss?: string }>({
    usage: "status",
    summary: "Say what needs a person",
    details:
      "Lists each item with its id and what to do, and exits 3 while there is one.\nAn item lasts until its cause is gone or you dismiss it.",
    options: [new Option("--dismiss <id>", "put one item away"), jsonOption()],
    examples: ["status || mail -s 'Bank data needs you' me", "status --dismiss 3f2a9c01be"],
    async run(session, { json, dismiss }) {
      const banking = await session.banking();
      session.messages.progress("Checking");
      if (dismiss !== undefined) {
        const item = await banking.attention.dismiss(dismiss);
        return json ? session.output.json(withAdvice(item)) : session.messages.info(`Dismissed: ${item.message}`);
      }
      const items = await banking.status();
      if (items.length > 0) session.exitWith(EXIT.failed);
      if (json) return session.output.json(items.map(withAdvice));
      if (items.length > 0) return session.output.lines(items.map(line));
      const [accounts, jobs] = [await banking.accounts.find(), await banking.queue.list()];
      const inQueue = (name: string): number => jobs.filter((job) => job.queue === name).length;
      const queue = `${count(inQueue("enqueued"), "job")} enqueued, ${inQueue("pending")} pending`;
      return session.output.write(`Nothing needs you. ${count(accounts.length, "account")}; ${queue}.\n`);
    },
  });
}

function withAdvice(item: Item): object {
  return { ...item, remedy: { ...item.remedy, advice: adviceFor(item.remedy, item.id) } };
}

function line({ id, message, remedy }: Item): string {
  return `${id}  ${oneLine(`${message} ${adviceFor(remedy, id)}`)}\n`;
}
