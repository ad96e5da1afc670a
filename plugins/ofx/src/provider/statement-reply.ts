import {
  type Coverage,
  type DayRange,
  detailsOf,
  type Outcome,
  type QueryJob,
  quote,
  type Results,
  type Statement,
} from "@banking-tool/sdk";
import type { OfxReply } from "../read/response.ts";
import { familyOf, numberOf } from "./account-ids.ts";
import { hasId } from "./messages.ts";
import type { Session } from "./session.ts";
import { isAbout } from "./statement-pairing.ts";
import type { StatementQuery } from "./statement-plan.ts";
import type { Period } from "./statement-request.ts";
import { asBankingError, badReply, statusOf } from "./status.ts";

const UP_TO_DATE = 1;

/** Adds a query's statement to the results, whole or not at all, and settles its jobs. */
export function takeStatement(
  session: Session,
  query: StatementQuery,
  reply: OfxReply | undefined,
  results: Results,
): void {
  const { account, period, jobs } = query;
  const subject = `account ${numberOf(account)} of ${session.login.label}`;
  const warn = (message: string): void =>
    void results.context.warnings.push(`Account ${numberOf(account)}: ${message}`);
  let statement: Statement | undefined;
  try {
    statement = checkedStatement(session, query, reply, { subject, warn });
  } catch (error) {
    for (const job of jobs) results.settle(job, { status: "rejected", error: asBankingError(error) });
    return;
  }
  if (statement) {
    const details = { ...detailsOf(account), currency: statement.currency ?? account.currency };
    results.context.accounts.push({ ...statement, ...details, ...asAsked(statement, period, warn) });
  }
  for (const job of jobs) results.settle(job, outcomeOf(job, statement, { subject, warn }));
}

interface Remarks {
  subject: string;
  warn(message: string): void;
}

/** Undefined when the bank has nothing new. */
function checkedStatement(
  session: Session,
  query: StatementQuery,
  reply: OfxReply | undefined,
  { subject, warn }: Remarks,
): Statement | undefined {
  if (!reply) throw badReply(subject, "it leaves the account out. Check the account's number and type.");
  const { statement, error, element } = reply;
  const status = statusOf(element);
  if (!status) throw badReply(subject, "it does not say whether the request worked.");
  const isMereWarning = status.action === "fail" && reply.status?.severity === "WARN" && statement !== undefined;
  if (status.action !== "proceed" && !isMereWarning) throw session.refusal(status, subject);
  if (error) throw badReply(subject, `${error.message}. Nothing of it was stored.`);
  if (!statement && status.code === UP_TO_DATE) return undefined;
  if (!statement) throw badReply(subject, `it holds no statement, only the status ${status.description}.`);
  const isOurs = statement.accountNumber
    ? isAbout(session.login, reply, query.account)
    : hasId(element, query.message.id);
  if (!isOurs)
    throw badReply(
      subject,
      `it is about another account, ${quote(statement.accountNumber ?? "")}. Nothing of it was stored.`,
    );
  if (status.code > UP_TO_DATE) warn(`the bank remarks: ${status.description}`);
  return statement;
}

/** Rows from before the period stay: a bank may list a late booking under its earlier date only this once. */
function asAsked(
  statement: Statement,
  period: Period | undefined,
  warn: Remarks["warn"],
): Pick<Statement, "transactions" | "coverage"> {
  const coverage: Coverage = statement.coverage ?? {};
  if (!period) return { transactions: [], coverage: { days: [], asOf: coverage.asOf } };
  const { to } = period;
  const transactions = statement.transactions.filter(
    (row) => !to || row.date <= to || row.status === "pending" || row.corrects,
  );
  const surplus = statement.transactions.length - transactions.length;
  if (surplus > 0) warn(`rows that the bank sent from after ${to}, the last day asked for, were left out (${surplus})`);
  return {
    transactions,
    coverage: { ...coverage, days: (coverage.days ?? []).flatMap((days) => overlap(days, period)) },
  };
}

function overlap(days: DayRange, { from = days.from, to = days.to }: Period): DayRange[] {
  const shared = { from: from > days.from ? from : days.from, to: to < days.to ? to : days.to };
  return shared.from <= shared.to ? [shared] : [];
}

function outcomeOf(job: QueryJob, statement: Statement | undefined, { subject, warn }: Remarks): Outcome {
  if (!statement) return { status: "done", message: "The bank has nothing new" };
  if (job.type !== "balance" || statement.balances.length > 0) return { status: "done" };
  // OFX demands a balance of every statement but an investment's.
  if (familyOf(job.account) !== "INV") return { status: "rejected", error: badReply(subject, "it holds no balance.") };
  warn("the broker gives no cash balance");
  return { status: "done" };
}
