import {
  BankingError,
  type Context,
  createContext,
  type DeliveredFile,
  type Json,
  type Outcome,
  type ProviderJob,
  type Results,
} from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import type { RunHooks } from "../providers/host.ts";
import { blame, type Session, withSession } from "../providers/session.ts";
import { type StoredAccount, selectAccounts } from "../store/accounts.ts";
import { changeJob, selectJobs } from "../store/jobs.ts";
import { hasSeenFile } from "../store/users.ts";
import type { Claim, Task } from "./claim.ts";
import { isPayment } from "./job.ts";
import type { Report } from "./outcomes.ts";
import { recordPayment } from "./record-payment.ts";

/** All that came of one conversation with a provider. */
export interface Harvest {
  context: Context;
  files: DeliveredFile[];
  remembered: Map<string, Json>;
  reports: Map<string, Report>;
  /** The payments that were marked as sending. */
  marked: Set<string>;
  /** The reports that are stored already. */
  recorded: Set<Report>;
  /** What the provider threw, if it did. */
  failure?: BankingError;
}

/** Takes the claimed jobs through the provider's life cycle. `commit` is called exactly once, as early as can be. */
export async function converse<Committed>(
  env: Environment,
  claim: Claim,
  signal: AbortSignal | undefined,
  commit: (harvest: Harvest) => Promise<Committed>,
): Promise<Committed> {
  const harvest: Harvest = {
    context: createContext(),
    files: [],
    remembered: new Map(),
    reports: new Map(),
    marked: new Set(),
    recorded: new Set(),
  };
  let committed: Promise<Committed> | undefined;
  const finish = (error?: unknown): Promise<Committed> => {
    if (error !== undefined) harvest.failure ??= blame(env, { name: claim.user.provider }, error);
    committed ??= commit(harvest);
    return committed;
  };
  const run: RunHooks = {
    checkLease: (tx) => claim.lease.check(tx),
    markSending: (job, state) => markSending(env, claim, harvest, job.id, state),
  };
  return withSession(env, claim.user, { run, signal }, async (session) => {
    if ((await addJobs(env, claim, session, harvest)) === 0) return finish();
    try {
      return await session
        .call((provider) => provider.execute(resultsFor(env, claim, harvest)))
        .then(() => finish(), finish);
    } finally {
      await session
        .call((provider) => provider.resetQueue?.())
        .catch((error: BankingError) => env.log.warn({ user: claim.user.name }, error.message));
    }
  }).catch(finish);
}

/** Returns how many jobs the provider took. */
async function addJobs(env: Environment, claim: Claim, session: Session, harvest: Harvest): Promise<number> {
  const accounts = await selectAccounts(env.db);
  const unknown = await selectJobs(env.db, { userId: claim.user.id, statuses: ["unknown"] });
  for (const task of claim.tasks) {
    const othersUnknown = unknown.some((other) => other.id !== task.job.id);
    const account = accounts.find((candidate) => candidate.id === task.job.accountId);
    await session
      .call((provider) => provider.addJob(toProviderJob(task, session, account, othersUnknown)))
      .catch((error: BankingError) => harvest.reports.set(task.job.id, { status: "not-sent", error }));
  }
  return claim.tasks.length - harvest.reports.size;
}

function toProviderJob(
  { job, mode }: Task,
  session: Session,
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

function resultsFor(env: Environment, { user }: Claim, harvest: Harvest): Results {
  return {
    context: harvest.context,
    addFile: (file) => void harvest.files.push(file),
    hasFile: (hash) => hasSeenFile(env.db, user.id, hash),
    remember: (key, value) => void harvest.remembered.set(key, value),
    settle: (job, outcome) => void harvest.reports.set(job.id, toReport(env, user.provider, outcome)),
  };
}

function toReport(env: Environment, provider: string, outcome: Outcome): Report {
  const { status, state } = outcome;
  switch (outcome.status) {
    case "done":
    case "pending":
    case "cancelled":
      return { status, state, message: outcome.message && env.concealer.clean(outcome.message) };
    case "rejected":
    case "not-sent":
    case "unknown":
      return { status, state, error: blame(env, { name: provider }, outcome.error ?? "it gave no reason") };
    default:
      throw new TypeError(`"${status}" is not an outcome`);
  }
}

/** The point of no return: once this has committed, the payment is never sent afresh. */
async function markSending(env: Environment, claim: Claim, harvest: Harvest, id: string, state?: Json): Promise<void> {
  // Earlier payments' answers are stored now, so that a crash leaves no more than this one unknown.
  const answered = claim.tasks.flatMap((task) => {
    const report = harvest.reports.get(task.job.id);
    return report && isPayment(task.job) && !harvest.recorded.has(report) ? { task, report } : [];
  });
  await env.db.transaction(async (tx) => {
    await claim.lease.check(tx);
    for (const { task, report } of answered) await recordPayment(tx, claim, task, report, env.now());
    const [job] = await selectJobs(tx, {
      ids: [id],
      leaseToken: claim.lease.token,
      statuses: ["running"],
      payments: true,
    });
    if (!job || harvest.reports.has(id)) {
      throw new BankingError("not-sendable", `Job ${id} must not be sent: it is not a payment that waits to be.`);
    }
    const now = env.now();
    await changeJob(tx, job, { status: "sending", state, sentAt: now.toISOString() }, "about to leave", now);
  });
  harvest.marked.add(id);
  for (const { report } of answered) harvest.recorded.add(report);
}
