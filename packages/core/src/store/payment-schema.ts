import type { PaymentOrder, PaymentType } from "@banking-tool/sdk";
import type { Evidence } from "../payments/evidence.ts";
import { paymentFingerprint } from "../payments/identity.ts";
import { payersOf } from "../payments/payer.ts";
import type { Queryable } from "./database.ts";
import { acknowledgeEvidence, addEvidence } from "./payment-evidence.ts";
import { selectItems } from "./payment-items.ts";

export const PAYMENT_SCHEMA = [
  `CREATE TABLE payment_evidence (
    job_id BIGINT NOT NULL,
    position INTEGER NOT NULL,
    digest TEXT NOT NULL,
    kind TEXT NOT NULL,
    record TEXT NOT NULL, -- JSON
    recorded_at TEXT NOT NULL,
    acknowledged INTEGER NOT NULL,
    PRIMARY KEY (job_id, position)
  )`,
  "CREATE INDEX payment_items_by_id ON payment_items (end_to_end_id)",
  "CREATE INDEX jobs_by_key ON jobs (payment_key)",
  "CREATE INDEX jobs_by_lease ON jobs (lease_token)",
  // JSON: the names under which the bank knows a payment's account.
  "ALTER TABLE jobs ADD COLUMN payers TEXT",
  upgradePayments,
  "ALTER TABLE jobs DROP COLUMN flagged",
];

interface FormatOneJob {
  id: number;
  type: PaymentType;
  account_id: string;
  /** Null once the account is removed. */
  account: string | null;
  request: string;
  flagged: number;
  changed_at: string;
}

/** Format 1 kept each payment's state, and the reasons only in its job's trail. */
async function upgradePayments(tx: Queryable): Promise<void> {
  const jobs = await tx.query<FormatOneJob>(
    `SELECT jobs.id, type, account_id, accounts.record AS account, request, flagged, changed_at
     FROM jobs LEFT JOIN accounts ON accounts.id = account_id WHERE reference IS NOT NULL`,
  );
  for (const job of jobs) {
    const account = { knownAs: [], ...JSON.parse(job.account ?? "{}"), id: job.account_id };
    await tx.query("UPDATE jobs SET payers = ? WHERE id = ?", [JSON.stringify(payersOf(account)), job.id]);
    const order: PaymentOrder | undefined = JSON.parse(job.request).order;
    if (!order) continue;
    for (const [position, payment] of order.payments.entries()) {
      const sql = "UPDATE payment_items SET fingerprint = ? WHERE job_id = ? AND position = ?";
      await tx.query(sql, [paymentFingerprint(job.type, payment, account), job.id, position]);
    }
    await addEvidence(tx, String(job.id), await evidenceOf(tx, job.id), new Date(job.changed_at));
    if (job.flagged === 0) await acknowledgeEvidence(tx, String(job.id));
  }
}

async function evidenceOf(tx: Queryable, jobId: number): Promise<Evidence[]> {
  const events = await tx.query<{ reason: string }>("SELECT reason FROM job_events WHERE job_id = ?", [jobId]);
  const sentences = events.flatMap(({ reason }) => [
    ...reason.matchAll(/Payment (.+?) was (\w+)(?: \((.*?)\))?\.(?= Payment |$)/g),
  ]);
  const reasons = new Map(sentences.map(([, id, state, reason]) => [`${id} ${state}`, reason]));
  return (await selectItems(tx, String(jobId))).flatMap(({ position, endToEndId, state }) =>
    state === "open" ? [] : { kind: state, position, reason: reasons.get(`${endToEndId} ${state}`) },
  );
}
