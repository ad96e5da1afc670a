import { accountLabel, type Host, type ProviderUser, quote, type Results } from "@banking-tool/sdk";
import type { AccountFetch } from "./account-fetch.ts";
import { isStale } from "./coverage.ts";
import { findListed, keyOf } from "./identity.ts";
import type { ListedAccount } from "./reply.ts";
import { describeErrors, type ServerError } from "./server-errors.ts";

/** One item for each bank whose connection has an error. Every reply lists them all, whichever account was asked for. */
export function reportConnections(host: Host, errors: readonly ServerError[]): Promise<void> {
  const banks = new Set(errors.flatMap(({ bankName }) => bankName ?? []));
  const notices = [...banks].map((bank) => {
    const said = describeErrors(errors.filter(({ bankName }) => bankName === bank));
    const message = `SimpleFIN reports an error for ${bank}: ${said} Repair that connection on the server's website.`;
    return { key: bank, message, remedy: { action: "visit" as const } };
  });
  return host.attention.replace("connection-error", notices);
}

/** Keeps an item for as long as the account's feed is stale. Returns it as a warning too. */
export async function reportStaleFeed(host: Host, { account, asOf }: AccountFetch): Promise<string[]> {
  if (!asOf) return [];
  if (!isStale(asOf, host.today())) {
    await host.attention.clear("stale-feed", account.id);
    return [];
  }
  const subject = `account ${accountLabel(account)}${account.bankName ? ` at ${account.bankName}` : ""}`;
  const advice = "Check its connection on the server's website. The days since are fetched once it has caught up.";
  const message = `SimpleFIN's data for ${subject} is stale: it dates from ${asOf}. ${advice}`;
  const remedy = { action: "visit" as const };
  await host.attention.raise({ code: "stale-feed", key: account.id, accountId: account.id, message, remedy });
  return [message];
}

/** Warns once of each, since the user may have removed an account on purpose. */
export async function announceNewAccounts(
  host: Host,
  { accounts, name }: ProviderUser,
  listed: readonly ListedAccount[],
  results: Results,
): Promise<string[]> {
  const known = new Set(accounts.map((account) => findListed(listed, account, accounts)));
  const warnings: string[] = [];
  for (const account of listed.filter((candidate) => !known.has(candidate))) {
    const key = `announced/${keyOf(account)}`;
    if (await host.data.get(key)) continue;
    results.remember(key, true);
    const advice = `\`banking-tool user refresh ${name}\` adds it.`;
    warnings.push(`SimpleFIN also offers the account ${quote(account.name ?? account.id)}. ${advice}`);
  }
  return warnings;
}
