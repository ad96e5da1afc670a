import { dayAt, type PaymentOrder, type PreparedOrder, quote, UsageError } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { withSession } from "../providers/session.ts";
import type { StoredJob } from "../queue/job.ts";
import { type Servable, unavailable } from "../queue/servable.ts";
import { type StoredAccount, selectAccounts } from "../store/accounts.ts";
import type { Queryable } from "../store/database.ts";
import { insertJob, selectJobs } from "../store/jobs.ts";
import { insertItems } from "../store/payment-items.ts";
import { formatOneFingerprint, orderFingerprint, paymentFingerprint } from "./identity.ts";
import { beyondLimits, type DraftOrder, draftOrder, OrderError, type OrderInput } from "./order.ts";
import { isFromAccount, payersOf } from "./payer.ts";
import { FOR_BATCH, findEarlier, refuseRepeat, repeatNotes, WITHOUT_KEY } from "./repeats.ts";
import { confirmRestore, refuseUnconfirmedRestore } from "./restore.ts";

/** An order that has passed every check, or the job that its key already names. */
export type CheckedOrder =
  { repeatOf: StoredJob } | { repeatOf?: undefined; prepared: PreparedOrder; given: PaymentOrder };

/** Everything that happens before a payment is queued. Nothing is written. */
export async function checkOrder(env: Environment, servable: Servable, input: OrderInput): Promise<CheckedOrder> {
  if (input.key?.trim() === "") throw new UsageError("bad-key", "The key is empty.");
  const { account } = servable;
  const draft = draftOrder(input, account, await selectAccounts(env.db));
  const { order: given, positions, problems } = draft;
  const keyed = problems.length > 0 ? [] : await jobsWithKey(env.db, account, input.key);
  // Before the bank's rules, so that a script run again tomorrow is not told that its date has passed.
  const sent = keyed.find((job) => job.status !== "waiting" && wasGivenAs(job, input, given, account));
  if (sent) return { repeatOf: withOrder(sent, given) };
  const prepared = await prepare(env, servable, input, draft, keyed.length > 0);
  const repeatOf = sameOrder(keyed, input, given, prepared, account);
  if (repeatOf) return { repeatOf };
  for (const { payment, message } of prepared.problems) {
    problems.push({ message, payment: payment === undefined ? undefined : positions[payment] });
  }
  if (problems.length > 0) throw new OrderError(problems, input.payments);
  await refuseRepeats(env.db, account, input, prepared.order, env.now());
  const fingerprints = prepared.order.payments.map((payment) => paymentFingerprint(input.type, payment, account));
  const repeats = input.allowRepeat ? [] : await repeatNotes(env.db, account, fingerprints, env.now());
  return { prepared: { ...prepared, notes: [...prepared.notes, ...repeats] }, given };
}

export async function enqueuePayment(env: Environment, servable: Servable, input: OrderInput): Promise<StoredJob> {
  const checked = await checkOrder(env, servable, input);
  if (checked.repeatOf) return checked.repeatOf;
  await confirmRestore(env);
  const { prepared, given } = checked;
  const { order } = prepared;
  const { account, user } = servable;
  const { type, key } = input;
  return env.db.transaction(async (tx) => {
    // Once more, now that no other process can come between the check and the write.
    const repeatOf = sameOrder(await jobsWithKey(tx, account, key), input, given, prepared, account);
    if (repeatOf) return repeatOf;
    await refuseUnconfirmedRestore(tx);
    await refuseRepeats(tx, account, input, order, env.now());
    const fields = { type, key, app: env.app, userId: user.id, accountId: account.id, payers: payersOf(account) };
    const fingerprint = orderFingerprint(type, given, account);
    const job = await insertJob(
      tx,
      { ...fields, fingerprint, request: { order }, reference: order.reference },
      env.now(),
    );
    const items = order.payments.map((payment) => ({
      endToEndId: payment.endToEndId,
      fingerprint: paymentFingerprint(type, payment, account),
    }));
    await insertItems(tx, job.id, items);
    return job;
  });
}

