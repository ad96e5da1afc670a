import type { QueryType } from "@banking-tool/sdk";
import type { AccountSelector } from "../accounts/selector.ts";
import { checkRange } from "../date-range.ts";
import type { Environment } from "../environment.ts";
import type { History } from "../history/history.ts";
import type { StoredJob } from "./job.ts";
import { jobErrorOf } from "./outcomes.ts";
import { enqueueQueries, planQueries, type QueryPlan } from "./plan-queries.ts";
import { runTasks } from "./run.ts";
import type { RunResult } from "./run-result.ts";

export interface SyncOptions {
  accounts?: AccountSelector;
  /** Fetch from this day, and not from where each account's history ends. */
  from?: string;
  signal?: AbortSignal;
}

/** Balances, and the transactions since last time, into the history. No payment is touched. */
export async function sync(env: Environment, history: History, options: SyncOptions): Promise<RunResult> {
  const plan = await planSync(env, history, { ...options, balance: true, transactions: true });
  const jobs = await env.db.transaction((tx) => enqueueQueries(tx, plan.queries, { app: env.app, now: env.now() }));
  return runPlanned(env, jobs, [plan], options.signal);
}

export async function planSync(
  env: Environment,
  history: History,
  wishes: SyncOptions & { balance: boolean; transactions: boolean },
): Promise<QueryPlan> {
  const types: QueryType[] = [];
  if (wishes.balance) types.push("balance");
  if (wishes.transactions) types.push("transactions", "holdings");
  const coverage = wishes.transactions ? await history.coverage(wishes.accounts) : [];
  const resume = new Map(coverage.map((entry) => [entry.accountId, entry.resumeFrom]));
  const plan = await planQueries(env, { accounts: wishes.accounts, types, resume, ...checkRange(wishes) });
  // Holdings are taken along where there are any; nobody asked for them.
  // A securities account may give nothing else, and then lacks nothing.
  const depots = new Set(plan.queries.filter(({ type }) => type === "holdings").map(({ accountId }) => accountId));
  const skipped = plan.skipped
    .filter(({ type, accountId }) => type !== "holdings" && !depots.has(accountId))
    .map(({ error }) => error);
  if (plan.queries.length === 0) plan.failures.push(...skipped);
  else plan.warnings.push(...skipped.map((error) => error.message));
  return plan;
}

/** Runs queries, and adds to the result what their planning had to say. */
export async function runPlanned(
  env: Environment,
  jobs: readonly StoredJob[],
  plans: readonly QueryPlan[],
  signal?: AbortSignal,
): Promise<RunResult> {
  const result = await runTasks(
    env,
    jobs.map((job) => ({ job, mode: "send" })),
    signal,
  );
  for (const plan of plans) {
    result.context.warnings.unshift(...plan.warnings);
    result.failures.unshift(...plan.failures.map((error) => jobErrorOf(error)));
  }
  return result;
}
