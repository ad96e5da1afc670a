import { accountLabel, type Context } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand } from "../../command.ts";
import type { Session } from "../../session.ts";

const ADVICE = "Set a default with `banking-tool currency CODE`, or one account's with `account edit --currency CODE`.";

export function currencyCommand(): Command {
  return defineCommand<object, [string | undefined]>({
    usage: "currency [code]",
    summary: "Show or set the default currency",
    details: "It is the currency of every account that has none of its own, and is kept in config.yaml.",
    examples: ["currency EUR"],
    async run(session, _options, code) {
      const banking = await session.banking();
      if (code) await banking.setDefaultCurrency(code);
      if (banking.defaultCurrency) await session.output.write(`${banking.defaultCurrency}\n`);
      else session.messages.info("There is no default currency.");
    },
  });
}

export function warnOfMissingCurrency(session: Session, figures: readonly { currency: string | null }[]): void {
  if (figures.some(({ currency }) => currency === null)) {
    session.messages.warn(`Some amounts have no currency, and are summed apart. ${ADVICE}`);
  }
}

/** The ids of those that have a row without one. */
export function accountsWithoutCurrency({ accounts }: Context): string[] {
  return accounts.flatMap(({ id, transactions }) => (id && transactions.some((row) => !row.currency) ? id : []));
}

/** After an import into these accounts: asks for the default currency if one needs it, or says how to set it. */
export async function settleCurrency(session: Session, ids: readonly string[]): Promise<void> {
  const banking = await session.banking();
  if (banking.defaultCurrency || ids.length === 0) return;
  const lacking = (await banking.accounts.find()).filter(({ id, currency }) => !currency && ids.includes(id));
  if (lacking.length === 0) return;
  const problem = `Nothing says which currency ${lacking.map(accountLabel).join(" and ")} is in.`;
  const code = await session.prompt?.text(
    `${problem} Your default currency, such as EUR (Enter to leave it open)`,
    (typed) => (/^([a-z]{3})?$/i.test(typed.trim()) ? undefined : "Write a code of three letters."),
  );
  if (code?.trim()) await banking.setDefaultCurrency(code);
  else session.messages.warn(`${problem} ${ADVICE}`);
}
