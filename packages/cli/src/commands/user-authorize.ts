import type { Discovered } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import { jsonOption } from "../options.ts";
import { printSummary, reportRun } from "../run-report.ts";
import type { Session } from "../session.ts";
import { inputLines } from "../standard-input.ts";
import { count } from "../wording.ts";

interface Options {
  redirectedStdin?: boolean;
  json?: boolean;
}

export function authorizeCommand(): Command {
  return defineCommand<Options, [string]>({
    usage: "authorize <name>",
    summary: "Give or renew your consent at the bank, and fetch all history",
    details:
      "Without a terminal, it prints the bank's address. Open that, and give the address\n" +
      "at which the browser ends to a second run, with --redirected-stdin.",
    options: [
      new Option("--redirected-stdin", "finish with the address at which the browser ended, from standard input"),
      jsonOption(),
    ],
    examples: ["user authorize bank", "user authorize bank --redirected-stdin < address.txt"],
    async run(session, options, name) {
      const { users } = await session.banking();
      const signal = session.signal();
      if (options.redirectedStdin) {
        const address = await (session.prompt?.ask({ message: "The address at which your browser ended" }) ??
          inputLines().then((lines) => lines.join("")));
        return fetchHistory(session, name, await users.finishAuthorization(name, address, { signal }), options);
      }
      if (session.prompt) return fetchHistory(session, name, await users.authorize(name, { signal }), options);
      const { url } = await users.startAuthorization(name, { signal });
      await (options.json ? session.output.json({ url }) : session.output.write(`${url}\n`));
      const next = `\`banking-tool user authorize ${name} --redirected-stdin\``;
      session.messages.info(`Open that address. Then give the one at which the browser ends to ${next}.`);
    },
  });
}

/** What follows a consent at once, since banks give their older transactions only in its first hour. */
export async function fetchHistory(
  session: Session,
  name: string,
  granted: Discovered,
  { json }: Options,
): Promise<void> {
  session.warnAll(granted.warnings);
  if (json) await session.output.json(granted.accounts);
  if (granted.accounts.length === 0) return session.fail(`The consent of "${name}" brought no account to fetch.`);
  session.messages.info(`"${name}" has the bank's consent for ${count(granted.accounts.length, "account")}.`);
  if (granted.accounts.every(({ user }) => user !== name)) return;
  const result = await (await session.banking()).sync({ accounts: { user: name }, signal: session.signal() });
  reportRun(session, result);
  if (!json) await printSummary(session, result);
}