/** The order as the provider would send it. One whose key is in use is only to be compared, whatever the account can do now. */
function prepare(
  env: Environment,
  { account, user }: Servable,
  { type }: OrderInput,
  { order }: DraftOrder,
  isKeyInUse: boolean,
): Promise<PreparedOrder> {
  return withSession(env, user, {}, async ({ call, present }) => {
    const request = { type, account: present(account) };
    const capability = await call((provider) => provider.updateJob(request));
    if (!capability.available && !isKeyInUse) throw unavailable(type, account, capability);
    const plain: PreparedOrder = { order, problems: [], notes: [] };
    if (!capability.available) return { ...plain, problems: [{ message: capability.reason ?? "" }] };
    if (order.payments.length === 0) return plain;
    const verdict =
      (await call((provider) => provider.prepareOrder?.({ ...request, order: structuredClone(order) }))) ?? plain;
    if (verdict.problems.length > 0) return verdict;
    return { ...verdict, problems: beyondLimits(verdict.order, capability.limits, dayAt(env.now(), user.timeZone)) };
  });
}

async function jobsWithKey(db: Queryable, account: StoredAccount, key: string | undefined): Promise<StoredJob[]> {
  const jobs = key === undefined ? [] : await selectJobs(db, { key });
  const accounts = jobs.length > 0 ? await selectAccounts(db) : [];
  return jobs.filter((job) => isFromAccount(job, account, accounts));
}

function wasGivenAs(job: StoredJob, { type }: OrderInput, given: PaymentOrder, account: StoredAccount): boolean {
  if (job.fingerprint === orderFingerprint(type, given, account)) return true;
  return !job.request.order && job.fingerprint === formatOneFingerprint(type, given, account);
}

/**
 * The job of this key, if there is one; it must be the same order. What would reach the bank decides, so
 * a default that is spelled out is no change, and a setting that was corrected while the job waited is one.
 */
function sameOrder(
  keyed: readonly StoredJob[],
  input: OrderInput,
  given: PaymentOrder,
  prepared: PreparedOrder,
  account: StoredAccount,
): StoredJob | undefined {
  const [first] = keyed;
  if (!first) return undefined;
  const wanted = orderFingerprint(input.type, prepared.order, account);
  const same = keyed.find((job) => {
    const { order } = job.request;
    if (order && job.type === input.type && orderFingerprint(input.type, order, account) === wanted) return true;
    return (job.status !== "waiting" || prepared.problems.length > 0) && wasGivenAs(job, input, given, account);
  });
  if (same) return withOrder(same, given);
  const reuse = `The key ${quote(input.key ?? "")} belongs to job ${first.id}, which is another order and is ${first.status}.`;
  throw new UsageError("key-reused", `${reuse} A changed order needs a new key.`);
}

/** A deleted job has lost its order, which was this one. */
function withOrder(job: StoredJob, given: PaymentOrder): StoredJob {
  if (job.request.order) return job;
  const reference = job.reference ?? given.reference;
  const payments = given.payments.map((payment) => ({
    ...payment,
    endToEndId: payment.endToEndId
      .replace(given.reference, reference)
      .replace(given.reference.slice(0, 28), reference.slice(0, 28)),
  }));
  return { ...job, request: { order: { ...given, reference, payments } } };
}

async function refuseRepeats(
  db: Queryable,
  account: StoredAccount,
  input: OrderInput,
  order: PaymentOrder,
  now: Date,
): Promise<void> {
  const fingerprints = order.payments.map((payment) => paymentFingerprint(input.type, payment, account));
  if (!input.allowRepeat) {
    // A key tells one order from another. It does not show that its user knows what a batch holds.
    const batchesOnly = !input.isBatch;
    await refuseRepeat(db, account, fingerprints, { counts: FOR_BATCH, batchesOnly, override: "allow-repeat", now });
  }
  if (input.key === undefined && !input.allowRepeat) {
    await refuseRepeat(db, account, fingerprints, { counts: WITHOUT_KEY, override: "key", now });
  }
  // A statement finishes the payment whose end-to-end id it shows, so an id must not stand for two.
  const chosen = input.payments.flatMap(({ endToEndId }) => endToEndId?.trim() ?? []);
  const earlier = await findEarlier(db, account, "end_to_end_id", chosen);
  const used = new Map(earlier.flatMap(({ items }) => items.map((item) => [item.endToEndId, item.jobId])));
  const problems = order.payments.flatMap(({ endToEndId }, payment) =>
    used.has(endToEndId)
      ? { payment, message: `Job ${used.get(endToEndId)} has the end-to-end id ${quote(endToEndId)}.` }
      : [],
  );
  if (problems.length > 0) throw new OrderError(problems, input.payments);
}
