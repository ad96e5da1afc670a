import {
  type Amount,
  absoluteAmount,
  addDays,
  type Day,
  dayAt,
  type Entry,
  isNegative,
  type PaymentReport,
  sumAmounts,
  type Transaction,
} from "@banking-tool/sdk";
import { groupBy } from "../history/group.ts";
import type { StoredJob } from "../queue/job.ts";
import type { Queryable } from "../store/database.ts";
import { changeJob, selectJobs } from "../store/jobs.ts";
import { type ItemState, type PaymentItem, saveItemState, selectItems } from "../store/payment-items.ts";
import { REFERENCE_LENGTH } from "./order.ts";

/** The end-to-end ids that orders get by default, as formats without a field for them show them in text. */
const OWN_ID = /[0-9A-F]{28}(?:-\d{1,6}|[0-9A-F]{4})/g;

interface News {
  item: PaymentItem;
  state: ItemState;
  detail?: string;
}

/** Finishes the account's payments that these rows book, and flags those they bring back. Returns warnings. */
export async function settleByStatement(
  tx: Queryable,
  accountId: string,
  rows: readonly Transaction[],
  now: Date,
): Promise<string[]> {
  const items = await selectItems(tx, { accountId });
  if (items.length === 0) return [];
  const jobs = new Map((await selectJobs(tx, { accountId, payments: true })).map((job) => [job.id, job]));
  const booked = rows.filter((row) => row.status === "booked");
  const byId = new Map(items.map((item) => [item.endToEndId, item]));
  const news: News[] = [];
  const amountsSeen = new Map<PaymentItem, Amount[]>();
  for (const row of booked) {
    for (const entry of [row, ...(row.items ?? [])]) {
      for (const item of idsIn(entry).flatMap((id) => byId.get(id) ?? [])) {
        const job = jobs.get(item.jobId);
        if (!job || !isAboutPayment(job, item, entry, row.date)) continue;
        const isPaid = goesOurWay(job, entry) && !entry.returnReason;
        if (isPaid && item.state === "open")
          amountsSeen.set(item, [...(amountsSeen.get(item) ?? []), absoluteAmount(entry.amount)]);
        news.push({ item, state: isPaid ? "booked" : "returned", detail: entry.returnReason });
      }
    }
  }
  const warnings = [...amountsSeen].flatMap(([item, amounts]) => {
    const ordered = amountOf(jobs.get(item.jobId), item);
    if (!ordered || amounts.includes(ordered)) return [];
    return `Job ${item.jobId}: payment ${item.endToEndId} was ordered as ${ordered} and is booked as ${amounts.join(" and ")}.`;
  });
  const batches = booked.filter((row) => row.batchId ?? row.customerReference);
  for (const job of jobs.values()) {
    if (job.status !== "pending" && job.status !== "unknown") continue;
    const accepted = items.filter((item) => item.jobId === job.id && item.state !== "rejected");
    for (const batchId of new Set(accepted.map((item) => batchOf(job, item)))) {
      const block = accepted.filter((item) => batchOf(job, item) === batchId);
      const ours = batches.filter((row) => [batchId, job.reference].includes(row.batchId ?? row.customerReference));
      if (booksAll(job, block, ours) || booksAll(job, accepted, ours)) {
        for (const item of block) news.push({ item, state: "booked" });
      }
    }
  }
  return [...warnings, ...(await record(tx, news, "a statement", now))];
}

function amountOf(job: StoredJob | undefined, item: PaymentItem): Amount | undefined {
  return job?.request.order?.payments[item.position]?.amount;
}

/** An id of our making is proof. One that the user chose, such as an invoice number, may stand on other rows too. */
function isAboutPayment(job: StoredJob, item: PaymentItem, entry: Entry, date: Day): boolean {
  if (item.endToEndId.match(OWN_ID)) return true;
  // A day earlier, since the bank's day is not that of UTC.
  if (!job.sentAt || date < addDays(dayAt(new Date(job.createdAt)), -1)) return false;
  return entry.returnReason !== undefined || absoluteAmount(entry.amount) === amountOf(job, item);
}

function idsIn(entry: Entry): string[] {
  if (entry.endToEndId) return [entry.endToEndId];
  return entry.purpose?.replaceAll("\n", "").match(OWN_ID) ?? [];
}

function goesOurWay(job: StoredJob, entry: Entry): boolean {
  return isNegative(entry.amount) === (job.type === "transfer");
}

function batchOf(job: StoredJob, item: PaymentItem): string | undefined {
  return job.request.order?.payments[item.position]?.batchId ?? job.reference;
}

