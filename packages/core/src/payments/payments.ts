import { quote, type Transaction, UsageError } from "@banking-tool/sdk";
import { selectMatching } from "../accounts/accounts.ts";
import type { AccountSelector } from "../accounts/selector.ts";
import { checkRange } from "../date-range.ts";
import type { Environment } from "../environment.ts";
import type { HistoryFilter } from "../history/types.ts";
import { cursorParts, limitOf, type Page, type PageOptions, pageOf } from "../paging.ts";
import { noSuchJob } from "../queue/choose-tasks.ts";
import type { StoredJob } from "../queue/job.ts";
import { recoverJobs } from "../queue/lease.ts";
import { selectAccounts } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";
import { type JobQuery, selectEventsOf, selectJobs } from "../store/jobs.ts";
import { selectEvidence } from "../store/payment-evidence.ts";
import { compareDues, type Due } from "./dues/dues.ts";
import { receiptsIn } from "./dues/receipts.ts";
import type { PaymentInput } from "./order.ts";
import { PAYMENT_STATUSES, type PaymentRecord, type PaymentStatus, recordsOf } from "./records.ts";

export interface PaymentQuery {
  accounts?: AccountSelector;
  jobId?: string;
  /** One status, or any of several. */
  status?: PaymentStatus | readonly PaymentStatus[];
}

export interface DuesQuery {
  accounts?: AccountSelector;
  /** Who is to pay how much, as in a batch. */
  expected: readonly PaymentInput[];
  /** The days on which the money came, both included. */
  from?: string;
  to?: string;
}

interface Rows {
  transactions(filter: HistoryFilter): Promise<Transaction[]>;
}

/** Every payment on its own, those in batches too. */
export class Payments {
  readonly #env: Environment;
  readonly #history: Rows;

  /** @internal */
  constructor(env: Environment, history: Rows) {
    this.#env = env;
    this.#history = history;
  }

  /** Oldest first. Those of archived jobs are included, and those of deleted ones are not. */
  async list(query: PaymentQuery = {}): Promise<PaymentRecord[]> {
    const statuses = statusesIn(query);
    await recoverJobs(this.#env);
    return this.#env.db.snapshot(async (tx) => {
      const byJob = await readRecords(tx, query, await selectJobs(tx, await jobsFor(tx, query)));
      return byJob.flat().filter((record) => statuses.includes(record.status));
    });
  }

  /** The same payments a page at a time, newest first. */
  async page(query: PaymentQuery = {}, options: PageOptions = {}): Promise<Page<PaymentRecord>> {
    const [statuses, limit] = [statusesIn(query), limitOf(options)];
    const [lastJob, lastIndex] = cursorParts(options, /^(\d{1,15})\.(\d{1,9})$/);
    await recoverJobs(this.#env);
    const found: { record: PaymentRecord; index: number }[] = [];
    await this.#env.db.snapshot(async (tx) => {
      const wanted = await jobsFor(tx, query);
      for (let before = lastJob ? Number(lastJob) + 1 : Number.MAX_SAFE_INTEGER; before && found.length <= limit; ) {
        const jobs = await selectJobs(tx, { ...wanted, last: { before, most: limit + 1 } });
        const placed = (await readRecords(tx, query, jobs)).flatMap((own) =>
          own.map((record, index) => ({ record, index })),
        );
        for (const { record, index } of placed.reverse()) {
          const isShown = record.jobId === lastJob && index >= Number(lastIndex);
          if (!isShown && statuses.includes(record.status)) found.push({ record, index });
        }
        before = Number(jobs[0]?.id ?? 0);
      }
    });
    const page = pageOf(found, limit, ({ record, index }) => `${record.jobId}.${index}`);
    return { ...page, rows: page.rows.map(({ record }) => record) };
  }

  /** Who has paid: one line for each that is expected, found by reference, mandate, IBAN and then name. */
  async dues({ accounts = {}, expected, ...days }: DuesQuery): Promise<Due[]> {
    const { db } = this.#env;
    const range = checkRange(days);
    const selected = selectMatching(await selectAccounts(db), accounts);
    const rows = await this.#history.transactions({ accounts, ...range });
    const jobs = (await selectJobs(db, { payments: true })).filter(
      (job) => job.type === "debitnote" && job.request.order && selected.some(({ id }) => id === job.accountId),
    );
    const evidence = await selectEvidence(
      db,
      jobs.map(({ id }) => id),
    );
    const debits = jobs.map((job) => ({ job, evidence: evidence.get(job.id) ?? [] }));
    const currencies = new Set([...selected, ...rows].flatMap(({ currency }) => currency ?? []));
    const currency = currencies.size > 1 ? undefined : ([...currencies][0] ?? this.#env.currency);
    return compareDues(expected, receiptsIn(rows, debits, range), currency);
  }
}

function statusesIn({ status = PAYMENT_STATUSES }: PaymentQuery): PaymentStatus[] {
  const statuses = [status].flat();
  const unknown = statuses.find((wanted) => !PAYMENT_STATUSES.includes(wanted));
  if (unknown === undefined) return statuses;
  throw new UsageError(
    "bad-argument",
    `There is no status ${quote(unknown)}. There are: ${PAYMENT_STATUSES.join(", ")}.`,
  );
}

async function jobsFor(tx: Queryable, { jobId }: PaymentQuery): Promise<JobQuery> {
  const all: JobQuery = { payments: true, shelves: ["live", "archived"] };
  if (jobId === undefined) return all;
  const one = { ...all, ids: [jobId] };
  if ((await selectJobs(tx, one)).length === 0) throw noSuchJob(jobId);
  return one;
}

/** A list for each of these jobs that belongs to a chosen account. */
async function readRecords(
  tx: Queryable,
  { accounts = {} }: PaymentQuery,
  all: readonly StoredJob[],
): Promise<PaymentRecord[][]> {
  const selected = new Set(selectMatching(await selectAccounts(tx), accounts).map(({ id }) => id));
  const selectsAll = Object.values(accounts).every((value) => value === undefined);
  const jobs = all.filter((job) => selectsAll || selected.has(job.accountId ?? ""));
  const jobIds = jobs.map(({ id }) => id);
  const [evidence, events] = [await selectEvidence(tx, jobIds), await selectEventsOf(tx, jobIds)];
  return jobs.map((job) => recordsOf(job, evidence.get(job.id) ?? [], events.get(job.id) ?? []));
}
