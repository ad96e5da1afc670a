import type { PaymentReport, Statement } from "@banking-tool/sdk";
import { groupBy } from "../history/group.ts";
import { isFinished, type StoredJob } from "../queue/job.ts";
import type { Queryable } from "../store/database.ts";
import { changeJob, saveJob } from "../store/jobs.ts";
import { addEvidence, selectEvidence } from "../store/payment-evidence.ts";
import { saveItemStates } from "../store/payment-items.ts";
import { BY_USER, type Evidence, type PaymentState } from "./evidence.ts";
import { type Fate, fateOf } from "./fate.ts";
import { evidenceInReports } from "./report-evidence.ts";
import { evidenceInStatement, type JobEvidence } from "./statement-evidence.ts";
import { paidAfterAll, troublesOf } from "./troubles.ts";

/** Settles the account's payments that a statement books or brings back. Returns warnings. */
export async function settleByStatement(
  tx: Queryable,
  accountId: string,
  statement: Pick<Statement, "transactions" | "source">,
  now: Date,
): Promise<string[]> {
  return settleAll(tx, await evidenceInStatement(tx, accountId, statement), "a statement shows", now);
}

/** Settles the payments that the bank reports on. Returns warnings. */
export async function settleByReports(tx: Queryable, reports: readonly PaymentReport[], now: Date): Promise<string[]> {
  const { found, warnings } = await evidenceInReports(tx, reports);
  return [...warnings, ...(await settleAll(tx, found, "a status report shows", now))];
}

async function settleAll(tx: Queryable, found: readonly JobEvidence[], says: string, now: Date): Promise<string[]> {
  const warnings: string[][] = [];
  for (const ofJob of groupBy(found, ({ job }) => job.id).values()) {
    const evidence = ofJob.map((one) => one.evidence);
    if (ofJob[0]) warnings.push((await settle(tx, ofJob[0].job, evidence, says, now)).warnings);
  }
  return warnings.flat();
}

/** Adds evidence to a job's record, and brings its payments and its status in line with all of it. */
export async function settle(
  tx: Queryable,
  job: StoredJob,
  evidence: readonly Evidence[],
  says: string,
  now: Date,
): Promise<{ job: StoredJob; warnings: string[] }> {
  const { order } = job.request;
  const before = (await selectEvidence(tx, [job.id])).get(job.id) ?? [];
  const added = order ? await addEvidence(tx, job.id, evidence, now) : [];
  if (!order) return { job, warnings: [] };
  const all = [...before, ...added];
  const fate = fateOf(order, all);
  if (added.length > 0)
    await saveItemStates(
      tx,
      job.id,
      fate.payments.map(({ state }) => state),
    );
  // Also when nothing is new: a restore may have made the job unknown since.
  let changed = { ...job, ...standing(job, fate.payments, evidence, now) };
  const known = new Set(troublesOf(job, fateOf(order, before)).map(({ message }) => message));
  const troubles = [...paidAfterAll(changed, fate, [job, changed]), ...troublesOf(changed, fate)].filter(
    ({ code, message }) => code !== "payment-unclear" && !known.has(message),
  );
  if (troubles.length > 0 || !isFinished(changed)) changed.shelf = "live";
  if (changed.status !== job.status)
    changed = await changeJob(tx, job, changed, `${says}: ${tally(fate.payments)}`, now);
  else if (added.length > 0) await saveJob(tx, changed);
  return { job: changed, warnings: troubles.map(({ message }) => message) };
}

function standing(job: StoredJob, payments: readonly Fate[], news: readonly Evidence[], now: Date): Partial<StoredJob> {
  // The bank has it, so whoever holds the job must not send it.
  const handedOver = { leaseToken: undefined, sentAt: job.sentAt ?? now.toISOString(), error: undefined };
  const has = (state: PaymentState): boolean => payments.some((payment) => payment.state === state);
  if (has("open")) {
    const isBooked = news.some(({ kind, source }) => (kind === "booked" || kind === "returned") && source !== BY_USER);
    const isAtBank = news.some(
      ({ kind, source }) => kind !== "payee-check" && kind !== "unclear" && source !== BY_USER,
    );
    // An acceptance may be older than the bank's refusal or the user's withdrawal. A booking outweighs both.
    const isOverruled = isFinished(job) ? isBooked && job.status !== "done" : isAtBank && job.status !== "pending";
    return isOverruled ? { ...handedOver, status: "pending" } : {};
  }
  if (has("booked") || has("returned")) return { ...handedOver, status: "done" };
  if (!has("rejected")) return { ...handedOver, status: "cancelled" };
  const reasons = [...new Set(payments.flatMap(({ reason }) => reason ?? []))].slice(0, 3).join("; ");
  const message = `The bank rejected the order${reasons && ` (${reasons})`}.`;
  return { ...handedOver, status: "failed", error: { code: "payment-rejected", message } };
}

function tally(payments: readonly Fate[]): string {
  const word = (state: PaymentState): string => (state === "open" ? "at the bank" : state);
  return [...groupBy(payments, ({ state }) => state)]
    .map(([state, some]) => (payments.length === 1 ? word(state) : `${some.length} ${word(state)}`))
    .join(", ");
}
