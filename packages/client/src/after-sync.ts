import { type RunResult, runChild } from "@banking-tool/core";
import { transactionJson } from "@banking-tool/plugin-json";
import { detailsOf, oneLine } from "@banking-tool/sdk";

const TIMEOUT_MS = 10 * 60_000;

/** Runs the user's command if the sync brought new rows, giving them as JSON. Its failure joins the run's. */
export async function afterSync(command: string | undefined, result: RunResult): Promise<void> {
  if (!command || !result.deliveries.some(({ added }) => added > 0)) return;
  const accounts = new Map(result.context.accounts.map((account) => [account.id, account]));
  const transactions = result.deliveries
    .flatMap((delivery) => [...delivery.plan()])
    .filter(({ outcome }) => outcome === "added")
    .map(({ transaction, accountId }) => transactionJson(transaction, accounts.get(accountId) ?? { id: accountId }));
  const input = JSON.stringify({
    transactions,
    accounts: [...accounts.values()].map(detailsOf),
    imports: result.deliveries,
  });
  const { failure, stderr } = await runChild(command, { input: `${input}\n`, timeoutMs: TIMEOUT_MS });
  if (!failure) return;
  const said = oneLine(stderr).trim().slice(-500);
  const message = `The afterSync command ${failure}${said && `: ${said}`}. The rows are stored; it will not get them again.`;
  result.failures.push({ code: "after-sync-failed", message });
}
