import type { Schedule } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand, defineGroup } from "../command.ts";
import { jsonOption, type SelectorOptions, selectorOf, selectorOptions } from "../options.ts";
import { printSummary, reportRun } from "../run-report.ts";
import { crontabLine, scheduledRun, systemdUnits } from "../system-timers.ts";
import type { Column } from "../table.ts";
import { instant } from "../wording.ts";

interface AddOptions extends SelectorOptions {
  cron?: string;
  every?: string;
  balance?: boolean;
  transactions?: boolean;
  timeZone?: string;
}

const COLUMNS: Column<Schedule>[] = [
  { title: "Name", cell: (schedule) => schedule.name },
  { title: "When", cell: ({ cron, every, timeZone }) => (cron ? `${cron} (${timeZone})` : `every ${every}`) },
  {
    title: "What",
    cell: ({ balance, transactions }) =>
      [balance && "balance", transactions && "transactions"].filter(Boolean).join(", "),
  },
  { title: "Accounts", cell: ({ accounts }) => Object.values(accounts).join(" ") || "all" },
  { title: "Next", cell: (schedule) => instant(schedule.nextDueAt) },
  { title: "Last", cell: (schedule) => instant(schedule.lastRunAt) },
  { title: "Error", cell: (schedule) => schedule.lastError, shrinks: true, style: () => "red" },
];

export function scheduleCommand(): Command {
  return defineGroup("schedule", "Fetch at set times", [
    addCommand(),
    defineCommand<{ json?: boolean }>({
      usage: "list",
      summary: "List schedules",
      examples: ["schedule list"],
      options: [jsonOption()],
      run: async (session, options) =>
        session.output.list(await (await session.banking()).schedules.list(), COLUMNS, options),
    }),
    defineCommand<object, [string]>({
      usage: "remove <name>",
      summary: "Remove a schedule",
      examples: ["schedule remove morning"],
      async run(session, _options, name) {
        await (await session.banking()).schedules.remove(name);
        session.messages.info(`Removed the schedule "${name}".`);
      },
    }),
    defineCommand({
      usage: "run",
      summary: "Do what is due, and exit",
      examples: ["schedule run --quiet"],
      details: "Missed runs collapse into one, and each due time runs once, whoever runs it.",
      async run(session) {
        const result = await (await session.banking()).schedules.run({ signal: session.signal() });
        reportRun(session, result);
        // cron mails whatever is printed.
        if (!session.globals.quiet) await printSummary(session, result);
      },
    }),
    installCommand(),
  ]);
}

function addCommand(): Command {
  return defineCommand<AddOptions, [string]>({
    usage: "add <name>",
    summary: "Add a schedule",
    details: "With neither --balance nor --transactions, it fetches both. `daemon` or `schedule run` carries it out.",
    options: [
      new Option("--cron <expression>", "such as '30 6 * * 1-5'"),
      new Option("--every <interval>", "such as 6h, with s, m, h or d; first due at once"),
      new Option("--balance", "fetch balances"),
      new Option("--transactions", "fetch transactions, as `sync` does"),
      new Option("--time-zone <zone>", "for --cron (default: this machine's)"),
      ...selectorOptions(),
    ],
    examples: [
      "schedule add morning --cron '30 6 * * *'",
      "schedule add watch --account checking --every 6h --balance",
    ],
    async run(session, options, name) {
      const { cron, every, balance, transactions, timeZone } = options;
      const { schedules } = await session.banking();
      const schedule = await schedules.add({
        name,
        accounts: selectorOf(options),
        cron,
        every,
        balance,
        transactions,
        timeZone,
      });
      session.messages.info(
        `"${name}" is first due at ${instant(schedule.nextDueAt)}. Run \`daemon\`, or see \`schedule install\`.`,
      );
    },
  });
}

function installCommand(): Command {
  return defineCommand<{ systemd?: boolean; crontab?: boolean }>({
    usage: "install",
    summary: "Print a crontab line or a systemd timer that runs the schedules",
    options: [
      new Option("--crontab", "a crontab line (the default)"),
      new Option("--systemd", "a systemd service and timer").conflicts("crontab"),
    ],
    examples: ["schedule install --systemd"],
    async run(session, { systemd }) {
      const run = scheduledRun((await session.banking()).home, session.globals);
      await session.output.write(systemd ? systemdUnits(run) : crontabLine(run));
      if (!systemd)
        session.messages.info("Add this line with `crontab -e`. For a systemd timer instead, add --systemd.");
      if (!run.environment.BANKING_PASSPHRASE_FILE) {
        session.messages.info(
          "A timer has no keyring and no BANKING_PASSPHRASE: set BANKING_PASSPHRASE_FILE, or use a password command.",
        );
      }
      if (session.globals.database ?? process.env.BANKING_DATABASE_URL) {
        session.messages.warn("Add BANKING_DATABASE_URL yourself: it may hold a password, and is not printed.");
      }
    },
  });
}
