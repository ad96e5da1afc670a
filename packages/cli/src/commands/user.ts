import { type Discovered, flagOf, type ProviderDefinition, UsageError, type User } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand, defineGroup } from "../command.ts";
import { jsonOption, pairsOption } from "../options.ts";
import { readSecrets, settingsOf, withSecretFlags, withSettingFlags } from "../provider-options.ts";
import type { Session } from "../session.ts";
import { type Column, fieldLines } from "../table.ts";
import { askForMissing } from "../user-guide.ts";
import { count } from "../wording.ts";
import { ACCOUNT_COLUMNS } from "./listaccs.ts";
import { authorizeCommand, fetchHistory } from "./user-authorize.ts";

type Providers = readonly ProviderDefinition[];

interface Options {
  provider?: string;
  passwordCommand?: string;
  timeZone?: string;
  rename?: string;
  machine?: string;
  atBank?: boolean;
  check?: boolean;
  json?: boolean;
}

const COLUMNS: Column<User>[] = [
  { title: "Name", cell: (user) => user.name },
  { title: "Provider", cell: (user) => user.provider },
  { title: "Where", cell: ({ settings }) => String(settings.url ?? settings.inbox ?? ""), shrinks: true },
  { title: "Halted", cell: (user) => user.halt && `halted: ${user.halt.message}`, shrinks: true, style: () => "red" },
];

export function userCommand(providers: Providers): Command {
  return defineGroup("user", "Logins at banks, and inbox folders", [
    addCommand(providers),
    defineCommand<Options>({
      usage: "list",
      summary: "List users",
      examples: ["user list"],
      options: [jsonOption()],
      run: async (session, options) =>
        session.output.list(await (await session.banking()).users.list(), COLUMNS, options),
    }),
    showCommand(),
    editCommand(providers),
    passwordCommand(providers),
    authorizeCommand(),
    defineCommand<Options, [string]>({
      usage: "resume <name>",
      summary: "Lift a halt, once you have dealt with its cause",
      examples: ["user resume bank"],
      async run(session, _options, name) {
        await (await session.banking()).users.resume(name);
        session.messages.info(`The next run will sign on as "${name}" again.`);
      },
    }),
    defineCommand<Options, [string]>({
      usage: "refresh <name>",
      summary: "Ask the bank for the user's accounts again",
      examples: ["user refresh bank"],
      options: [jsonOption()],
      async run(session, options, name) {
        await showAccounts(
          session,
          await (await session.banking()).users.refresh(name, { signal: session.signal() }),
          options,
        );
      },
    }),
    defineCommand<Options, [string]>({
      usage: "remove <name>",
      summary: "Remove a user, its secrets and its consent. Its accounts and their history stay",
      examples: ["user remove bank"],
      async run(session, _options, name) {
        session.warnAll((await (await session.banking()).users.remove(name)).warnings);
        const notFetched = "They are not fetched until `user add` or `user refresh` gives them to another login.";
        session.messages.info(`Removed "${name}". Its accounts and their history stay. ${notFetched}`);
      },
    }),
  ]);
}

function passwordCommandOption(): Option {
  return new Option(
    "--password-command <command>",
    "a shell command that prints the password, in place of a stored one",
  );
}

function commonOptions(): Option[] {
  return [
    passwordCommandOption(),
    new Option("--time-zone <zone>", "for a bank that gives instants and not days (default: UTC)"),
    pairsOption("a provider's setting by its name; an empty value restores the default"),
  ];
}

function addCommand(providers: Providers): Command {
  const command = defineCommand<Options, [string | undefined]>({
    usage: "add [name]",
    summary: "Check a login, store it and discover its accounts",
    details: "On a terminal, asks for what is missing.",
    options: [
      new Option("--provider <name>", providers.map(({ name }) => name).join(", ")),
      new Option("--no-check", "store it without asking the bank"),
      ...commonOptions(),
      jsonOption(),
    ],
    examples: [
      "user add",
      "user add bank --provider ofx --url https://ofx.bank.example --org BANK --fid 1234 \\\n      --bank-code 011000015 --login me --password-stdin",
      "user add downloads --provider file --inbox ~/statements",
      "user add bridge --provider simplefin --token-stdin",
      "user add nordea --provider enable-banking --application-id ID --key-file ID.pem \\\n      --institution Nordea --country FI --redirect-url https://localhost/back",
    ],
    async run(session, options, name) {
      // Names the plugins that failed to load, of which the wanted provider may be one.
      await session.formats();
      const { provider, passwordCommand, timeZone, check } = options;
      const settings = settingsOf(options);
      const secrets = await readSecrets(session, options, providers, provider);
      const request = await askForMissing(session, providers, { name, provider, settings, secrets, passwordCommand });
      const { users } = await session.banking();
      const signal = session.signal();
      const added = await users.add({ ...request, timeZone, check, signal });
      if (added.needsAuthorization) {
        const how = `\`banking-tool user authorize ${request.name}\``;
        session.messages.info(
          `Added "${request.name}". It needs your consent at the bank, ${session.prompt ? "now or later " : ""}with ${how}.`,
        );
        if (!session.prompt) return showAccounts(session, added, options);
        session.warnAll(added.warnings);
        return fetchHistory(session, request.name, await users.authorize(request.name, { signal }), options);
      }
      session.messages.info(`Added "${added.user.name}" with ${count(added.accounts.length, "account")}.`);
      await showAccounts(session, added, options);
      if (session.prompt) session.messages.info("Next: `banking-tool sync` fetches the transactions.");
    },
  });
  return withSettingFlags(withSecretFlags(command, providers), providers, "userSettings");
}

