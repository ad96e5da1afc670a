import { accountLabel, formatAmount } from "@banking-tool/sdk";
import type { Environment } from "./environment.ts";
import { DAY_MS } from "./history/days.ts";
import type { StoredHistory } from "./history/index.ts";
import { isStale } from "./queue/choose-tasks.ts";
import { haltAdvice } from "./queue/claim.ts";
import { recoverJobs } from "./queue/lease.ts";
import { type StoredAccount, selectAccounts } from "./store/accounts.ts";
import { selectJobs } from "./store/jobs.ts";
import { selectSchedules } from "./store/schedules.ts";
import { selectUsers } from "./store/users.ts";

// A monthly statement, and a few days to fetch it.
const DEFAULT_OVERDUE_DAYS = 40;

/** Something that needs a person. */
export interface Problem {
  code:
    | "login-halted"
    | "payment-unknown"
    | "payment-stale"
    | "payment-returned"
    | "schedule-failed"
    | "schedule-overdue"
    | "rows-held"
    | "balance-differs"
    | "coverage-gap"
    | "account-overdue"
    | "plugin-failed";
  /** What is wrong and what to do. */
  message: string;
  user?: string;
  accountId?: string;
  jobId?: string;
}

export async function findProblems(env: Environment, history: StoredHistory): Promise<Problem[]> {
  await recoverJobs(env);
  const accounts = await selectAccounts(env.db);
  return [
    ...env.registry.failures.map(({ message }): Problem => ({ code: "plugin-failed", message })),
    ...(await haltedLogins(env)),
    ...(await troubledPayments(env)),
    ...(await troubledSchedules(env)),
    ...(await heldRows(history, accounts)),
    ...(await disagreements(history, accounts)),
    ...(await overdueAccounts(history, accounts, env.now())),
  ];
}

async function haltedLogins({ db }: Environment): Promise<Problem[]> {
  const halted = (await selectUsers(db)).filter((user) => user.halt);
  return halted.map((user) => ({ code: "login-halted", message: haltAdvice(user), user: user.name }));
}

async function troubledPayments({ db, now }: Environment): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const job of await selectJobs(db, { payments: true, shelves: ["live"] })) {
    const { id } = job;
    const add = (code: Problem["code"], message: string): number =>
      problems.push({ code, message, jobId: id, accountId: job.accountId });
    if (job.status === "unknown") {
      const advice = `Look at the bank, then run \`banking-tool jobs resolve ${id} --sent\` or \`--not-sent\`.`;
      add("payment-unknown", `It is unknown whether payment ${id} reached the bank. ${advice}`);
    } else if (isStale(job, now())) {
      add(
        "payment-stale",
        `Payment ${id} has waited for over 24 hours. Run \`banking-tool exec ${id}\`, or cancel it.`,
      );
    } else if (job.flagged) {
      const advice = `Once it is finished and dealt with, run \`banking-tool jobs archive ${id}\`.`;
      add("payment-returned", `Job ${id}: ${job.error?.message} ${advice}`);
    }
  }
  return problems;
}

async function troubledSchedules({ db, now }: Environment): Promise<Problem[]> {
  return (await selectSchedules(db)).flatMap(({ name, lastError, nextDueAt }): Problem[] => {
    if (now().getTime() - Date.parse(nextDueAt) > DAY_MS) {
      const advice = "Is `daemon` or `schedule run` running? See `banking-tool schedule install`.";
      return [
        { code: "schedule-overdue", message: `The schedule "${name}" has been due since ${nextDueAt}. ${advice}` },
      ];
    }
    return lastError
      ? [{ code: "schedule-failed", message: `The last run of the schedule "${name}" failed: ${lastError}` }]
      : [];
  });
}

function about(account: StoredAccount, code: Problem["code"], message: string): Problem {
  return { code, message: `Account ${accountLabel(account)}: ${message}`, accountId: account.id, user: account.user };
}

async function heldRows(history: StoredHistory, accounts: readonly StoredAccount[]): Promise<Problem[]> {
  const rows = await history.review();
  return accounts.flatMap((account) => {
    const count = rows.filter((row) => row.accountId === account.id).length;
    const message = `${count === 1 ? "1 row is" : `${count} rows are`} held or listed for review. Run \`banking-tool review\`.`;
    return count === 0 ? [] : about(account, "rows-held", message);
  });
}

async function disagreements(history: StoredHistory, accounts: readonly StoredAccount[]): Promise<Problem[]> {
  const checks = new Map((await history.check()).map((check) => [check.accountId, check]));
  const advice = "Import what is missing, or accept it with `banking-tool check --accept`.";
  return accounts.flatMap((account) => {
    const { differences = [], gaps = [] } = checks.get(account.id) ?? {};
    return [
      ...differences.map(({ amount, currency, from, to }) => {
        const by = [formatAmount(amount, currency), currency].join(" ").trim();
        return about(
          account,
          "balance-differs",
          `the bank's balance differs by ${by} between ${from} and ${to}. ${advice}`,
        );
      }),
      ...gaps.map(({ from, to }) =>
        about(account, "coverage-gap", `nothing covers the gap from ${from} to ${to}. ${advice}`),
      ),
    ];
  });
}

async function overdueAccounts(
  history: StoredHistory,
  accounts: readonly StoredAccount[],
  now: Date,
): Promise<Problem[]> {
  const lastDeliveries = new Map((await history.coverage()).map((entry) => [entry.accountId, entry.lastDelivery]));
  return accounts.flatMap((account) => {
    const last = lastDeliveries.get(account.id);
    const allowed = account.overdueDays ?? DEFAULT_OVERDUE_DAYS;
    if (!last || allowed === 0 || now.getTime() - Date.parse(last) <= allowed * DAY_MS) return [];
    const advice = account.downloadUrl
      ? `Download a statement at ${account.downloadUrl}`
      : "Run `sync`, or import a statement.";
    return about(account, "account-overdue", `overdue, with nothing new since ${last.slice(0, 10)}. ${advice}`);
  });
}
