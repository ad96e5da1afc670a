import { BankingError, dayAt, type PreparedOrder, quote, UsageError } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { DAY_MS } from "../history/days.ts";
import { withSession } from "../providers/session.ts";
import { isFinished, type StoredJob } from "../queue/job.ts";
import { type Servable, unavailable } from "../queue/servable.ts";
import { selectAccounts } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";
import { insertJob, selectJobs } from "../store/jobs.ts";
import { insertItems, jobsWithPayment, selectItems } from "../store/payment-items.ts";
import {
  beyondLimits,
  draftOrder,
  OrderError,
  type OrderInput,
  orderFingerprint,
  paymentFingerprint,
} from "./order.ts";

/** An order that has passed every check, or the job that its key already names. */
export type CheckedOrder =
  | { repeatOf: StoredJob }
  | { repeatOf?: undefined; prepared: PreparedOrder; fingerprint: string; itemFingerprints: string[] };

/** Everything that happens before a payment is queued. Nothing is written. */
export async function checkOrder(
  env: Environment,
  { account, user }: Servable,
  input: OrderInput & { key?: string },
): Promise<CheckedOrder> {
  if (input.key?.trim() === "") throw new UsageError("bad-key", "The key is empty.");
  const { order, positions, problems } = draftOrder(input, account, await selectAccounts(env.db));
  const fingerprint = orderFingerprint(input.type, order, account);
  // Before the bank's rules, so that a script run again tomorrow is not told that its date has passed.
  const repeatOf = problems.length > 0 ? undefined : await jobWithKey(env.db, account.id, input.key, fingerprint);
  if (repeatOf) return { repeatOf };
  const prepared = await withSession(env, user, {}, async ({ call, present }) => {
    const request = { type: input.type, account: present(account) };
    const capability = await call((provider) => provider.updateJob(request));
    if (!capability.available) throw unavailable(input.type, account, capability);
    const plain: PreparedOrder = { order, problems: [], notes: [] };
    if (order.payments.length === 0) return plain;
    const verdict =
      (await call((provider) => provider.prepareOrder?.({ ...request, order: structuredClone(order) }))) ?? plain;
    const beyond =
      verdict.problems.length > 0
        ? []
        : beyondLimits(verdict.order, capability.limits, dayAt(env.now(), user.timeZone));
    return { ...verdict, problems: [...verdict.problems, ...beyond] };
  });
  for (const { payment, message } of prepared.problems) {
    problems.push({ message, payment: payment === undefined ? undefined : positions[payment] });
  }
  if (problems.length > 0) throw new OrderError(problems, input.payments);
  const itemFingerprints = order.payments.map((payment) => paymentFingerprint(input.type, payment, account));
  if (input.key === undefined) await refuseEqual(env.db, account.id, itemFingerprints, env.now());
  return { prepared, fingerprint, itemFingerprints };
}

export async function enqueuePayment(
  env: Environment,
  servable: Servable,
  input: OrderInput & { key?: string },
): Promise<StoredJob> {
  const checked = await checkOrder(env, servable, input);
  if (checked.repeatOf) return checked.repeatOf;
  const { order } = checked.prepared;
  const { fingerprint, itemFingerprints } = checked;
  const accountId = servable.account.id;
  return env.db.transaction(async (tx) => {
    // Once more, now that no other process can come between the check and the write.
    const repeatOf = await jobWithKey(tx, accountId, input.key, fingerprint);
    if (repeatOf) return repeatOf;
    if (input.key === undefined) await refuseEqual(tx, accountId, itemFingerprints, env.now());
    await refuseUsedIds(tx, accountId, input);
    const { type, key } = input;
    const fields = { type, key, app: env.app, userId: servable.user.id, accountId, fingerprint };
    const job = await insertJob(tx, { ...fields, request: { order }, reference: order.reference }, env.now());
    const items = order.payments.map(({ endToEndId }, index) => ({
      endToEndId,
      fingerprint: itemFingerprints[index] ?? "",
    }));
    await insertItems(tx, job.id, items);
    return job;
  });
}

async function jobWithKey(
  db: Queryable,
  accountId: string,
  key: string | undefined,
  fingerprint: string,
): Promise<StoredJob | undefined> {
  if (key === undefined) return undefined;
  const jobs = await selectJobs(db, { accountId, key });
  const same = jobs.find((job) => job.fingerprint === fingerprint);
  if (same || !jobs[0]) return same;
  throw new UsageError("key-reused", `The key ${quote(key)} belongs to job ${jobs[0].id}, which is another order.`);
}

/**
 * Throws if an equal payment of this account is unfinished, or was sent in the last 24 hours. For a
 * job that is tried again, those that came `after` it count however long ago they were sent.
 */
export async function refuseEqual(
  db: Queryable,
  accountId: string,
  fingerprints: readonly string[],
  now: Date,
  { after }: { after?: string } = {},
): Promise<void> {
  for (const fingerprint of new Set(fingerprints)) {
    const jobs = await selectJobs(db, { accountId, ids: await jobsWithPayment(db, fingerprint) });
    const isRecent = (job: StoredJob): boolean => now.getTime() - Date.parse(job.sentAt ?? job.changedAt) < DAY_MS;
    const equal = jobs.find(
      (job) => !isFinished(job) || (job.status === "done" && (isRecent(job) || Number(job.id) > Number(after))),
    );
    if (!equal) continue;
    const state = equal.status === "done" ? `was sent at ${equal.sentAt}` : `is ${equal.status}`;
    const advice = `If you mean to pay it twice, ${after ? "add --force" : "give the new order a --key of its own"}.`;
    throw new BankingError("duplicate-payment", `An equal payment, job ${equal.id}, ${state}. ${advice}`);
  }
}

/** A statement finishes the payment whose end-to-end id it shows, so an id must not stand for two. */
async function refuseUsedIds(tx: Queryable, accountId: string, input: OrderInput): Promise<void> {
  if (!input.payments.some((payment) => payment.endToEndId)) return;
  const used = new Map((await selectItems(tx, { accountId })).map((item) => [item.endToEndId, item.jobId]));
  const problems = input.payments.flatMap(({ endToEndId = "" }, payment) =>
    used.has(endToEndId)
      ? { payment, message: `Job ${used.get(endToEndId)} has the end-to-end id ${quote(endToEndId)}.` }
      : [],
  );
  if (problems.length > 0) throw new OrderError(problems, input.payments);
}
