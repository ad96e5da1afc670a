import { addStatement, openBanking } from "@banking-tool/client";
import { onTestFinished } from "vitest";
import { withEmptyStore } from "./empty-store.ts";

/**
 * The library with one user "bank" and one account, whose provider does what the test says:
 * `script.answer(job, host, results)` gives each job's outcome, and `script.methods(host)` adds methods.
 */
export async function scriptedBank(script, options = {}) {
  const create = (user, host) => {
    const jobs = [];
    return {
      updateJob: ({ type }) => ({ available: ["transactions", "transfer"].includes(type), limits: {} }),
      addJob: (job) => void jobs.push(job),
      async execute(results) {
        for (const job of jobs) results.settle(job, (await script.answer?.(job, host, results)) ?? { status: "done" });
      },
      discoverAccounts: async () => ({ accounts: [{ accountNumber: "4711", currency: "EUR" }] }),
      ...script.methods?.(host, user),
    };
  };
  const provider = { name: "scripted", description: "Does as it is told", create, ...script.definition };
  const home = options.home ?? withEmptyStore();
  const banking = await openBanking({
    passphrase: "any phrase",
    plugins: [{ name: "scripted", apiVersion: 1, providers: [provider] }],
    timing: { retryDelaysMs: [1, 1] },
    ...options,
    home,
  });
  onTestFinished(() => banking.close());
  if ((await banking.users.list()).length === 0) await banking.users.add({ name: "bank", provider: "scripted" });
  const codes = async () => (await banking.status()).map(({ code }) => code);
  return { banking, home, codes };
}

/** Adds one row of today to the results. */
export function deliverRow(job, host, results, externalId) {
  const statement = addStatement(results.context, job.account);
  statement.coverage = { incremental: true };
  statement.transactions.push({ status: "booked", date: host.today(), amount: "-5", payee: externalId, externalId });
}
