import {
  accountLabel,
  type Delivery,
  type Job,
  type KnownAccount,
  latestBalance,
  type RunFailure,
  type RunResult,
  type Statement,
} from "@banking-tool/client";
import { withAdvice } from "./advice.ts";
import { EXIT } from "./exit.ts";
import type { Session } from "./session.ts";
import type { Column } from "./table.ts";
import { count, money } from "./wording.ts";
import { writeContext } from "./write-context.ts";

/** Says on standard error all that a person should know of a run, and sets the exit code. */
export function reportRun(session: Session, result: RunResult): void {
  announceAccounts(session, result.newAccounts);
  session.warnAll(result.context.warnings);
  for (const { subject, text } of result.context.messages)
    session.messages.info(`From the bank: ${[subject, text].filter(Boolean).join(": ")}`);
  for (const notice of result.notices) session.messages.info(notice);
  for (const line of failureLines(result.failures)) session.fail(line);
  for (const job of result.undecided) if (result.sent.includes(job.id)) reportUndecided(session, job);
  reportReview(session, result.deliveries);
}

export function announceAccounts(session: Session, accounts: readonly KnownAccount[], verb = "New account"): void {
  for (const account of accounts) {
    const traits = [account.type, account.bankCode && `bank ${account.bankCode}`, account.currency]
      .filter(Boolean)
      .join(", ");
    session.messages.info(`${verb} ${accountLabel(account)}${traits && ` (${traits})`}`);
  }
}

export function reportReview(session: Session, deliveries: readonly Delivery[]): void {
  const rows = deliveries.reduce((sum, delivery) => sum + delivery.review, 0);
  if (rows === 0) return;
  session.messages.warn(`${count(rows, "row")} to review. Run \`banking-tool review\`.`);
  session.exitWith(EXIT.review);
}

export function reportUndecided(session: Session, job: Job): void {
  if (job.status === "pending")
    session.messages.info(`Job ${job.id} is pending: it was handed over and is not paid yet. Do not repeat it.`);
  else {
    const advice = "Do not repeat it. `exec` asks the bank again; `jobs resolve` settles it by hand.";
    session.messages.warn(
      `Job ${job.id} is unknown: ${job.error?.message ?? "it may have reached the bank."} ${advice}`,
    );
  }
  session.exitWith(EXIT.undecided);
}

/** One line for each cause, however many jobs it hit. */
export function failureLines(failures: readonly RunFailure[]): string[] {
  const groups = new Map<string, { failure: RunFailure; jobIds: string[] }>();
  // The longest first: a halt repeats the refusal that led to it.
  const summaries = failures.filter((failure) => !failure.jobId).sort((a, b) => b.message.length - a.message.length);
  for (const failure of failures) {
    const cause =
      summaries.find(({ user, message }) => user === failure.user && message.includes(failure.message)) ?? failure;
    // Advice may name its job, so equal words alone do not make one cause.
    const key = `${cause.user} ${withAdvice(cause.message, cause.remedy)}`;
    const group = groups.get(key) ?? { failure: cause, jobIds: [] };
    if (failure.jobId) group.jobIds.push(failure.jobId);
    groups.set(key, group);
  }
  return [...groups.values()].map(({ failure: { user, message, remedy }, jobIds }) => {
    const jobs = jobIds.length > 0 && `${jobIds.length === 1 ? "job" : "jobs"} ${jobIds.join(", ")}`;
    const subject = [user && !message.includes(`"${user}"`) && user, jobs].filter(Boolean).join(", ");
    return withAdvice(subject ? `${subject}: ${message}` : message, remedy);
  });
}

/** What `exec` puts out: the context, or for a person at a terminal a summary. */
export async function writeRun(session: Session, result: RunResult, ctxfile: string | undefined): Promise<void> {
  if (!ctxfile && session.output.isTerminal()) return printSummary(session, result);
  const allFailed =
    result.failures.length > 0 && result.deliveries.length === 0 && !result.jobs.some((job) => job.status === "done");
  if (!allFailed) await writeContext(session, "ctx", result.context, { outfile: ctxfile });
}

interface AccountNews {
  account: Statement;
  added: number;
  known: number;
}

const SUMMARY: Column<AccountNews>[] = [
  { title: "Account", cell: ({ account }) => accountLabel(account) },
  { title: "Name", cell: ({ account }) => account.name ?? account.type, shrinks: true },
  { title: "New", cell: ({ added }) => added, right: true, style: ({ added }) => (added > 0 ? "green" : "dim") },
  { title: "Known", cell: ({ known }) => known, right: true },
  {
    title: "Balance",
    cell: ({ account }) => {
      const balance = latestBalance(account.balances, "booked");
      return balance && money(balance);
    },
    right: true,
  },
];

/** For each account, how many rows were new, and its balance. */
export async function printSummary(session: Session, result: RunResult): Promise<void> {
  const news = new Map(result.context.accounts.map((account) => [account.id, { account, added: 0, known: 0 }]));
  for (const delivery of result.deliveries) {
    for (const { accountId, outcome } of delivery.plan()) {
      const entry = news.get(accountId);
      if (entry && (outcome === "added" || outcome === "known")) entry[outcome]++;
    }
  }
  const rows = [...news.values()];
  if (!session.output.isTerminal()) {
    const lines = rows.map((row) => `${accountLabel(row.account)}: ${row.added} new, ${row.known} known`);
    await session.output.list(lines, [{ title: "", cell: (line) => line }]);
  } else if (rows.length > 0) await session.output.list(rows, SUMMARY);
  const done = result.jobs.filter((job) => job.status === "done").length;
  const added = rows.reduce((sum, row) => sum + row.added, 0);
  const jobs = result.jobs.length === 0 ? "No job to run" : `${done} of ${count(result.jobs.length, "job")} done`;
  session.messages.info(`${jobs}; ${added === 0 ? "nothing new" : count(added, "new transaction")}.`);
}
