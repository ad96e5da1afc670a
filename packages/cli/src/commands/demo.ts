import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { addDays, type Banking, BankingError, dayAt, openBanking, saveFile } from "@banking-tool/client";
import type { SandboxBank } from "@banking-tool/sandbox-bank";
import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import { styled } from "../messages.ts";
import type { Session } from "../session.ts";
import { shellWord } from "../system-timers.ts";
import { type PageOptions, pageOptions, servePage } from "./web.ts";

interface Step {
  say: string;
  /** Several make a pipeline. */
  commands: string[][];
  input?: string;
}

const RULES = `accounts:
  "1001": Assets:Bank:Checking
  "1002": Assets:Bank:Savings
  "1003": Liabilities:Card
rules:
  - { match: { amount: { min: 0 }, text: [payroll, freelance] }, set: { category: Income:Work } }
  - { match: { text: [interest, dividend] }, set: { category: Income:Savings } }
  - { match: { payee: [properties, power, internet, insurance, hardware] }, set: { category: Expenses:Home } }
  - { match: { payee: [grocer, market], purpose: purchase }, set: { category: Expenses:Groceries } }
  - { match: { payee: [coffee, bakery, trattoria, noodle] }, set: { category: Expenses:Eating out } }
  - { match: { payee: [fuel, transit] }, set: { category: Expenses:Travel } }
  - { match: { payee: [cinema, books, streamly] }, set: { category: Expenses:Leisure } }
  - { match: { payee: treasurer }, set: { category: Expenses:Taxes } }
`;

function steps(sandbox: SandboxBank): Step[] {
  const { url, org, fid, bankCode, login, password } = sandbox;
  const german = sandbox.addLogin("dana");
  const fints = ["--url", sandbox.fintsUrl, "--bank-code", sandbox.fintsBankCode, "--login", german.login];
  const lastWeek = addDays(dayAt(new Date()), -7);
  const bank = ["--url", url, "--org", org, "--fid", fid, "--bank-code", bankCode, "--login", login];
  const step = (say: string, ...lines: string[]): Step => ({ say, commands: lines.map((line) => line.split(" ")) });
  return [
    {
      say: "Add a login. The tool checks it, and finds its accounts.",
      commands: [["user", "add", "sandbox", "--provider", "ofx", ...bank, "--password-stdin"]],
      input: `${password}\n`,
    },
    step("Put two queries into the queue.", `request --account 1001 --transactions --balance --fromdate ${lastWeek}`),
    step("Run the queue, and list what came.", "exec", "listtrans"),
    step("Fetch all that the bank has. Last week's rows are known, and are not doubled.", "sync --fromdate 2000-01-01"),
    step("Once more: nothing is new.", "sync"),
    step("Does anything need you?", "status"),
    step(
      "Add it all to a journal, with the categories of a few rules.",
      "export --to hledger --outfile main.journal --append",
    ),
    step("Once more: the journal lacks nothing.", "export --to hledger --outfile main.journal --append"),
    step("This is how last week looks there.", `export --to hledger --account 1001 --fromdate ${lastWeek}`),
    step(
      "See where the money went. Transfers between the accounts are neither income nor spending.",
      "report --by category",
    ),
    {
      say: "German banks speak FinTS. Add such a login, with accounts in euros.",
      commands: [["user", "add", "giro", "--provider", "fints", ...fints, "--product-id", "demo", "--password-stdin"]],
      input: `${german.password}\n`,
    },
    step(
      "Pay. The bank checks the payee's name and asks for approval in its app, which this one gives by itself.",
      "transfer --account 2001 --rname Anna --riban NL91ABNA0417164300 --value 12.34 --purpose Lunch -x",
    ),
    step("Fetch the last week, with the payment in it.", `sync --account 2001 --fromdate ${lastWeek}`),
  ];
}

export function demoCommand(): Command {
  return defineCommand<PageOptions & { web?: boolean }>({
    usage: "demo",
    summary: "See the whole road, against a make-believe bank",
    details: "It runs in a temporary folder and on this machine alone.",
    options: [
      new Option("--web", "show it in the web page, until Ctrl-C"),
      ...pageOptions().map((option) => option.implies({ web: true })),
    ],
    examples: ["demo", "demo --web"],
    async run(session, options) {
      session.signal();
      const { startSandboxBank } = await import("@banking-tool/sandbox-bank");
      const bank = await startSandboxBank(options.web ? { historyDays: 365 } : {});
      const folder = mkdtempSync(join(tmpdir(), "banking-demo-"));
      try {
        await saveFile(join(folder, "rules.yaml"), RULES);
        await (options.web ? inBrowser(session, bank, folder, options) : inTerminal(session, bank, folder));
      } finally {
        await bank.close();
        rmSync(folder, { recursive: true, force: true });
      }
    },
  });
}

async function inTerminal(session: Session, bank: SandboxBank, folder: string): Promise<void> {
  // None of the user's own data, database or secrets may be touched.
  const foreign = Object.entries(process.env).filter(([name]) => !name.startsWith("BANKING_"));
  const env = { ...Object.fromEntries(foreign), BANKING_HOME: folder, BANKING_PASSPHRASE: randomUUID() };
  for (const step of steps(bank)) if (!session.signal().aborted) await perform(session, step, folder, env);
  await session.output.write(
    "\nThat was a make-believe bank. For your own, run `banking-tool user add` or `banking-tool import FILE`.\n",
  );
}

async function inBrowser(session: Session, bank: SandboxBank, home: string, options: PageOptions): Promise<void> {
  const { fintsUrl: url, fintsBankCode: bankCode, login, password } = bank;
  let banking: Banking | undefined;
  try {
    await servePage(session, options, async (page) => {
      banking = await openBanking({ ...page, app: "cli", home, database: "", passphrase: randomUUID() });
      const settings = { url, bankCode, login, productId: "DEMO" };
      await banking.users.add({ name: "sandbox", provider: "fints", settings, secrets: { password } });
      await banking.sync({ from: "2000-01-01" });
      return banking;
    });
  } finally {
    await banking?.close();
  }
}

async function perform(session: Session, step: Step, cwd: string, env: NodeJS.ProcessEnv): Promise<void> {
  const line = step.commands.map((words) => ["banking-tool", ...words].map(shellWord).join(" ")).join(" | ");
  await session.output.lines([
    `\n${styled(process.stdout, "dim", `# ${step.say}`)}\n`,
    `${styled(process.stdout, "cyan", `$ ${line}`)}\n`,
  ]);
  let { input } = step;
  for (const words of step.commands) {
    const isLast = words === step.commands.at(-1);
    const child = spawn(
      process.execPath,
      [process.argv[1] ?? "", ...(session.globals.quiet ? ["--quiet"] : []), ...words],
      {
        cwd,
        env,
        stdio: [input === undefined ? "ignore" : "pipe", isLast ? "inherit" : "pipe", "inherit"],
      },
    );
    child.stdin?.end(input);
    const [[code], output] = await Promise.all([once(child, "close"), child.stdout ? text(child.stdout) : undefined]);
    if (code !== 0) throw new BankingError("demo-failed", `The demo stopped: \`${words[0]}\` exited with ${code}.`);
    input = output;
  }
}
