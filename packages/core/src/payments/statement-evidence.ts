import {
  absoluteAmount,
  addDays,
  compareAmounts,
  dayAt,
  type Entry,
  isNegative,
  type Payment,
  type Statement,
  type Transaction,
} from "@banking-tool/sdk";
import { groupBy } from "../history/group.ts";
import type { StoredJob } from "../queue/job.ts";
import type { Queryable } from "../store/database.ts";
import { selectJobs, selectJobsByReference } from "../store/jobs.ts";
import { hasPayments, type PaymentItem, selectItemsBy } from "../store/payment-items.ts";
import type { Evidence } from "./evidence.ts";
import { isGeneratedId } from "./identity.ts";
import { REFERENCE_LENGTH } from "./order.ts";
import { doubtfulReturns } from "./returns.ts";

/** The ids that orders, blocks and payments get by default, as formats without a field for them show them in text. */
const GENERATED_ID = /[0-9A-F]{28}(?:-\d{1,6}|[0-9A-F]{4}(?:-\d\d?)?)/g;

export interface JobEvidence {
  job: StoredJob;
  evidence: Evidence;
}

/** What a statement shows of the account's payments. */
export async function evidenceInStatement(
  tx: Queryable,
  accountId: string,
  { transactions, source }: Pick<Statement, "transactions" | "source">,
): Promise<JobEvidence[]> {
  if (!(await hasPayments(tx, accountId))) return [];
  const orders = await Orders.named(tx, accountId, transactions);
  const seen = new Map<string, number>();
  const ofRows = transactions.map((row) => orders.evidenceIn(row));
  const unexplained = transactions.filter((_row, index) => ofRows[index]?.length === 0);
  const proven = ofRows.flat().map(({ job, evidence }) => {
    if (evidence.kind === "accepted") return { job, evidence };
    const likeness = JSON.stringify([job.id, evidence]);
    const occurrence = seen.get(likeness) ?? 0;
    seen.set(likeness, occurrence + 1);
    return { job, evidence: { ...evidence, source, occurrence } };
  });
  return [...proven, ...(await doubtfulReturns(tx, accountId, unexplained))];
}

export function idsIn(entry: Entry): string[] {
  if (entry.endToEndId) return [entry.endToEndId];
  // An id may be broken over two lines, or end where the next begins with a digit.
  const texts = entry.purpose ? [entry.purpose.replaceAll("\n", ""), entry.purpose] : [];
  return [...new Set(texts.flatMap((text) => text.match(GENERATED_ID) ?? []))];
}

export function referencesIn(row: Transaction): string[] {
  return [row.batchId, row.customerReference, ...idsIn(row)].flatMap((id) => id ?? []);
}

function goesOurWay(job: StoredJob, entry: Entry): boolean {
  return isNegative(entry.amount) === (job.type === "transfer");
}

interface Found {
  job: StoredJob;
  position: number;
  payment: Payment;
}

/** The orders of one account that a statement's rows may be about. */
class Orders {
  readonly #jobs: Map<string, StoredJob>;
  readonly #items: Map<string, PaymentItem[]>;
  readonly #batches = new Map<string, { job: StoredJob; batchId?: string }>();

  static async named(tx: Queryable, accountId: string, rows: readonly Transaction[]): Promise<Orders> {
    const ids = rows.flatMap((row) => [row, ...(row.items ?? [])].flatMap(idsIn));
    const items = await selectItemsBy(tx, "end_to_end_id", ids);
    const references = rows.flatMap(referencesIn).filter((id) => id.length >= REFERENCE_LENGTH);
    const jobs = [
      ...(await selectJobs(tx, { ids: [...new Set(items.map(({ jobId }) => jobId))] })),
      ...(await selectJobsByReference(
        tx,
        references.map((id) => id.slice(0, REFERENCE_LENGTH)),
      )),
      // A provider may give blocks ids of any form.
      ...(await selectJobs(tx, { accountId, statuses: ["pending", "unknown"] })),
    ];
    return new Orders(
      jobs.filter((job) => job.accountId === accountId && job.request.order),
      items,
    );
  }

  constructor(jobs: readonly StoredJob[], items: readonly PaymentItem[]) {
    this.#jobs = new Map(jobs.map((job) => [job.id, job]));
    this.#items = groupBy(items, (item) => item.endToEndId);
    for (const job of this.#jobs.values()) {
      for (const { batchId } of job.request.order?.payments ?? [])
        if (batchId) this.#batches.set(batchId, { job, batchId });
      this.#batches.set(job.reference ?? "", { job });
    }
  }

