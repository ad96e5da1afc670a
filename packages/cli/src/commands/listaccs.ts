import { addStatement, createContext, type KnownAccount } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import { jsonOption, type SelectorOptions, selectorOf, selectorOptions } from "../options.ts";
import type { Column } from "../table.ts";
import { writeContext } from "../write-context.ts";

interface Options extends SelectorOptions {
  json?: boolean;
  template?: string;
  t?: string;
}

export const ACCOUNT_COLUMNS: Column<KnownAccount>[] = [
  { title: "Id", cell: (account) => account.id, right: true },
  { title: "Bank", cell: (account) => account.bankCode },
  { title: "Account", cell: (account) => account.accountNumber },
  { title: "IBAN", cell: (account) => account.iban },
  { title: "Name", cell: (account) => account.name, shrinks: true },
  { title: "Type", cell: (account) => account.type },
  { title: "Currency", cell: (account) => account.currency },
  { title: "User", cell: (account) => account.user },
  { title: "Aliases", cell: (account) => account.aliases.join(", "), shrinks: true },
];

export function listaccsCommand(name = "listaccs"): Command {
  return defineCommand<Options>({
    usage: name,
    summary: "List accounts",
    options: [
      jsonOption(),
      new Option("-T, --template <text>", "an AqBanking 6 template, such as '$(accountNumber) $(iban)'"),
      new Option("-t <type>", "the same as --accounttype").hideHelp(),
      ...selectorOptions(),
    ],
    examples: ["listaccs", "listaccs --account '10*' --json"],
    async run(session, options) {
      const accounts = await (await session.banking()).accounts.select(
        selectorOf({ accounttype: options.t, ...options }),
      );
      if (options.json || options.template === undefined)
        return session.output.list(accounts, ACCOUNT_COLUMNS, options);
      const context = createContext();
      for (const account of accounts) addStatement(context, account);
      return writeContext(session, "template", context, { set: { list: "accounts", template: options.template } });
    },
  });
}
