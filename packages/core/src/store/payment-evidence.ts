import { groupBy } from "../history/group.ts";
import type { Evidence, StoredEvidence } from "../payments/evidence.ts";
import { digest } from "../payments/identity.ts";
import type { Queryable } from "./database.ts";
import { queryIn } from "./history/lists.ts";

interface EvidenceRow {
  job_id: number;
  position: number;
  record: string;
  recorded_at: string;
  acknowledged: number;
}

/** By job, in the order of arrival. */
export async function selectEvidence(db: Queryable, jobIds: readonly string[]): Promise<Map<string, StoredEvidence[]>> {
  const rows = await queryIn<EvidenceRow>(db, "SELECT * FROM payment_evidence WHERE job_id IN", jobIds.map(Number));
  rows.sort((a, b) => a.position - b.position);
  const toEvidence = (row: EvidenceRow): StoredEvidence => ({
    ...JSON.parse(row.record),
    recordedAt: row.recorded_at,
    acknowledged: row.acknowledged === 1,
  });
  return new Map([...groupBy(rows, (row) => String(row.job_id))].map(([id, ofJob]) => [id, ofJob.map(toEvidence)]));
}

/** Stores what is not known yet, and returns that. */
export async function addEvidence(
  tx: Queryable,
  jobId: string,
  evidence: readonly Evidence[],
  now: Date,
): Promise<StoredEvidence[]> {
  const stored = await tx.query<{ digest: string }>("SELECT digest FROM payment_evidence WHERE job_id = ?", [
    Number(jobId),
  ]);
  const fresh = new Map(
    evidence.map((one) => [
      digest(
        Object.entries(one)
          .filter(([, value]) => value !== undefined)
          .sort(),
      ),
      one,
    ]),
  );
  for (const row of stored) fresh.delete(row.digest);
  const recordedAt = now.toISOString();
  await tx.insertRows(
    "payment_evidence",
    ["job_id", "position", "digest", "kind", "record", "recorded_at", "acknowledged"],
    [...fresh].map(([id, one], index) => [
      Number(jobId),
      stored.length + index,
      id,
      one.kind,
      JSON.stringify(one),
      recordedAt,
      0,
    ]),
  );
  return [...fresh.values()].map((one) => ({ ...one, recordedAt, acknowledged: false }));
}

/** Marks a job's evidence, or that of one kind, as seen by the user. */
export async function acknowledgeEvidence(tx: Queryable, jobId: string, kind?: Evidence["kind"]): Promise<void> {
  const sql = "UPDATE payment_evidence SET acknowledged = 1 WHERE job_id = ?";
  await tx.query(kind ? `${sql} AND kind = ?` : sql, kind ? [Number(jobId), kind] : [Number(jobId)]);
}

export async function deleteEvidence(tx: Queryable, jobId: string): Promise<void> {
  await tx.query("DELETE FROM payment_evidence WHERE job_id = ?", [Number(jobId)]);
}
