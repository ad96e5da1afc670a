import { type Context, detailsOf, type Statement, withAnswers } from "@banking-tool/sdk";
import { type AccountChoice, AccountResolver } from "../accounts/resolver.ts";
import { type Delivery, recordDelivery } from "../history/index.ts";
import { settleByReports, settleByStatement } from "../payments/settle.ts";
import type { RememberedOptions, StoredAccount } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";

export interface Incoming {
  context: Context;
  /** The importer's or provider's name. */
  format: string;
  file?: string;
  hash?: string;
  user?: { id: string; name: string };
  choice?: AccountChoice;
  /** Options to remember for the accounts, by source. */
  remember?: Record<string, RememberedOptions>;
}

export interface Stored {
  delivery: Delivery;
  /** What was delivered, each statement with its account's id and details. */
  context: Context;
  newAccounts: StoredAccount[];
}

/** The one way into the history, for downloads and files alike. It also settles the payments that they show. */
export async function storeDelivery(tx: Queryable, incoming: Incoming, now: Date): Promise<Stored> {
  const { context, format, file, hash, user } = incoming;
  const owner = user && { id: user.id, name: user.name, isFolder: file !== undefined };
  const resolver = await AccountResolver.open(tx, context.accounts, incoming.choice ?? {}, owner);
  const statements: { accountId: string; statement: Statement }[] = [];
  for (const given of context.accounts) {
    const account = await resolver.resolve(given);
    const source = given.source ?? format;
    if (incoming.remember) await resolver.save(remembering(account, incoming.remember));
    const statement = { ...given, ...detailsOf(account), currency: given.currency ?? account.currency, source };
    if (statement.currency) {
      for (const row of statement.transactions) row.currency ??= statement.currency;
      for (const balance of statement.balances) balance.currency ??= statement.currency;
    }
    statements.push({ accountId: account.id, statement });
  }
  resolver.refuseIgnoredChoice();
  let warnings = context.warnings;
  for (const { accountId, statement } of statements) {
    warnings = warnings.concat(await settleByStatement(tx, accountId, statement, now));
  }
  warnings = warnings.concat(await settleByReports(tx, context.paymentReports, now));
  const origin = { file, hash, user: user?.name, format, at: now };
  const delivery = await recordDelivery(tx, { ...origin, statements, securities: context.securities, warnings });
  return {
    delivery,
    context: { ...context, accounts: statements.map(({ statement }) => statement), warnings: delivery.warnings },
    newAccounts: resolver.created,
  };
}

function remembering(account: StoredAccount, remember: Record<string, RememberedOptions>): StoredAccount {
  const readOptions = { ...account.readOptions };
  for (const [source, options] of Object.entries(remember)) {
    readOptions[source] = withAnswers({ ...readOptions[source], ...(options.columns && { columns: {} }) }, options);
  }
  return { ...account, readOptions };
}
