import { BankingError } from "@banking-tool/sdk";
import { type Finding, idOf } from "../attention/item.ts";
import { withRemedy } from "../attention/remedy.ts";
import type { Environment } from "../environment.ts";
import { UNFINISHED } from "../queue/job.ts";
import { insertDismissal, selectDismissals } from "../store/attention.ts";
import type { Queryable } from "../store/database.ts";
import { changeJob, saveJob, selectJobs } from "../store/jobs.ts";
import { deleteAllLeases } from "../store/leases.ts";
import { readMeta, writeMeta } from "../store/meta.ts";
import { type PaymentRecord, readPaymentRecord, writePaymentRecord } from "../store/payment-record.ts";

/** What the data that a restore replaces knows of payments. */
export interface LaterRecord {
  record: PaymentRecord;
  /** Set while that data itself waits for the user to confirm a restore. */
  unconfirmed: string | undefined;
}

export async function readLaterRecord(tx: Queryable): Promise<LaterRecord> {
  const unconfirmed = (await unconfirmedRestore(tx)) && (await readMeta(tx)).restored;
  return { record: await readPaymentRecord(tx), unconfirmed };
}

/**
 * Makes a backup's data live. A backup cannot know what became of its unfinished payments: they become
 * unknown, and their ids are returned. Without the later record, it cannot know of later orders either.
 */
export async function openBackup(tx: Queryable, now: Date, later?: LaterRecord): Promise<string[]> {
  if (later) await writePaymentRecord(tx, later.record);
  const upToDate = new Set(later?.record.jobs.map((job) => String(job.id)));
  const unknown: string[] = [];
  await deleteAllLeases(tx);
  for (const held of await selectJobs(tx, { statuses: UNFINISHED })) {
    const job = { ...held, leaseToken: undefined };
    if (!job.reference) await changeJob(tx, job, { status: "waiting" }, "restored from a backup", now);
    else if (job.status === "pending" && upToDate.has(job.id)) await saveJob(tx, job);
    else {
      const error = {
        code: "restored",
        message: "It was unfinished when a backup was restored, and may have been sent.",
      } as const;
      // Without the provider's state it can be looked up at the bank, but never sent again.
      await changeJob(tx, job, { status: "unknown", error, state: undefined }, "restored from a backup", now);
      unknown.push(job.id);
    }
  }
  for (const job of await selectJobs(tx, { payments: true, statuses: ["failed", "cancelled"] })) {
    if (upToDate.has(job.id) || job.error?.code === "payment-rejected") continue;
    const message = `${job.error?.message ?? ""} That was before a backup was restored: it may have been retried since.`;
    await saveJob(tx, { ...job, error: { code: "restored", message: message.trim() } });
  }
  const { backup = "an unknown day" } = await readMeta(tx);
  const restored = later ? later.unconfirmed : JSON.stringify({ backup, restoredAt: now.toISOString() });
  await writeMeta(tx, "restored", restored);
  await writeMeta(tx, "backup", undefined);
  return unknown;
}

/** The item that holds back all payments until it is dismissed. */
export async function restoreFinding(db: Queryable): Promise<Finding | undefined> {
  const { restored } = await readMeta(db);
  if (!restored) return undefined;
  const made = String(JSON.parse(restored).backup).replace(/T(\d\d:\d\d).*/, " $1 UTC");
  const message =
    `This data was restored from a backup of ${made}. Later payments and their keys are unknown here, ` +
    "so a script could pay them again. No payment is sent until you confirm that you have checked.";
  const finding = { code: "restore-unconfirmed", key: restored, message, remedy: { action: "dismiss" } } as const;
  return { ...finding, remedy: { action: "confirm-restore", itemId: idOf(finding) } };
}

export async function unconfirmedRestore(db: Queryable): Promise<Finding | undefined> {
  const finding = await restoreFinding(db);
  return finding && !(await selectDismissals(db)).has(idOf(finding)) ? finding : undefined;
}

/** Asks for the confirmation, if one is needed and somebody is there. */
export async function confirmRestore({ db, prompt }: Environment): Promise<void> {
  const finding = prompt && (await unconfirmedRestore(db));
  if (finding && (await prompt?.confirm(`${finding.message} Have you looked at the bank for payments since then?`))) {
    await db.transaction((tx) => insertDismissal(tx, idOf(finding)));
  }
}

export async function refuseUnconfirmedRestore(tx: Queryable): Promise<void> {
  const finding = await unconfirmedRestore(tx);
  if (!finding) return;
  throw withRemedy(new BankingError("restore-unconfirmed", `Nothing was queued. ${finding.message}`), finding.remedy);
}
