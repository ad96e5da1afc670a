import { BankingError, quote } from "@banking-tool/sdk";
import { withRemedy } from "../attention/remedy.ts";
import type { Environment } from "../environment.ts";
import { withSession } from "../providers/session.ts";
import type { StoredJob } from "../queue/job.ts";
import type { Queryable } from "../store/database.ts";
import { selectJobs } from "../store/jobs.ts";
import { selectEvidence } from "../store/payment-evidence.ts";
import { selectUser } from "../store/users.ts";
import { isElsewhere } from "../users/machine.ts";
import { BY_USER, type Evidence } from "./evidence.ts";
import { settle } from "./settle.ts";

/** Records what the user has seen of some of a job's payments, each named by its end-to-end id, mandate, IBAN or name. */
export async function resolvePayments(
  tx: Queryable,
  job: StoredJob,
  { names, sent }: { names: readonly string[]; sent: boolean },
  now: Date,
): Promise<StoredJob> {
  const evidence = names.map((name): Evidence => {
    const about = { position: positionOf(job, name), source: BY_USER };
    return sent
      ? { kind: "booked", ...about }
      : { kind: "cancelled", ...about, reason: "The user says that it was not paid." };
  });
  return (await settle(tx, job, evidence, "the user says", now)).job;
}

function positionOf(job: StoredJob, name: string): number {
  const wanted = name.trim().toLowerCase();
  const positions = (job.request.order?.payments ?? []).flatMap(({ endToEndId, mandate, party }, position) =>
    [endToEndId, mandate?.id, party.iban, party.name].some((text) => text?.toLowerCase() === wanted) ? position : [],
  );
  const [position] = positions;
  if (position !== undefined && positions.length === 1) return position;
  const count = position === undefined ? "no payment" : "several payments";
  const advice = "Give the whole name as it was sent, or the mandate, the IBAN or the end-to-end id.";
  throw new BankingError("no-such-payment", `${quote(name)} names ${count} of job ${job.id}. ${advice}`);
}

/** An order that is called not sent may be given again, so its file must not be left for somebody to upload. */
export async function refuseWhileStillThere(env: Environment, jobId: string): Promise<void> {
  const [job] = await selectJobs(env.db, { ids: [jobId], statuses: ["sending", "pending", "unknown"] });
  const order = job?.request.order;
  const user = job && (await selectUser(env.db, "id", job.userId));
  if (!order || !user || isElsewhere(env, user)) return;
  if (!env.registry.providers.some(({ name, local }) => local && name === user.provider)) return;
  // A booking is the better reason to refuse, and no removing of the file would help.
  if ((await whatBankDid(env.db, job)) === "booked") return;
  const place = await withSession(env, user, {}, ({ call }) => call((provider) => provider.locateOrder?.(order)));
  if (!place) return;
  const message = `The order of job ${jobId} still lies in ${place}, and could yet be uploaded.`;
  throw withRemedy(new BankingError("order-still-there", message), { action: "withdraw-order", jobId });
}

/** Whether the bank has booked, rejected or cancelled any of the job, and so knows its ids. */
export async function whatBankDid(tx: Queryable, job: StoredJob): Promise<"booked" | "refused" | undefined> {
  const evidence = (await selectEvidence(tx, [job.id])).get(job.id) ?? [];
  if (evidence.some(({ kind }) => kind === "booked" || kind === "returned")) return "booked";
  const isRefusal = ({ kind, source }: Evidence): boolean =>
    (kind === "rejected" || kind === "cancelled") && source !== BY_USER;
  return evidence.some(isRefusal) ? "refused" : undefined;
}
