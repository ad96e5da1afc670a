import { BankingError, quote } from "@banking-tool/sdk";
import type { StoredJob } from "../queue/job.ts";
import type { Queryable } from "../store/database.ts";
import { selectEvidence } from "../store/payment-evidence.ts";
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
  throw new BankingError("no-such-payment", `${quote(name)} names ${count} of job ${job.id}. Give the end-to-end id.`);
}

/** Whether the bank has booked, rejected or cancelled any of the job, and so knows its ids. */
export async function whatBankDid(tx: Queryable, job: StoredJob): Promise<"booked" | "refused" | undefined> {
  const evidence = (await selectEvidence(tx, [job.id])).get(job.id) ?? [];
  if (evidence.some(({ kind }) => kind === "booked" || kind === "returned")) return "booked";
  const isRefusal = ({ kind, source }: Evidence): boolean =>
    (kind === "rejected" || kind === "cancelled") && source !== BY_USER;
  return evidence.some(isRefusal) ? "refused" : undefined;
}
