import { addDays, type Day, dayAt } from "@banking-tool/sdk";
import { fateOf, type OrderFate } from "../../payments/fate.ts";
import { restoreFinding } from "../../payments/restore.ts";
import { describeOrder, paidAfterAll, troublesOf } from "../../payments/troubles.ts";
import { CHALLENGE_CANCELLED } from "../../providers/challenges.ts";
import { isStale } from "../../queue/choose-tasks.ts";
import type { StoredJob } from "../../queue/job.ts";
import { selectEventsOf, selectJobs } from "../../store/jobs.ts";
import { selectEvidence } from "../../store/payment-evidence.ts";
import { selectUsers } from "../../store/users.ts";
import type { FinderInput } from "../finder.ts";
import type { Finding } from "../item.ts";

/** Time for the bank to book a payment, and for its statement to reach us. */
const OVERDUE_DAYS = 14;
/** The user's own doing, or told by an item of its own. */
const KNOWN_FAILURES = ["resolved-not-sent", CHALLENGE_CANCELLED, "payment-rejected", "restored"];

export async function findInPayments({ env }: FinderInput): Promise<Finding[]> {
  const { db } = env;
  const jobs = await selectJobs(db, { payments: true, shelves: ["live"] });
  const evidence = await selectEvidence(
    db,
    jobs.map(({ id }) => id),
  );
  const events = await selectEventsOf(
    db,
    jobs.flatMap(({ id, status }) => (status === "pending" || status === "done" ? id : [])),
  );
  // Without a login nothing could be sent, so a restore needs no confirming yet.
  const restore = (await selectUsers(db)).length > 0 ? await restoreFinding(db) : undefined;
  const ofJobs = jobs.flatMap((job) => {
    const { order } = job.request;
    if (!order) return [];
    const fate = fateOf(order, evidence.get(job.id) ?? []);
    const standing = ofStatus(job, env.now()) ?? overdue(job, fate, dayAt(env.now())) ?? failed(job);
    return [
      ...(standing ? [{ ...standing, jobId: job.id, accountId: job.accountId }] : []),
      ...paidAfterAll(job, fate, events.get(job.id) ?? []),
      ...troublesOf(job, fate),
    ];
  });
  return restore ? [restore, ...ofJobs] : ofJobs;
}

function ofStatus(job: StoredJob, now: Date): Finding | undefined {
  const jobId = job.id;
  if (job.status === "unknown") {
    const message = `It is unknown whether payment ${jobId} reached the bank: ${describeOrder(job)}.`;
    return { code: "payment-unknown", message, remedy: { action: "resolve-payment", jobId }, dismissible: false };
  }
  if (!isStale(job, now)) return undefined;
  const message = `Payment ${jobId} has waited for over 24 hours: ${describeOrder(job)}.`;
  return { code: "payment-stale", message, remedy: { action: "run-or-cancel-job", jobId } };
}

function overdue(job: StoredJob, { payments }: OrderFate, today: Day): Finding | undefined {
  const { order } = job.request;
  // A standing order stays pending for as long as it runs.
  if (job.status !== "pending" || !order || order.recurrence) return undefined;
  const sent = dayAt(new Date(job.sentAt ?? job.createdAt));
  const days = order.payments.flatMap(({ date = order.date ?? sent }, position) =>
    payments[position]?.state === "open" && !payments[position].inDoubt && addDays(date, OVERDUE_DAYS) < today
      ? date
      : [],
  );
  const [day] = days.sort();
  if (!day) return undefined;
  const what =
    order.payments.length === 1 ? describeOrder(job) : `${days.length} of its ${order.payments.length} payments`;
  const message = `Job ${job.id} is still pending, and no statement shows ${what}, due on ${day}. Did the order reach the bank?`;
  return { code: "payment-overdue", key: day, message, remedy: { action: "resolve-payment", jobId: job.id } };
}

/** Also one that failed at once: a script may have given the order, and nobody reads what that prints. */
function failed(job: StoredJob): Finding | undefined {
  if (job.status !== "failed" || KNOWN_FAILURES.includes(job.error?.code ?? "")) return undefined;
  const message = `Job ${job.id}: ${describeOrder(job)} failed. ${job.error?.message ?? ""}`.trim();
  return { code: "payment-rejected", key: job.changedAt, message, remedy: { action: "order-again", jobId: job.id } };
}
