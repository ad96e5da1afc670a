import {
  accountLabel,
  addDays,
  BankingError,
  type Capability,
  type Day,
  dayAt,
  isBankingError,
  type QueryType,
} from "@banking-tool/sdk";
import { selectMatching } from "../accounts/accounts.ts";
import { type AccountSelector, describeSelector, matchesSelector } from "../accounts/selector.ts";
import { withRemedy } from "../attention/remedy.ts";
import type { Environment } from "../environment.ts";
import { withSession } from "../providers/session.ts";
import { type StoredAccount, selectAccounts } from "../store/accounts.ts";
import { selectRaisedItems } from "../store/attention.ts";
import type { Queryable } from "../store/database.ts";
import { saveFetchFailure, selectFetchFailures } from "../store/fetch-failures.ts";
import { insertJob, type NewJob, saveJob, selectJobs } from "../store/jobs.ts";
import { type StoredUser, selectUsers } from "../store/users.ts";
import type { StoredJob } from "./job.ts";
import { jobErrorOf } from "./outcomes.ts";
import { unavailable } from "./servable.ts";

export type PlannedQuery = Pick<NewJob, "type" | "userId" | "accountId" | "request">;

export interface QueryWishes {
  accounts?: AccountSelector;
  types: readonly QueryType[];
  from?: Day;
  to?: Day;
  /** Where each account's transactions resume, for those that were fetched before. */
  resume?: ReadonlyMap<string, Day | undefined>;
}

export interface QueryPlan {
  queries: PlannedQuery[];
  /** What was asked of an account that cannot do it. */
  skipped: { type: QueryType; accountId: string; error: BankingError }[];
  /** Users whose provider could not even be asked. */
  failures: BankingError[];
  warnings: string[];
}

/** Works out which queries the wishes come to, asking each provider what its accounts can do. */
export async function planQueries(env: Environment, wishes: QueryWishes): Promise<QueryPlan> {
  const { user: _user, ...narrowing } = wishes.accounts ?? {};
  const wholeLogins = describeSelector(narrowing) === "";
  const all = await selectAccounts(env.db);
  const accounts = wholeLogins ? all : selectMatching(all, wishes.accounts);
  const plan: QueryPlan = { queries: [], skipped: [], failures: [], warnings: [] };
  const users = (await selectUsers(env.db)).filter((user) => matchesUser(user, wishes.accounts));
  const failures = await selectFetchFailures(env.db);
  for (const user of users) {
    const own = accounts.filter((account) => account.userId === user.id);
    if (own.length === 0 && !wholeLogins) continue;
    const failure = await planUser(env, user, own, { ...wishes, wholeLogins }, plan).catch((error: unknown) => {
      if (!isBankingError(error)) throw error;
      plan.failures.push(new BankingError(error.code, `${user.name}: ${error.message}`));
      return { error: jobErrorOf(error) };
    });
    const query = { userId: user.id, type: "planning" };
    const failedBefore = failures.some(({ userId, type }) => userId === user.id && type === query.type);
    if (failure || failedBefore) await env.db.transaction((tx) => saveFetchFailure(tx, query, failure ?? undefined));
  }
  if (plan.queries.length + plan.skipped.length + plan.failures.length > 0) return plan;
  const selection = describeSelector(wishes.accounts ?? {});
  const message = `No account ${selection ? `with ${selection} ` : ""}has a bank or an inbox to ask.`;
  // A user may only be waiting for a consent, which brings its accounts.
  const waiting = (await selectRaisedItems(env.db)).find(
    ({ userId, remedy }) => remedy.action === "authorize" && users.some(({ id }) => id === userId),
  );
  throw withRemedy(new BankingError("no-such-account", message), waiting?.remedy ?? { action: "add-source" });
}

function matchesUser(user: StoredUser, selector: AccountSelector = {}): boolean {
  return matchesSelector({ user: user.name }, { user: selector.user });
}

function planUser(
  env: Environment,
  user: StoredUser,
  accounts: readonly StoredAccount[],
  wishes: QueryWishes & { wholeLogins: boolean },
  plan: QueryPlan,
): Promise<void> {
  return withSession(env, user, {}, async ({ definition, call, present }) => {
    if (definition.collects && wishes.wholeLogins && (accounts.length === 0 || wishes.resume)) {
      plan.queries.push({ type: "collect", userId: user.id, request: {} });
      return;
    }
    if (accounts.length === 0)
      plan.warnings.push(`"${user.name}" has no accounts, so nothing is fetched for it. Add one.`);
    for (const account of accounts) {
      for (const type of wishes.types) {
        const capability = await call((provider) => provider.updateJob({ type, account: present(account) }));
        if (!capability.available) {
          plan.skipped.push({ type, accountId: account.id, error: unavailable(type, account, capability) });
          continue;
        }
        const today = dayAt(env.now(), user.timeZone);
        const request = type === "transactions" ? rangeFor(account, wishes, capability, today, plan.warnings) : {};
        plan.queries.push({ type, userId: user.id, accountId: account.id, request });
      }
    }
  });
}

function rangeFor(
  account: StoredAccount,
  wishes: QueryWishes,
  { limits }: Capability,
  today: Day,
  warnings: string[],
): { from?: Day; to?: Day } {
  const from = wishes.from ?? wishes.resume?.get(account.id);
  const earliest = limits.historyDays === undefined ? undefined : addDays(today, -limits.historyDays);
  if (!from || !earliest || from >= earliest) return { from, to: wishes.to };
  const gap = `the days from ${from} to ${addDays(earliest, -1)}`;
  warnings.push(`Account ${accountLabel(account)}: the bank may no longer have ${gap}. A file can fill the gap.`);
  return { from: wishes.from ?? earliest, to: wishes.to };
}

interface Origin {
  app: string;
  schedule?: string;
  now: Date;
}

export async function enqueueQueries(
  tx: Queryable,
  queries: readonly PlannedQuery[],
  origin: Origin,
): Promise<StoredJob[]> {
  const jobs: StoredJob[] = [];
  for (const query of queries) jobs.push(await enqueueQuery(tx, query, origin));
  return jobs;
}

/** An application's identical waiting query is not enqueued twice. */
export async function enqueueQuery(tx: Queryable, query: PlannedQuery, origin: Origin): Promise<StoredJob> {
  const fingerprint = JSON.stringify([query.type, query.accountId, query.request.from, query.request.to]);
  const waiting = await selectJobs(tx, { statuses: ["waiting"], userId: query.userId });
  const same = waiting.find((job) => job.app === origin.app && job.fingerprint === fingerprint);
  if (!same) return insertJob(tx, { ...query, fingerprint, app: origin.app, schedule: origin.schedule }, origin.now);
  const renewed = { ...same, schedule: origin.schedule ?? same.schedule, notBefore: undefined };
  await saveJob(tx, renewed);
  return renewed;
}
