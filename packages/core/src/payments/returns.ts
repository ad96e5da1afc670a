import { absoluteAmount, compareAmounts, dayAt, type Entry, isNegative, type Transaction } from "@banking-tool/sdk";
import type { StoredJob } from "../queue/job.ts";
import type { Queryable } from "../store/database.ts";
import { selectJobs } from "../store/jobs.ts";
import type { Evidence } from "./evidence.ts";

// For formats that have no field for a return's reason.
const RETURN_WORDS =
  /r(ü|ue)ck(last|belast|gabe|buch)|retoure?\b|storn|return(ed)?\b|\bunpaid|impay|rejet|insolut|devol/i;

export function isReturn(row: Transaction, entry: Entry): boolean {
  const reason = entry.returnReason ?? row.returnReason;
  return reason !== undefined || row.reversal === true || RETURN_WORDS.test(`${row.type} ${entry.purpose}`);
}

/**
 * Returns that name only a mandate, each put to the last debit under it. That proves nothing, since a mandate
 * is used again and again, also by other programs. So a person is told, and the debit stays as it is.
 */
export async function doubtfulReturns(
  tx: Queryable,
  accountId: string,
  unexplained: readonly Transaction[],
): Promise<{ job: StoredJob; evidence: Evidence }[]> {
  const rows = unexplained.filter(
    (row) =>
      row.status === "booked" && row.mandateId && !row.endToEndId && isNegative(row.amount) && isReturn(row, row),
  );
  if (rows.length === 0) return [];
  const jobs = await selectJobs(tx, { accountId, payments: true, statuses: ["done", "pending", "unknown"] });
  return rows.flatMap(({ mandateId, date, amount: signed }) => {
    const amount = absoluteAmount(signed);
    const debits = jobs.flatMap((job) => {
      if (!job.sentAt || dayAt(new Date(job.sentAt)) > date) return [];
      const position = job.request.order?.payments.findIndex(
        // The bank adds its fee.
        (payment) => payment.mandate?.id === mandateId && compareAmounts(payment.amount, amount) <= 0,
      );
      return position === undefined || position < 0 ? [] : { job, position };
    });
    const last = debits.at(-1);
    if (!last) return [];
    const reason = `${amount} came back on ${date} under the mandate ${mandateId}, in a row that names no order.`;
    return { job: last.job, evidence: { kind: "unclear", position: last.position, amount, date, reason } as const };
  });
}
