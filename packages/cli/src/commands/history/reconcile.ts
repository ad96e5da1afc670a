import type { Amount, Day } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand } from "../../command.ts";
import {
  amountOption,
  currencyOption,
  dayOption,
  jsonOption,
  type SelectorOptions,
  selectorOf,
  selectorOptions,
} from "../../options.ts";
import { reportChecks } from "./check-report.ts";

interface ReconcileOptions extends SelectorOptions {
  date: Day;
  balance: Amount;
  currency?: string;
  json?: boolean;
}

export function reconcileCommand(): Command {
  return defineCommand<ReconcileOptions>({
    usage: "reconcile",
    summary: "Enter a statement's balance, and check the account against it",
    details:
      "For accounts whose files have no balances. It takes two balances to check the rows between them. " +
      "`imports list` shows each, and `imports undo` takes it back.",
    options: [
      dayOption("--date <date>", "the day at whose end the statement shows it").makeOptionMandatory(),
      amountOption("--balance <amount>", "the balance; what you owe on a card is negative").makeOptionMandatory(),
      currencyOption("for an account that holds several"),
      jsonOption(),
      ...selectorOptions(),
    ],
    examples: ["reconcile --account card --date 2026-03-31 --balance -412.10"],
    async run(session, { date, balance: amount, currency, json, ...options }) {
      const { accounts, history } = await session.banking();
      const { id: accountId } = await accounts.one(selectorOf(options));
      const { delivery, check } = await history.reconcile({ accountId, date, amount, currency });
      session.messages.info(`Stored the balance as import ${delivery.id}.`);
      await reportChecks(session, [check], json);
    },
  });
}
