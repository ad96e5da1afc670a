import {
  accountLabel,
  type Balance,
  balanceJson,
  type Context,
  formatAmount,
  isNegative,
  type Statement,
} from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import { contextFileOf, readContextFile, type SourceOptions, sourceOptions } from "../context-source.ts";
import { jsonOption, outfileOption, selectorOf } from "../options.ts";
import type { Session } from "../session.ts";
import type { Column } from "../table.ts";
import { writeContext } from "../write-context.ts";

interface Options extends SourceOptions {
  json?: boolean;
  outfile?: string;
  template?: string;
  balanceType?: string;
}

const COLUMNS: Column<{ balance: Balance; account: Statement }>[] = [
  { title: "Account", cell: ({ account }) => accountLabel(account) },
  { title: "Name", cell: ({ account }) => account.name ?? account.type, shrinks: true },
  { title: "Type", cell: ({ balance }) => balance.type },
  {
    title: "Balance",
    cell: ({ balance }) => formatAmount(balance.amount, balance.currency),
    right: true,
    style: ({ balance }) => (isNegative(balance.amount) ? "red" : undefined),
  },
  { title: "", cell: ({ balance }) => balance.currency },
  { title: "Date", cell: ({ balance }) => balance.date },
];

export function listbalCommand(): Command {
  return defineCommand<Options>({
    usage: "listbal",
    summary: "List balances",
    details: "Reads --ctxfile, else a context piped in, else the history, from which it gives the latest of each type.",
    options: [
      jsonOption(),
      outfileOption(),
      new Option("-T, --template <text>", "an AqBanking 6 template, such as '$(iban) $(valueAsString)'"),
      new Option("--balanceType <type>", "-bt: the one type to list through a template (default: booked)"),
      ...sourceOptions(),
    ],
    examples: ["listbal --history", "request --balance -x | banking-tool listbal --json"],
    async run(session, options) {
      const { json, outfile, template, balanceType } = options;
      const file = contextFileOf(options, { readsPipe: true });
      const context = file ? await readContextFile(session, file, options) : await latestBalances(session, options);
      const lines = context.accounts.flatMap((account) => account.balances.map((balance) => ({ balance, account })));
      if (json)
        return session.output.json(
          lines.map(({ balance, account }) => balanceJson(balance, account)),
          outfile,
        );
      if (template !== undefined || balanceType !== undefined) {
        const set = {
          list: "balances",
          ...(template !== undefined && { template }),
          ...(balanceType && { balanceType }),
        };
        return writeContext(session, "template", context, { outfile, set });
      }
      return session.output.isTerminal(outfile)
        ? session.output.list(lines, COLUMNS)
        : writeContext(session, "balances", context, { outfile });
    },
  });
}

async function latestBalances(session: Session, options: Options): Promise<Context> {
  const { accounts, history } = await session.banking();
  const selector = selectorOf(options);
  await accounts.select(selector);
  return history.balances(selector, { from: options.fromdate, to: options.todate });
}