  evidenceIn(row: Transaction): JobEvidence[] {
    const batch = referencesIn(row).flatMap((id) => this.#batches.get(id) ?? [])[0];
    const items = row.items ?? [];
    const inItems = items.flatMap((item) => this.#ofEntry(row, item, batch?.job, items.length > 1));
    const found = inItems.length > 0 ? inItems : this.#ofEntry(row, row, batch?.job, false);
    if (row.status !== "booked") {
      const jobs = [...found.map(({ job }) => job), ...(batch ? [batch.job] : [])];
      return jobs.filter((job) => goesOurWay(job, row)).map((job) => ({ job, evidence: { kind: "accepted" } }));
    }
    if (!batch) return found;
    const kind = goesOurWay(batch.job, row) && !row.returnReason ? "booked" : "returned";
    // A row that lists its payments still counts as a whole, since it may leave some out.
    const namesNone = found.length === 0 && !idsIn(row).some((id) => this.#items.has(id));
    if (!namesNone && !(kind === "booked" && items.length > 1)) return found;
    const { job, batchId } = batch;
    return [...found, { job, evidence: { kind, batchId, amount: absoluteAmount(row.amount), date: row.date } }];
  }

  #ofEntry(row: Transaction, entry: Entry, batch: StoredJob | undefined, inBatch: boolean): JobEvidence[] {
    const byId = idsIn(entry).flatMap((id) => this.#withId(id, row, entry) ?? []);
    const payments = byId.length > 0 || !batch ? byId : withParty(batch, entry);
    return payments.flatMap(({ job, position, payment }): JobEvidence | [] => {
      const isForeign = row.currency !== undefined && row.currency !== payment.currency;
      const amount = isForeign ? undefined : absoluteAmount(entry.amount);
      const about = { position, amount, date: row.date };
      const reason = entry.returnReason ?? row.returnReason;
      if (goesOurWay(job, entry) && !reason) {
        return { job, evidence: { kind: "booked", ...about, inBatch: inBatch || undefined } };
      }
      const isFee = !reason && job.type === "debitnote" && amount && compareAmounts(amount, payment.amount) < 0;
      return isFee ? [] : { job, evidence: { kind: "returned", ...about, reason } };
    });
  }

  /** An id of our making is proof. One that the user chose, such as an invoice number, may stand on other rows too. */
  #withId(id: string, row: Transaction, entry: Entry): Found | undefined {
    const candidates = (this.#items.get(id) ?? []).flatMap(({ jobId, position }): Found | [] => {
      const job = this.#jobs.get(jobId);
      const payment = job?.request.order?.payments[position];
      if (!job || !payment) return [];
      if (isGeneratedId(id, job.reference ?? "")) return { job, position, payment };
      // A day earlier, since the bank's day is not that of UTC.
      if (!job.sentAt || row.date < addDays(dayAt(new Date(job.createdAt)), -1)) return [];
      const isBack =
        entry.returnReason !== undefined ||
        (entry.mandateId && !goesOurWay(job, entry) && entry.mandateId === payment.mandate?.id);
      return isBack || absoluteAmount(entry.amount) === payment.amount ? { job, position, payment } : [];
    });
    // An id is used again only once its first order has failed.
    return candidates.findLast(({ job }) => job.status !== "failed" && job.status !== "cancelled") ?? candidates.at(-1);
  }
}

/** Under a batch's reference, a mandate or an IBAN names a payment if no other of the batch has it. */
function withParty(job: StoredJob, entry: Entry): Found[] {
  const { mandateId, counterparty } = entry;
  if (!mandateId && !counterparty?.iban) return [];
  const fitting = (job.request.order?.payments ?? []).flatMap((payment, position) => {
    const isTheirs = mandateId ? payment.mandate?.id === mandateId : payment.party.iban === counterparty?.iban;
    // A row for the whole batch may show its first party.
    const isWhole = compareAmounts(absoluteAmount(entry.amount), payment.amount) > 0 && goesOurWay(job, entry);
    return isTheirs && !isWhole ? { job, position, payment } : [];
  });
  return fitting.length === 1 ? fitting : [];
}
