import { quote, UsageError } from "@banking-tool/sdk";
import { selectMatching } from "../accounts/accounts.ts";
import type { AccountSelector } from "../accounts/selector.ts";
import type { Environment } from "../environment.ts";
import { noSuchJob } from "../queue/choose-tasks.ts";
import { recoverJobs } from "../queue/lease.ts";
import { selectAccounts } from "../store/accounts.ts";
import { selectEventsOf, selectJobs } from "../store/jobs.ts";
import { selectEvidence } from "../store/payment-evidence.ts";
import { PAYMENT_STATUSES, type PaymentRecord, type PaymentStatus, recordsOf } from "./records.ts";

export interface PaymentQuery {
  accounts?: AccountSelector;
  jobId?: string;
  /** One status, or any of several. */
  status?: PaymentStatus | readonly PaymentStatus[];
}

/** Every payment on its own, those in batches too. */
export class Payments {
  readonly #env: Environment;

  /** @internal */
  constructor(env: Environment) {
    this.#env = env;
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
}
