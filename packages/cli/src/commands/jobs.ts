import {
  BankingError,
  type Job,
  type JobEvent,
  type JobStatus,
  type Payment,
  type Queue,
  type QueueName,
  UsageError,
} from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand, defineGroup } from "../command.ts";
import type { Style } from "../messages.ts";
import { jsonOption, listOption } from "../options.ts";
import { describeOrder, PAYMENT_COLUMNS } from "../orders.ts";
import type { Session } from "../session.ts";
import { type Column, fieldLines, tableLines } from "../table.ts";
import { instant } from "../wording.ts";

const STYLES: Partial<Record<JobStatus, Style>> = { done: "green", failed: "red", unknown: "red", pending: "yellow" };

const COLUMNS: Column<Job>[] = [
  { title: "Id", cell: (job) => job.id, right: true },
  { title: "Type", cell: (job) => job.type },
  { title: "Account", cell: (job) => job.accountNumber },
  { title: "Queue", cell: (job) => job.queue },
  { title: "Status", cell: (job) => job.status, style: (job) => STYLES[job.status] },
  { title: "Since", cell: (job) => instant(job.changedAt) },
  { title: "Order", cell: (job) => job.order && describeOrder(job.order), shrinks: true },
  { title: "Error", cell: (job) => job.error?.message, shrinks: true },
];

const TRAIL: Column<JobEvent>[] = [
  { title: "Time", cell: (event) => instant(event.at) },
  { title: "Status", cell: (event) => event.status, style: (event) => STYLES[event.status] },
  { title: "Reason", cell: (event) => event.reason },
];

export function jobsCommand(): Command {
  return defineGroup("jobs", "Look at the queues, and act on jobs", [
    listCommand(),
    showCommand(),
    forEachJob("cancel", "Drop waiting jobs, or withdraw pending ones at the bank", (queue, id) => queue.cancel(id)),
    forEachJob(
      "retry",
      "Enqueue failed or cancelled jobs again",
      (queue, id, { force }) => queue.retry(id, { force }),
      [new Option("--force", "even if an equal payment has been made since")],
    ),
    resolveCommand(),
    forEachJob(
      "archive",
      "Move finished jobs to the archive",
      (queue, id) => queue.archive(id),
      [allOption("finished")],
      "finished",
    ),
    forEachJob(
      "delete",
      "Delete finished or archived jobs",
      (queue, id) => queue.delete(id),
      [allOption("archived")],
      "archived",
    ),
  ]);
}

function allOption(queue: QueueName): Option {
  return new Option("--all", `all ${queue} jobs of the command line`);
}

function listCommand(): Command {
  return defineCommand<{ queue?: QueueName | "all"; json?: boolean }>({
    usage: "list",
    summary: "List jobs",
    options: [
      new Option("--queue <name>", "by default all but the archive").choices([
        "enqueued",
        "pending",
        "finished",
        "archived",
        "all",
      ]),
      jsonOption(),
    ],
    examples: ["jobs list --queue pending"],
    run: async (session, options) =>
      session.output.list(await (await session.banking()).queue.list(options), COLUMNS, options),
  });
}

function showCommand(): Command {
  return defineCommand<{ json?: boolean }, [string]>({
    usage: "show <id>",
    summary: "Show a job and every change of its status",
    options: [jsonOption()],
    examples: ["jobs show 17"],
    async run(session, { json }, id) {
      const job = await (await session.banking()).queue.get(id);
      if (!job) throw new BankingError("no-such-job", `There is no job ${id}.`);
      if (json) return session.output.json(job);
      const payments: Payment[] = job.order?.payments ?? [];
      const fields = fieldLines({
        Job: `${job.id} (${job.type})`,
        Status: `${job.status} (${job.queue})`,
        Error: job.error && `${job.error.message} [${job.error.code}]`,
        Account: job.accountNumber,
        User: job.user,
        Application: job.app,
        From: job.from,
        To: job.to,
        Key: job.key,
        Reference: job.order?.reference,
        Order: job.order && describeOrder(job.order),
      });
      const details = payments.length > 0 ? ["\n", ...tableLines(payments, PAYMENT_COLUMNS)] : [];
      return session.output.lines([...fields, ...details, "\n", ...tableLines(job.history, TRAIL)]);
    },
  });
}

function resolveCommand(): Command {
  return defineCommand<
    { sent?: boolean; notSent?: boolean; payment?: string[]; force?: boolean; json?: boolean },
    [string]
  >({
    usage: "resolve <id>",
    summary: "Settle a pending or unknown payment by what you have seen at the bank",
    options: [
      new Option("--sent", "the bank has paid it"),
      new Option("--not-sent", "the bank does not have it"),
      listOption(
        "--payment <name>",
        "only this payment of a batch, by name, mandate, IBAN or end-to-end id; may be repeated",
      ),
      new Option("--force", "even though its sender may be alive"),
      jsonOption(),
    ],
    examples: ["jobs resolve 17 --sent", "jobs resolve 18 --not-sent --payment M-002"],
    async run(session, { sent = false, notSent = false, payment: payments, force, json }, id) {
      if (sent === notSent) throw new UsageError("missing-argument", "Give either --sent or --not-sent.");
      const job = await (await session.banking()).queue.resolve(id, { sent, payments, force });
      session.messages.info(`Job ${id} is now ${job.status}.`);
      if (json) await session.output.json(job);
    },
  });
}

interface EachOptions {
  force?: boolean;
  all?: boolean;
}

/** A command that does one thing to each of several jobs. One that fails does not stop the others. */
function forEachJob(
  name: string,
  summary: string,
  act: (queue: Queue, id: string, options: EachOptions) => Promise<unknown>,
  options: Option[] = [],
  allOf?: QueueName,
): Command {
  return defineCommand<EachOptions, [string[]]>({
    usage: `${name} [ids...]`,
    summary,
    options,
    examples: [`jobs ${name} 17 18`],
    async run(session: Session, given, named) {
      if (named.length === 0 && !given.all)
        throw new UsageError("missing-argument", "Name at least one job by its id.");
      const { queue } = await session.banking();
      const all = given.all ? (await queue.list({ queue: allOf })).filter((job) => job.app === "cli") : [];
      for (const id of new Set([...named, ...all.map((job) => job.id)])) {
        try {
          await act(queue, id, given);
          const job = await queue.get(id);
          session.messages.info(
            `Job ${id} is ${job ? (job.queue === "archived" ? job.queue : job.status) : "deleted"}.`,
          );
        } catch (error) {
          session.fail(error);
        }
      }
    },
  });
}
