import { quote, type Transaction, UsageError } from "@banking-tool/sdk";
import { selectMatching } from "../accounts/accounts.ts";
import type { AccountSelector } from "../accounts/selector.ts";
import { checkRange } from "../date-range.ts";
import type { Environment } from "../environment.ts";
import type { HistoryFilter } from "../history/types.ts";
import { noSuchJob } from "../queue/choose-tasks.ts";
import { recoverJobs } from "../queue/lease.ts";
import { selectAccounts } from "../store/accounts.ts";
import { selectEventsOf, selectJobs } from "../store/jobs.ts";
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
  async list({ accounts = {}, jobId, status = PAYMENT_STATUSES }: PaymentQuery = {}): Promise<PaymentRecord[]> {
    const statuses = [status].flat();
    const unknown = statuses.find((wanted) => !PAYMENT_STATUSES.includes(wanted));
    if (unknown !== undefined) {
      throw new UsageError(
        "bad-argument",
        `There is no status ${quote(unknown)}. There are: ${PAYMENT_STATUSES.join(", ")}.`,
      );
    }
    await recoverJobs(this.#env);
    return this.#env.db.snapshot(async (tx) => {
      const selected = new Set(selectMatching(await selectAccounts(tx), accounts).map(({ id }) => id));
      const selectsAll = Object.values(accounts).every((value) => value === undefined);
      const ids = jobId === undefined ? undefined : [jobId];
      const all = await selectJobs(tx, { ids, payments: true, shelves: ["live", "archived"] });
      if (jobId !== undefined && all.length === 0) throw noSuchJob(jobId);
      const jobs = all.filter((job) => selectsAll || selected.has(job.accountId ?? ""));
      const jobIds = jobs.map(({ id }) => id);
      const [evidence, events] = [await selectEvidence(tx, jobIds), await selectEventsOf(tx, jobIds)];
      return jobs
        .flatMap((job) => recordsOf(job, evidence.get(job.id) ?? [], events.get(job.id) ?? []))
        .filter((record) => statuses.includes(record.status));
    });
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
