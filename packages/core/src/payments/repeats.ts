import { addDays, BankingError, dayAt, quote } from "@banking-tool/sdk";
import { type Remedy, withRemedy } from "../attention/remedy.ts";
import { DAY_MS } from "../history/days.ts";
import { isFinished, type StoredJob } from "../queue/job.ts";
import { type StoredAccount, selectAccounts } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";
import { selectJobs } from "../store/jobs.ts";
import { type PaymentItem, selectItems, selectItemsBy } from "../store/payment-items.ts";
import { isFromAccount } from "./payer.ts";

const BATCH_REPEAT_DAYS = 7;

type Override = Extract<Remedy, { action: "replace-order" }>["override"];

/** Which earlier jobs count. */
export type RepeatRule = (job: StoredJob, now: Date) => boolean;

const ageOf = (job: StoredJob, now: Date): number => now.getTime() - Date.parse(job.sentAt ?? job.changedAt);

/** For an order without a key: any that is unfinished, or was sent in the last 24 hours. */
export const WITHOUT_KEY: RepeatRule = (job, now) => !isFinished(job) || ageOf(job, now) < DAY_MS;

/** For a batch, and against one, whatever the key. Last month's dues may still be pending for want of a statement, and do not count. */
export const FOR_BATCH: RepeatRule = (job, now) => {
  if (job.status !== "pending" && job.status !== "done") return true;
  const yesterday = addDays(dayAt(now), -1);
  const { date, payments = [] } = job.request.order ?? {};
  const isStillDue = job.status === "pending" && payments.some((payment) => (payment.date ?? date ?? "") > yesterday);
  return isStillDue || ageOf(job, now) < BATCH_REPEAT_DAYS * DAY_MS;
};

/** An earlier job of the account, and those of its payments that are or may be paid. */
export interface Earlier {
  job: StoredJob;
  items: PaymentItem[];
}

/** The account's jobs that hold such payments, leaving out what is known not to be paid. */
export async function findEarlier(
  db: Queryable,
  account: StoredAccount,
  by: "fingerprint" | "end_to_end_id",
  values: readonly string[],
): Promise<Earlier[]> {
  const found = await selectItemsBy(db, by, values);
  const items = found.filter(({ state }) => state === "open" || state === "booked" || by === "end_to_end_id");
  if (items.length === 0) return [];
  const accounts = await selectAccounts(db);
  const jobs = await selectJobs(db, { ids: [...new Set(items.map(({ jobId }) => jobId))] });
  return jobs
    .filter((job) => job.status !== "failed" && job.status !== "cancelled" && isFromAccount(job, account, accounts))
    .map((job) => ({ job, items: items.filter(({ jobId }) => jobId === job.id) }));
}

interface Guard {
  counts: RepeatRule;
  /** Only earlier batches count. */
  batchesOnly?: boolean;
  /** How to pay twice on purpose. */
  override: Override;
  now: Date;
}

/** Throws if a job that counts holds an equal payment. */
export async function refuseRepeat(
  db: Queryable,
  account: StoredAccount,
  fingerprints: readonly string[],
  { counts, batchesOnly, override, now }: Guard,
): Promise<void> {
  for (const earlier of await findEarlier(db, account, "fingerprint", fingerprints)) {
    if (!counts(earlier.job, now)) continue;
    // A deleted job has lost its order, but not its items.
    const isBatch = (await selectItems(db, earlier.job.id)).length > 1;
    if (isBatch || !batchesOnly) throw repeatError(earlier, isBatch, fingerprints, override);
  }
}

function repeatError(earlier: Earlier, isBatch: boolean, fingerprints: readonly string[], override: Override): Error {
  const { job, items } = earlier;
  const standing = job.status === "done" ? `was sent at ${job.sentAt ?? job.changedAt}` : `is ${job.status}`;
  const held = new Set(items.map(({ fingerprint }) => fingerprint));
  const shared = fingerprints.filter((fingerprint) => held.has(fingerprint)).length;
  const alone = isBatch
    ? `The batch of job ${job.id} holds an equal payment, and ${standing}.`
    : `An equal payment, job ${job.id}, ${standing}.`;
  const what =
    fingerprints.length === 1
      ? alone
      : `Job ${job.id} holds ${shared} of these ${fingerprints.length} payments${namesIn(earlier)}, and ${standing}.`;
  const remedy = { action: "replace-order", jobId: job.id, status: job.status, override } as const;
  return withRemedy(new BankingError("duplicate-payment", what), remedy);
}

/** A key of its own lets a single payment repeat another. Its user should still hear of that one. */
export async function repeatNotes(
  db: Queryable,
  account: StoredAccount,
  fingerprints: readonly string[],
  now: Date,
): Promise<string[]> {
  const earlier = (await findEarlier(db, account, "fingerprint", fingerprints)).find(({ job }) => FOR_BATCH(job, now));
  if (!earlier) return [];
  return [`Job ${earlier.job.id} holds an equal payment, and is ${earlier.job.status}. This order pays it once more.`];
}

function namesIn({ job, items }: Earlier): string {
  const names = items.slice(0, 3).flatMap(({ position }) => job.request.order?.payments[position]?.party.name ?? []);
  return names.length > 0 ? ` (${names.map(quote).join(", ")}${items.length > 3 ? " and more" : ""})` : "";
}
