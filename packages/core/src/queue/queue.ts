import {
  BankingError,
  type Capability,
  type JobType,
  PAYMENT_TYPES,
  type PreparedOrder,
  QUERY_TYPES,
  type QueryType,
  quote,
  UsageError,
} from "@banking-tool/sdk";
import type { AccountSelector } from "../accounts/selector.ts";
import { withRemedy } from "../attention/remedy.ts";
import { checkRange } from "../date-range.ts";
import type { Environment } from "../environment.ts";
import { idBefore, limitOf, type Page, type PageOptions, pageOf } from "../paging.ts";
import { checkOrder, enqueuePayment } from "../payments/enqueue-payment.ts";
import { type PaymentRequest, readRequest, refuseUnknownFields } from "../payments/request.ts";
import { refuseWhileStillThere } from "../payments/resolve.ts";
import { confirmRestore } from "../payments/restore.ts";
import { withSession } from "../providers/session.ts";
import { type JobQuery, selectEventsOf, selectJobs } from "../store/jobs.ts";
import { chooseTasks, type ExecuteOptions } from "./choose-tasks.ts";
import {
  archive,
  cancel,
  type Intervention,
  intervene,
  type Resolution,
  remove,
  requireOwn,
  resolve,
  retry,
} from "./interventions.ts";
import {
  type Job,
  type JobEvent,
  QUEUE_NAMES,
  type QueuedPayment,
  type QueuedQuery,
  type QueueName,
  STATUSES_OF,
} from "./job.ts";
import { recoverJobs } from "./lease.ts";
import { enqueueQueries, enqueueQuery, planQueries } from "./plan-queries.ts";
import { presentJob, presentJobs } from "./present.ts";
import { runTasks } from "./run.ts";
import type { RunResult } from "./run-result.ts";
import { type AccountRef, requireServable, unavailable } from "./servable.ts";

export interface QueryRequest {
  type: QueryType;
  account: AccountRef | undefined;
  /** For transactions: `YYYY-MM-DD` or `YYYYMMDD`, both included. */
  from?: string;
  to?: string;
}

const QUERY_FIELDS: Record<keyof QueryRequest, 1> = { type: 1, account: 1, from: 1, to: 1 };

export interface BulkRequest {
  accounts?: AccountSelector;
  types: readonly QueryType[];
  from?: string;
  to?: string;
  /** Do not fail when none of the accounts can do a type. */
  ignoreUnsupported?: boolean;
}

/** The four queues: enqueued, pending, finished and archived. */
export class Queue {
  readonly #env: Environment;

  /** @internal */
  constructor(env: Environment) {
    this.#env = env;
  }

