import { type AccountCheck, type Difference, oneLine } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import { type Style, styled } from "../../messages.ts";
import { jsonOption, type SelectorOptions, selectorOf, selectorOptions } from "../../options.ts";
import { money } from "../../wording.ts";
import { forJson } from "./rows.ts";

interface CheckOptions extends SelectorOptions {
  accept?: boolean;
  json?: boolean;
}

const STYLES: Record<AccountCheck["status"], Style> = { agrees: "green", differs: "red", unverifiable: "yellow" };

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
      if (options.json) await session.output.json(checks.map(toJson));
      else await session.output.lines(checks.flatMap(linesOf));
      if (checks.length === 0) session.messages.info("There are no accounts to check.");
      if (checks.every(({ status }) => status !== "differs")) return;
      session.fail(
        "The history differs from the bank's balances. Import those days again, look at `banking-tool review`, " +
          "or accept the difference with `banking-tool check --accept`.",
      );
    },
  });
}

function toJson({ confirmed, differences, ...check }: AccountCheck): object {
  return { ...check, differences: differences.map(forJson), confirmed: confirmed.map(forJson) };
}

function linesOf({ accountId, accountNumber, status, differences, gaps, notes }: AccountCheck): string[] {
  const details = [
    ...differences.map(describeDifference),
    ...gaps.map(({ from, to }) => `Gap: no delivery covers ${from} to ${to}.`),
    ...notes,
  ];
  const heading = `${oneLine(accountNumber ?? `Account ${accountId}`)}: ${styled(process.stdout, STYLES[status], status)}`;
  return [heading, ...details.map((detail) => `  ${oneLine(detail)}`)].map((line) => `${line}\n`);
}

function describeDifference(difference: Difference): string {
  const { from, to } = difference;
  return `From ${from} to ${to}, the bank's balance moved by ${money(difference)} that no row accounts for.`;
}
