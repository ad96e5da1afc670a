import { BankingError, isBankingError, quote, UsageError } from "@banking-tool/sdk";
import { selectMatching } from "../accounts/accounts.ts";
import { type AccountSelector, describeSelector } from "../accounts/selector.ts";
import type { Environment } from "../environment.ts";
import type { History } from "../history/history.ts";
import { needsPerson, type StoredJob } from "../queue/job.ts";
import { recoverJobs } from "../queue/lease.ts";
import { enqueueQueries, type QueryPlan } from "../queue/plan-queries.ts";
import { LONGEST_PAUSE_MS } from "../queue/record-query.ts";
import type { RunResult } from "../queue/run-result.ts";
import { planSync, runPlanned } from "../queue/sync.ts";
import { selectAccounts } from "../store/accounts.ts";
import { selectJobs } from "../store/jobs.ts";
import { deleteSchedule, saveSchedule, selectSchedules } from "../store/schedules.ts";
import { selectUsers } from "../store/users.ts";
import { isElsewhere } from "../users/machine.ts";
import { checkTimeZone } from "../users/settings.ts";
import { isResting } from "../users/stop-login.ts";
import { intervalMs, isAheadOfClock, nextDue, type Schedule } from "./schedule.ts";

export interface NewSchedule {
  name: string;
  accounts?: AccountSelector;
  /** One of the two: a cron expression, or an interval such as `6h`, which is first due at once. */
  cron?: string;
  every?: string;
  /** With neither, both are fetched. */
  balance?: boolean;
  transactions?: boolean;
  /** By default this machine's. */
  timeZone?: string;
}

export interface ScheduleRun extends RunResult {
  /** The names of the schedules whose due time this run took. */
  schedules: string[];
}

/** Fetching at set times. A schedule never sends a payment. */
export class Schedules {
  readonly #env: Environment;
  readonly #history: History;

  /** @internal */
  constructor(env: Environment, history: History) {
    this.#env = env;
    this.#history = history;
  }

  list(): Promise<Schedule[]> {
    return selectSchedules(this.#env.db);
  }

  async add({ name, cron, every, accounts = {}, balance, transactions, timeZone }: NewSchedule): Promise<Schedule> {
    const { db, app, now } = this.#env;
    if (!name.trim()) throw new UsageError("bad-name", "A schedule needs a name.");
    if ((cron === undefined) === (every === undefined))
      throw new UsageError("bad-schedule", "Give either --cron or --every.");
    if (every !== undefined) intervalMs(every);
    const schedule: Schedule = {
      name,
      app,
      accounts,
      cron,
      every,
      balance: balance || !transactions,
      transactions: transactions || !balance,
      timeZone: checkTimeZone(timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone),
      nextDueAt: now().toISOString(),
    };
    schedule.plannedAt = schedule.nextDueAt;
    if (cron !== undefined) schedule.nextDueAt = await nextDue(schedule, now());
    // An inbox may have no accounts yet.
    if (describeSelector({ ...accounts, user: undefined })) selectMatching(await selectAccounts(db), accounts);
    await db.transaction(async (tx) => {
      if ((await selectSchedules(tx)).some((other) => other.name === name)) {
        throw new BankingError("schedule-exists", `There is a schedule ${quote(name)} already. Remove it first.`);
      }
      await saveSchedule(tx, schedule);
    });
    return schedule;
  }

  async remove(name: string): Promise<void> {
    if (await this.#env.db.transaction((tx) => deleteSchedule(tx, name))) return;
    throw new BankingError("no-such-schedule", `There is no schedule ${quote(name)}.`);
  }

  /** Does what is due, and what an earlier run of a schedule left unfinished. Each due time runs once, whoever runs it. */
  async run({ signal }: { signal?: AbortSignal } = {}): Promise<ScheduleRun> {
    const env = this.#env;
    await recoverJobs(env);
    const taken = new Map<string, QueryPlan>();
    const now = env.now();
    for (const schedule of await this.list()) {
      const isDue = schedule.nextDueAt <= now.toISOString() || isAheadOfClock(schedule, now);
      const plan = isDue && (await this.#takeDueTime(schedule));
      if (plan) taken.set(schedule.name, plan);
    }
    const jobs = await this.#jobsToRun(new Set(taken.keys()), now);
    const result = await runPlanned(env, jobs, [...taken.values()], signal);
    for (const name of new Set([...taken.keys(), ...jobs.flatMap((job) => job.schedule ?? [])])) {
      const own = new Set(jobs.filter((job) => job.schedule === name).map((job) => job.id));
      const failure = taken.get(name)?.failures[0] ?? result.failures.find(({ jobId }) => !jobId || own.has(jobId));
      if (failure?.code === "interrupted") continue;
      // A retry between due times says nothing of whether the schedule can be planned.
      const planning = taken.has(name) ? { unplanned: taken.get(name)?.queries.length === 0 } : {};
      await this.#record(name, { lastError: failure?.message, ...planning });
    }
    return { ...result, schedules: [...taken.keys()] };
  }

  /** The jobs of the schedules that were just due, and earlier ones whose pause is over. */
  async #jobsToRun(due: ReadonlySet<string>, now: Date): Promise<StoredJob[]> {
    const env = this.#env;
    const names = new Set((await this.list()).map(({ name }) => name));
    const idle = (await selectUsers(env.db)).filter(
      (user) => ((user.halt || isResting(user, now)) && due.size === 0) || isElsewhere(env, user),
    );
    return (await selectJobs(env.db, { statuses: ["waiting"] })).filter((job) => {
      if (!names.has(job.schedule ?? "") || idle.some(({ id }) => id === job.userId)) return false;
      if (!job.notBefore) return true;
      const pause = Date.parse(job.notBefore) - now.getTime();
      // A pause longer than any that we set comes from a wrong clock.
      return !needsPerson(job) && (pause <= 0 || pause > 2 * LONGEST_PAUSE_MS);
    });
  }

  /** Moving the due time on and enqueueing its jobs are one step. Undefined when another runner took it. */
  async #takeDueTime(schedule: Schedule): Promise<QueryPlan | undefined> {
    const env = this.#env;
    const plan = await planSync(env, this.#history, schedule).catch((error: unknown): QueryPlan => {
      if (!isBankingError(error)) throw error;
      const failure = new BankingError(error.code, `Schedule ${quote(schedule.name)}: ${error.message}`);
      return { queries: [], skipped: [], warnings: [], failures: [failure] };
    });
    const now = env.now();
    const nextDueAt = await nextDue(schedule, now);
    return env.db.transaction(async (tx) => {
      const current = (await selectSchedules(tx)).find(({ name }) => name === schedule.name);
      if (current?.nextDueAt !== schedule.nextDueAt) return undefined;
      await saveSchedule(tx, { ...current, nextDueAt, lastRunAt: now.toISOString(), plannedAt: now.toISOString() });
      await enqueueQueries(tx, plan.queries, { app: schedule.app, schedule: schedule.name, now });
      return plan;
    });
  }

  #record(name: string, changes: Partial<Schedule>): Promise<void> {
    return this.#env.db.transaction(async (tx) => {
      const schedule = (await selectSchedules(tx)).find((candidate) => candidate.name === name);
      if (schedule) await saveSchedule(tx, { ...schedule, ...changes });
    });
  }
}
