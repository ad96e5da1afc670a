import type { PaymentReport } from "@banking-tool/sdk";
import { groupBy } from "../history/group.ts";
import type { StoredJob } from "../queue/job.ts";
import type { Queryable } from "../store/database.ts";
import { selectJobs, selectJobsByReference } from "../store/jobs.ts";
import { selectItemsBy } from "../store/payment-items.ts";
import type { Evidence } from "./evidence.ts";
import { isGeneratedId } from "./identity.ts";
import { REFERENCE_LENGTH } from "./order.ts";
import type { JobEvidence } from "./statement-evidence.ts";

/** What the bank's reports say of our orders. The warnings are for refusals that fit none. */
export async function evidenceInReports(
  tx: Queryable,
  reports: readonly PaymentReport[],
): Promise<{ found: JobEvidence[]; warnings: string[] }> {
  const found: JobEvidence[] = [];
  const warnings: string[] = [];
  const references = reports.flatMap(({ reference }) => reference?.slice(0, REFERENCE_LENGTH) ?? []);
  const files = new Map((await selectJobsByReference(tx, references)).map((job) => [job.reference, job]));
  const items = await selectItemsBy(
    tx,
    "end_to_end_id",
    reports.flatMap(({ endToEndId }) => endToEndId ?? []),
  );
  const byId = groupBy(items, (item) => item.endToEndId);
  const jobs = new Map(
    (await selectJobs(tx, { ids: [...new Set(items.map(({ jobId }) => jobId))] })).map((job) => [job.id, job]),
  );
  for (const report of reports) {
    const { reference, endToEndId, status, reason } = report;
    const evidence = evidenceOf(report);
    if (!evidence) continue;
    const file = files.get(reference?.slice(0, REFERENCE_LENGTH));
    const named = (byId.get(endToEndId ?? "") ?? []).filter(({ jobId }) => !file || jobId === file.id);
    const item = named.at(-1);
    const job = item ? jobs.get(item.jobId) : file;
    const refusal =
      (status === "rejected" || status === "cancelled") &&
      `The bank ${status} ${endToEndId ?? reference}${reason ? ` (${reason})` : ""}`;
    if (job && item && (file || isGeneratedId(item.endToEndId, job.reference ?? ""))) {
      found.push({ job, evidence: { ...evidence, position: item.position } });
    } else if (file && !endToEndId && (reference === file.reference || hasBlock(file, reference))) {
      found.push({
        job: file,
        evidence: { ...evidence, batchId: reference === file.reference ? undefined : reference },
      });
    } else if (refusal && file) {
      found.push({ job: file, evidence: { kind: "unclear", reason: `${refusal}, which is not in this order.` } });
    } else if (refusal && item) {
      // Another program's file, or another account, may use the same invoice number.
      warnings.push(`${refusal} in a file that is not ours. Job ${item.jobId} has the same id and is left as it is.`);
    } else if (refusal) warnings.push(`${refusal}, which is no payment of ours.`);
  }
  return { found, warnings };
}

function evidenceOf({ status, reason, payeeCheck }: PaymentReport): Evidence | undefined {
  if (status !== "pending") return { kind: status, reason, payeeCheck };
  return payeeCheck && { kind: "payee-check", reason, payeeCheck };
}

function hasBlock(job: StoredJob, id: string | undefined): boolean {
  return job.request.order?.payments.some(({ batchId }) => batchId === id) ?? false;
}
