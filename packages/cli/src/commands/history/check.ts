import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import { jsonOption, type SelectorOptions, selectorOf, selectorOptions } from "../../options.ts";
import { money } from "../../wording.ts";
import { reportChecks } from "./check-report.ts";

interface CheckOptions extends SelectorOptions {
  accept?: boolean;
  json?: boolean;
}

export function checkCommand(): Command {
  return defineCommand<CheckOptions>({
    usage: "check",
    summary: "Compare the history with the bank's balances",
    details:
      "Between two balances with only covered days in between, the rows must add up to their difference. " +
      "Exits 3 when they do not.",
    options: [
      new Option("--accept", "accept the differences and gaps found now; new ones will still show"),
      jsonOption(),
      ...selectorOptions(),
    ],
    examples: ["check", "check --account 1001 --accept"],
    async run(session, options) {
      const { accounts, history } = await session.banking();
      const selector = selectorOf(options);
      await accounts.select(selector);
      for (const known of options.accept ? await history.accept(selector) : []) {
        const what = known.amount === undefined ? "gap" : `difference of ${money(known)}`;
        session.messages.info(`Accepted the ${what} from ${known.from} to ${known.to}.`);
      }
      const checks = await history.check(selector);
      if (checks.length === 0) session.messages.info("There are no accounts to check.");
      await reportChecks(session, checks, options.json);
    },
  });
}
