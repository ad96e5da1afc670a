import {
  type Account,
  accountLabel,
  BankingError,
  compareDays,
  type Day,
  type DayRange,
  detailsOf,
  type Holding,
  isFormatError,
  type Outcome,
  type ProviderUser,
  type QueryJob,
  type Statement,
  type Transaction,
} from "@banking-tool/sdk";
import { clipRanges, knownDays } from "./coverage.ts";
import { type AccountFigures, readFigures, readHoldings } from "./figures.ts";
import { findListed, identityOf } from "./identity.ts";
import { concerns, errorFor, isVague, type Problem } from "./problems.ts";
import type { Reply } from "./reply.ts";
import { overlap, type Span, spanOf } from "./windows.ts";

/** One account's jobs in a run, and what the replies bring for it. */
export class AccountFetch {
  readonly account: Account;
  readonly jobs: QueryJob[] = [];
  readonly spans: Span[] = [];
  readonly problems: Problem[] = [];
  readonly #user: ProviderUser;
  readonly #today: Day;
  readonly #ranges: DayRange[] = [];
  /** Newest window first. */
  readonly #figures: AccountFigures[] = [];
  #holdings: Holding[] | undefined;
  #holdingsFailure: Error | undefined;
  #isMissing = false;
  /** What spoils all that has come. */
  #failure: Error | undefined;

  constructor(account: Account, user: ProviderUser, today: Day) {
    this.account = account;
    this.#user = user;
    this.#today = today;
  }

  /** `days` are those whose rows the job wants. */
  add(job: QueryJob, days?: DayRange): void {
    this.jobs.push(job);
    if (days) this.#ranges.push(days);
    // A reply of balances alone may lack the holdings.
    const needed = job.type === "holdings" ? { from: this.#today, to: this.#today } : days;
    if (needed) this.spans.push(spanOf(needed, this.#user.timeZone));
  }

  /** An account with an error of its own fails anyway, so no more requests are spent on it. */
  needs(window: Span): boolean {
    const hasFailed = this.#failure || this.#isMissing || !this.problems.every(isVague);
    return !hasFailed && this.spans.some((span) => overlap(span, window));
  }

  fail(error: Error): void {
    this.#failure = error;
  }

  take(reply: Reply): void {
    const listed = findListed(reply.accounts, this.account, this.#user.accounts);
    const identity = listed ?? identityOf(this.account);
    for (const problem of reply.problems) if (concerns(problem, identity)) this.problems.push(problem);
    this.#isMissing = !listed;
    if (!listed) return;
    this.#failure = this.#faultIn("data", () => this.#figures.push(readFigures(listed, this.#user.timeZone)));
    const [newest, older] = this.#figures;
    if (!newest || older || !this.jobs.some(({ type }) => type === "holdings")) return;
    this.#holdingsFailure = this.#faultIn("list of holdings", () => {
      this.#holdings = readHoldings(listed, newest.asOf);
    });
  }

  outcome(job: QueryJob): Outcome {
    const error = this.#error() ?? (job.type === "holdings" ? this.#holdingsFailure : undefined);
    return error ? { status: "rejected", error } : { status: "done" };
  }

  /** What came, and the first day of the server's history as far as it is known now. */
  result(now: Date, knownStart?: Day): { statement: Statement; warnings: string[]; start: Day } | undefined {
    const [newest] = this.#figures;
    if (!newest || this.#failure) return undefined;
    const { booked, pending } = distinctRows(this.#figures);
    const known = knownDays({ booked, asOf: newest.asOf, today: this.#today, knownStart });
    const isWhole = this.#error() === undefined;
    const isCurrent = this.#ranges.some(({ to }) => to === this.#today);
    const wanted = booked.filter(({ date }) => this.#ranges.some(({ from, to }) => from <= date && date <= to));
    const statement: Statement = {
      ...detailsOf(this.account),
      balances: newest.balances,
      transactions: isCurrent ? wanted.concat(pending).sort((a, b) => compareDays(a.date, b.date)) : wanted,
      holdings: this.#holdings,
      coverage: {
        days: isWhole ? clipRanges(this.#ranges, known) : [],
        incremental: !isWhole,
        asOf: now.toISOString(),
        listsPending: isWhole && isCurrent && newest.rows !== undefined,
      },
    };
    const warnings = new Set(this.#figures.flatMap((figures) => figures.warnings));
    const prefix = `Account ${accountLabel(this.account)}:`;
    return { statement, warnings: [...warnings].map((warning) => `${prefix} ${warning}`), start: known.from };
  }

  #error(): Error | undefined {
    const label = accountLabel(this.account);
    if (this.#failure) return this.#failure;
    if (this.problems.length > 0) return errorFor(this.problems, this.#user.name, label);
    if (!this.#isMissing) return undefined;
    const advice = "Check its connection on the server's website, or remove the account if it is closed.";
    return new BankingError("account-missing", `SimpleFIN's reply lacks account ${label}. ${advice}`);
  }

  #faultIn(part: string, read: () => void): Error | undefined {
    try {
      read();
      return undefined;
    } catch (error) {
      if (!isFormatError(error)) throw error;
      const what = `SimpleFIN's ${part} for account ${accountLabel(this.account)} cannot be read`;
      return new BankingError(error.code, `${what}: ${error.reason}. None of it was stored.`);
    }
  }
}

/** Oldest first. Windows may repeat a row: holds often come with each, and one may be booked between two. */
function distinctRows(figures: readonly AccountFigures[]): { booked: Transaction[]; pending: Transaction[] } {
  const all = figures.toReversed().flatMap(({ rows = [] }) => rows);
  const byKey = new Map(all.map((row) => [JSON.stringify([row.status, row.externalId, row.date, row.amount]), row]));
  const rows = [...byKey.values()].sort((a, b) => compareDays(a.date, b.date));
  const booked = rows.filter((row) => row.status === "booked");
  const bookedIds = new Set(booked.map((row) => row.externalId));
  return { booked, pending: rows.filter((row) => row.status === "pending" && !bookedIds.has(row.externalId)) };
}