async function showAccounts(session: Session, { accounts, warnings }: Discovered, options: Options): Promise<void> {
  session.warnAll(warnings);
  if (accounts.length > 0 || options.json) await session.output.list(accounts, ACCOUNT_COLUMNS, options);
}

function showCommand(): Command {
  return defineCommand<Options, [string]>({
    usage: "show <name>",
    summary: "Show a user's settings. Secrets are never shown",
    examples: ["user show bank"],
    options: [jsonOption()],
    async run(session, { json }, name) {
      const user = await (await session.banking()).users.get(name);
      if (json) return session.output.json(user);
      const settings = Object.fromEntries(
        Object.entries(user.settings).map(([key, value]) => [flagOf(key).slice(2), value]),
      );
      const halted = user.halt && `since ${user.halt.since}: ${user.halt.message}`;
      const { provider, timeZone, passwordCommand, machine } = user;
      return session.output.lines(
        fieldLines({
          name,
          provider,
          ...settings,
          "time-zone": timeZone,
          "password-command": passwordCommand,
          machine,
          halted,
        }),
      );
    },
  });
}

function editCommand(providers: Providers): Command {
  const command = defineCommand<Options, [string]>({
    usage: "edit <name>",
    summary: "Change a user's settings",
    options: [
      new Option("--rename <name>", "a new name"),
      new Option("--machine <name>", "with PostgreSQL: the one machine that does its jobs; empty for any"),
      ...commonOptions(),
    ],
    examples: ["user edit bank --ofx-version 102 --timeout 300"],
    async run(session, options, name) {
      const { rename, passwordCommand, timeZone, machine } = options;
      const settings = settingsOf(options);
      const user = await (await session.banking()).users.edit(name, {
        name: rename,
        settings,
        passwordCommand,
        timeZone,
        machine,
      });
      session.messages.info(`Changed "${user.name}".`);
      if (user.halt) session.messages.warn(`It is still halted. \`banking-tool user resume ${user.name}\` lifts that.`);
    },
  });
  return withSettingFlags(command, providers, "userSettings");
}

function passwordCommand(providers: Providers): Command {
  const command = defineCommand<Options, [string]>({
    usage: "password <name>",
    summary: "Store a new password or token, and lift a halt",
    options: [
      passwordCommandOption(),
      new Option("--at-bank", "first have the bank change the password to this one").conflicts("passwordCommand"),
    ],
    examples: [
      "user password bank",
      "user password bank --at-bank",
      "user password bank --password-stdin < password.txt",
    ],
    async run(session, options, name) {
      const { users } = await session.banking();
      const { provider } = await users.get(name);
      const secrets = await readSecrets(session, options, providers, provider);
      if (options.passwordCommand) await users.edit(name, { passwordCommand: options.passwordCommand });
      else if (Object.keys(secrets).length === 0) {
        const spec = providers.find((candidate) => candidate.name === provider)?.secrets?.[0];
        if (!spec) throw new UsageError("no-secret", `The provider "${provider}" takes no password.`);
        if (!session.prompt)
          throw new UsageError("missing-argument", `Give ${flagOf(spec.name)}-stdin, or run this on a terminal.`);
        secrets[spec.name] = await session.prompt.ask({ message: spec.description, secret: true });
      }
      if (options.atBank) await changeAtBank(session, name, secrets);
      else session.warnAll((await users.setSecrets(name, secrets)).warnings);
      session.messages.info(`Stored. The next run will sign on as "${name}" with it.`);
    },
  });
  return withSecretFlags(command, providers);
}

async function changeAtBank(session: Session, name: string, secrets: Record<string, string>): Promise<void> {
  const { password, ...others } = secrets;
  if (!password || Object.keys(others).length > 0) {
    throw new UsageError("bad-argument", "--at-bank changes a password, and no other secret.");
  }
  const repeated = await session.prompt?.ask({ message: "The new password again", secret: true });
  if (repeated !== undefined && repeated !== password) {
    throw new UsageError("bad-argument", "The two passwords differ. Nothing was changed.");
  }
  await (await session.banking()).users.changePassword(name, password, { signal: session.signal() });
  session.messages.info("The bank has changed the password.");
}