  /** Whether the account can do this kind of job, and within what limits. The bank is not asked. */
  async check(request: { type: JobType; account: AccountRef | undefined }): Promise<Capability> {
    const type = checkType(request.type);
    const { account, user } = await requireServable(this.#env.db, request.account);
    return withSession(this.#env, user, {}, ({ call, present }) =>
      call((provider) => provider.updateJob({ type, account: present(account) })),
    );
  }

  /** Adds a job. Nothing is sent until `execute`. A field that the request's type lacks is refused. */
  enqueue(request: PaymentRequest): Promise<QueuedPayment>;
  enqueue(request: QueryRequest): Promise<QueuedQuery>;
  enqueue(request: QueryRequest | PaymentRequest): Promise<Job>;
  async enqueue(request: QueryRequest | PaymentRequest): Promise<Job> {
    const { db, app, now } = this.#env;
    const servable = await requireServable(db, request.account);
    if (isPaymentRequest(request))
      return presentJob(db, await enqueuePayment(this.#env, servable, readRequest(request)));
    const capability = await this.check(request);
    refuseUnknownFields(request, QUERY_FIELDS);
    if (!capability.available) throw unavailable(request.type, servable.account, capability);
    const range = request.type === "transactions" ? checkRange(request) : {};
    const query = { type: request.type, userId: servable.user.id, accountId: servable.account.id, request: range };
    return presentJob(db, await db.transaction((tx) => enqueueQuery(tx, query, { app, now: now() })));
  }

  /** Makes every check of `enqueue` on a payment and queues nothing. A key that is in use gives its job. */
  async preview(request: PaymentRequest): Promise<{ prepared: PreparedOrder } | { repeatOf: QueuedPayment }> {
    await recoverJobs(this.#env);
    const checked = await checkOrder(
      this.#env,
      await requireServable(this.#env.db, request.account),
      readRequest(request),
    );
    return checked.repeatOf
      ? { repeatOf: await presentJob<QueuedPayment>(this.#env.db, checked.repeatOf) }
      : { prepared: checked.prepared };
  }

  /** Enqueues queries for all the selected accounts that can do them. `errors` are users that could not be asked. */
  async request(request: BulkRequest): Promise<{ jobs: Job[]; warnings: string[]; errors: string[] }> {
    const { db, app, now } = this.#env;
    const plan = await planQueries(this.#env, {
      accounts: request.accounts,
      types: request.types,
      ...checkRange(request),
    });
    const isServed = (type: QueryType): boolean => plan.queries.some((query) => query.type === type);
    const unserved = plan.skipped.find(({ type }) => !isServed(type));
    if (unserved && !request.ignoreUnsupported) throw unserved.error;
    const jobs = await db.transaction((tx) => enqueueQueries(tx, plan.queries, { app, now: now() }));
    return {
      jobs: await presentJobs(db, jobs),
      warnings: [...plan.warnings, ...plan.skipped.map(({ error }) => error.message)],
      errors: plan.failures.map((failure) => failure.message),
    };
  }

  /**
   * Runs the waiting queries and this application's payments, asks after its pending ones, and stores
   * what comes in the history. A job that fails does not throw: look at `failures`.
   */
  async execute(options: ExecuteOptions = {}): Promise<RunResult> {
    await recoverJobs(this.#env);
    const { tasks, withheld } = await chooseTasks(this.#env, options);
    const result = await runTasks(this.#env, tasks, options.signal);
    return { ...result, failures: [...withheld, ...result.failures] };
  }

  /** The jobs of all applications in one queue; by default in all but the archive. */
  async list({ queue }: { queue?: QueueName | "all" } = {}): Promise<Job[]> {
    const query = jobsIn(queue);
    await recoverJobs(this.#env);
    return presentJobs(this.#env.db, await selectJobs(this.#env.db, query));
  }

  /** The same jobs a page at a time, newest first. */
  async page({ queue }: { queue?: QueueName | "all" } = {}, options: PageOptions = {}): Promise<Page<Job>> {
    const limit = limitOf(options);
    const query = { ...jobsIn(queue), last: { before: idBefore(options), most: limit + 1 } };
    await recoverJobs(this.#env);
    const jobs = await presentJobs(this.#env.db, await selectJobs(this.#env.db, query));
    return pageOf(jobs.reverse(), limit, ({ id }) => id);
  }

  /** A job with every change of its status, or undefined if there is none. */
  async get(id: string): Promise<(Job & { history: JobEvent[] }) | undefined> {
    await recoverJobs(this.#env);
    return this.#env.db.snapshot(async (tx) => {
      const [job] = await selectJobs(tx, { ids: [id], shelves: ["live", "archived"] });
      return job && { ...(await presentJob(tx, job)), history: (await selectEventsOf(tx, [id])).get(id) ?? [] };
    });
  }

  /** Drops a waiting job, or asks the bank to withdraw a pending one. */
  async cancel(id: string): Promise<Job> {
    const job = await intervene(this.#env, id, cancel);
    if (job.status === "cancelled") return presentJob(this.#env.db, job);
    requireOwn(job, this.#env);
    const { limits } = await this.check({ type: job.type as JobType, account: job.accountId });
    if (!limits.cancellable) {
      const error = new BankingError(
        "not-cancellable",
        `Job ${id} has been handed over and cannot be cancelled from here.`,
      );
      throw withRemedy(error, { action: "withdraw-order", jobId: id });
    }
    const { jobs, failures } = await runTasks(this.#env, [{ job, mode: "cancel" }]);
    if (jobs[0]?.status === "cancelled") return jobs[0];
    throw new BankingError(
      "not-cancelled",
      `Job ${id} was not cancelled and is ${jobs[0]?.status}. ${failures[0]?.message ?? ""}`.trim(),
    );
  }

  /** Enqueues a failed or cancelled job again. `force` does so even if an equal payment has been made since. */
  async retry(id: string, { force = false } = {}): Promise<Job> {
    if ((await selectJobs(this.#env.db, { ids: [id], payments: true })).length > 0) await confirmRestore(this.#env);
    return this.#intervene(id, retry(force));
  }

  /** Settles a pending or unknown payment by what you have seen at the bank. */
  async resolve(id: string, resolution: Resolution): Promise<Job> {
    if (typeof resolution.sent !== "boolean")
      throw new UsageError("bad-resolution", "Say whether it was sent: { sent: true } or false.");
    if (!resolution.sent && !resolution.payments?.length) await refuseWhileStillThere(this.#env, id);
    return this.#intervene(id, resolve(resolution));
  }

  archive(id: string): Promise<Job> {
    return this.#intervene(id, archive);
  }

  /** Deletes a finished or archived job. A payment's key stays in use. */
  async delete(id: string): Promise<void> {
    await intervene(this.#env, id, remove);
  }

  async #intervene(id: string, intervention: Intervention): Promise<Job> {
    return presentJob(this.#env.db, await intervene(this.#env, id, intervention));
  }
}

function checkType(type: JobType): JobType {
  const types = [...QUERY_TYPES, ...PAYMENT_TYPES];
  if (types.includes(type)) return type;
  throw new UsageError("unknown-job-type", `There is no job type "${type}". There are: ${types.join(", ")}.`);
}

function isPaymentRequest(request: QueryRequest | PaymentRequest): request is PaymentRequest {
  return PAYMENT_TYPES.some((type) => type === request.type);
}

function jobsIn(queue: QueueName | "all" | undefined): JobQuery {
  if (!queue) return { shelves: ["live"] };
  if (queue === "all") return { shelves: ["live", "archived"] };
  if (!QUEUE_NAMES.includes(queue)) {
    throw new UsageError("unknown-queue", `There is no queue ${quote(queue)}. There are: ${QUEUE_NAMES.join(", ")}.`);
  }
  return queue === "archived" ? { shelves: [queue] } : { shelves: ["live"], statuses: STATUSES_OF[queue] };
}
