import { BankingError, type ProviderJob } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { providerError } from "../providers/guard.ts";
import type { RunHooks } from "../providers/host.ts";
import { type ProviderSession, withSession } from "../providers/session.ts";
import { type StoredAccount, selectAccounts } from "../store/accounts.ts";
import { selectJobs } from "../store/jobs.ts";
import type { Claim, Task } from "./claim.ts";
import { isPayment } from "./job.ts";
import { Recorder } from "./recorder.ts";
import type { RunNews } from "./run-result.ts";

/**
 * Takes the claimed jobs through the provider's life cycle, stores what comes of them and adds it to
 * `news`. Returns the queries that met a passing fault.
 */
export async function converse(env: Environment, claim: Claim, news: RunNews, signal: AbortSignal): Promise<Task[]> {
  const recorder = new Recorder(env, claim, news);
  let committed: Promise<Task[]> | undefined;
  // Exactly once, and before the provider is asked to clean up.
  const commit = (error?: unknown): Promise<Task[]> => {
    committed ??= recorder.commit(error === undefined ? undefined : providerError(env, claim.user.provider, error));
    return committed;
  };
  const run: RunHooks = {
    checkLease: (tx) => claim.lease.check(tx),
    markSending: (job, state) => recorder.markSending(job.id, state),
  };
  return withSession(env, claim.user, { run, signal }, async (session) => {
    if ((await addJobs(env, claim, session, recorder)) === 0) return commit();
    try {
      const results = recorder.results(session.guard.watchdog);
      return await session.call((provider) => provider.execute(results)).then(() => commit(), commit);
    } finally {
      await session
        .call((provider) => provider.resetQueue?.())
        .catch((error: BankingError) => env.log.warn({ user: claim.user.name }, error.message));
    }
  }).catch(commit);
}

/** Returns how many jobs the provider took. */
async function addJobs(env: Environment, claim: Claim, session: ProviderSession, recorder: Recorder): Promise<number> {
  const accounts = await selectAccounts(env.db);
  const unknown = await selectJobs(env.db, { userId: claim.user.id, statuses: ["unknown"] });
  let taken = 0;
  for (const task of claim.tasks) {
    const othersUnknown = unknown.some((other) => other.id !== task.job.id);
    const account = accounts.find((candidate) => candidate.id === task.job.accountId);
    session.guard.holdsPayment ||= isPayment(task.job);
    try {
      await session.call((provider) => provider.addJob(toProviderJob(task, session, account, othersUnknown)));
      taken++;
    } catch (error) {
      recorder.settle(task.job.id, { status: "not-sent", error: error as BankingError });
    }
  }
  return taken;
}

function toProviderJob(
  { job, mode }: Task,
  session: ProviderSession,
  stored: StoredAccount | undefined,
  othersUnknown: boolean,
): ProviderJob {
  const { id, type, state, sentAt } = job;
  const { from, to, order } = job.request;
  if (type === "collect") return { id, type, mode: "send" };
  if (!stored) throw new BankingError("no-such-account", "The job's account has been removed.");
  const account = session.present(stored);
  if (type !== "transfer" && type !== "debitnote") return { id, type, mode: "send", account, from, to };
  if (!order) throw new BankingError("no-order", "The job has been deleted.");
  const status = job.status === "pending" || job.status === "unknown" ? job.status : "waiting";
  return { id, type, mode, status, account, order, state, sentAt, othersUnknown };
}
