import type { Context, Transaction } from "@banking-tool/client";
import { InvalidArgumentError, Option } from "commander";

const KINDS: Record<string, Transaction["status"] | "any"> = {
  statement: "booked",
  notedstatement: "pending",
  none: "any",
};

export interface KindOptions {
  transactiontype?: Transaction["status"] | "any";
}

/** AqBanking 6's `-tt` and `-tc`. Its contexts also list orders as transactions; here those are never rows. */
export function kindOptions(): Option[] {
  const type = new Option("--transactiontype <type>", "-tt: statement (booked) or notedStatement (pending)").argParser(
    (text) => {
      const kind = KINDS[text.toLowerCase()];
      if (!kind) throw new InvalidArgumentError("Rows are statement or notedStatement. For orders, see `jobs list`.");
      return kind;
    },
  );
  return [type, new Option("--transactioncommand <command>").choices(["none"]).hideHelp()];
}

export function ofKind(context: Context, { transactiontype: kind = "any" }: KindOptions): Context {
  if (kind === "any") return context;
  const accounts = context.accounts.map((account) => ({
    ...account,
    transactions: account.transactions.filter((row) => row.status === kind),
  }));
  return { ...context, accounts };
}