/** Many banks book a batch as one row that names only the batch. Its amount must leave no payment out. */
function booksAll(job: StoredJob, items: readonly PaymentItem[], rows: readonly Transaction[]): boolean {
  const amounts = rows.filter((row) => goesOurWay(job, row)).map((row) => absoluteAmount(row.amount));
  const due = items.flatMap((item) => amountOf(job, item) ?? []);
  return amounts.length > 0 && sumAmounts(amounts) === sumAmounts(due);
}

/** Applies the bank's rejections. Accepted is not paid, so acceptance changes nothing. Returns warnings. */
export async function settleByReports(tx: Queryable, reports: readonly PaymentReport[], now: Date): Promise<string[]> {
  const news: News[] = [];
  const warnings: string[] = [];
  const files = new Map<string | undefined, ReportedFile>();
  for (const { status, reference, endToEndId, reason } of reports) {
    if (status !== "rejected") continue;
    const file = files.get(reference) ?? (await findFile(tx, reference));
    files.set(reference, file);
    const { job } = file;
    const items = endToEndId
      ? (file.byEndToEndId.get(endToEndId) ?? [])
      : file.items.filter((item) => job && (reference === job.reference || reference === batchOf(job, item)));
    if (items.length === 0) warnings.push(`The bank rejected ${endToEndId ?? reference}, which is no payment of ours.`);
    for (const item of items) {
      // Another program's file, or another account, may use the same invoice number.
      if (job || item.endToEndId.match(OWN_ID)) news.push({ item: { ...item }, state: "rejected", detail: reason });
      else
        warnings.push(
          `The bank rejected ${endToEndId} in a file that is not ours. Job ${item.jobId} has the same id and is left as it is.`,
        );
    }
  }
  return [...warnings, ...(await record(tx, news, "a status report", now))];
}

/** The job that a report's reference names, and its items. With no such job, those of all jobs. */
interface ReportedFile {
  job: StoredJob | undefined;
  items: PaymentItem[];
  byEndToEndId: Map<string, PaymentItem[]>;
}

async function findFile(tx: Queryable, reference: string | undefined): Promise<ReportedFile> {
  const [job] = reference ? await selectJobs(tx, { reference: reference.slice(0, REFERENCE_LENGTH) }) : [];
  const items = await selectItems(tx, { jobId: job?.id });
  return { job, items, byEndToEndId: groupBy(items, (item) => item.endToEndId) };
}

// Files come in any order, so an item only ever moves up this scale.
const FINALITY: readonly ItemState[] = ["open", "rejected", "booked", "returned"];

async function record(tx: Queryable, news: readonly News[], source: string, now: Date): Promise<string[]> {
  const advances: News[] = [];
  for (const entry of news) {
    if (FINALITY.indexOf(entry.state) <= FINALITY.indexOf(entry.item.state)) continue;
    entry.item.state = entry.state;
    await saveItemState(tx, entry.item);
    advances.push(entry);
  }
  const byJob = groupBy(advances, ({ item }) => item.jobId);
  const warnings: string[] = [];
  for (const job of await selectJobs(tx, { ids: [...byJob.keys()] })) {
    const bad = (byJob.get(job.id) ?? []).filter((entry) => entry.state !== "booked");
    const states = (await selectItems(tx, { jobId: job.id })).map((item) => item.state);
    const message = bad
      .map(({ item, state, detail }) => `Payment ${item.endToEndId} was ${state}${detail ? ` (${detail})` : ""}.`)
      .join(" ");
    const changes: Partial<StoredJob> = statusAfter(states, now, job);
    if (bad[0]) {
      const shelf = job.shelf === "archived" ? "live" : job.shelf;
      Object.assign(changes, { flagged: true, shelf, error: { code: `payment-${bad[0].state}`, message } });
      warnings.push(`Job ${job.id}: ${message}`);
    } else if (!job.flagged) changes.error = undefined;
    await changeJob(tx, job, changes, `${source} shows: ${message || "booked"}`, now);
  }
  return warnings;
}

function statusAfter(states: readonly ItemState[], now: Date, job: StoredJob): Partial<StoredJob> {
  // The bank has it, so whoever holds the job must not send it.
  const handedOver = { leaseToken: undefined, sentAt: job.sentAt ?? now.toISOString() };
  if (states.includes("open")) return job.status === "done" ? {} : { ...handedOver, status: "pending" };
  return { ...handedOver, status: states.every((state) => state === "rejected") ? "failed" : "done" };
}
