import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { addDays, BankingError, dayAt, saveFile } from "@banking-tool/client";
import type { SandboxBank } from "@banking-tool/sandbox-bank";
import type { Command } from "commander";
import { defineCommand } from "../command.ts";
import { styled } from "../messages.ts";
import type { Session } from "../session.ts";
import { shellWord } from "../system-timers.ts";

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
  return defineCommand({
    usage: "demo",
    summary: "See the whole road, against a make-believe bank",
    details: "It runs in a temporary folder and on this machine alone.",
    examples: ["demo"],
    async run(session) {
      const signal = session.signal();
      const { startSandboxBank } = await import("@banking-tool/sandbox-bank");
      const bank = await startSandboxBank();
      const folder = mkdtempSync(join(tmpdir(), "banking-demo-"));
      // None of the user's own data, database or secrets may be touched.
      const foreign = Object.entries(process.env).filter(([name]) => !name.startsWith("BANKING_"));
      const env = { ...Object.fromEntries(foreign), BANKING_HOME: folder, BANKING_PASSPHRASE: randomUUID() };
      try {
        await saveFile(join(folder, "rules.yaml"), RULES);
        for (const step of steps(bank)) if (!signal.aborted) await perform(session, step, folder, env);
        await session.output.write(
          "\nThat was a make-believe bank. For your own, run `banking-tool user add` or `banking-tool import FILE`.\n",
        );
      } finally {
        await bank.close();
        rmSync(folder, { recursive: true, force: true });
      }
    },
  });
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
