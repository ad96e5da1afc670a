import { type AccountHolding, accountLabel, formatAmount } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand } from "../../command.ts";
import { jsonOption, outfileOption, type SelectorOptions, selectorOf, selectorOptions } from "../../options.ts";
import type { ListOptions } from "../../output.ts";
import type { Column } from "../../table.ts";

const worthOf = ({ marketValue, currency }: AccountHolding): string | undefined =>
  marketValue && formatAmount(marketValue, currency);

const COLUMNS: Column<AccountHolding>[] = [
  { title: "Account", cell: ({ account }) => accountLabel(account) },
  { title: "Security", cell: ({ ticker, securityId }) => ticker ?? securityId },
  { title: "Name", cell: ({ name }) => name, shrinks: true },
  { title: "Units", cell: ({ units }) => units, right: true },
  { title: "Price", cell: ({ unitPrice }) => unitPrice, right: true },
  { title: "Value", cell: worthOf, right: true },
  { title: "", cell: ({ currency }) => currency },
  { title: "Date", cell: ({ date }) => date },
];

export function holdingsCommand(): Command {
  return defineCommand<SelectorOptions & ListOptions>({
    usage: "holdings",
    summary: "List the securities that the bank last reported",
    details:
      "They come with an OFX investment statement, or by `request --depot -x`. A CSV file of trades reports none; `balances` values its shares.",
    options: [jsonOption(), outfileOption(), ...selectorOptions()],
    examples: ["holdings --json"],
    async run(session, options) {
      const holdings = await (await session.banking()).books.holdings(selectorOf(options));
      if (!options.json) return session.output.list(holdings, COLUMNS, options);
      const asJson = (holding: AccountHolding): object => {
        const { account, ...rest } = holding;
        return { accountId: account.id, accountNumber: account.accountNumber, ...rest, marketValue: worthOf(holding) };
      };
      return session.output.json(holdings.map(asJson), options.outfile);
    },
  });
}
