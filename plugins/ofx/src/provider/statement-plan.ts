import { type Account, type Day, joinRanges, type QueryJob } from "@banking-tool/sdk";
import type { Login } from "./login.ts";
import type { WrappedMessage } from "./messages.ts";
import { type Period, statementMessage } from "./statement-request.ts";

/** One statement request, and the jobs that it answers. */
export interface StatementQuery {
  account: Account;
  /** Absent when no job wants transactions. */
  period?: Period;
  jobs: QueryJob[];
  message: WrappedMessage;
}

const EARLIEST = "1900-01-01" as Day;
const LATEST = "2199-12-30" as Day;

/** One request for each account, and a further one only for a period that does not touch the others. */
export function planStatements(login: Login, jobs: readonly QueryJob[]): StatementQuery[] {
  const accounts = new Map(jobs.map(({ account }) => [account.id, account]));
  return [...accounts.values()].flatMap((account) => {
    const own = jobs.filter((job) => job.account.id === account.id);
    const listings = own.filter((job) => job.type === "transactions");
    const others = own.filter((job) => job.type !== "transactions");
    const ranges = joinRanges(listings.map((job) => ({ from: job.from ?? EARLIEST, to: job.to ?? LATEST })));
    if (ranges.length === 0) return [{ account, jobs: others, message: statementMessage(login, account) }];
    return ranges.map(({ from, to }, index) => {
      const period = { from: from === EARLIEST ? undefined : from, to: to === LATEST ? undefined : to };
      const within = listings.filter((job) => (job.from ?? EARLIEST) >= from && (job.to ?? LATEST) <= to);
      const jobs = index === ranges.length - 1 ? [...within, ...others] : within;
      return { account, period, jobs, message: statementMessage(login, account, period) };
    });
  });
}
