import {
  accountLabel,
  BankingError,
  type KnownAccount,
  messageOf,
  oneLine,
  type PaymentRecord,
  type PaymentRequest,
  type PreparedOrder,
  type QueuedPayment,
  type RunResult,
} from "@banking-tool/client";
import { EXIT, type ExitCode } from "../../exit.ts";
import { describeOrder, PAYMENT_COLUMNS } from "../../orders.ts";
import { failureLines, reportRun, reportUndecided } from "../../run-report.ts";
import type { Session } from "../../session.ts";
import { tableLines } from "../../table.ts";
import { requireWritable } from "../../writable.ts";

export interface Placing {
  dryRun?: boolean;
  json?: boolean;
  /** What to run once the order is queued. */
  run?: "queue" | "order";
  /** An order that the bank itself has taken for a later day exits 0. */
  isDoneOnceTaken?: boolean;
  /** A file that `write` will write. */
  ctxfile?: string;
  write?(job: QueuedPayment, result: RunResult | undefined): Promise<void>;
}

/** Shows, queues and perhaps sends an order. Once it is queued, the exit code tells its fate and nothing else. */
export async function placeOrder(
  session: Session,
  account: KnownAccount,
  request: PaymentRequest,
  placing: Placing,
): Promise<PreparedOrder | undefined> {
  const { queue } = await session.banking();
  requireWritable(placing.ctxfile);
  const preview = await queue.preview(request);
  if ("prepared" in preview) {
    session.warnAll(preview.prepared.notes);
    if (placing.dryRun) return showDryRun(session, account, preview.prepared, placing);
    await confirm(session, account, preview.prepared, placing);
  } else session.messages.info(`This key names job ${preview.repeatOf.id} already. Nothing new was queued.`);
  const queued = "repeatOf" in preview ? preview.repeatOf : await queue.enqueue(request);
  const warn = (error: unknown): undefined => void session.messages.warn(messageOf(error));
  if (!placing.json) await session.output.write(`${queued.id}\n`).catch(warn);
  const sends = placing.run !== undefined && !placing.dryRun && queued.queue === "enqueued";
  const result = sends ? await send(session, queued, placing).catch(warn) : undefined;
  const latest = sends ? await queue.get(queued.id).catch(warn) : undefined;
  const job = latest?.order ? latest : queued;
  await placing.write?.(job, result).catch(warn);
  if (placing.json) await session.output.json(job).catch(warn);
  const isReported = result?.sent.includes(job.id) && job.queue === "pending";
  const unpaid = (await unpaidOf(session, job).catch(warn)) ?? [];
  const isAllUnpaid = unpaid.length === job.order.payments.length;
  if (!isReported && !isAllUnpaid) reportStanding(session, job, sends, result);
  reportUnpaid(session, job, unpaid);
  const isTaken = placing.isDoneOnceTaken && job.status === "pending";
  session.exitExactly(exitCodeFor(isTaken ? { ...job, status: "done" } : job, unpaid.length, sends));
  return undefined;
}

function exitCodeFor({ status, order }: QueuedPayment, unpaid: number, wasToLeave: boolean): ExitCode {
  if (status === "failed" || status === "cancelled" || unpaid === order.payments.length) return EXIT.failed;
  if (status === "done") return unpaid > 0 ? EXIT.review : EXIT.done;
  return status === "waiting" && !wasToLeave ? EXIT.done : EXIT.undecided;
}

function orderLines(account: KnownAccount, { order }: PreparedOrder): string[] {
  return [
    `${oneLine(`Account ${accountLabel(account)}: ${describeOrder(order)}`)}\n`,
    ...tableLines(order.payments, PAYMENT_COLUMNS),
  ];
}

async function showDryRun(
  session: Session,
  account: KnownAccount,
  prepared: PreparedOrder,
  { json }: Placing,
): Promise<PreparedOrder> {
  if (json) await session.output.json(prepared);
  else {
    await session.output.lines(orderLines(account, prepared));
    if (prepared.preview) await session.output.write(`\n${prepared.preview.trimEnd()}\n`);
  }
  session.messages.info("Dry run: nothing was queued.");
  return prepared;
}

async function confirm(
  session: Session,
  account: KnownAccount,
  prepared: PreparedOrder,
  { run }: Placing,
): Promise<void> {
  if (!session.prompt)
    return session.messages.info(`Account ${accountLabel(account)}: ${describeOrder(prepared.order)}`);
  process.stderr.write(orderLines(account, prepared).join(""));
  if (await session.prompt.confirm(run ? "Send this order?" : "Queue this order, for `exec` to send?")) return;
  throw new BankingError("declined", "Nothing was queued.");
}

async function send(session: Session, { id }: QueuedPayment, { run }: Placing): Promise<RunResult> {
  const { queue } = await session.banking();
  const jobs = run === "order" ? [id] : undefined;
  const result = await queue.execute({ jobs, confirmed: [id], signal: session.signal() });
  // Another job's failure is none of this order's, and a script must not take it for one.
  const others = result.failures.filter(
    ({ jobId, code }) => jobId !== undefined && (jobId !== id || code === "payment-unknown"),
  );
  session.warnAll(failureLines(others.filter(({ jobId }) => jobId !== id)));
  reportRun(session, { ...result, failures: result.failures.filter((failure) => !others.includes(failure)) });
  return result;
}

function reportStanding(
  session: Session,
  job: QueuedPayment,
  wasToLeave: boolean,
  result: RunResult | undefined,
): void {
  const { id, status } = job;
  if (job.queue === "pending" || status === "sending") reportUndecided(session, job);
  else if (status === "done") session.messages.info(`Job ${id} is done.`);
  else if (status === "failed" || status === "cancelled") {
    if (result?.failures.some(({ jobId }) => jobId === id)) return;
    const ending = status === "failed" ? "has failed" : "is cancelled";
    session.messages.error(`Job ${id} ${ending}. ${job.error?.message ?? ""}${howToTryAgain(job)}`);
  } else if (status === "needs-person") {
    session.messages.warn(
      `Job ${id} stays in the queue and waits for you. Do not repeat it: \`banking-tool exec ${id}\` sends it.`,
    );
  } else if (wasToLeave) {
    session.messages.warn(
      `Job ${id} is still ${status}, and a later run of "${job.app}" will send it. Do not repeat it.`,
    );
  } else session.messages.info(`Job ${id} is ${status}. \`banking-tool exec\` sends it.`);
}

function howToTryAgain({ id, error }: QueuedPayment): string {
  // Its message says how already.
  if (error?.code === "payee-mismatch") return "";
  const wouldFailAgain = error?.code === "payment-rejected" || error?.code === "order-outdated";
  return ` To try it again: ${wouldFailAgain ? "give the order anew, with a new key" : `\`banking-tool jobs retry ${id}\``}.`;
}

/** What was left out or came back of an order that the bank took. */
async function unpaidOf(session: Session, { id, status }: QueuedPayment): Promise<PaymentRecord[]> {
  const { payments, queue } = await session.banking();
  if ((status !== "done" && status !== "pending") || !(await queue.get(id))) return [];
  return payments.list({ jobId: id, status: ["rejected", "returned", "cancelled"] });
}

function reportUnpaid(session: Session, { id, order }: QueuedPayment, unpaid: readonly PaymentRecord[]): void {
  if (unpaid.length === 0) return;
  const see = `See \`banking-tool payments --job ${id}\`.`;
  if (unpaid.length === order.payments.length) session.messages.error(`Job ${id} came back, and is not paid. ${see}`);
  else session.messages.warn(`Job ${id}: ${unpaid.length} of its ${order.payments.length} payments failed. ${see}`);
}
