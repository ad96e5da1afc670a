import { type NewRows, runChild } from "@banking-tool/core";
import { transactionJson } from "@banking-tool/plugin-json";
import { oneLine } from "@banking-tool/sdk";

const TIMEOUT_MS = 10 * 60_000;

/** Runs the user's `afterSync` command with the new rows as JSON, and throws unless it succeeds. */
export async function runAfterSync(command: string, news: readonly NewRows[]): Promise<void> {
  const accounts = new Map(news.flatMap(({ accounts }) => accounts).map((account) => [account.id, account]));
  const transactions = news
    .flatMap(({ rows }) => rows)
    .map(({ transaction, accountId }) => transactionJson(transaction, accounts.get(accountId) ?? { id: accountId }));
  const imports = news.map(({ delivery }) => delivery);
  const input = JSON.stringify({ transactions, accounts: [...accounts.values()], imports });
  const { failure, stderr } = await runChild(command, { input: `${input}\n`, timeoutMs: TIMEOUT_MS });
  const said = oneLine(stderr).trim().slice(-500);
  if (failure) throw new Error(`The afterSync command ${failure}${said && `: ${said}`}.`);
}
